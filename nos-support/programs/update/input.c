#include "nos-support/programs/update/input.h"

#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/lib/overlap/overlap.h"
#include "nos-support/programs/update/copy.h"
#include "nos-support/programs/update/files.h"
#include "nos-support/programs/update/libraries.h"
#include "nos-support/programs/update/obey.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/syntax.h"
#include "nos-support/programs/update/text.h"

/* A shorter file is not worth the memory that reading ahead takes. */
enum { LONG_INPUT_PRUS = 1000 };

static bool run_decided;
static bool within_text; /* from TEXT to ENDTEXT */
static bool skipping;    /* to the next IDENT */

static Loss skipped = LOSS_WARNING("%d CARD(S) OF SKIPPED SETS WERE LEFT OUT");
static Loss comment_cards = LOSS_NOTE("%d COMMENT CARD(S) AMONG TEXT WERE LEFT OUT");
static Loss near_comments = LOSS_WARNING("%d CARD(S) THAT LOOK LIKE COMMENTS WERE TAKEN AS TEXT");
static Loss lower_case =
    LOSS_WARNING("%d LOWER-CASE DIRECTIVE(S) TAKEN AS TEXT - ASCII READS THEM");
static Loss cut_cards = LOSS_WARNING("%d CARD(S) IN ALL LOST TEXT BEYOND COLUMN 80");
static Loss cut_pairs =
    LOSS_WARNING("%d OF THEM SEEM TO BE IN MIXED CASE - ASCII KEEPS THEM WHOLE");

static void read_record(word name);

/* Without a blank or comma after its two characters, a comment is text wherever text can go. */
static bool is_comment(word first) {
    return is_plain_comment(first) || (!text_expected() && has_comment_mark(first));
}

/* Warns of a text card that its writer may have meant for something else. */
static void check_text(const word *text, int words) {
    Syntax either_case = {syntax.master, syntax.abbreviations, true};
    if (has_comment_mark(*text)) {
        count_loss(&near_comments, 1);
        report_warning("THIS CARD IS TAKEN AS TEXT, AS A COMMENT NEEDS A BLANK IN COLUMN 3");
    } else if (!syntax.mixed_case && lower_case_follows_prefix(*text) &&
               card_directive(&either_case, text, words) != NO_DIRECTIVE) {
        count_loss(&lower_case, 1);
        report_warning("A DIRECTIVE IN LOWER CASE IS TAKEN AS TEXT");
    }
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
    if (starts_deck && (list_options & LIST_DIRECTIVES)) {
        list_input(" /////", text, words);
    } else if (input_is_listed()) {
        list_input(skipping ? " SKIPPED" : "", text, words);
    }
    if (skipping) {
        count_loss(&skipped, 1);
    } else if (starts_deck) {
        add_deck_card(text, words);
    } else {
        add_text(text, words);
    }
}

static void list_directive(const word *text, int words) {
    if ((list_options & LIST_DIRECTIVES) || input_is_listed()) {
        list_input(" /////", text, words);
    }
}

static void take_directive(int directive, const word *text, int words) {
    list_directive(text, words);
    Sequel sequel = obey(directive, text, words);
    if (directive == D_IDENT) {
        skipping = sequel.skips_set;
    }
    if (sequel.file != 0) {
        enter_alternate(sequel.file);
        read_record(sequel.file);
        leave_alternate();
        if (directive == D_ADDFILE) {
            end_text();
        }
    }
}

/* Returns false if the card decided the kind of run. It must then be read again, as the old library
 * may have another syntax. */
static bool take_card(const word *text, int words) {
    int directive = directive_of(text, words);
    bool passed_over = skipping && directive > D_COMPILE && directive != D_IDENT;
    if ((within_text && directive != D_ENDTEXT) || passed_over) {
        take_text(NO_DIRECTIVE, text, words);
    } else if (directive == NO_DIRECTIVE && is_comment(*text)) {
        count_loss(&comment_cards, text_expected());
        list_directive(text, words);
    } else if (!run_decided && !leaves_run_open(directive)) {
        if (!is_blank_card(text, words)) {
            decide_run(directive);
            return false;
        }
    } else if (directive >= D_ABBREV) {
        take_directive(directive, text, words);
    } else {
        take_text(directive, text, words);
        if (directive == NO_DIRECTIVE && FIRST_CODE(*text) == syntax.master && !skipping) {
            check_text(text, words);
        }
    }
    return true;
}

/* Compresses the first 80 columns of a line. Returns the words, and sets *kept to their length. */
static int compress_card(word *to, word *line, int length, int *kept) {
    if (sixty_three) {
        replace_code(line, length, COLON_64, COLON_63);
    }
    if (syntax.mixed_case) {
        *kept = codes_in_columns(line, without_padding(line, length), CARD_COLUMNS);
        return compress_exactly(to, line, *kept, STYLE_UPDATE);
    }
    *kept = length < CARD_COLUMNS ? length : CARD_COLUMNS;
    return compress_text(to, line, *kept, STYLE_UPDATE);
}

static void take_line(word *line, int length) {
    word text[CARD_WORDS];
    int kept;
    int words;
    do {
        words = compress_card(text, line, length, &kept);
        quote(text, words);
    } while (!take_card(text, words));
    if (length > kept && trimmed_length(line, length) > kept) {
        count_loss(&cut_cards, 1);
        count_loss(&cut_pairs, !syntax.mixed_case && has_lower_case(line, length));
        quote(text, words);
        report_warning("TEXT BEYOND COLUMN 80 IS LOST");
    }
}

static void read_record(word name) {
    File *file = file_prus(name) > LONG_INPUT_PRUS ? open_reading_ahead(name, false)
                                                   : file_open(name, NORMAL_BUFFER);
    word *line;
    if (name != NAME("INPUT") && file_need(file, 1) == 0) {
        report_warning("NOTHING TO READ AT THE POSITION OF FILE %N", name);
    }
    for (int words; (words = read_zline(file, &line)) >= 0;) {
        take_line(line, zline_length(line, words));
        add_plain_lines(file);
    }
    quote(NULL, 0);
    if (within_text) {
        report_warning("TEXT HAS NO ENDTEXT ON FILE %N", name);
        within_text = false;
    }
    file_next(file);
    file_close(file);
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
