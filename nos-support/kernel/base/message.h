/* Short lines of text, and the operator's log (docs/internals/operator-link.md). */
#ifndef NOS_KERNEL_BASE_MESSAGE_H
#define NOS_KERNEL_BASE_MESSAGE_H

#include "nos-support/lib/dialect.h"

enum { MESSAGE_COLUMNS = 110, MESSAGE_WORDS = 13 };

typedef struct Message {
    int length;
    word text[MESSAGE_WORDS];
} Message;

/* A format at ten characters a word, where a string takes a word for each. It serves only as a
 * format, never for %s. It has only display code's characters, without the colon, so %D, %O, %S
 * and %C stand for their lower case forms. */
#ifdef __CDC6600__
#define PACKED(format) ((const char *)__builtin_text(format))
#else
#define PACKED(format) (format)
#endif

/* The formats are those of lib/format.h, PACKED or not. Text past MESSAGE_COLUMNS is cut. */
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
