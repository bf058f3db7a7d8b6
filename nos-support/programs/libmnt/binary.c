/* MOVE and PUNCH for compile units and load modules, and the card decks that carry them. */
#include "nos-support/programs/libmnt/binary.h"
#include "nos-support/programs/libmnt/verbs.h"

/* A data card is a check, then up to three words, all in octal and separated by blanks. */
enum { CARD_WORDS = 3, WORD_DIGITS = 20 };

void move_binary_unit(Unit *unit) {
    char name[MEMBER_NAME_SIZE];
    Line piece;
    if (new_name(unit->name, name) && check_target(output_place(), name, given(KEY_REPLACE))) {
        identify_unit(unit);
        open_unit(unit);
        while (read_unit(&piece)) {
            stage_line(&piece);
        }
        stage_unit(output_place(), name, &unit->info);
    }
}

/* It depends on the card's place in the deck too. */
static int card_check(int words_before, const word *words, int count) {
    return checksum_fold(checksum_add((word)words_before, words, count));
}

static void punch_words(int words_before, const word *words, int count) {
    char text[TEXT_SIZE];
    int length = format_text(text, TEXT_SIZE, "%04o", card_check(words_before, words, count));
    for (int i = 0; i < count; i++) {
        length += format_text(text + length, TEXT_SIZE - length, " %020O", words[i]);
    }
    stage_text(text);
}

static void punch_unit(Unit *unit) {
    char text[TEXT_SIZE];
    word words[CARD_WORDS];
    int total = 0;
    int count = 0;
    Line piece;
    identify_unit(unit);
    format_text(text, TEXT_SIZE, "%N %s %o %O %O", session_name, unit->name, unit->info.words,
                unit->info.created, unit->info.modified);
    stage_text(text);
    open_unit(unit);
    while (read_unit(&piece)) {
        for (int i = 0; i < words_for(piece.length); i++) {
            words[count++] = piece.text[i];
            if (count == CARD_WORDS) {
                punch_words(total, words, count);
                total += count;
                count = 0;
            }
        }
    }
    if (count > 0) {
        punch_words(total, words, count);
    }
    format_text(text, TEXT_SIZE, "E%N", session_name);
    stage_text(text);
    stage_unit(TO_PUNCH, unit->name, &unit->info);
}

void obey_punch_binary(void) {
    for_each_unit(&command.names[0], false, punch_unit);
}

/* Reads octal numbers into `to`. Returns how many, or -1 if the text holds more or anything else.
 */
static int octal_fields(const char *text, word *to, int most) {
    int count = 0;
    for (text = after_blanks(text); *text; text = after_blanks(text)) {
        word value = 0;
        int digits = 0;
        for (; *text >= '0' && *text <= '7' && digits < WORD_DIGITS; digits++) {
            value = value << 3 | (word)(*text++ - '0');
        }
        if (digits == 0 || count == most) {
            return -1;
        }
        to[count++] = value;
    }
    return count;
}

/* Returns the number of words that the header promises, or -1. */
static int take_header_card(const char *card, char *name, MemberInfo *info) {
    word fields[3];
    char start[MEMBER_NAME_SIZE];
    int skipped = format_text(start, MEMBER_NAME_SIZE, "%N ", session_name);
    int length = starts_with(card, start) ? place_in(card + skipped, ' ') : -1;
    if (length < 1 || length > MEMBER_NAME_LENGTH ||
        octal_fields(card + skipped + length, fields, 3) != 3 || fields[0] > LARGEST_NUMBER) {
        fail("THIS CARD IS NO %N HEADER: %.80s", session_name, card);
        return -1;
    }
    format_text(name, length + 1, "%s", card + skipped);
    new_identity(info);
    info->created = fields[1];
    info->modified = fields[2];
    return (int)fields[0];
}

/* Reads a unit's cards after the header, and stages its words in whole pieces if it is wanted. */
static void take_data_cards(int *at, const char *name, int size, bool wanted) {
    char card[TEXT_SIZE];
    char last[MEMBER_NAME_SIZE];
    word words[MEMBER_LINE_WORDS];
    word fields[1 + CARD_WORDS];
    Line piece;
    int held = 0;
    for (int total = 0; total < size;) {
        card[0] = 0;
        next_text(&command.data, at, card);
        int count = octal_fields(card, fields, 1 + CARD_WORDS) - 1;
        if (count < 1 || total + count > size ||
            fields[0] != (word)card_check(total, fields + 1, count)) {
            fail("A CARD OF %s IS DAMAGED, MISSING OR OUT OF PLACE AT: %.80s", name, card);
            return;
        }
        copy_words(words + held, fields + 1, count);
        held += count;
        total += count;
        if (total == size || held + CARD_WORDS > MEMBER_LINE_WORDS) {
            set_words(&piece, words, held);
            held = 0;
            if (wanted) {
                stage_line(&piece);
            }
        }
    }
    format_text(last, MEMBER_NAME_SIZE, "E%N", session_name);
    if (!next_text(&command.data, at, card) || !same_string(card, last)) {
        fail("%s DOES NOT END WITH AN %s CARD", name, last);
    }
}

static void move_cards(const Names *names) {
    bool all = same_string(names->text, "*");
    bool found = all;
    char card[TEXT_SIZE];
    if ((!all && names->kind != ONE_NAME) || names->negated || given(KEY_NEW) || given(KEY_FROM) ||
        given(KEY_TO)) {
        fail("COMFILE TAKES ONLY ONE NAME OR *, WITHOUT NEW, FROM OR TO");
    }
    for (int at = 0; !failed && next_text(&command.data, &at, card);) {
        char name[MEMBER_NAME_SIZE];
        MemberInfo info;
        Line piece;
        int size = take_header_card(card, name, &info);
        if (size < 0) {
            return;
        }
        bool wanted = all || same_string(name, names->text);
        take_data_cards(&at, name, size, wanted);
        if (wanted && check_target(output_place(), name, given(KEY_REPLACE))) {
            set_words(&piece, NULL, 0);
            stage_line(&piece);
            stage_unit(output_place(), name, &info);
            found = true;
        }
    }
    if (!found) {
        fail("%s IS NOT IN COMFILE", names->text);
    }
}

void obey_move_binary(void) {
    if (command.names[0].place == COMFILE) {
        move_cards(&command.names[0]);
    } else if (given(KEY_END)) {
        fail("END IS ONLY FOR COMFILE");
    } else if (check_new()) {
        for_each_unit(&command.names[0], false, move_binary_unit);
    }
}
