#include "nos-support/programs/modify/options.h"

#include "nos-support/lib/directives/input.h"
#include "nos-support/lib/directives/report.h"

enum { RUN_FILES = 9 };

Options options;
static word run_files[RUN_FILES];
static word conversion;
static word rewinding_program;
static word list_letters;

static const Keyword keywords[] = {
    {NAME("A"), KEYWORD_FLAG, &options.compressed, 1},
    {NAME("ASCII"), KEYWORD_FLAG, &options.ascii, 1},
    {NAME("C"), KEYWORD_FILE, &options.compile, NAME("COMPILE")},
    {NAME("CB"), KEYWORD_FILE, &options.next_binary, NAME("LGO")},
    {NAME("CG"), KEYWORD_FILE, &options.next_get_text, NAME("SYSTEXT")},
    {NAME("CL"), KEYWORD_FILE, &options.next_list, NAME("OUTPUT")},
    {NAME("CS"), KEYWORD_FILE, &options.next_text, NAME("SYSTEXT")},
    {NAME("CV"), KEYWORD_TEXT, &conversion, NAME("CV")},
    {NAME("D"), KEYWORD_FLAG, &options.debug, 1},
    {NAME("F"), KEYWORD_FLAG, &options.full_edit, 1},
    {NAME("I"), KEYWORD_FILE, &options.input, NAME("INPUT")},
    {NAME("L"), KEYWORD_FILE, &options.list, NAME("OUTPUT")},
    {NAME("LO"), KEYWORD_TEXT, &list_letters, 1},
    {NAME("N"), KEYWORD_FILE, &options.new_library, NAME("NPL")},
    {NAME("NR"), KEYWORD_FLAG, &options.no_rewind, 1},
    {NAME("P"), KEYWORD_FILE, &options.old_library, NAME("OPL")},
    {NAME("Q"), KEYWORD_FILE, &options.next_program, NAME("COMPASS")},
    {NAME("S"), KEYWORD_FILE, &options.source, NAME("SOURCE")},
    {NAME("U"), KEYWORD_FLAG, &options.update_edit, 1},
    {NAME("X"), KEYWORD_FILE, &rewinding_program, NAME("COMPASS")},
    {NAME("Z"), KEYWORD_FLAG, &options.on_statement, 1}};

static void set_defaults(void) {
    options.input = NAME("INPUT");
    options.list = NAME("OUTPUT");
    options.old_library = NAME("OPL");
    options.compile = NAME("COMPILE");
    options.next_binary = NAME("LGO");
    options.next_text = NAME("SYSTEXT");
    options.input_width = DEFAULT_WIDTH;
    options.width = DEFAULT_WIDTH;
    options.compile_prefix = DISPLAY_STAR;
    options.sequenced = true;
}

static void check_conversion(void) {
    if (conversion == 0 || conversion == NAME("0")) {
        return;
    }
    const char *text = find_parameter(NAME("CV"))->value_text;
    options.convert_to = text == NULL ? 0 : number_of(text, 10);
    if (options.convert_to < 0) {
        message(" ILLEGAL NUMERIC FIELD.");
    }
    if (options.convert_to != 63 && options.convert_to != 64) {
        abort_step(" CV OPTION INVALID.");
    }
    options.compile = 0;
}

static void check_files(void) {
    run_files[0] = options.input;
    run_files[1] = options.list;
    run_files[2] = options.old_library;
    run_files[3] = options.new_library;
    run_files[4] = options.compile;
    run_files[5] = options.source;
    run_files[6] = COMMON_SCRATCH;
    run_files[7] = STORE_FILE;
    run_files[8] = LIBRARY_SCRATCH;
    check_distinct_files(run_files, RUN_FILES);
}

static void rewind_if_named(word file) {
    if (file != 0) {
        file_control(file, CIO_REWIND);
    }
}

void read_options(void) {
    set_defaults();
    const Parameter *wrong = match_keywords(keywords, COUNT_OF(keywords), 0);
    if (wrong != NULL) {
        message(" CHECK PARAMETER %s.", wrong->key_text);
        abort_step(" ERROR IN MODIFY ARGUMENTS.");
    }
    if (!list_options_valid("ECTMWDSIA", 7)) {
        abort_step(" -LO-ERROR, MUST BE ECTMWDSIA-");
    }
    check_conversion();
    if (options.on_statement) {
        options.input = 0;
    }
    if (rewinding_program != 0) {
        options.next_program = rewinding_program;
    }
    if (options.next_program != 0) {
        options.compressed = 1;
    }
    if (options.compressed && options.source != 0) {
        abort_step(" S OPTION ILLEGAL WITH A, X, OR Q.");
    }
    if (options.next_program != 0 && options.compile == 0) {
        abort_step(" X OR Q ILLEGAL WITHOUT COMPILE.");
    }
    check_files();
    if (rewinding_program != 0) {
        rewind_if_named(options.input);
        rewind_if_named(options.list);
    }
    open_report(options.list, "MODIFY", options.next_program != 0 ? "E" : "CDEMSTW");
    if (options.ascii) {
        scan_either_case(true);
        list_in_upper_case();
    }
}

bool is_mixed_case(const DeckHeader *header) {
    return options.ascii || is_ascii_deck(header);
}

bool is_reserved_file(word name) {
    for (int i = 0; i < RUN_FILES; i++) {
        if (run_files[i] == name) {
            return true;
        }
    }
    return false;
}

void rewind_text_file(File *file) {
    if (file->name != NAME("OUTPUT")) {
        file_rewind(file);
    }
}

static word name_or_zero(word file) {
    return file != 0 ? file : NAME("0");
}

void hand_over(void) {
    /* CG takes precedence over CS. */
    bool get = find_parameter(NAME("CG")) != NULL;
    run_next("%N(I=%N,B=%N,L=%N,%c=%N)", options.next_program, options.compile,
             name_or_zero(options.next_binary), name_or_zero(options.next_list), get ? 'G' : 'S',
             name_or_zero(get ? options.next_get_text : options.next_text));
}
