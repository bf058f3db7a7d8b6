#include "nos-support/programs/update/select.h"

#include "nos-support/programs/update/kept.h"
#include "nos-support/programs/update/libraries.h"
#include "nos-support/programs/update/operands.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/reader.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/survey.h"
#include "nos-support/programs/update/syntax.h"

typedef struct Call {
    Deck *deck;
    struct Call *next;
} Call;

static Chain compile_directives;
static bool everything; /* F, or a creation run that names no decks */

void keep_compile_directive(const word *text, int words) {
    keep_directive(&compile_directives, NULL, text, words);
}

/* A faulty directive is dropped, so that it is reported only once. */
void for_each_named_deck(void (*action)(Deck *)) {
    Chain sound = {0};
    for (int address = compile_directives.first, next; address != 0; address = next) {
        int words;
        const word *text = quote_kept(address, &words);
        Operands operands;
        next = next_record(address);
        scan_operands(&operands, text, words);
        if (for_each_deck(&operands, action)) {
            scratch_put(address + KEPT_NEXT, 0);
            link_record(&sound, address);
        }
    }
    compile_directives = sound;
}

/* A quick run must have at hand any deck whose CALL a DO could bring back. */
static bool may_be_compiled(const word *card) {
    static History history;
    bool possible = (*card & CARD_ACTIVE) != 0;
    if (!possible && options.quick) {
        read_history(&history, card);
        for (int i = 0; i < history.count; i++) {
            possible = possible || (history.bytes[i] & BYTE_YANKED);
        }
    }
    return possible;
}

/* The decks that this one calls, each once, whatever IF may say of the calls. */
static Call *calls_of(Deck *deck) {
    Call *calls = NULL;
    bool within_text = false;
    survey_deck(deck);
    CardReader *reader = read_deck(deck);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        if (!card_may_be_directive(&syntax, *reader->text) || !may_be_compiled(card)) {
            continue;
        }
        int directive = directive_of(reader->text, CARD_TEXT_WORDS(*card));
        if (directive == D_TEXT || directive == D_ENDTEXT) {
            within_text = directive == D_TEXT;
        } else if (directive == D_CALL && !within_text) {
            Operands operands;
            scan_operands(&operands, reader->text, CARD_TEXT_WORDS(*card));
            Deck *called = find_called_deck(next_name(&operands));
            if (called != NULL && !(called->flags & (DECK_IN_CALL_LIST | DECK_UNPLACED))) {
                called->flags |= DECK_IN_CALL_LIST;
                Call *call = allocate(sizeof(Call));
                *call = (Call){called, calls};
                calls = call;
            }
        }
    }
    for (const Call *call = calls; call != NULL; call = call->next) {
        call->deck->flags &= ~DECK_IN_CALL_LIST;
    }
    return calls;
}

static bool propagates(const Deck *deck) {
    return (deck->flags & (DECK_COMMON | DECK_CHANGED | DECK_NOPROP)) ==
           (DECK_COMMON | DECK_CHANGED);
}

/* Marks what the deck calls, at any depth, and the deck itself if a change reaches it. */
static void follow_calls(Deck *deck, int depth) {
    if ((deck->flags & DECK_VISITED) || depth > MAX_CALL_DEPTH) {
        return;
    }
    deck->flags |= DECK_VISITED;
    for (Call *call = calls_of(deck), *next; call != NULL; call = next) {
        next = call->next;
        Deck *called = call->deck;
        release(call);
        follow_calls(called, depth + 1);
        if (called->flags & DECK_COMMON) {
            called->flags |= DECK_CALLED;
        }
        if (propagates(called) && !options.quick) {
            deck->flags |= DECK_CHANGED;
        }
    }
}

static void name_deck(Deck *deck) {
    survey_deck(deck);
    deck->flags |= DECK_NAMED;
}

static void select_quickly(void) {
    for (Deck *deck = yank_deck->next; deck != NULL; deck = deck->next) {
        if (deck->flags & (DECK_NAMED | DECK_ADDED)) {
            follow_calls(deck, 0);
        }
    }
    quote(NULL, 0);
    int left_out = 0;
    for (const Deck *deck = yank_deck->next; deck != NULL; deck = deck->next) {
        left_out += !is_processed(deck);
        if (!is_processed(deck) && (deck->flags & DECK_CHANGED)) {
            report_warning("Q LEAVES OUT THE CHANGES TO DECK %N", DECK_NAME(deck));
        }
    }
    if (left_out > 0 && options.new_library != 0) {
        report_warning("Q LEAVES %d OF THE DECKS OFF THE NEW LIBRARY", left_out);
    }
}

void select_decks(void) {
    everything = options.full || (creating && compile_directives.count == 0);
    if (!options.full) {
        for_each_named_deck(name_deck);
    }
    if (everything) {
        return;
    }
    if (options.quick) {
        select_quickly();
        return;
    }
    bool any = false;
    for (const Deck *deck = yank_deck; deck != NULL; deck = deck->next) {
        any = any || propagates(deck);
    }
    for (Deck *deck = yank_deck->next; deck != NULL && any; deck = deck->next) {
        if (options.compile != 0 && !(deck->flags & (DECK_COMMON | DECK_CHANGED | DECK_NAMED))) {
            follow_calls(deck, 0);
        }
    }
}

bool is_processed(const Deck *deck) {
    return !options.quick || deck == yank_deck ||
           (deck->flags & (DECK_NAMED | DECK_CALLED | DECK_ADDED));
}

bool goes_to_compile(const Deck *deck) {
    if (deck == yank_deck || (deck->flags & (DECK_COMMON | DECK_YANKED))) {
        return false;
    }
    return everything || (deck->flags & (options.quick ? DECK_NAMED : DECK_NAMED | DECK_CHANGED));
}

bool goes_to_source(const Deck *deck) {
    if (deck == yank_deck || (options.without_common && (deck->flags & DECK_COMMON))) {
        return false;
    }
    return everything || !options.quick || (deck->flags & DECK_NAMED) ||
           (old_is_sequential && (deck->flags & DECK_CALLED));
}
