/* The operator's side of the system: console commands, the displays' upkeep and the heartbeat. */
#ifndef NOS_KERNEL_CONSOLE_OPERATOR_H
#define NOS_KERNEL_CONSOLE_OPERATOR_H

void command_task(int unused);

/* Never returns. */
void keep_watch(void);

#endif
