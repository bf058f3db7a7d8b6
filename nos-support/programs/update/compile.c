/* The compile file: the active cards of the selected decks, with the compile file directives
 * carried out. */
#include "nos-support/programs/update/update.h"

/* The state of one deck being written. A condition or TEXT ends with its deck. */
typedef struct Frame {
    Deck *deck;
    CardReader *reader;
    int depth;
    bool within_text;
    int cards_to_skip;
    int open_conditions; /* of the false IF being skipped, and those within it */
} Frame;

enum { CALL_BUFFER = 01000 };

static File *file;
static bool record_started;
static int sets_revived;

/* A reader for each depth of call keeps its place, and often still holds a deck called again. */
static CardReader *call_readers[MAX_CALL_DEPTH];

static void write_deck(Deck *deck, int depth);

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
    word name = need_name(operands);
    Deck *called = find_deck(name);
    if (name == 0) {
        return;
    }
    if (called != NULL && (called->flags & DECK_OPEN)) {
        report_error("CALL CYCLE - %N CALLS %N, WHICH IS STILL BEING WRITTEN",
                     DECK_NAME(frame->deck), name);
    } else if (called == NULL || (called->flags & (DECK_COMMON | DECK_UNPLACED)) != DECK_COMMON) {
        report_error("UNKNOWN COMMON DECK %N, CALLED BY %N", name, DECK_NAME(frame->deck));
    } else if (frame->depth == MAX_CALL_DEPTH) {
        report_error("CALLS ARE NESTED MORE THAN 32 DEEP");
    } else {
        write_deck(called, frame->depth + 1);
    }
}

static void test_condition(Frame *frame, Operands *operands) {
    word type = next_name(operands);
    bool negated = FIRST_CODE(type) == FIRST_CODE(NAME("-"));
    if (negated) {
        type = rotate_left(type, 6) & mask_left(54);
    }
    if (type != NAME("DECK") && type != NAME("IDENT") && type != NAME("DEF")) {
        report_error("IF TAKES ONLY DECK, IDENT AND DEF");
        return;
    }
    word name = need_name(operands);
    bool counted = more_operands(operands);
    int count = counted ? need_number(operands) : 0;
    bool known = type == NAME("DECK")    ? find_deck(name) != NULL
                 : type == NAME("IDENT") ? find_identifier(name) >= 0
                                         : names_find(&definitions, name) >= 0;
    if (known == negated) {
        frame->cards_to_skip = count > 0 ? count : 0;
        frame->open_conditions = !counted;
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

static void skip_card(Frame *frame, int directive, Operands *operands) {
    if (frame->cards_to_skip > 0) {
        frame->cards_to_skip--;
    } else if (directive == D_ENDIF) {
        frame->open_conditions--;
    } else if (directive == D_IF) {
        next_name(operands);
        next_name(operands);
        frame->open_conditions += !more_operands(operands);
    }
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
    int kind;
    if (directive > D_WEOR || (frame->within_text && directive != D_ENDTEXT)) {
        directive = NO_DIRECTIVE;
    }
    if (directive <= D_COMDECK && !frame->within_text) {
        /* Only the deck's own DECK card is no text, however it is spelled. */
        if (deck_declared_by(text, words, &kind) == DECK_NAME(frame->deck)) {
            return;
        }
        directive = NO_DIRECTIVE;
    }
    static Operands operands; /* done with before a CALL, and too large to stack 32 deep */
    if (directive != NO_DIRECTIVE) {
        operands_start(&operands, text, words);
        quote(text, words);
    }
    if (directive == D_TEXT || directive == D_ENDTEXT) {
        frame->within_text = directive == D_TEXT;
    }
    if (frame->cards_to_skip > 0 || frame->open_conditions > 0) {
        skip_card(frame, directive, &operands);
    } else if (directive == NO_DIRECTIVE) {
        write_text_card(header, text);
    } else if (directive == D_CALL) {
        call_deck(frame, &operands);
    } else if (directive == D_IF) {
        test_condition(frame, &operands);
    } else if (directive == D_DO || directive == D_DONT) {
        revive_sets(&operands, directive == D_DO);
    } else if (directive == D_WEOR || directive == D_CWEOR) {
        write_mark(&operands, directive == D_WEOR);
    }
}

static CardReader *reader_for(int depth) {
    if (depth == 0) {
        return main_reader;
    }
    if (call_readers[depth - 1] == NULL) {
        call_readers[depth - 1] = cards_open(CALL_BUFFER, report_damage);
    }
    return call_readers[depth - 1];
}

static void write_deck(Deck *deck, int depth) {
    CardReader *reader = reader_for(depth);
    Frame frame = {deck, reader, depth, false, 0, 0};
    bool plain = false; /* nothing is in force that could affect a card that is no directive */
    deck->flags |= DECK_OPEN;
    start_deck(reader, deck);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        word header = *card;
        const word *text = reader->text;
        if (plain && !may_be_directive(*text, options.master)) {
            if (header & CARD_ACTIVE) {
                write_compile_card(file, header, text);
            }
            write_ordinary_cards(file, reader);
            continue;
        }
        if (sets_revived > 0 ? is_active_now(deck, card) : (header & CARD_ACTIVE) != 0) {
            take_card(&frame, header, text);
        }
        plain = record_started && (sets_revived | frame.cards_to_skip | frame.open_conditions) == 0;
    }
    deck->flags &= ~DECK_OPEN;
    if (frame.open_conditions > 0) {
        quote(NULL, 0);
        report_warning("AN IF IN DECK %N HAS NO ENDIF", DECK_NAME(deck));
    }
}

static void compile_deck(Deck *deck) {
    if (goes_to_compile(deck) && !(deck->flags & DECK_COMPILED)) {
        deck->flags |= DECK_COMPILED;
        write_deck(deck, 0);
    }
}

void write_compile_file(void) {
    if (options.compile == 0) {
        return;
    }
    file = open_output(options.compile, REWIND_COMPILE);
    if (options.in_compile_order && !options.full) {
        for_each_named_deck(compile_deck);
    }
    for (Deck *deck = yank_deck; deck != NULL; deck = deck->next) {
        compile_deck(deck);
    }
    close_output(file, REWIND_COMPILE);
    if (cards_cut > 0) {
        quote(NULL, 0);
        report_warning("TEXT BEYOND COLUMN %d IS LEFT OFF %d OF THE COMPILE FILE'S CARDS",
                       options.data_columns, cards_cut);
    }
}
