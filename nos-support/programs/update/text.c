#include "nos-support/programs/update/text.h"

#include "nos-support/lib/cards/backoff.h"
#include "nos-support/lib/cards/lines.h"
#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/programs/update/kept.h"
#include "nos-support/programs/update/libraries.h"
#include "nos-support/programs/update/operands.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/route.h"
#include "nos-support/programs/update/syntax.h"
#include "nos-support/programs/update/work.h"

enum {
    TO_NOWHERE, /* text is an error */
    TO_DISCARD,
    TO_CORRECTION,
    TO_NEW_DECKS,     /* on the work file */
    TO_INSERTED_DECKS /* ADDFILE at a card: text of a correction, numbered by its own decks */
};

static int destination;
static int text_link;   /* in the store */
static word text_first; /* the first card that the correction names */
static Deck *preceding_deck;
static Deck *open_deck;
static int open_deck_cards;
static int set_now = -1;
static int last_number;

void start_set(int identifier, int bias) {
    set_now = identifier;
    last_number = bias;
}

int current_set(void) {
    return set_now;
}

/* Corrections before any IDENT get a name that no directive can spell. */
int set_in_use(void) {
    if (set_now < 0) {
        set_now = creating ? yank_deck->identifier : add_identifier(NAME(".NO.ID."));
    }
    return set_now;
}

word next_key_of_set(void) {
    int set = set_in_use();
    if (last_number == MAX_CARD_NUMBER) {
        report_fatal("MORE THAN 262143 CARDS IN %N", IDENTIFIER_NAME(set));
    }
    return MAKE_KEY(set, ++last_number);
}

static void close_deck(void) {
    if (open_deck != NULL && destination == TO_NEW_DECKS) {
        open_deck->span = work_finish();
        open_deck->own_cards = open_deck_cards;
        preceding_deck = open_deck;
    }
    open_deck = NULL;
}

void end_text(void) {
    close_deck();
    destination = TO_NOWHERE;
}

void discard_text(void) {
    end_text();
    destination = TO_DISCARD;
}

void expect_text(int correction) {
    destination = TO_CORRECTION;
    text_link = correction + KEPT_TEXT;
    text_first = scratch_get(correction + KEPT_FIRST);
}

void expect_inserted_decks(int correction) {
    expect_text(correction);
    destination = TO_INSERTED_DECKS;
}

void expect_decks(Deck *after) {
    destination = TO_NEW_DECKS;
    preceding_deck = after;
}

bool text_expected(void) {
    return destination != TO_NOWHERE;
}

bool is_blank_card(const word *text, int words) {
    word line[LINE_WORDS];
    return trimmed_length(line, expand_text(line, text, words)) == 0;
}

void add_text(const word *text, int words) {
    static Loss discarded = LOSS_WARNING("%d TEXT CARD(S) WERE LEFT OUT AFTER ERRORS");
    if (open_deck != NULL) {
        if (open_deck_cards == MAX_CARD_NUMBER) {
            report_fatal("MORE THAN 262143 CARDS IN %N", DECK_NAME(open_deck));
        }
        word header = NEW_HEADER(MAKE_KEY(open_deck->identifier, ++open_deck_cards), words);
        if (destination == TO_NEW_DECKS) {
            work_add(&header, 1);
            work_add(text, words);
        } else {
            text_link = keep_card(text_link, header, text);
        }
    } else if (destination == TO_CORRECTION) {
        word key = next_key_of_set();
        text_link = keep_card(text_link, NEW_HEADER(key, words), text);
    } else if (destination == TO_DISCARD) {
        count_loss(&discarded, 1);
    } else if (!is_blank_card(text, words)) {
        count_loss(&discarded, 1);
        report_error("TEXT OUTSIDE A DECK OR INSERTION");
        if (destination == TO_NOWHERE) {
            destination = TO_DISCARD;
        }
    }
}

void add_deck_card(const word *text, int words) {
    Operands operands;
    scan_operands(&operands, text, words);
    if (destination == TO_NOWHERE) {
        report_error("A NEW DECK NEEDS ADDFILE IN A CORRECTION RUN");
        discard_text();
    }
    word name = destination != TO_DISCARD ? need_name(&operands) : 0;
    if (name == 0) {
        return;
    }
    if (find_deck(name) != NULL) {
        /* A correction may replace a deck's own first card, say to make it a common deck. */
        if (destination == TO_CORRECTION && text_first == MAKE_KEY(find_identifier(name), 1)) {
            add_text(text, words);
        } else {
            report_error("DUPLICATE DECK NAME %N", name);
        }
        return;
    }
    close_deck();

    /* A purged deck's name stays in the directory, where nothing tells it from a set's. */
    if (find_identifier(name) >= 0) {
        keep_reused_name(find_identifier(name), text, words);
    }
    Deck *deck = new_deck(add_identifier(name));
    Declaration declared = declaration_of(text, words);
    deck->flags = DECK_KIND_KNOWN | DECK_SURVEYED | DECK_CHANGED | DECK_ADDED;
    set_deck_kind(deck, &declared);
    if (!declared.propagates) {
        next_name(&operands);
    }
    check_comment(&operands, NOTHING_FOLLOWS);
    if (destination == TO_NEW_DECKS) {
        link_deck(deck, preceding_deck);
    } else {
        deck->flags |= DECK_UNPLACED;
    }
    if (destination != TO_CORRECTION) {
        open_deck = deck;
        open_deck_cards = 0;
    }

    /* Catalogue programs take a random library's record names from here, up to a zero character. */
    word ended[CARD_WORDS + 1];
    copy_words(ended, text, words);
    ended[words] = 0;
    add_text(ended, words + ((text[words - 1] & 077) != 0));
}

/* After the master character, a letter of either case or the comment character needs a closer look.
 */
static word second_codes_to_stop_at(void) {
    word letters = mask_left(LAST_LETTER + 1) & word_not(mask_left(1));
    return letters | rotate_left(mask_left(1), 60 - options.comment) |
           rotate_left(mask_left(1), 2 * 60 - LOWER_PREFIX);
}

void add_plain_lines(File *file) {
    static Backoff backoff;
    if (destination != TO_NEW_DECKS || open_deck == NULL || input_is_listed() || sixty_three ||
        syntax.mixed_case || !worth_trying(&backoff)) {
        return;
    }
    word *start = work_room();
    LineRun run = {start,
                   work_room_end(),
                   NEW_HEADER(MAKE_KEY(open_deck->identifier, open_deck_cards + 1), 0),
                   CARD_COLUMNS,
                   syntax.master,
                   second_codes_to_stop_at()};
    if (open_deck_cards + (run.to_end - start) < MAX_CARD_NUMBER) {
        compress_line_run(file, &run);
        note_try(&backoff, run.to != start);
        work_advance((int)(run.to - start));
        open_deck_cards = CARD_NUMBER(run.header) - 1;
    }
}
