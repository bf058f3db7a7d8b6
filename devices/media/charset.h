/* The 64-character display code and its equivalents: ASCII, 6/12 code, card punches and BCD. */
#ifndef DEVICES_MEDIA_CHARSET_H
#define DEVICES_MEDIA_CHARSET_H

#include <stddef.h>
#include <stdint.h>

enum { DISPLAY_COLON = 000, DISPLAY_BLANK = 055, NO_CODE = -1, CHARACTERS_PER_WORD = 10 };

extern const char display_to_ascii[65];
extern const uint16_t display_to_punches[64];     /* 029 code: row 12 is 4000, row 9 is 0001 */
extern const uint16_t display_to_026_punches[64]; /* the older keypunch's */
extern const uint8_t display_to_external_bcd[64]; /* what the 1612 prints from */

/* The code of a character, with lower case folded, or NO_CODE. */
int ascii_to_display(int character);

/* The 6/12 code of an ASCII character; one above 077 takes two positions. */
int ascii_to_6_12(int character);

/* The character that a 74 or 76 prefix and the code after it stand for, or NO_CODE. */
int ascii_from_6_12(int prefix, int code);

/* The first ten characters of text, left-justified and zero-filled. Those with no code are blank.
 */
uint64_t display_word(const char *text);

/* The first `count` characters of a word, stopping at a 00 code. `text` holds count + 1 bytes. */
void display_name(uint64_t word, int count, char *text);

/* The code at position 0 to 9 of a word, counted from the left. */
static inline int display_code_at(uint64_t word, int position) {
    return (int)(word >> (54 - 6 * position)) & 077;
}

#endif
