/* A set's cards are written in the order of their numbers, so that they get the same ones again and
 * later sets still fit. Each is inserted after the nearest card before it that will be there by
 * then: an older card, or one of the set's own with a lower number. */
#include "nos-support/programs/update/pullmod.h"

#include "nos-support/programs/update/escape.h"
#include "nos-support/programs/update/files.h"
#include "nos-support/programs/update/kept.h"
#include "nos-support/programs/update/operands.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/reader.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/syntax.h"

/* The store has these words for each number of the set. */
enum {
    SLOT_CARD,    /* address of the card, or 0 if it has been purged */
    SLOT_ANCHOR,  /* key of the card it follows, or NO_PLACE for a directive of YANK$$$ */
    SLOT_RANGES,  /* the chain of ranges that lie between it and the set's previous card */
    SLOT_DELETED, /* by the set itself */
    SLOT_NUMBER,  /* that the card will have once the set is read back */
    SLOT_WORDS
};
enum { RANGE_NEXT, RANGE_DIRECTIVE, RANGE_FIRST, RANGE_LAST, RANGE_WORDS };
#define NO_PLACE YANK_DECK_END

static Chain pullmod_directives;
static word file_name;

static File *file;
static int pulled;
static int lowest;
static int highest;
static int last_endtext;
static int slots;

static word anchor;             /* the last card so far that is older than the set, or its own */
static word range[RANGE_WORDS]; /* the one that is still growing */
static Chain ranges;            /* those that no slot has yet */
static word text_follows;       /* the card after which text written now would go */

static int slot_of(int number) {
    return slots + (number - lowest) * SLOT_WORDS;
}

static void for_each_card(void (*action)(const Deck *, const word *)) {
    for (const Deck *deck = yank_deck; deck != NULL; deck = deck->next) {
        CardReader *reader = read_deck(deck);
        for (const word *card; (card = next_card(reader)) != NULL;) {
            action(deck, card);
        }
    }
}

static void note_number(const Deck *deck, const word *card) {
    (void)deck;
    if (CARD_IDENTIFIER(*card) == pulled) {
        int number = CARD_NUMBER(*card);
        lowest = number < lowest ? number : lowest;
        highest = number > highest ? number : highest;
        if (number > last_endtext &&
            directive_of_any_length(card_text(card), CARD_TEXT_WORDS(*card)) == D_ENDTEXT) {
            last_endtext = number;
        }
    }
}

/* What the set last did to this card: D_DELETE, D_RESTORE or nothing. */
static int effect_on(const word *card) {
    static History history;
    read_history(&history, card);
    for (int i = history.count - 1; i > 0; i--) {
        if ((history.bytes[i] & BYTE_IDENTIFIER) == pulled) {
            return history.bytes[i] & BYTE_ACTIVATES ? D_RESTORE : D_DELETE;
        }
    }
    return NO_DIRECTIVE;
}

static void end_range(void) {
    if (range[RANGE_DIRECTIVE] != NO_DIRECTIVE) {
        range[RANGE_LAST] = anchor;
        link_record(&ranges, scratch_add(range, RANGE_WORDS));
        range[RANGE_DIRECTIVE] = NO_DIRECTIVE;
    }
}

static void note_own_card(const Deck *deck, const word *card) {
    const word *text = card_text(card);
    int number = CARD_NUMBER(*card);
    int slot = slot_of(number);
    end_range();
    keep_card(slot + SLOT_CARD, *card | CARD_LAST_HISTORY, text);
    scratch_put(slot + SLOT_RANGES, (word)ranges.first);
    scratch_put(slot + SLOT_DELETED, effect_on(card) == D_DELETE);
    ranges = (Chain){0};
    if (deck == yank_deck && directive_of_any_length(text, CARD_TEXT_WORDS(*card)) >= D_DEFINE) {
        scratch_put(slot + SLOT_ANCHOR, NO_PLACE);
        return;
    }
    while (CARD_IDENTIFIER(anchor) == pulled && CARD_NUMBER(anchor) >= number) {
        anchor = scratch_get(slot_of(CARD_NUMBER(anchor)) + SLOT_ANCHOR);
    }
    scratch_put(slot + SLOT_ANCHOR, anchor);
    anchor = CARD_KEY(*card);
}

static void note_card(const Deck *deck, const word *card) {
    int origin = CARD_IDENTIFIER(*card);
    if (origin == pulled) {
        note_own_card(deck, card);
        return;
    }
    int effect = *card & CARD_LAST_HISTORY ? NO_DIRECTIVE : effect_on(card);
    if ((word)effect != range[RANGE_DIRECTIVE]) {
        end_range();
        range[RANGE_DIRECTIVE] = (word)effect;
        range[RANGE_FIRST] = CARD_KEY(*card);
    }
    bool older = origin < pulled || entry_of(origin)->deck != NULL;
    bool nameable = FIRST_CODE(IDENTIFIER_NAME(origin)) != CODE_PERIOD;
    if (effect != NO_DIRECTIVE || (older && nameable)) {
        anchor = CARD_KEY(*card);
    }
}

static void write_directive(const char *name, word first, word last) {
    int master = (int)ascii_of_display[syntax.master];
    word first_name = IDENTIFIER_NAME(CARD_IDENTIFIER(first));
    if (first == last) {
        print(file, "%c%s %N.%d", master, name, first_name, CARD_NUMBER(first));
    } else {
        print(file, "%c%s %N.%d,%N.%d", master, name, first_name, CARD_NUMBER(first),
              IDENTIFIER_NAME(CARD_IDENTIFIER(last)), CARD_NUMBER(last));
    }
    text_follows = last;
}

static void write_ranges(int address) {
    word each[RANGE_WORDS];
    for (; address != 0; address = (int)each[RANGE_NEXT]) {
        scratch_read(address, each, RANGE_WORDS);
        write_directive(each[RANGE_DIRECTIVE] == D_DELETE ? "DELETE" : "RESTORE", each[RANGE_FIRST],
                        each[RANGE_LAST]);
    }
}

/* The key that a card will have once the set is read back, where purged cards leave no gaps. */
static word key_to_be(word key) {
    if (CARD_IDENTIFIER(key) != pulled) {
        return key;
    }
    return MAKE_KEY(pulled, scratch_get(slot_of(CARD_NUMBER(key)) + SLOT_NUMBER));
}

static void write_own_card(const word *card, word after) {
    if (after == NO_PLACE) {
        write_pulled_order(card);
        return;
    }
    if (after != text_follows) {
        if (reader_is_within_text()) {
            warn_of_misreading(card);
        }
        write_directive("INSERT", after, after);
    }
    write_pulled_text(card);
}

/* Returns the last number given. Ranges that would fall within TEXT are left in their slots. */
static int write_own_cards(void) {
    word slot[SLOT_WORDS];
    word card[MAX_CARD_WORDS];
    int given = lowest - 1;
    for (int number = lowest; number <= highest; number++) {
        scratch_read(slot_of(number), slot, SLOT_WORDS);
        if (slot[SLOT_CARD] == 0) {
            continue;
        }
        if (!reader_is_within_text()) {
            write_ranges((int)slot[SLOT_RANGES]);
            scratch_put(slot_of(number) + SLOT_RANGES, 0);
        }
        fetch_card((int)slot[SLOT_CARD], card);
        word after = key_to_be(slot[SLOT_ANCHOR]);
        write_own_card(card, after);
        scratch_put(slot_of(number) + SLOT_NUMBER, (word)++given);
        text_follows = after == NO_PLACE ? NO_PLACE : MAKE_KEY(pulled, given);
    }
    return given;
}

static void pull_set(int set) {
    pulled = set;
    lowest = MAX_CARD_NUMBER;
    highest = -1;
    last_endtext = 0;
    for_each_card(note_number);
    if (highest < 0) {
        lowest = 1;
        highest = 0;
    }
    slots = scratch_add(NULL, (highest - lowest + 1) * SLOT_WORDS);
    anchor = MAKE_KEY(yank_deck->identifier, 0);
    ranges = (Chain){0};
    for_each_card(note_card);
    end_range();

    print(file, lowest > 1 ? "%cIDENT %N,B=%d" : "%cIDENT %N", ascii_of_display[syntax.master],
          IDENTIFIER_NAME(set), lowest - 1);
    text_follows = NO_PLACE;
    start_escaping(file, last_endtext);
    if (write_own_cards() != highest) {
        quote(NULL, 0);
        report_warning("SET %N HAS LOST CARDS, SO ITS NUMBERS WILL CHANGE", IDENTIFIER_NAME(set));
    }
    end_escaping();
    write_ranges(ranges.first);
    for (int number = lowest; number <= highest; number++) {
        write_ranges((int)scratch_get(slot_of(number) + SLOT_RANGES));
        if (scratch_get(slot_of(number) + SLOT_DELETED) != 0) {
            word key = key_to_be(MAKE_KEY(set, number));
            write_directive("DELETE", key, key);
        }
    }
}

/* Oldest first, as a set may name the cards of an earlier one. */
void write_pulled_sets(File *to) {
    file = to;
    for (int set = 0; set < IDENTIFIER_COUNT; set++) {
        if (entry_of(set)->flags & SET_PULLED) {
            pull_set(set);
        }
    }
}

static void mark_pulled(int set) {
    if (entry_of(set)->deck != NULL) {
        report_error("%N IS A DECK, NOT A CORRECTION SET", IDENTIFIER_NAME(set));
    } else if (IDENTIFIER_NAME(set) != 0 && !(entry_of(set)->flags & SET_PURGED)) {
        entry_of(set)->flags |= SET_PULLED;
    }
}

void keep_pullmod_directive(const word *text, int words) {
    keep_directive(&pullmod_directives, NULL, text, words);
}

word pullmod_file(void) {
    return file_name;
}

void find_pulled_sets(void) {
    for (int address = pullmod_directives.first; address != 0; address = next_record(address)) {
        int words;
        const word *text = quote_kept(address, &words);
        Operands operands;
        scan_operands(&operands, text, words);
        for_each_set(&operands, false, mark_pulled);
        file_name = options.pullmod != 0 ? options.pullmod : options.source;
        if (file_name == 0 && is_free_file(NAME("SOURCE"))) {
            file_name = NAME("SOURCE");
        }
    }
}
