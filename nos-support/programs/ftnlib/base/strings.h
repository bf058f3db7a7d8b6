/* CHARACTER data, which may start anywhere in a word. */
#ifndef NOS_FTNLIB_BASE_STRINGS_H
#define NOS_FTNLIB_BASE_STRINGS_H

#include "nos-support/programs/ftnlib/base/runtime.h"

typedef struct String {
    word *at;
    small offset; /* of the first character in that word */
    int length;
} String;

static inline String string_in(word argument) {
    return (String){address_in(argument), (small)(argument >> ARG_OFFSET_SHIFT & 017),
                    (int)(argument >> ARG_LENGTH_SHIFT & 0777777)};
}

/* Moves the start on, and leaves the length. */
void advance_string(String *string, int characters);

/* Remove up to ten characters from the front, so that the string is then that much shorter.
 * take_word fills out with blanks. put_word stores the leftmost of its ten. */
word take_word(String *string);
void put_word(String *string, word characters);

/* Fills `to`, with blanks once `from` has run out. Both are used up. */
void move_string(String *to, String *from);
void fill_with_blanks(String *string);

/* Between the whole string and one display code an element. */
void string_to_codes(String string, char *codes);
void codes_to_string(String string, const char *codes);

/* Assigns a name, or any other characters that end at the first zero. */
void set_string(word argument, word first_ten, word more);

/* Its first ten characters other than blanks, zero-filled. */
word name_in_string(word argument);

#endif
