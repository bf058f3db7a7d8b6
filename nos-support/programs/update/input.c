/* Reading the input stream: tells text from directives, decides between a creation and a
 * correction run, and sends each text card to its new deck or its correction. */
#include "nos-support/programs/update/store.h"
#include "nos-support/programs/update/update.h"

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
static bool run_decided;
static bool within_text; /* from TEXT to ENDTEXT */
static bool skipping;
static word alternates[2]; /* READ's or ADDFILE's, then that of an ADDFILE on it */
static int alternate_count;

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

void expect_text(void) {
    destination = TO_CORRECTION;
    text_link = corrections.last + KEPT_TEXT;
    text_first = scratch_get(corrections.last + KEPT_FIRST);
}

void expect_inserted_decks(void) {
    expect_text();
    destination = TO_INSERTED_DECKS;
}

void expect_decks(Deck *after) {
    destination = TO_NEW_DECKS;
    preceding_deck = after;
}

bool text_expected(void) {
    return destination != TO_NOWHERE;
}

void skip_correction_set(void) {
    skipping = true;
}

static bool is_blank(const word *text) {
    return (text[0] & mask_left(54) & word_not(mask_left(6))) == 0 &&
           (FIRST_CODE(text[0]) == 0 || FIRST_CODE(text[0]) == DISPLAY_BLANK);
}

void add_text(const word *text, int words) {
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
    } else if (destination != TO_DISCARD && !is_blank(text)) {
        report_error("TEXT OUTSIDE A DECK OR INSERTION");
        if (destination == TO_NOWHERE) {
            destination = TO_DISCARD;
        }
    }
}

static void add_deck_card(const word *text, int words) {
    Operands operands;
    operands_start(&operands, text, words);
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

    /* A purged deck's name stays in the directory, where nothing tells it from a set's. The survey
     * will show whether it still has cards. */
    if (find_identifier(name) >= 0) {
        word record[KEPT_WORDS] = {0};
        record[KEPT_SET] = (word)find_identifier(name);
        keep_directive(&reused_names, record, text, words);
    }
    Deck *deck = new_deck(name);
    int kind = 0;
    deck_declared_by(text, words, &kind);
    deck->flags = kind | DECK_SURVEYED | DECK_CHANGED | DECK_ADDED;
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

/* The master character, then the comment character. Without a blank or comma after them the card
 * is text, wherever text can go. */
static bool is_comment(word first) {
    int third = FIRST_CODE(rotate_left(first, 12));
    return FIRST_CODE(first) == options.master &&
           FIRST_CODE(rotate_left(first, 6)) == options.comment &&
           (third == 0 || third == DISPLAY_BLANK || third == CODE_COMMA ||
            (destination == TO_NOWHERE && options.comment > DISPLAY_ZERO + 9));
}

static void decide_run(int directive) {
    run_decided = true;
    if (directive == D_DECK || directive == D_COMDECK) {
        start_empty_library();
        expect_decks(yank_deck);
    } else {
        load_libraries();
    }
}

static bool leaves_run_open(int directive) {
    return directive >= D_ABBREV && directive <= D_SKIP;
}

static void take_text(int directive, const word *text, int words) {
    if (directive == D_TEXT || directive == D_ENDTEXT) {
        within_text = directive == D_TEXT;
    }
    bool starts_deck = directive == D_DECK || directive == D_COMDECK;
    if (starts_deck && (options.list & LIST_DIRECTIVES)) {
        list_input(" /////", text, words);
    } else if ((options.list & LIST_INPUT) && input_listed) {
        list_input(skipping ? " SKIPPED" : "", text, words);
    }
    if (skipping) {
        return;
    }
    if (starts_deck) {
        add_deck_card(text, words);
    } else {
        add_text(text, words);
    }
}

static void list_directive(const word *text, int words) {
    if ((options.list & LIST_DIRECTIVES) || ((options.list & LIST_INPUT) && input_listed)) {
        list_input(" /////", text, words);
    }
}

static void take_card(const word *text, int words) {
    int directive = directive_of(text, words);
    bool passed_over = skipping && directive > D_COMPILE && directive != D_IDENT;
    if ((within_text && directive != D_ENDTEXT) || passed_over) {
        take_text(NO_DIRECTIVE, text, words);
    } else if (directive == NO_DIRECTIVE && is_comment(*text)) {
        list_directive(text, words);
    } else if (!run_decided && !leaves_run_open(directive)) {
        if (!is_blank(text)) {
            decide_run(directive);
            take_card(text, words); /* the old library may have another master character */
        }
    } else if (directive < D_ABBREV) {
        take_text(directive, text, words);
    } else {
        skipping = skipping && directive != D_IDENT;
        list_directive(text, words);
        obey(directive, text, words);
    }
}

static void take_line(word *line, int length) {
    word text[CARD_WORDS];
    int kept = length < CARD_COLUMNS ? length : CARD_COLUMNS;
    if (old_library.sixty_three) {
        replace_code(line, kept, 0, COLON_63);
    }
    int words = compress_text(text, line, kept, STYLE_UPDATE);
    quote(text, words);
    if (length > kept && trimmed_length(line, length) > kept) {
        report_warning("TEXT BEYOND COLUMN 80 IS LOST");
    }
    take_card(text, words);
}

/* The short way for most of a creation run: compresses lines straight to the work file, for as long
 * as they are only text. Returns the length of the first that is not, or -1 at the record's end. */
static int add_plain_lines(File *file, word **line) {
    for (;;) {
        int words = read_zline(file, line);
        if (rarely(words < 0)) {
            return -1;
        }
        int length = zline_length(*line, words);
        if (rarely(((CARD_COLUMNS - length) | (MAX_CARD_NUMBER - 1 - open_deck_cards)) < 0 ||
                   FIRST_CODE(**line) == options.master)) {
            return length;
        }
        word *card = work_room();
        words = compress_text(card + 1, *line, length, STYLE_UPDATE);
        *card = NEW_HEADER(MAKE_KEY(open_deck->identifier, ++open_deck_cards), words);
        work_advance(1 + words);
    }
}

static int next_line(File *file, word **line) {
    bool listed = (options.list & LIST_INPUT) && input_listed;
    if (destination == TO_NEW_DECKS && open_deck != NULL && !listed && !old_library.sixty_three) {
        return add_plain_lines(file, line);
    }
    int words = read_zline(file, line);
    return words < 0 ? -1 : zline_length(*line, words);
}

static void read_record(word name) {
    File *file = file_open(name, NORMAL_BUFFER);
    word *line;
    if (reading_alternate() && file_need(file, 1) == 0) {
        report_warning("NOTHING TO READ AT THE POSITION OF FILE %N", name);
    }
    for (int length; (length = next_line(file, &line)) >= 0;) {
        take_line(line, length);
    }
    quote(NULL, 0);
    if (within_text) {
        report_warning("TEXT HAS NO ENDTEXT ON FILE %N", name);
        within_text = false;
    }
    file_next(file);
    file_close(file);
}

bool reading_alternate(void) {
    return alternate_count > 0;
}

bool is_being_read(word name) {
    return name == alternates[0] || name == alternates[1];
}

bool may_add_file(void) {
    return alternate_count < COUNT_OF(alternates);
}

void read_alternate(word name) {
    alternates[alternate_count++] = name;
    read_record(name);
    alternates[--alternate_count] = 0;
}

void read_input(void) {
    if (options.input != 0) {
        read_record(options.input);
    }
    if (!run_decided) {
        decide_run(NO_DIRECTIVE);
    }
    end_text();
    end_copy_file();
}
