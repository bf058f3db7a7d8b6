/* Reads decks from a card reader into the input queue. */
#ifndef NOS_KERNEL_QUEUES_READER_H
#define NOS_KERNEL_QUEUES_READER_H

/* `equipment` is BATCH_READER or OPERATOR_READER. */
void reader_task(int equipment);

#endif
