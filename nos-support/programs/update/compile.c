#include "nos-support/programs/update/compile.h"

#include "nos-support/programs/update/conditions.h"
#include "nos-support/programs/update/files.h"
#include "nos-support/programs/update/images.h"
#include "nos-support/programs/update/operands.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/reader.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/select.h"
#include "nos-support/programs/update/survey.h"
#include "nos-support/programs/update/syntax.h"

/* The state of one deck being written. A condition or TEXT ends with its deck. */
typedef struct Frame {
    Deck *deck;
    int depth;
    bool within_text;
    Conditions conditions;
    int cards_skipped; /* since the last one that was not */
} Frame;

enum { CALL_BUFFER = 01000 };

static File *file;
static bool record_started;
static int sets_revived;

/* A reader for each depth of call keeps its place, and often still holds a deck called again. */
static CardReader *call_readers[MAX_CALL_DEPTH];

static void write_deck(Deck *deck, int depth);

static CardReader *call_reader(int depth) {
    if (call_readers[depth - 1] == NULL) {
        call_readers[depth - 1] = extra_reader(CALL_BUFFER);
    }
    return call_readers[depth - 1];
}

static void write_mark(Operands *operands, bool always) {
    if (!always && !record_started) {
        return;
    }
    if (number_named(next_name(operands)) >= LEVEL_EOF) {
        write_eof(file);
    } else {
        write_eor(file);
    }
    record_started = false;
}

static void call_deck(const Frame *frame, Operands *operands) {
    word name = next_name(operands);
    Deck *called = find_called_deck(name);
    if (called != NULL && frame->depth < MAX_CALL_DEPTH) {
        find_deck_kind_with(call_reader(frame->depth + 1), called);
    }
    called = find_called_deck(name); /* its kind says whether a longer name means it */
    if ((called == NULL || !(called->flags & DECK_SHORT_NAME)) &&
        checked_name(operands, name) == 0) {
        return;
    }
    check_comment(operands, NOTHING_FOLLOWS);
    if (called != NULL && (called->flags & DECK_OPEN)) {
        report_error("CALL CYCLE - %N CALLS %N, WHICH IS STILL BEING WRITTEN",
                     DECK_NAME(frame->deck), name);
    } else if (called != NULL && frame->depth == MAX_CALL_DEPTH) {
        report_error("CALLS ARE NESTED MORE THAN 32 DEEP");
    } else if (called == NULL || (called->flags & (DECK_COMMON | DECK_UNPLACED)) != DECK_COMMON) {
        report_error("UNKNOWN COMMON DECK %N, CALLED BY %N", name, DECK_NAME(frame->deck));
    } else {
        write_deck(called, frame->depth + 1);
    }
}

static void revive_sets(Operands *operands, bool revive) {
    while (more_operands(operands)) {
        int set = find_identifier(next_name(operands));
        if (set >= 0 && ((entry_of(set)->flags & SET_REVIVED) != 0) != revive) {
            entry_of(set)->flags ^= SET_REVIVED;
            sets_revived += revive ? 1 : -1;
        }
    }
}

/* Whether the card is active once DO has rescinded its yanks. */
static bool is_active_now(const Deck *deck, const word *card) {
    static History history;
    read_history(&history, card);
    bool revived = false;
    for (int i = 0; i < history.count; i++) {
        int *byte = &history.bytes[i];
        if ((*byte & BYTE_YANKED) && (entry_of(*byte & BYTE_IDENTIFIER)->flags & SET_REVIVED)) {
            *byte ^= BYTE_YANKED;
            revived = !(deck->flags & DECK_YANKED);
        }
    }
    return revived ? history_is_active(&history) : (*card & CARD_ACTIVE) != 0;
}

static void write_text_card(word header, const word *text) {
    if (!record_started && options.compressed) {
        start_compressed(file, 0);
    }
    record_started = true;
    write_compile_card(file, header, text);
}

static void take_card(Frame *frame, word header, const word *text) {
    int words = CARD_TEXT_WORDS(header);
    int directive = directive_of(text, words);
    if (directive > D_WEOR || (frame->within_text && directive != D_ENDTEXT)) {
        directive = NO_DIRECTIVE;
    }
    if (directive <= D_COMDECK && !frame->within_text) {
        /* Only the deck's own DECK card is no text, however it is spelled. */
        Declaration declared = declaration_of(text, words);
        if (declares(&declared, frame->deck)) {
            return;
        }
        directive = NO_DIRECTIVE;
    }
    static Operands operands; /* done with before a CALL, and too large to stack 32 deep */
    if (directive != NO_DIRECTIVE) {
        scan_operands(&operands, text, words);
        quote(text, words);
    }
    if (directive == D_TEXT || directive == D_ENDTEXT) {
        frame->within_text = directive == D_TEXT;
    }
    if (take_condition(&frame->conditions, directive, &operands)) {
        frame->cards_skipped = is_skipping(&frame->conditions) ? frame->cards_skipped + 1 : 0;
    } else if (directive == NO_DIRECTIVE || directive == D_ELSE || directive == D_ELSEIF) {
        write_text_card(header, text);
    } else if (directive == D_CALL) {
        call_deck(frame, &operands);
    } else if (directive == D_DO || directive == D_DONT) {
        revive_sets(&operands, directive == D_DO);
    } else if (directive == D_WEOR || directive == D_CWEOR) {
        write_mark(&operands, directive == D_WEOR);
    }
}

static CardReader *start_reading(const Deck *deck, int depth) {
    if (depth == 0) {
        return read_deck(deck);
    }
    cards_start(call_reader(depth), &deck->span, IDENTIFIER_COUNT);
    return call_reader(depth);
}

static void write_deck(Deck *deck, int depth) {
    CardReader *reader = start_reading(deck, depth);
    Frame frame = {.deck = deck, .depth = depth};
    bool plain = false; /* nothing is in force that could affect a card that is no directive */
    deck->flags |= DECK_OPEN;
    for (const word *card; (card = next_card(reader)) != NULL;) {
        word header = *card;
        const word *text = reader->text;
        if (plain && !card_may_be_directive(&syntax, *text)) {
            if (header & CARD_ACTIVE) {
                write_compile_card(file, header, text);
            }
            write_ordinary_cards(file, reader);
            continue;
        }
        if (sets_revived > 0 ? is_active_now(deck, card) : (header & CARD_ACTIVE) != 0) {
            take_card(&frame, header, text);
        }
        plain = record_started && sets_revived == 0 && !is_skipping(&frame.conditions);
    }
    deck->flags &= ~DECK_OPEN;
    if (frame.conditions.skipped > 0) {
        static Loss skipped = LOSS_WARNING("%d CARD(S) IN ALL WERE SKIPPED FOR WANT OF AN ENDIF");
        count_loss(&skipped, frame.cards_skipped - 1);
        quote(NULL, 0);
        report_warning("AN IF IN DECK %N HAS NO ENDIF", DECK_NAME(deck));
    }
}

static void open_compile_file(void) {
    if (file == NULL) {
        file = open_output(options.compile, REWIND_COMPILE);
    }
}

void compile_deck(Deck *deck) {
    if (options.compile == 0 || !is_processed(deck) || (deck->flags & DECK_COMPILED)) {
        return;
    }
    find_deck_kind(deck);
    if (goes_to_compile(deck)) {
        deck->flags |= DECK_COMPILED;
        open_compile_file();
        write_deck(deck, 0);
    } else {
        survey_deck(deck);
    }
}

void finish_compile_file(void) {
    if (options.compile == 0) {
        return;
    }
    open_compile_file();
    if (options.in_compile_order && !options.full) {
        for_each_named_deck(compile_deck);
    }
    for (Deck *deck = yank_deck; deck != NULL; deck = deck->next) {
        compile_deck(deck);
    }
    close_output(file, REWIND_COMPILE);
    if (compile_cards_cut() > 0) {
        quote(NULL, 0);
        report_warning("TEXT BEYOND COLUMN %d IS LEFT OFF %d OF THE COMPILE FILE'S CARDS",
                       options.data_columns, compile_cards_cut());
    }
}
