/* The rows of text that DSD draws on the console. They count on from the left screen to the
 * right. */
#ifndef NOS_KERNEL_BASE_SCREEN_H
#define NOS_KERNEL_BASE_SCREEN_H

#include "nos-support/kernel/base/message.h"

/* The formats are those of lib/format.h. */
void screen_show(int row, const char *format, ...);
void screen_clear(int row);

/* Adds a line to the dayfile on the left screen. */
void screen_dayfile_line(word job_name, const Message *message);

#endif
