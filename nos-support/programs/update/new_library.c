/* Identifiers count from 0 in a random library and from 1 in a sequential one, as the known readers
 * of each expect. */
#include "nos-support/programs/update/new_library.h"

#include "nos-support/lib/cards/copy.h"
#include "nos-support/programs/update/files.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/reader.h"
#include "nos-support/programs/update/select.h"
#include "nos-support/programs/update/syntax.h"

static File *file;
static word sum;
static void (*companion)(Deck *);

/* The deck being copied, and how far that has got on its file. */
static Span copying;
static int copied_to;
static bool all_copied;

static IdentifierMap kept_by_edit;
static IdentifierMap number_changes; /* old number exclusive-or new */
static IdentifierMap deck_addresses;
static int entry_count;
static bool renumbered;

static int new_number(int identifier) {
    return identifier ^ (int)map_value(&number_changes, identifier);
}

static void put_words(const word *from, int count) {
    if (options.sequential) {
        sum = checksum_add(sum, from, count);
    }
    write_many_words(file, from, count);
}

static void put_word(word value) {
    put_words(&value, 1);
}

static Deck *next_written(const Deck *deck) {
    Deck *next = deck->next;
    while (next != NULL && !is_processed(next)) {
        next = next->next;
    }
    return next;
}

static bool is_written_deck(int identifier) {
    const Deck *deck = entry_of(identifier)->deck;
    return deck != NULL && !(deck->flags & (DECK_PURGED | DECK_UNPLACED)) && is_processed(deck);
}

static void keep_identifier(int identifier) {
    if (identifier >= 0) {
        *map_place(&kept_by_edit, identifier) = true;
    }
}

/* A yank's range or a condition would change its meaning if a name on it were dropped. */
static void keep_mentioned(const Deck *deck, const word *text, int words) {
    int directive = directive_of_any_length(text, words);
    if (deck == yank_deck || directive == D_IF || directive == D_ELSEIF || directive == D_ELSE) {
        Operands operands;
        scan_operands(&operands, text, words);
        while (operands.at < operands.length) {
            keep_identifier(find_identifier(next_name(&operands)));
            operands.at += operands.codes[operands.at] == DISPLAY_BLANK;
        }
    }
}

/* E drops the identifiers that no card has or mentions. */
static void keep_used(void) {
    static History history;
    for (const Deck *deck = yank_deck; deck != NULL; deck = next_written(deck)) {
        CardReader *reader = read_deck(deck);
        for (const word *card; (card = next_card(reader)) != NULL;) {
            read_history(&history, card);
            for (int i = 0; i < history.count; i++) {
                keep_identifier(history.bytes[i] & BYTE_IDENTIFIER);
            }
            if (card_may_be_directive(&syntax, *reader->text)) {
                keep_mentioned(deck, reader->text, CARD_TEXT_WORDS(*card));
            }
        }
    }
}

/* Gives the identifiers in the order of the new directory. With E the decks take its places for
 * decks in library order. Sets keep their order, on which yanks depend. */
static void for_each_entry(void (*action)(int)) {
    const Deck *deck = yank_deck;
    for (int i = yank_deck->identifier; i < IDENTIFIER_COUNT; i++) {
        if (options.edit && is_written_deck(i)) {
            action(deck->identifier);
            deck = next_written(deck);
        } else if (!options.edit || map_value(&kept_by_edit, i)) {
            action(i);
        }
    }
}

static void number_entry(int identifier) {
    int number = entry_count++ + options.sequential;
    if (number != identifier) {
        *map_place(&number_changes, identifier) = (word)(number ^ identifier);
        renumbered = true;
    }
}

static void number_identifiers(void) {
    if (options.edit) {
        keep_used();
    }
    for_each_entry(number_entry);
}

static void put_entry(int identifier) {
    word name = IDENTIFIER_NAME(identifier);
    if (identifier == yank_deck->identifier) {
        put_word(YANK_DECK_NAME | 1);
    } else {
        put_word(name == 0 || (entry_of(identifier)->flags & SET_PURGED) ? PURGED_ENTRY : name);
    }
}

/* Converting between the formats takes this path for every card, so it copies and sums at once. */
static void put_renumbered_cards(CardReader *reader) {
    for (const word *card; (card = next_card(reader)) != NULL;) {
        word *to = file->put;
        if (rarely(file->put_end - to < MAX_CARD_WORDS)) {
            to = file_room(file, MAX_CARD_WORDS);
        }
        word value = *card;
        if (rarely(!(value & CARD_LAST_HISTORY))) {
            word copy[MAX_CARD_WORDS];
            put_words(copy, renumber_card(copy, card, new_number));
            continue;
        }
        value ^= map_value(&number_changes, CARD_IDENTIFIER(value));
        word total = sum;
        const word *end = reader->out;
        do {
            *to++ = value;
            total = rotate_left(total ^ value, 1); /* as checksum_add */
            value = *++card;
        } while (card < end);
        sum = total;
        file->put = to;
    }
}

static void copy_what_is_read(const CardReader *reader) {
    int end = reader->window + (int)(reader->end - reader->buffer);
    if (reader->span.file != copying.file || reader->span.start != copying.start ||
        copied_to < reader->window || copied_to > end) {
        return;
    }
    put_words(reader->buffer + (copied_to - reader->window), end - copied_to);
    copied_to = end;
    all_copied = end == copying.start + reader->span.words;
}

static void put_cards(Deck *deck) {
    copying = deck->span;
    copied_to = copying.start;
    all_copied = false;
    watch_reading(renumbered ? NULL : copy_what_is_read);
    if (companion != NULL) {
        companion(deck);
    }
    if (renumbered) {
        put_renumbered_cards(read_deck(deck));
    } else if (!all_copied) {
        const word *words;
        for (CardReader *reader = read_deck(deck); next_words(reader, &words) > 0;) {
        }
    }
    watch_reading(NULL);
}

/* 6/character set, 6/label, 6/Y for the full 64 characters, 6/master character. */
static word attributes(void) {
    int set = DISPLAY_ZERO + (sixty_three ? 3 : 4);
    word full_set = sixty_three ? 0 : NAME("Y") >> 48;
    return (word)set << 18 | full_set | (word)syntax.master;
}

static word case_mark(void) {
    return syntax.mixed_case ? MIXED_CASE_MARK : 0;
}

static void write_sequential(int deck_count) {
    put_word(SEQUENTIAL_MARK | attributes());
    put_word(case_mark() | (word)entry_count << 18 | (word)deck_count);
    for_each_entry(put_entry);
    for (const Deck *deck = yank_deck; deck != NULL; deck = next_written(deck)) {
        put_word(DECK_NAME(deck));
    }
    for (Deck *deck = yank_deck; deck != NULL; deck = next_written(deck)) {
        put_cards(deck);
    }
    put_word(library_checksum(sum));
    write_eor(file);
}

static void write_random(int deck_count) {
    for (Deck *deck = yank_deck; deck != NULL; deck = next_written(deck)) {
        *map_place(&deck_addresses, deck->identifier) = (word)file_position(file);
        put_cards(deck);
        write_eor(file);
    }
    word index[3];
    index[0] = (word)RANDOM_INDEX_MARK << 48 | (word)deck_count << 31 | (word)file_position(file);
    for (const Deck *deck = yank_deck; deck != NULL; deck = next_written(deck)) {
        put_word(DECK_NAME(deck));
        put_word(map_value(&deck_addresses, deck->identifier));
    }
    write_eor(file);
    index[1] = case_mark() | (word)entry_count << 30 | (word)file_position(file);
    index[2] = attributes();
    for_each_entry(put_entry);
    write_eor(file);
    for (int copy = 0; copy < 2; copy++) {
        put_words(index, COUNT_OF(index));
        write_eor(file);
    }
}

void write_new_library(void (*alongside)(Deck *)) {
    companion = alongside;
    if (options.new_library == 0) {
        return;
    }
    int deck_count = 0;
    for (const Deck *deck = yank_deck; deck != NULL; deck = next_written(deck)) {
        deck_count++;
    }
    number_identifiers();
    file = open_output(options.new_library, REWIND_NEW);
    if (options.sequential) {
        write_sequential(deck_count);
    } else {
        write_random(deck_count);
    }
    close_output(file, REWIND_NEW);
    map_clear(&kept_by_edit);
    map_clear(&number_changes);
    map_clear(&deck_addresses);
}
