/* Short lines of text, and the operator's log (docs/internals/operator-link.md). */
#ifndef NOS_KERNEL_BASE_MESSAGE_H
#define NOS_KERNEL_BASE_MESSAGE_H

#include "nos-support/lib/dialect.h"

enum { MESSAGE_COLUMNS = 110, MESSAGE_WORDS = 13 };

typedef struct Message {
    int length;
    word text[MESSAGE_WORDS];
} Message;

/* The formats are those of lib/format.h. Text past MESSAGE_COLUMNS is cut. */
void compose(Message *message, const char *format, ...);
void compose_list(Message *message, const char *format, va_list list);

/* Takes packed text that ends at a zero byte, or after `most` words. */
void message_from_words(Message *message, const word *words, int most);

/* Ends packed text of `length` characters as a line, and returns the words that it takes. */
int terminate_line(word *text, int length);

/* Set whenever a job advances, and cleared by whoever reports it in the log. */
extern bool jobs_advanced;

/* Returns when the line is printed. */
void log_line(const char *format, ...);

#endif
