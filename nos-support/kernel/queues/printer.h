/* Prints the output queue: each job's output, and then its dayfile. */
#ifndef NOS_KERNEL_QUEUES_PRINTER_H
#define NOS_KERNEL_QUEUES_PRINTER_H

void printer_task(int unused);

#endif
