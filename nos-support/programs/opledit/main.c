/* OPLEDIT (docs/reference/opledit.md): purges modification sets from a Modify library, and rebuilds
 * them. */
#include "nos-support/formats/modify/directive.h"
#include "nos-support/formats/modify/listing.h"
#include "nos-support/formats/modify/new_library.h"
#include "nos-support/lib/containers/scratch.h"
#include "nos-support/lib/directives/input.h"
#include "nos-support/lib/directives/report.h"
#include "nos-support/programs/opledit/pull.h"
#include "nos-support/programs/opledit/purge.h"

#define STORE_FILE NAME("SCR2")
enum { STORE_PAGE_SHIFT = 7, STORE_PAGES = 32 };

typedef struct DeckList {
    int *items;
    int count;
    int capacity;
} DeckList;

/* A set to rebuild, and the edited decks that have it. PULLALL's `set` may be 0, for every set. */
typedef struct Pull {
    word set;
    DeckList found_in;
} Pull;

static word input = NAME("INPUT");
static word list_file = NAME("OUTPUT");
static word old_library = NAME("OPL");
static word new_library_name;
static word modset_file = NAME("MODSETS");
static word list_letters;
static word full_edit;
static word ascii;
static word debug;
static word edit_directives; /* U: omitted, alone or 0 */
static word on_statement;

static const Keyword keywords[] = {{NAME("ASCII"), KEYWORD_FLAG, &ascii, 1},
                                   {NAME("D"), KEYWORD_FLAG, &debug, 1},
                                   {NAME("F"), KEYWORD_FLAG, &full_edit, 1},
                                   {NAME("I"), KEYWORD_FILE, &input, NAME("INPUT")},
                                   {NAME("L"), KEYWORD_FILE, &list_file, NAME("OUTPUT")},
                                   {NAME("LO"), KEYWORD_TEXT, &list_letters, 1},
                                   {NAME("M"), KEYWORD_FILE, &modset_file, NAME("MODSETS")},
                                   {NAME("N"), KEYWORD_FILE, &new_library_name, NAME("NPL")},
                                   {NAME("P"), KEYWORD_FILE, &old_library, NAME("OPL")},
                                   {NAME("U"), KEYWORD_TEXT, &edit_directives, 1},
                                   {NAME("Z"), KEYWORD_FLAG, &on_statement, 1}};

static DeckList edited;
static NameTable edited_names;
static Pull *pulls;
static int pull_count;
static int pull_capacity;
static NameTable pull_indexes;
static Pull pull_all;
static bool pulling_all;
static DeckReader reader;
static NewLibrary new_library;

static void read_options(void) {
    const Parameter *wrong = match_keywords(keywords, COUNT_OF(keywords), 0);
    if (wrong != NULL || !list_options_valid("CDEMS", 5)) {
        message(" CHECK PARAMETER %s.", wrong != NULL ? wrong->key_text : "LO");
        abort_step(" ERROR IN ARGUMENTS.");
    }
    if (edit_directives != 0 && edit_directives != 1 && edit_directives != NAME("0")) {
        abort_step(" ILLEGAL NUMERIC FIELD.");
    }
    word files[6];
    files[0] = on_statement ? 0 : input;
    files[1] = list_file;
    files[2] = old_library;
    files[3] = new_library_name;
    files[4] = modset_file;
    files[5] = STORE_FILE;
    check_distinct_files(files, COUNT_OF(files));
    open_report(list_file, "OPLEDIT", "CDEMS");
    if (ascii) {
        scan_either_case(true);
        list_in_upper_case();
    }
}

static void add_to_list(DeckList *to, int deck) {
    to->items = with_room(to->items, &to->capacity, to->count + 1, sizeof(int));
    to->items[to->count++] = deck;
}

static void select_decks(int first, int last) {
    for (int deck = first; deck <= last; deck++) {
        if ((decks[deck].flags & DECK_GONE) == 0 &&
            table_find(&edited_names, decks[deck].name) < 0) {
            table_put(&edited_names, decks[deck].name, 0);
            add_to_list(&edited, deck);
        }
    }
}

static void take_pull(void) {
    int separator;
    do {
        word name = take_name();
        if (name == 0) {
            return;
        }
        separator = next_separator(NEXT_NAMES);
        if (separator == DISPLAY_PERIOD) {
            format_error();
            return;
        }
        if (table_find(&pull_indexes, name) < 0) {
            pulls = with_room(pulls, &pull_capacity, pull_count + 1, sizeof(Pull));
            pulls[pull_count].set = name;
            table_put(&pull_indexes, name, pull_count++);
        }
    } while (separator != 0);
}

static void take_pull_all(void) {
    if (pulling_all) {
        report_error("ILLEGAL DIRECTIVE. ONLY ONE *PULLALL IS ALLOWED.");
    } else if (at_end_of_directive()) {
        pulling_all = true;
    } else {
        pull_all.set = take_name();
        pulling_all = pull_all.set != 0;
    }
}

static void take_purge(void) {
    word name = take_name();
    int and_later = name == 0 ? -1 : take_star();
    if (and_later >= 0) {
        request_purge(name, and_later != 0);
    }
}

static void take_directive(word *text, int length) {
    report_line(text, length, LIST('C'));
    word name = scan_directive(text, length, DISPLAY_STAR);
    int errors = errors_reported();
    if (name == NAME("/") || length == 0 || (name == NAME("EDIT") && full_edit)) {
        return;
    }
    if (name == NAME("EDIT")) {
        take_decks(select_decks, NULL);
    } else if (name == NAME("PULLMOD")) {
        take_pull();
    } else if (name == NAME("PULLALL")) {
        take_pull_all();
    } else if (name == NAME("PURGE")) {
        take_purge();
    } else {
        report_error("ILLEGAL DIRECTIVE.");
    }
    if (errors_reported() == errors) {
        finish_directive(true);
    }
}

/* The index in the open deck of the first set that a pull covers, or less than 1. */
static int first_set_of(const Pull *pull) {
    return pull->set != 0 ? find_set(&reader.header, pull->set) : reader.header.set_count > 0;
}

/* Notes which pulls the open deck has a part in, so that each need read only those decks. */
static void note_pulls(int deck) {
    if (pulling_all && first_set_of(&pull_all) > 0) {
        add_to_list(&pull_all.found_in, deck);
    }
    for (int set = 1; set <= reader.header.set_count; set++) {
        int pull = table_find(&pull_indexes, set_name(&reader.header, set));
        if (pull >= 0) {
            add_to_list(&pulls[pull].found_in, deck);
        }
    }
}

static void edit_decks(void) {
    bool first_is_63 = false;
    bool mixed = false;
    for (int i = 0; i < edited.count; i++) {
        int deck = edited.items[i];
        open_deck(&reader, &decks[deck]);
        if (i == 0) {
            first_is_63 = is_63_character(&reader.header);
        } else if (!mixed && is_63_character(&reader.header) != first_is_63) {
            mixed = true;
            report_error("MIXED CHARACTER SET OPL. SEE DECK %N.", decks[deck].name);
        }
        note_pulls(deck);
        enter_deck(&new_library, deck);
        purge_deck(&reader, new_library.file);
    }
    report_unpurged();
}

static int decks_left_out(void) {
    int count = 0;
    for (int deck = 0; deck < deck_count; deck++) {
        count += (decks[deck].flags & DECK_GONE) == 0;
    }
    return count - edited.count;
}

static void write_modset(File *file, const Pull *pull) {
    bool all = pull == &pull_all;
    if (pull->found_in.count == 0 && pull->set != 0) {
        report_warning("MODIFIER %N IS IN NO EDITED DECK.", pull->set);
    }
    begin_modset(file, all ? DEFAULT_IDENT : pull->set);
    for (int i = 0; i < pull->found_in.count; i++) {
        open_deck(&reader, &decks[pull->found_in.items[i]]);
        bool with_edit = edit_directives == 0 ? reader.header.common : edit_directives == 1;
        pull_deck(&reader, first_set_of(pull), all, with_edit);
    }
    end_modset();
}

static void write_modsets(void) {
    file_control(modset_file, CIO_RETURN);
    File *file = file_open(modset_file, NORMAL_BUFFER);
    if (pulling_all) {
        write_modset(file, &pull_all);
    }
    for (int i = 0; i < pull_count; i++) {
        write_modset(file, &pulls[i]);
    }
    file_rewind(file);
    file_close(file);
}

int main(void) {
    read_options();
    word directory_name = old_library != 0 ? library_add_file(old_library) : NAME("OPL");
    pull_in_mixed_case(ascii != 0);
    scratch_start(STORE_FILE, STORE_PAGE_SHIFT, STORE_PAGES);
    bool any = on_statement ? read_statement_lines(take_directive)
                            : input == 0 || read_record_lines(input, take_directive);
    if (!any) {
        abort_step(" NO DIRECTIVES.");
    }
    report_no_line();
    if (errors_reported() > 0 && !debug) {
        abort_step(" DIRECTIVE ERRORS.");
    }
    for (int place = 0; full_edit && place < deck_count; place++) {
        int deck = deck_at_place(place);
        if (deck >= 0) {
            select_decks(deck, deck);
        }
    }
    open_new_library(&new_library, new_library_name);
    edit_decks();
    if (modset_file != 0 && (pulling_all || pull_count > 0)) {
        write_modsets();
    }
    if (list_options & LIST('S')) {
        list_decks("DECKS ON PROGRAM LIBRARY.", 0, deck_count, 0);
        list_new_library(&new_library);
    }
    close_new_library(&new_library, directory_name);
    close_deck_reader(&reader);
    static Loss left_out = LOSS_NOTE("%d DECK(S) NOT EDITED, SO LEFT OFF THE NEW LIBRARY.");
    count_loss(&left_out, new_library_name != 0 ? decks_left_out() : 0);
    report_losses();
    message(errors_reported() > 0 ? " OPLEDIT ERRORS." : " OPLEDIT COMPLETE.");
    return errors_reported() > 0 && !debug;
}
