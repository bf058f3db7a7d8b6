/* A terminal as a program's INPUT and OUTPUT: lines of display code to and from ASCII. */
#ifndef NOS_KERNEL_REQUESTS_TELETYPE_H
#define NOS_KERNEL_REQUESTS_TELETYPE_H

#include "nos-support/kernel/requests/fet.h"

void teletype_write(Fet *fet);
Mark teletype_read(Fet *fet);

/* The line just typed, as a terminated line in the job's character code. The words are good until
 * the task next waits. */
const word *teletype_typed_line(const Job *job, int *count);

#endif
