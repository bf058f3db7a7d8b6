/* Time-sharing: one line's logins and command loop. */
#ifndef NOS_KERNEL_SERVICES_SESSION_H
#define NOS_KERNEL_SERVICES_SESSION_H

void session_task(int line);

#endif
