/* Most of a deck's cards are its own, numbered from 1, and need no record. For any other card that
 * a correction may name, the deck is noted in a map in the store, which has a word for each number
 * from the lowest to the highest wanted under that identifier. */
#include "nos-support/programs/update/survey.h"

#include "nos-support/lib/containers/scratch.h"
#include "nos-support/programs/update/libraries.h"
#include "nos-support/programs/update/reader.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/syntax.h"

/* A word of `wanted_cards` is 24/address of the map in units of MAP_UNIT, 18/lowest, 18/highest. */
enum { MAP_UNIT = 4 };
#define WANTED_MAP(wanted) ((int)((wanted) >> 36) * MAP_UNIT)
#define WANTED_LOW(wanted) ((int)((wanted) >> 18 & 0777777))
#define WANTED_HIGH(wanted) ((int)((wanted)&0777777))

static IdentifierMap wanted_cards;
static bool anything_wanted;
static bool all_surveyed;

bool survey_can_wait(void) {
    return !anything_wanted;
}

void want_whole_survey(void) {
    anything_wanted = true;
}

void want_card(word key) {
    anything_wanted = true;
    if (key != YANK_DECK_END) {
        word *wanted = map_place(&wanted_cards, CARD_IDENTIFIER(key));
        int number = CARD_NUMBER(key);
        int low = *wanted != 0 && WANTED_LOW(*wanted) < number ? WANTED_LOW(*wanted) : number;
        int high = WANTED_HIGH(*wanted) > number ? WANTED_HIGH(*wanted) : number;
        *wanted = (word)low << 18 | (word)high;
    }
}

bool has_wanted_cards(int identifier) {
    return map_value(&wanted_cards, identifier) != 0;
}

void forget_wanted_cards(void) {
    map_clear(&wanted_cards);
}

void note_card(word header, const Deck *deck) {
    word wanted = map_value(&wanted_cards, CARD_IDENTIFIER(header));
    int number = CARD_NUMBER(header);
    int low = WANTED_LOW(wanted);
    int high = WANTED_HIGH(wanted);
    if (number < low || number > high || high == 0) {
        return;
    }
    if (WANTED_MAP(wanted) == 0) {
        int address = scratch_add(NULL, high - low + MAP_UNIT);
        wanted |= (word)((address + MAP_UNIT - 1) / MAP_UNIT) << 36;
        *map_place(&wanted_cards, CARD_IDENTIFIER(header)) = wanted;
    }
    scratch_put(WANTED_MAP(wanted) + number - low, (word)deck->identifier + 1);
}

static void note_users(const word *card) {
    static History history;
    read_history(&history, card);
    for (small i = 0; i < history.count; i++) {
        entry_of(history.bytes[i] & BYTE_IDENTIFIER)->flags |= SET_USED;
    }
}

/* Reads the cards up to the first active one, whose DECK or COMDECK gives the deck's kind. */
static void read_kind(CardReader *reader, Deck *deck) {
    for (const word *card; (card = next_card(reader)) != NULL;) {
        Declaration declared = declaration_of(reader->text, CARD_TEXT_WORDS(*card));
        bool first = !(deck->flags & DECK_KIND_KNOWN);
        if (first && declared.name != DECK_NAME(deck) &&
            before_underline(declared.name) == DECK_NAME(deck)) {
            deck->flags |= DECK_SHORT_NAME;
        }
        if (declares(&declared, deck) && (first || (*card & CARD_ACTIVE))) {
            set_deck_kind(deck, &declared);
            bool yanked = (*card & BYTE_YANKED) && CARD_IDENTIFIER(*card) == deck->identifier;
            deck->flags |= DECK_KIND_KNOWN | (yanked ? DECK_WAS_YANKED : 0);
        }
        if (*card & CARD_ACTIVE) {
            break;
        }
    }
    if (!(deck->flags & DECK_KIND_KNOWN)) {
        quote(NULL, 0);
        report_fatal("LIBRARY DAMAGED - DECK %N HAS NO DECK OR COMDECK CARD", DECK_NAME(deck));
    }
    deck->span.words = reader->span.words;
}

void find_deck_kind(Deck *deck) {
    if (!(deck->flags & DECK_KIND_KNOWN) && deck != yank_deck) {
        read_kind(read_deck(deck), deck);
    }
}

void find_deck_kind_with(CardReader *reader, Deck *deck) {
    if (!(deck->flags & DECK_KIND_KNOWN) && deck != yank_deck) {
        cards_start(reader, &deck->span, IDENTIFIER_COUNT);
        read_kind(reader, deck);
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
    find_deck_kind(deck);
    if (old_is_sequential && !anything_wanted) {
        return; /* opening the library has checked its cards, and none is sought */
    }
    bool live = !(deck->flags & DECK_PURGED);
    word expected = MAKE_KEY(deck->identifier, 1);
    CardReader *reader = read_deck(deck);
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
Deck *locate_card(word key) {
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
    word wanted = map_value(&wanted_cards, CARD_IDENTIFIER(key));
    int found = 0;
    if (WANTED_MAP(wanted) != 0) {
        found = (int)scratch_get(WANTED_MAP(wanted) + CARD_NUMBER(key) - WANTED_LOW(wanted));
    }
    return found != 0 ? entry_of(found - 1)->deck : NULL;
}
