/* The operator's commands, on their way to the task that obeys them. */
#ifndef NOS_KERNEL_BASE_OPERATOR_INPUT_H
#define NOS_KERNEL_BASE_OPERATOR_INPUT_H

#include "nos-support/kernel/base/message.h"

/* Gives a command as if it had been typed at an unlocked console. Returns once it is taken. */
void operator_post(const Message *command);

/* Waits for the next command. Returns whether it was typed at the console. */
bool operator_next(Message *command);

#endif
