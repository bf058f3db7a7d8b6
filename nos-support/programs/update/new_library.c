/* Writing the new library (docs/reference/update.md has the layouts). Identifiers count from 0 in a
 * random library and from 1 in a sequential one, as the known readers of each expect. */
#include "nos-support/programs/update/update.h"

static File *file;
static word sum;

/* An identifier's note is its new number, or DROPPED. */
enum { DROPPED = BYTE_IDENTIFIER };
static int entry_count;
static bool renumbered;

static int new_number(int identifier) {
    return (int)entry_of(identifier)->note;
}

static void put_words(const word *from, int count) {
    if (options.sequential) {
        sum = checksum_add(sum, from, count);
    }
    write_words(file, from, count);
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

/* E drops the identifiers that no card has. */
static void keep_used(void) {
    static History history;
    for (const Deck *deck = yank_deck; deck != NULL; deck = next_written(deck)) {
        start_deck(main_reader, deck);
        for (const word *card; (card = next_card(main_reader)) != NULL;) {
            read_history(&history, card);
            for (int i = 0; i < history.count; i++) {
                entry_of(history.bytes[i] & BYTE_IDENTIFIER)->note = 0;
            }
        }
    }
}

/* Gives the identifiers in the order of the new directory. With E the decks take its places for
 * decks in library order. Sets keep their order, on which yanks depend. */
static void for_each_entry(void (*action)(int)) {
    const Deck *deck = yank_deck;
    for (int i = old_library.base; i < IDENTIFIER_COUNT; i++) {
        if (options.edit && is_written_deck(i)) {
            action(deck->identifier);
            deck = next_written(deck);
        } else if (new_number(i) != DROPPED) {
            action(i);
        }
    }
}

static void number_entry(int identifier) {
    int number = entry_count++ + options.sequential;
    entry_of(identifier)->note = (word)number;
    renumbered = renumbered || number != identifier;
}

static void number_identifiers(void) {
    for (int i = 0; i < IDENTIFIER_COUNT; i++) {
        entry_of(i)->note = options.edit && !is_written_deck(i) ? DROPPED : 0;
    }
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
static void put_renumbered_cards(void) {
    CardReader *reader = main_reader;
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
        value ^= (word)(CARD_IDENTIFIER(value) ^ new_number(CARD_IDENTIFIER(value)));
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

static void put_cards(const Deck *deck) {
    start_deck(main_reader, deck);
    if (renumbered) {
        put_renumbered_cards();
        return;
    }
    const word *from;
    for (int count; (count = next_words(main_reader, &from)) > 0;) {
        put_words(from, count);
    }
}

/* 6/character set, 6/label, 6/Y for the full 64 characters, 6/master character. */
static word attributes(void) {
    int set = DISPLAY_ZERO + (old_library.sixty_three ? 3 : 4);
    word full_set = old_library.sixty_three ? 0 : NAME("Y") >> 48;
    return (word)set << 18 | full_set | (word)options.master;
}

static void write_sequential(int deck_count) {
    put_word(SEQUENTIAL_MARK | attributes());
    put_word((word)entry_count << 18 | (word)deck_count);
    for_each_entry(put_entry);
    for (const Deck *deck = yank_deck; deck != NULL; deck = next_written(deck)) {
        put_word(DECK_NAME(deck));
    }
    for (const Deck *deck = yank_deck; deck != NULL; deck = next_written(deck)) {
        put_cards(deck);
    }
    put_word(library_checksum(sum));
    write_eor(file);
}

static void write_random(int deck_count) {
    for (Deck *deck = yank_deck; deck != NULL; deck = next_written(deck)) {
        deck->corrections = file_position(file);
        put_cards(deck);
        write_eor(file);
    }
    word index[3];
    index[0] = (word)RANDOM_INDEX_MARK << 48 | (word)deck_count << 31 | (word)file_position(file);
    for (const Deck *deck = yank_deck; deck != NULL; deck = next_written(deck)) {
        put_word(DECK_NAME(deck));
        put_word((word)deck->corrections);
    }
    write_eor(file);
    index[1] = (word)entry_count << 30 | (word)file_position(file);
    index[2] = attributes();
    for_each_entry(put_entry);
    write_eor(file);
    for (int copy = 0; copy < 2; copy++) {
        put_words(index, COUNT_OF(index));
        write_eor(file);
    }
}

void write_new_library(void) {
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
}
