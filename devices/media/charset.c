#include "devices/media/charset.h"

#include <string.h>

const char display_to_ascii[65] =
    ":ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()$= ,.#[]%\"_!&'?<>@\\^;";

/* clang-format off */
/* Its inverse, for the characters from ' ' to '_'. */
static const uint8_t display_of_ascii[64] = {
    055, 066, 064, 060, 053, 063, 067, 070,
    051, 052, 047, 045, 056, 046, 057, 050,
    033, 034, 035, 036, 037, 040, 041, 042,
    043, 044, 000, 077, 072, 054, 073, 071,
    074, 001, 002, 003, 004, 005, 006, 007,
    010, 011, 012, 013, 014, 015, 016, 017,
    020, 021, 022, 023, 024, 025, 026, 027,
    030, 031, 032, 061, 075, 062, 076, 065};

const uint16_t display_to_punches[64] = {
    00202, 04400, 04200, 04100, 04040, 04020, 04010, 04004,
    04002, 04001, 02400, 02200, 02100, 02040, 02020, 02010,
    02004, 02002, 02001, 01200, 01100, 01040, 01020, 01010,
    01004, 01002, 01001, 01000, 00400, 00200, 00100, 00040,
    00020, 00010, 00004, 00002, 00001, 04012, 02000, 02042,
    01400, 04022, 02022, 02102, 00012, 00000, 01102, 04102,
    00102, 04202, 02202, 01042, 00006, 01022, 04006, 04000,
    00022, 01006, 04042, 01012, 00042, 01202, 02006, 02012};

const uint16_t display_to_026_punches[64] = {
    00202, 04400, 04200, 04100, 04040, 04020, 04010, 04004,
    04002, 04001, 02400, 02200, 02100, 02040, 02020, 02010,
    02004, 02002, 02001, 01200, 01100, 01040, 01020, 01010,
    01004, 01002, 01001, 01000, 00400, 00200, 00100, 00040,
    00020, 00010, 00004, 00002, 00001, 04000, 02000, 02042,
    01400, 01042, 04042, 02102, 00102, 00000, 01102, 04102,
    01012, 00006, 01202, 00012, 00042, 01022, 03000, 01006,
    02022, 02012, 05000, 02006, 00022, 04022, 04012, 04006};

const uint8_t display_to_external_bcd[64] = {
    000, 061, 062, 063, 064, 065, 066, 067,
    070, 071, 041, 042, 043, 044, 045, 046,
    047, 050, 051, 022, 023, 024, 025, 026,
    027, 030, 031, 012, 001, 002, 003, 004,
    005, 006, 007, 010, 011, 060, 040, 054,
    021, 034, 074, 053, 013, 020, 033, 073,
    036, 017, 032, 016, 014, 035, 052, 037,
    055, 056, 072, 057, 015, 075, 076, 077};
/* clang-format on */

/* What follows a 74 prefix; the other codes after it are unassigned. */
static const char after_74[8] = {[1] = '@', [2] = '^', [4] = ':', [7] = '`'};

int ascii_to_display(int character) {
    if (character >= ' ' && character <= '_') {
        return display_of_ascii[character - ' '];
    }
    return character >= 'a' && character <= 'z' ? character - 'a' + 1 : NO_CODE;
}

int ascii_to_6_12(int character) {
    if (character < ' ') {
        return 07640 + character;
    }
    if (character >= 'a') {
        return 07601 + character - 'a';
    }
    const char *special = memchr(after_74, character, sizeof after_74);
    return special ? 07400 + (int)(special - after_74) : ascii_to_display(character);
}

int ascii_from_6_12(int prefix, int code) {
    if (prefix == 076 && code != 0) {
        return code >= 040 ? code - 040 : 'a' + code - 1;
    }
    return prefix == 074 && code < 8 && after_74[code] ? after_74[code] : NO_CODE;
}

uint64_t display_word(const char *text) {
    uint64_t word = 0;
    for (int i = 0; i < CHARACTERS_PER_WORD && text[i]; i++) {
        int code = ascii_to_display(text[i]);
        word |= (uint64_t)(code == NO_CODE ? DISPLAY_BLANK : code) << (54 - 6 * i);
    }
    return word;
}

void display_name(uint64_t word, int count, char *text) {
    for (int i = 0; i < count && display_code_at(word, i) != 0; i++) {
        *text++ = display_to_ascii[display_code_at(word, i)];
    }
    *text = '\0';
}
