/* The rows of text that DSD draws on the console. They count on from the left screen to the
 * right. */
#ifndef NOS_KERNEL_BASE_SCREEN_H
#define NOS_KERNEL_BASE_SCREEN_H

#include "nos-support/kernel/base/message.h"

/* The formats are those of lib/format.h. */
void screen_show(int row, const char *format, ...);
void screen_show_message(int row, Message *message);
void screen_clear(int row);

/* The last lines of all jobs' dayfiles are kept, and shown from this row on. */
enum { NOT_SHOWN = -1 };
void screen_place_dayfile(int first_row);

void screen_dayfile_line(word job_name, const Message *message);

#endif
