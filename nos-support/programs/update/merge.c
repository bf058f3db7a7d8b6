#include "nos-support/programs/update/merge.h"

#include "nos-support/lib/containers/scratch.h"
#include "nos-support/programs/update/reader.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/syntax.h"
#include "nos-support/programs/update/work.h"

static const UpdateLibrary *second;
static int *merged_numbers; /* what its identifiers become */

/* For the identifiers of each library that are in use, the highest card number plus one. */
static IdentifierMap first_use;
static IdentifierMap second_use;

/* For a set that has cards in both, the store address of a fingerprint for each of its numbers. */
static IdentifierMap fingerprints;

static void note_use(IdentifierMap *use, const Span *span, int identifier_limit) {
    static History history;
    CardReader *reader = read_span(span, identifier_limit);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        read_history(&history, card);
        for (int i = 0; i < history.count; i++) {
            word *highest = map_place(use, history.bytes[i] & BYTE_IDENTIFIER);
            word number = (word)(i == 0 ? CARD_NUMBER(*card) + 1 : 1);
            *highest = number > *highest ? number : *highest;
        }
    }
}

static bool share_a_name(void) {
    for (int i = second->base + 1; i < second->directory.count; i++) {
        if (find_identifier(second->directory.names[i]) >= 0) {
            return true;
        }
    }
    return false;
}

static void find_names_in_use(void) {
    for (const Deck *deck = yank_deck; deck != NULL; deck = deck->next) {
        note_use(&first_use, &deck->span, IDENTIFIER_COUNT);
    }
    for (int i = 0; i < second->decks.count; i++) {
        note_use(&second_use, &second->spans[i], second->directory.count);
    }
}

static NORETURN void report_duplicate(word name) {
    report_fatal("DUPLICATE NAME %N IN THE LIBRARIES TO MERGE", name);
}

/* Gives the entries with which both directories start the same numbers. Returns the next entry. */
static int join_common_start(void) {
    int entry = second->base;
    for (int own = yank_deck->identifier; own < IDENTIFIER_COUNT && entry < second->directory.count;
         own++, entry++) {
        word name = second->directory.names[entry];
        if (name != IDENTIFIER_NAME(own) && name != 0 && IDENTIFIER_NAME(own) != 0) {
            break;
        }
        /* An entry that one has purged may stand against an unrelated one. */
        merged_numbers[entry] = name == IDENTIFIER_NAME(own) ? own : -1;
        int numbers = (int)map_value(&first_use, own);
        if (name == IDENTIFIER_NAME(own) && numbers > 0 && map_value(&second_use, entry) > 0) {
            *map_place(&fingerprints, own) = (word)scratch_add(NULL, numbers);
        }
    }
    return entry;
}

/* For any other entry. `first_merged` is the first identifier that the merge has added. */
static int merged_identifier(int entry, int first_merged) {
    word name = second->directory.names[entry];
    int earlier = find_identifier(name);
    if (earlier >= 0 && earlier < first_merged && FIRST_CODE(name) != CODE_PERIOD) {
        if (map_value(&second_use, entry) == 0) {
            return earlier;
        }
        if (map_value(&first_use, earlier) != 0) {
            report_duplicate(name);
        }
        entry_of(earlier)->flags |= SET_PURGED;
    }
    return add_identifier(name);
}

static void merge_directory(void) {
    int first_merged = IDENTIFIER_COUNT;
    for (int i = 1; i < second->decks.count; i++) {
        if (find_deck(second->decks.names[i]) != NULL) {
            report_duplicate(second->decks.names[i]);
        }
    }
    merged_numbers = allocate(second->directory.count * sizeof(int));
    int common_end = join_common_start();
    for (int entry = second->base; entry < second->directory.count; entry++) {
        if (entry >= common_end || merged_numbers[entry] < 0) {
            merged_numbers[entry] = merged_identifier(entry, first_merged);
        }
    }
}

/* Where the fingerprint of the first library's card with this key is, or 0 if it needs none. */
static int fingerprint_place(word header) {
    int set = CARD_IDENTIFIER(header);
    int address = (int)map_value(&fingerprints, set);
    bool numbered = CARD_NUMBER(header) < (int)map_value(&first_use, set);
    return address != 0 && numbered ? address + CARD_NUMBER(header) : 0;
}

static word fingerprint(const word *card) {
    return checksum_add(0, card_text(card), CARD_TEXT_WORDS(*card)) | 1;
}

static void take_fingerprints(void) {
    for (const Deck *deck = yank_deck; deck != NULL; deck = deck->next) {
        CardReader *reader = read_deck(deck);
        for (const word *card; (card = next_card(reader)) != NULL;) {
            int place = fingerprint_place(*card);
            if (place != 0) {
                scratch_put(place, fingerprint(card));
            }
        }
    }
}

static int merged_number(int identifier) {
    return merged_numbers[identifier];
}

/* Libraries cut from one have the same cards in YANK$$$. No other card may be in both. */
static void copy_merged_deck(int index) {
    CardReader *reader = read_span(&second->spans[index], second->directory.count);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        word *copy = work_room();
        int words = renumber_card(copy, card, merged_number);
        int place = fingerprint_place(*copy);
        if (place == 0 || scratch_get(place) == 0) {
            work_advance(words);
        } else if (index != 0 || scratch_get(place) != fingerprint(copy)) {
            report_duplicate(IDENTIFIER_NAME(CARD_IDENTIFIER(*copy)));
        }
    }
}

void merge(const UpdateLibrary *library) {
    second = library;
    if (second->master != syntax.master) {
        report_fatal("THE LIBRARIES TO MERGE HAVE DIFFERENT MASTER CHARACTERS");
    }
    if (second->sixty_three != sixty_three) {
        report_fatal("THE LIBRARIES TO MERGE HAVE DIFFERENT CHARACTER SETS");
    }
    adopt_syntax(second);
    bool sharing = share_a_name();
    if (sharing) {
        find_names_in_use();
    }
    merge_directory();
    if (sharing) {
        take_fingerprints();
    }
    work_add_span(&yank_deck->span);
    for (int i = 0; i < second->decks.count; i++) {
        Deck *deck = i == 0 ? yank_deck : add_listed_deck(second->decks.names[i], last_deck);
        copy_merged_deck(i);
        deck->span = work_finish();
    }
    release(merged_numbers);
    map_clear(&first_use);
    map_clear(&second_use);
    map_clear(&fingerprints);
}
