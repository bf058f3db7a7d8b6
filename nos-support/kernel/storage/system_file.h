/* SYSTEM, the file of the system pack's programs and texts, and its directory in low core. */
#ifndef NOS_KERNEL_STORAGE_SYSTEM_FILE_H
#define NOS_KERNEL_STORAGE_SYSTEM_FILE_H

#include "nos-support/kernel/storage/file.h"

void open_system_file(File *file);

/* The position in SYSTEM of the record that answers to `name`, or -1. */
int system_record(word name);

#endif
