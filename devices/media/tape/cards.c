#include "devices/media/tape/cards.h"

#include "devices/media/charset.h"

#include <ctype.h>

enum { TAB_STOP = 8 };

static void fit_to_display(CardCutter *cutter) {
    bool fits = true;
    for (size_t i = 0; i < cutter->length; i++) {
        char *character = &cutter->line[i];
        bool ends_line =
            i % CHARACTERS_PER_WORD == 9 && character[0] == ':' && character[-1] == ':';
        cutter->folded |= islower((unsigned char)*character) != 0;
        if (ends_line || ascii_to_display(*character) == NO_CODE) {
            *character = '?';
            fits = false;
        }
    }
    cutter->unfit += !fits;
}

static void end_card(CardCutter *cutter) {
    while (cutter->length > 0 && cutter->line[cutter->length - 1] == ' ') {
        cutter->length--;
    }
    if (cutter->code != CODE_6_12) {
        fit_to_display(cutter);
    }
    cutter->line[cutter->length] = '\0';
    line_to_words(&(TextLine){cutter->line, cutter->length, cutter->length}, cutter->code,
                  cutter->sink);
    cutter->length = 0;
}

static void add_character(CardCutter *cutter, char character) {
    if (cutter->length == sizeof cutter->line - 1) {
        end_card(cutter);
    }
    cutter->line[cutter->length++] = character;
}

static void take_character(CardCutter *cutter, char character) {
    if (character == '\t') {
        do {
            add_character(cutter, ' ');
        } while (cutter->length % TAB_STOP != 0);
    } else if (character >= ' ' || character == '\f') {
        add_character(cutter, character);
    } else if (character != '\r') {
        add_character(cutter, '?');
        cutter->unprintable++;
    }
}

void cards_take_block(CardCutter *cutter, const uint8_t *bytes, size_t length, Recording recording,
                      const char *table) {
    size_t card_length = recording.card_length > 0 ? recording.card_length : length;
    while (!recording.seven_track && length > 0 && bytes[length - 1] == 0) {
        length--; /* filler */
    }
    for (size_t i = 0; i < length; i++) {
        char character = (char)(bytes[i] == 0 && !recording.seven_track ? ' ' : table[bytes[i]]);
        if (character != '\n') {
            take_character(cutter, character);
        }
        bool is_last = (i + 1) % card_length == 0 || i + 1 == length;
        if (recording.has_line_feeds ? character == '\n' : is_last) {
            end_card(cutter);
        }
    }
}

void cards_finish(CardCutter *cutter) {
    if (cutter->length > 0) {
        end_card(cutter);
    }
}

bool cards_check_out(const uint8_t *bytes, size_t length, Recording recording, const char *table) {
    for (size_t i = 0; i < length; i++) {
        if (table[bytes[i]] < ' ' && !isspace(table[bytes[i]])) {
            return false;
        }
    }
    return length > 0 && (recording.card_length == 0 || length % recording.card_length == 0) &&
           (!recording.seven_track || frames_with_bad_parity(bytes, length) <= 0);
}
