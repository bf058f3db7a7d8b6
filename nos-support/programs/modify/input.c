#include "nos-support/programs/modify/input.h"

#include "nos-support/formats/modify/vocabulary.h"
#include "nos-support/lib/directives/input.h"
#include "nos-support/lib/directives/report.h"
#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/programs/modify/alternate.h"
#include "nos-support/programs/modify/cut.h"
#include "nos-support/programs/modify/initialize.h"
#include "nos-support/programs/modify/options.h"
#include "nos-support/programs/modify/plan.h"

enum { MAX_DEFINED_VALUE = 0177777 };

/* What becomes of a line that is no directive. Text is discarded after a directive that is ignored
 * or in error, so that one mistake gives one message. */
enum { TEXT_ILLEGAL, TEXT_INSERTED, TEXT_DISCARDED };
static int text_use = TEXT_ILLEGAL;

/* Besides an index in `decks`. */
enum { NO_DECK = -1, SKIPPED_DECK = -2 };

static void take_input_line(word *text, int length);
static bool take_record(File *file);
static InputState state = {take_input_line, take_record, DISPLAY_STAR, NO_DECK, 0};

/* From the start of a skipped deck's corrections to the next IDENT, EDIT or DECK. */
static bool skipping;

static word ident = DEFAULT_IDENT; /* 0 after PURDECK */
static NameTable used_set_names;
static NameTable ignored_decks;
static bool fatal_error;

static inline void end_initialization(void) {
    if (rarely(plans == NULL)) {
        load_old_library();
        start_plan();
    }
}

static void end_insertion(void) {
    if (text_use == TEXT_INSERTED) {
        end_correction();
    }
    text_use = TEXT_ILLEGAL;
}

static void ident_referenced(void) {
    report_error("IDENT NAME PREVIOUSLY REFERENCED.");
    fatal_error = true;
}

static void take_ident(void) {
    word name = take_name();
    if (name == 0) {
        return;
    }
    if (table_find(&used_set_names, name) >= 0) {
        ident_referenced();
    }
    table_put(&used_set_names, name, 0);
    ident = name;
}

static bool is_ignored(word name) {
    return table_find(&ignored_decks, name) >= 0;
}

static void skip_deck(void) {
    state.deck = SKIPPED_DECK;
    skipping = true;
}

static void take_deck(void) {
    state.modname = take_name();
    state.deck = state.modname == 0 || is_ignored(state.modname) ? -1 : known_deck(state.modname);
    if (state.deck < 0) {
        skip_deck();
    } else if (options.update_edit && !options.full_edit) {
        select_deck(state.deck);
    }
}

static void take_ignore(void) {
    do {
        word name = take_name();
        if (name == 0) {
            return;
        }
        table_put(&ignored_decks, name, 0);
        if (state.deck >= 0 && decks[state.deck].name == name) {
            skip_deck();
        }
    } while (next_separator(NEXT_DECKS) != 0);
}

/* Takes a line identifier, and keeps any later IDENT from using the name in it. */
static inline word take_corrected_line(void) {
    word id = take_line_id(state.modname);
    word name = id & NAME_BITS;
    if (id == 0 || name == decks[state.deck].name) {
        return id;
    }
    if (name == ident) {
        ident_referenced();
        return 0;
    }
    table_put(&used_set_names, name, 0);
    return id;
}

static void take_correction(int directive) {
    text_use = TEXT_DISCARDED;
    if (state.deck == SKIPPED_DECK) {
        return;
    }
    if (state.deck == NO_DECK || ident == 0) {
        report_error("ILLEGAL DIRECTIVE. NO %s IS IN EFFECT.", ident == 0 ? "*IDENT" : "*DECK");
        return;
    }
    word first = take_corrected_line();
    word last = first;
    if (first != 0 && directive != DO_INSERT && next_separator(NEXT_LINE) != 0) {
        last = take_corrected_line();
    }
    if (last == 0) {
        return;
    }
    /* Only a deck's own lines are known to be in numerical order. */
    word own = decks[state.deck].name;
    if ((first & NAME_BITS) == own && (last & NAME_BITS) == own &&
        (int)(first & VALUE_BITS) > (int)(last & VALUE_BITS)) {
        report_error("FIRST CARD IS AFTER SECOND CARD.");
        return;
    }
    if ((first & VALUE_BITS) == 0 || (last & VALUE_BITS) == 0) {
        if (directive != DO_INSERT) {
            report_error("CARD NOT REACHED. LINES ARE NUMBERED FROM 1.");
            return;
        }
        first = own;
        last = own;
    }
    begin_correction(state.deck, ident, directive, first, last);
    text_use = TEXT_INSERTED;
}

static void take_yank(bool yank) {
    word name = take_name();
    int and_later = name == 0 ? -1 : take_star();
    if (and_later >= 0) {
        add_yank(name, yank, and_later != 0);
    }
}

static void edit_decks(int first, int last) {
    for (int i = first; i <= last; i++) {
        if ((decks[i].flags & DECK_GONE) != 0) {
            continue;
        }
        if (is_ignored(decks[i].name)) {
            format_error();
        } else {
            select_deck(i);
        }
    }
}

static void purge_decks(int first, int last) {
    for (int i = first; i <= last; i++) {
        if ((decks[i].flags & DECK_GONE) == 0) {
            decks[i].flags |= DECK_PURGED;
        }
    }
}

/* PURDECK may come anywhere, so it leaves initialization open for a new deck of the same name. */
static void take_purge(void) {
    load_old_library();
    take_decks(purge_decks, NULL);
    ident = 0;
    if (state.deck >= 0 && (decks[state.deck].flags & DECK_PURGED)) {
        state.deck = NO_DECK;
    }
}

static void take_modification(int directive) {
    if (directive != DO_PURDECK) {
        end_initialization();
    }
    if (directive != DO_MODNAME) {
        end_insertion();
    }
    if (directive == DO_IDENT || directive == DO_EDIT || directive == DO_DECK) {
        skipping = false;
    } else if (skipping && directive != DO_IGNORE) {
        text_use = TEXT_DISCARDED;
        return;
    }
    switch (directive) {
    case DO_IDENT:
        take_ident();
        break;
    case DO_DECK:
        take_deck();
        break;
    case DO_MODNAME: {
        word name = take_name();
        state.modname = name != 0 ? name : state.modname;
        break;
    }
    case DO_EDIT:
        if (!options.full_edit && !options.update_edit) {
            take_decks(edit_decks, &ignored_decks);
        }
        break;
    case DO_IGNORE:
        take_ignore();
        break;
    case DO_PURDECK:
        take_purge();
        break;
    case DO_YANK:
    case DO_UNYANK:
        take_yank(directive == DO_YANK);
        break;
    default:
        take_correction(directive);
    }
}

static void take_define(void) {
    word name = take_name();
    if (name == 0) {
        return;
    }
    int value = next_separator(NEXT_NUMBER) == 0 ? 0 : take_number(MAX_DEFINED_VALUE);
    if (value >= 0) {
        table_put(&options.defined, name, value);
    }
}

static void take_move(void) {
    word after = take_name();
    if (after == 0) {
        return;
    }
    add_move(after, 0);
    do {
        word name = take_name();
        if (name == 0) {
            return;
        }
        add_move(name, after);
        after = name;
    } while (next_separator(NEXT_DECKS) != 0);
}

static void set_if_valid(int *setting, int value) {
    if (value >= 0) {
        *setting = value;
    }
}

static void take_setting(int directive) {
    switch (directive) {
    case DO_DEFINE:
        take_define();
        break;
    case DO_INWIDTH:
        set_if_valid(&options.input_width, take_width());
        break;
    case DO_MOVE:
        take_move();
        break;
    case DO_NOSEQ:
        options.sequenced = false;
        break;
    case DO_PREFIX:
        set_if_valid(&state.prefix, take_character());
        break;
    case DO_PREFIXC:
        set_if_valid(&options.compile_prefix, take_character());
        break;
    case DO_UPDATE:
        options.like_update = true;
        break;
    case DO_WIDTH:
        set_if_valid(&options.width, take_width());
        break;
    default:
        break;
    }
}

/* Whether the deck being corrected has the ASCII mark. Only a long line needs to know. */
static bool corrected_deck_is_ascii(void) {
    static int known_deck_index = NO_DECK;
    static bool ascii;
    if (state.deck != known_deck_index) {
        known_deck_index = state.deck;
        open_deck(&deck_reader, &decks[state.deck]);
        ascii = is_ascii_deck(&deck_reader.header);
    }
    return ascii;
}

static void check_lower_case(const word *text, int length) {
    static Loss unread = LOSS_WARNING("%d LOWER-CASE DIRECTIVE(S) TAKEN AS TEXT. USE ASCII.");
    scan_either_case(true);
    int directive = modify_directive(scan_directive(text, length, state.prefix));
    scan_either_case(false);
    if (directive != NOT_A_DIRECTIVE && directive < GROUP_COMPILE) {
        count_loss(&unread, 1);
        report_line(text, length, 0);
        report_warning("A DIRECTIVE IN LOWER CASE IS TAKEN AS TEXT.");
    }
}

static void take_text(const word *text, int length) {
    static Loss discarded = LOSS_NOTE("%d LINE(S) OF IGNORED OR FAULTY CORRECTIONS WERE DROPPED.");
    if (text_use == TEXT_ILLEGAL || (list_options & LIST('T'))) {
        report_line(text, length, LIST('T'));
    }
    if (rarely(length > 2 && (int)(*text >> 48) == (state.prefix << 6 | LOWER_PREFIX)) &&
        !options.ascii) {
        check_lower_case(text, length);
    }
    if (text_use == TEXT_INSERTED) {
        add_inserted_line(text, length, length > options.input_width && corrected_deck_is_ascii());
    } else if (text_use == TEXT_DISCARDED || skipping) {
        count_loss(&discarded, 1);
    } else if (trimmed_length(text, length) > 0) {
        report_error("ILLEGAL DIRECTIVE.");
    }
}

/* For a directive that has been acted on without error. */
static void check_rest(int directive) {
    static Loss comment_lines = LOSS_NOTE("%d COMMENT LINE(S) AMONG TEXT WERE LEFT OUT.");
    bool unread = skipping || (directive == DO_EDIT && (options.full_edit || options.update_edit));
    if (directive == DO_COMMENT) {
        count_loss(&comment_lines, text_use == TEXT_INSERTED);
    } else if (!unread && directive != DO_CREATE && finish_directive(directive != DO_IDENT) &&
               directive == DO_UPDATE && text_use == TEXT_INSERTED) {
        report_warning("THIS LINE IS A DIRECTIVE, SO IT IS LEFT OUT OF THE TEXT.");
    }
}

static int list_option_for(int directive) {
    bool with_text = directive == DO_INSERT || directive == DO_DELETE || directive == DO_RESTORE ||
                     directive == DO_MODNAME;
    return with_text ? LIST('T') : LIST('C');
}

static void take_input_line(word *text, int length) {
    int directive = modify_directive(scan_directive(text, length, state.prefix));
    if (directive == NOT_A_DIRECTIVE || (directive >= GROUP_COMPILE && text_use != TEXT_ILLEGAL)) {
        take_text(text, length);
        return;
    }
    report_line(text, length, list_option_for(directive));
    int errors = errors_reported();
    if (directive >= GROUP_SPECIAL) {
        take_setting(directive);
    } else if (directive >= GROUP_FILE) {
        manipulate_file(directive, &state);
        return;
    } else if (directive >= GROUP_MODIFICATION) {
        take_modification(directive);
    } else if (plans == NULL) {
        initialize(directive);
    } else {
        /* The manual gives each of these messages for this mistake. */
        report_error("ILLEGAL DIRECTIVE. INITIALIZATION DIRECTIVE OUT OF ORDER.");
    }
    if (errors_reported() == errors) {
        check_rest(directive);
    }
}

/* Returns whether there was any line. */
static bool take_record(File *file) {
    bool any = false;
    word *text;
    for (int length; (length = read_input_line(file, &text)) >= 0; any = true) {
        take_input_line(text, length);
        if (text_use == TEXT_INSERTED && (list_options & LIST('T')) == 0) {
            add_inserted_run(file, state.prefix);
        }
    }
    file_next(file);
    return any;
}

bool read_input(void) {
    bool any = true;
    if (options.on_statement) {
        any = read_statement_lines(take_input_line);
    } else if (options.input != 0) {
        File *file = file_open(options.input, NORMAL_BUFFER);
        any = take_record(file);
        file_close(file);
    }
    /* As in NOS 2, a full edit needs none. */
    if (!any && !options.full_edit) {
        abort_step(" NO DIRECTIVES.");
    }
    report_no_line();
    end_insertion();
    end_initialization();
    table_clear(&used_set_names);
    finish_plan();
    return !fatal_error;
}
