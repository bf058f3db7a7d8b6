#ifndef NOS_COMMANDS_SUBMIT_H
#define NOS_COMMANDS_SUBMIT_H

/* SUBMIT(FILE,QUEUE,NR) runs a file as a batch job. */
void submit(void);

#endif
