/* Finding the deck of each correction, since a card's identifier need not say where it is.
 *
 * The survey reads a deck once. Most cards are its own, numbered from 1, and need no record. For
 * any other card that a correction may name, it notes the deck in a map in the store, which has a
 * word for each number from the lowest to the highest wanted under that identifier. */
#include "nos-support/programs/update/store.h"
#include "nos-support/programs/update/update.h"

/* Identifier.note is 24/address of the map in units of MAP_UNIT, 18/lowest, 18/highest. */
enum { MAP_UNIT = 4 };
#define WANTED_MAP(wanted) ((int)((wanted) >> 36) * MAP_UNIT)
#define WANTED_LOW(wanted) ((int)((wanted) >> 18 & 0777777))
#define WANTED_HIGH(wanted) ((int)((wanted)&0777777))

static bool all_surveyed;

void want_card(word key) {
    if (key != YANK_DECK_END) {
        word *wanted = &entry_of(CARD_IDENTIFIER(key))->note;
        int number = CARD_NUMBER(key);
        int low = *wanted != 0 && WANTED_LOW(*wanted) < number ? WANTED_LOW(*wanted) : number;
        int high = WANTED_HIGH(*wanted) > number ? WANTED_HIGH(*wanted) : number;
        *wanted = (word)low << 18 | (word)high;
    }
}

static void note_card(word header, const Deck *deck) {
    word *wanted = &entry_of(CARD_IDENTIFIER(header))->note;
    int number = CARD_NUMBER(header);
    int low = WANTED_LOW(*wanted);
    int high = WANTED_HIGH(*wanted);
    if (number < low || number > high || high == 0) {
        return;
    }
    if (WANTED_MAP(*wanted) == 0) {
        int address = scratch_add(NULL, high - low + MAP_UNIT);
        *wanted |= (word)((address + MAP_UNIT - 1) / MAP_UNIT) << 36;
    }
    scratch_put(WANTED_MAP(*wanted) + number - low, (word)deck->identifier + 1);
}

static void note_users(const word *card) {
    static History history;
    read_history(&history, card);
    for (small i = 0; i < history.count; i++) {
        entry_of(history.bytes[i] & BYTE_IDENTIFIER)->flags |= SET_USED;
    }
}

/* Reads the cards up to the first active one, whose DECK or COMDECK gives the deck's kind. */
static void find_kind(Deck *deck) {
    CardReader *reader = main_reader;
    bool declared = false;
    start_deck(reader, deck);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        int kind;
        if (deck_declared_by(reader->text, CARD_TEXT_WORDS(*card), &kind) == DECK_NAME(deck) &&
            (!declared || (*card & CARD_ACTIVE))) {
            deck->flags = (deck->flags & ~(DECK_COMMON | DECK_NOPROP)) | kind;
            declared = true;
        }
        if (*card & CARD_ACTIVE) {
            break;
        }
    }
    if (!declared) {
        quote(NULL, 0);
        report_fatal("LIBRARY DAMAGED - DECK %N HAS NO DECK OR COMDECK CARD", DECK_NAME(deck));
    }
}

/* Passes the untouched cards that follow in order from this key. Returns the key due next. */
static word pass_own_cards(CardReader *reader, word key) {
    word expected = NEW_HEADER(key, 0);
    const word *end = reader->end;
    word *card = reader->out;
    for (word *next; (next = after_plain_card(card, end, expected)) != NULL; card = next) {
        expected += MAKE_KEY(0, 1);
    }
    reader->out = card;
    return key + (expected - NEW_HEADER(key, 0));
}

void survey_deck(Deck *deck) {
    if (deck->flags & DECK_SURVEYED) {
        return;
    }
    deck->flags |= DECK_SURVEYED;
    CardReader *reader = main_reader;
    if (deck != yank_deck) {
        find_kind(deck);
        deck->span.words = reader->span.words;
    }
    if (old_library.sequential && corrections.count == 0 && reused_names.count == 0) {
        return; /* opening the library has checked its cards, and none is sought */
    }
    bool live = !(deck->flags & DECK_PURGED);
    word expected = MAKE_KEY(deck->identifier, 1);
    start_deck(reader, deck);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        word header = *card;
        if (CARD_KEY(header) == expected) {
            expected += MAKE_KEY(0, 1);
            if (header & CARD_LAST_HISTORY) {
                expected = pass_own_cards(reader, expected);
                continue;
            }
        } else {
            note_card(header, deck);
        }
        if (live) {
            note_users(card);
        }
    }
    deck->span.words = reader->span.words;
    deck->own_cards = (int)(expected >> 18) - 1;
}

void survey_library(void) {
    for (Deck *deck = yank_deck; deck != NULL && !all_surveyed; deck = deck->next) {
        survey_deck(deck);
    }
    all_surveyed = true;
}

/* A quick run looks first in the deck of the card's name, and reads the rest only if it must. */
static Deck *locate(word key) {
    if (key == YANK_DECK_END) {
        return yank_deck;
    }
    const Identifier *identifier = entry_of(CARD_IDENTIFIER(key));
    if (identifier->deck != NULL) {
        survey_deck(identifier->deck);
        if (CARD_NUMBER(key) <= identifier->deck->own_cards) {
            return identifier->deck;
        }
    }
    survey_library();
    word wanted = identifier->note;
    int found = 0;
    if (WANTED_MAP(wanted) != 0) {
        found = (int)scratch_get(WANTED_MAP(wanted) + CARD_NUMBER(key) - WANTED_LOW(wanted));
    }
    return found != 0 ? entry_of(found - 1)->deck : NULL;
}

static void give_to_deck(int address, Deck *deck) {
    if (deck->flags & DECK_PURGED) {
        return;
    }
    word first = (word)address;
    if (deck->corrections != 0) {
        first = scratch_get(deck->corrections + KEPT_NEXT);
        scratch_put(deck->corrections + KEPT_NEXT, (word)address);
    }
    scratch_put(address + KEPT_NEXT, first);
    deck->corrections = address;
}

/* Gives each deck before the last its own piece of a range. The text stays with the last. */
static void divide_range(int address, word *record, Deck *first, const Deck *last) {
    int words;
    const word *text = quote_kept(address, &words);
    Chain pieces = {0};
    record[KEPT_LAST] = 0;
    record[KEPT_TEXT] = 0;
    for (Deck *deck = first; deck != last; deck = deck->next) {
        pieces.count = 0;
        give_to_deck(keep_directive(&pieces, record, text, words), deck);
        record[KEPT_FIRST] = 0;
    }
    scratch_put(address + KEPT_FIRST, 0);
}

static bool is_there(const Deck *deck, int address) {
    return deck != NULL && !((deck->flags & DECK_PURGED) && deck->corrections <= address);
}

static bool is_routable(int address, const word *record, const Deck *first, const Deck *last) {
    const Deck *reached = is_there(first, address) && is_there(last, address) ? first : NULL;
    while (reached != NULL && reached != last) {
        reached = reached->next;
    }
    word declared = record[KEPT_DECLARED];
    if (reached != NULL && (declared == 0 || (first == last && DECK_NAME(first) == declared))) {
        return true;
    }
    int words;
    quote_kept(address, &words);
    if (!is_there(first, address)) {
        report_missing(record[KEPT_FIRST], NULL);
    } else if (!is_there(last, address)) {
        report_missing(record[KEPT_LAST], NULL);
    } else if (reached == NULL) {
        report_reversed(record[KEPT_FIRST], record[KEPT_LAST]);
    } else {
        report_error("ONLY THE DECLARED DECK %N MAY CHANGE", declared);
    }
    return false;
}

static void route(int address, word *record) {
    Deck *first = locate(record[KEPT_FIRST]);
    Deck *last = record[KEPT_LAST] == record[KEPT_FIRST] ? first : locate(record[KEPT_LAST]);
    if (!is_routable(address, record, first, last)) {
        return;
    }

    /* Later corrections may name the cards that this one inserts. */
    int directive = (int)record[KEPT_DIRECTIVE];
    if (directive == D_ADDFILE || entry_of((int)record[KEPT_SET])->note != 0) {
        for (int text = (int)record[KEPT_TEXT]; text != 0; text = (int)scratch_get(text)) {
            note_card(scratch_get(text + 1), last);
        }
    }
    if (first == yank_deck && directive != D_DEFINE) {
        yanks_changed = true;
    }
    if (first != last) {
        divide_range(address, record, first, last);
    }
    give_to_deck(address, last);
}

/* A new deck may take the name of a purged one, but not of a set that still has cards. */
static void check_reused_names(void) {
    for (int address = reused_names.first; address != 0; address = (int)scratch_get(address)) {
        int set = (int)scratch_get(address + KEPT_SET);
        Identifier *earlier = entry_of(set);
        survey_library();
        if (earlier->flags & SET_USED) {
            int words;
            quote_kept(address, &words);
            report_error("DUPLICATE IDENTIFIER %N", IDENTIFIER_NAME(set));
        } else {
            earlier->flags |= SET_PURGED;
        }
    }
}

void route_corrections(void) {
    if (!options.quick || options.edit || yanks_changed) {
        survey_library();
    }
    check_reused_names();
    word record[KEPT_WORDS];
    for (int address = corrections.first, next; address != 0; address = next) {
        scratch_read(address, record, KEPT_WORDS);
        next = (int)record[KEPT_NEXT];
        route(address, record);
    }
}
