/* Which decks go to the compile file, the source file and the new library, by mode. */
#include "nos-support/programs/update/store.h"
#include "nos-support/programs/update/update.h"

typedef struct Call {
    Deck *deck;
    struct Call *next;
} Call;

static bool everything; /* F, or a creation run that names no decks */

void for_each_named_deck(void (*action)(Deck *)) {
    for (int address = compile_directives.first; address != 0;
         address = (int)scratch_get(address)) {
        int words;
        const word *text = quote_kept(address, &words);
        if (scratch_get(address + KEPT_DIRECTIVE) == 0) {
            Operands operands;
            operands_start(&operands, text, words);
            /* Mark a faulty one, so that it is reported only once. */
            scratch_put(address + KEPT_DIRECTIVE, !for_each_deck(&operands, action));
        }
    }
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
    CardReader *reader = main_reader;
    Call *calls = NULL;
    bool within_text = false;
    survey_deck(deck);
    start_deck(reader, deck);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        if (!may_be_directive(*reader->text, options.master) || !may_be_compiled(card)) {
            continue;
        }
        int directive = directive_of(reader->text, CARD_TEXT_WORDS(*card));
        if (directive == D_TEXT || directive == D_ENDTEXT) {
            within_text = directive == D_TEXT;
        } else if (directive == D_CALL && !within_text) {
            Operands operands;
            operands_start(&operands, reader->text, CARD_TEXT_WORDS(*card));
            Deck *called = find_deck(next_name(&operands));
            if (called != NULL && !(called->flags & (DECK_OPEN | DECK_UNPLACED))) {
                called->flags |= DECK_OPEN;
                Call *call = allocate(sizeof(Call));
                *call = (Call){called, calls};
                calls = call;
            }
        }
    }
    for (const Call *call = calls; call != NULL; call = call->next) {
        call->deck->flags &= ~DECK_OPEN;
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
    if (!options.full) {
        for_each_named_deck(name_deck);
    }
    everything = options.full || (creating && compile_directives.count == 0);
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
           (old_library.sequential && (deck->flags & DECK_CALLED));
}
