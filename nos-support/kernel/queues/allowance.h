/* How much of the disks a job may have, so that one job or account leaves room for the others
 * (docs/reference/limits.md). */
#ifndef NOS_KERNEL_QUEUES_ALLOWANCE_H
#define NOS_KERNEL_QUEUES_ALLOWANCE_H

#include "nos-support/kernel/storage/file.h"

extern const FileWatcher job_file_watcher;

#endif
