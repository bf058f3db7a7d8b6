/* CIO: reading, writing and positioning a program's files. */
#ifndef NOS_KERNEL_REQUESTS_CIO_H
#define NOS_KERNEL_REQUESTS_CIO_H

#include "nos-support/kernel/jobs/job.h"

void serve_cio(Job *job, int address, int skip_count, bool recall);

#endif
