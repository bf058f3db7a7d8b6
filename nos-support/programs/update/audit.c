#include "nos-support/programs/update/audit.h"

#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/reader.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/select.h"
#include "nos-support/programs/update/syntax.h"
#include "nos-support/programs/update/yank.h"

enum { NAMES_ON_A_LINE = 10 };

/* A tally is 20/active cards, 20/inactive cards, 20/the next identifier met in the deck, plus one.
 */
enum { TALLY_BITS = 20, TALLY_MASK = (1 << TALLY_BITS) - 1 };

static IdentifierMap tallies;
static word names[NAMES_ON_A_LINE];
static int name_count;
static const char *pending_heading;

static void list_history(const word *card) {
    static History history;
    read_history(&history, card);
    for (int i = 0; i < history.count; i++) {
        int byte = history.bytes[i];
        const char *effect = byte & BYTE_ACTIVATES ? "RESTORED" : "DELETED";
        list_text("%20s BY %N%s", i == 0 ? "INSERTED" : effect,
                  IDENTIFIER_NAME(byte & BYTE_IDENTIFIER), byte & BYTE_YANKED ? ", YANKED" : "");
    }
}

static bool is_listed(const word *card, const word *text) {
    if (!(*card & CARD_ACTIVE)) {
        return (list_options & LIST_INACTIVE) != 0;
    }
    int directive = directive_of(text, CARD_TEXT_WORDS(*card));
    return (list_options & LIST_ACTIVE) ||
           ((list_options & LIST_COMPILE_DIRECTIVES) && directive >= D_CALL && directive <= D_WEOR);
}

static void list_cards(const Deck *deck) {
    CardReader *reader = read_deck(deck);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        if (is_listed(card, reader->text)) {
            list_card(deck, card, *card & CARD_ACTIVE ? NAME("ACTIVE") : NAME("INACTIVE"));
            if (list_options & LIST_HISTORY) {
                list_history(card);
            }
        }
    }
}

static void list_counts(const Deck *deck) {
    word first = 0;
    word *last = &first;
    CardReader *reader = read_deck(deck);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        word *tally = map_place(&tallies, CARD_IDENTIFIER(*card));
        if (*tally == 0) {
            *last |= (word)CARD_IDENTIFIER(*card) + 1;
            last = tally;
        }
        *tally += (word)1 << (*card & CARD_ACTIVE ? 2 * TALLY_BITS : TALLY_BITS);
    }
    for (word tally = first; (tally & TALLY_MASK) != 0;) {
        int identifier = (int)(tally & TALLY_MASK) - 1;
        tally = map_value(&tallies, identifier);
        *map_place(&tallies, identifier) = 0;
        list_text("%-10N%-10N%8d%10d", DECK_NAME(deck), IDENTIFIER_NAME(identifier),
                  (int)(tally >> 2 * TALLY_BITS), (int)(tally >> TALLY_BITS & TALLY_MASK));
    }
}

static void flush_names(void) {
    if (name_count > 0) {
        list_text("    %L", names, trimmed_length(names, name_count * 10));
    }
    name_count = 0;
}

/* A heading is printed only if a name follows it. */
static void start_names(const char *heading) {
    flush_names();
    pending_heading = heading;
}

static void list_name(word name) {
    if (pending_heading != NULL) {
        list_heading(pending_heading);
        pending_heading = NULL;
    }
    names[name_count++] = blank_filled(name);
    if (name_count == NAMES_ON_A_LINE) {
        flush_names();
    }
}

static void list_decks(const char *heading, int flags) {
    start_names(heading);
    for (const Deck *deck = yank_deck; deck != NULL; deck = deck->next) {
        if ((deck->flags & flags) == flags) {
            list_name(DECK_NAME(deck));
        }
    }
}

static void list_names(void) {
    start_names("CORRECTION IDENTIFIERS");
    for (int i = 0; i < IDENTIFIER_COUNT; i++) {
        const Identifier *identifier = entry_of(i);
        if (IDENTIFIER_NAME(i) != 0 && !identifier->deck && !(identifier->flags & SET_PURGED)) {
            list_name(IDENTIFIER_NAME(i));
        }
    }
    list_decks("DECKS", 0);
    list_decks("COMMON DECKS", DECK_COMMON);
    start_names("DEFINITIONS");
    for (int i = definitions.count - 1; i >= 0; i--) {
        list_name(definitions.names[i]);
    }
    list_decks("DECKS WRITTEN TO THE COMPILE FILE", DECK_COMPILED);
    flush_names();
}

void list_library(void) {
    if (list_options & (LIST_COMPILE_DIRECTIVES | LIST_ACTIVE | LIST_INACTIVE)) {
        list_heading("CARDS OF THE LIBRARY");
        for (const Deck *deck = yank_deck; deck != NULL; deck = deck->next) {
            if (is_processed(deck)) {
                list_cards(deck);
            }
        }
    }
    if (list_options & LIST_COUNTS) {
        list_heading("DECK      IDENT       ACTIVE  INACTIVE");
        for (const Deck *deck = yank_deck; deck != NULL; deck = deck->next) {
            if (is_processed(deck)) {
                list_counts(deck);
            }
        }
    }
    if (list_options & LIST_NAMES) {
        list_names();
    }
}
