/* Requests to the operating system, memory, and messages. */
#ifndef NOS_FTNLIB_BASE_SYSTEM_H
#define NOS_FTNLIB_BASE_SYSTEM_H

#include "nos-support/lib/requests.h"
#include "nos-support/programs/ftnlib/base/runtime.h"

/* An RA+1 request with recall. `upper` is bits 35-18. */
void request(word name, int upper, const void *address);

word time_word(int function);
word attribute_of_job(int attribute);
int field_length(void);
int ask_for_field(int length); /* returns the length now held */
bool at_terminal(void);

static inline word *memory_at(int address) {
    return address_in((word)address);
}

/* Zeroed words, which are never given back. NULL if the field cannot grow. */
void *take_memory(int words);

enum { MESSAGE_COLUMNS = 130 };

typedef struct Message {
    int length;
    word text[MESSAGE_COLUMNS / 10 + 2];
} Message;

/* Adds a TEXT in which % stands for a name, # for an int, @ for a word in octal (six digits at
 * least), and & for an array of display codes and its length. */
void compose_list(Message *message, const word *format, va_list values);
void compose(Message *message, const word *format, ...);

void send_to_dayfile(const Message *message);

/* Stores the digits of a number of 0 or more before `end`, and returns the first. Zero has none. */
char *spell_number(char *end, int value);

#endif
