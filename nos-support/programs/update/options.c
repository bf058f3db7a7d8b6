#include "nos-support/programs/update/options.h"

#include "nos-support/formats/update/directives.h"

Options options;

static NORETURN void bad_parameter(const Parameter *parameter) {
    const char *value = parameter->value_text;
    abort_step(" BAD UPDATE PARAMETER %s%s%s.", parameter->key_text, value != NULL ? "=" : "",
               value != NULL ? value : "");
}

/* One bit for each letter of the value, by its place in `letters`. */
static int letter_bits(const Parameter *parameter, const char *letters) {
    int bits = 0;
    for (const char *c = parameter->value_text; c != NULL && *c != 0; c++) {
        int place = 0;
        while (letters[place] != *c) {
            if (letters[place++] == 0) {
                bad_parameter(parameter);
            }
        }
        bits |= 1 << place;
    }
    return bits;
}

static void read_letter_options(void) {
    const Parameter *list_parameter = find_parameter(NAME("L"));
    if (list_parameter != NULL && list_parameter->value_text != NULL) {
        enum { LIST_NONE = 1, LIST_EVERYTHING = 2 * LIST_NAMES };
        int bits = letter_bits(list_parameter, "0123456789AF");
        if (bits & LIST_EVERYTHING) {
            bits |= LIST_EVERYTHING - 2;
        }
        options.list = bits & LIST_NONE ? 0 : bits;
        options.list_given = true;
    } else {
        options.list = LIST_NAMES | LIST_ERRORS | (options.copy_only ? 0 : LIST_DIRECTIVES);
    }
    const Parameter *rewinds = find_parameter(NAME("R"));
    options.rewinds = REWIND_COMPILE | REWIND_NEW | REWIND_OLD | REWIND_SOURCE;
    if (rewinds != NULL) {
        options.rewinds = letter_bits(rewinds, "CNPS");
    }
}

static int control_character(word key, word value) {
    int code = FIRST_CODE(value);
    if (name_length(value) != 1 || code > CODE_EQUALS || value == NAME("(") || value == NAME(")")) {
        bad_parameter(find_parameter(key));
    }
    return code;
}

bool is_job_stream(word name) {
    return name == NAME("INPUT") || name == NAME("OUTPUT") || name == NAME("PUNCH");
}

static bool is_scratch_file(word name) {
    static const word names[] = {STORE_FILE,      NAME("UPDTCDK"), WORK_FILE,      NAME("UPDTPPL"),
                                 NAME("UPDTEXT"), NAME("UPDTAUD"), NAME("UPDTPMD")};
    for (int i = 0; i < COUNT_OF(names); i++) {
        if (names[i] == name) {
            return true;
        }
    }
    return false;
}

bool is_own_file(word name) {
    return is_scratch_file(name) || name == options.input || name == options.output ||
           name == options.compile || name == options.source || name == options.old_library ||
           name == options.new_library || name == options.merge_library || name == options.pullmod;
}

/* Writing one file over another would lose it, and the old library must never be written. Only the
 * text outputs may share the printer, and PULLMOD the source file. */
void check_file_names(word old_name) {
    word pullmod = options.pullmod == options.source ? 0 : options.pullmod;
    word names[] = {old_name,       options.merge_library, options.new_library, options.input,
                    options.output, options.compile,       options.source,      pullmod};
    enum { FIRST_TEXT_OUTPUT = 4 };
    for (int i = 0; i < COUNT_OF(names); i++) {
        bool clash = is_scratch_file(names[i]);
        for (int j = i + 1; j < COUNT_OF(names); j++) {
            clash = clash || (names[j] == names[i] && names[i] != 0 &&
                              (i < FIRST_TEXT_OUTPUT || !is_job_stream(names[i])));
        }
        if (clash) {
            abort_step(" FILE NAME CONFLICT - %N HAS TWO USES.", names[i]);
        }
    }
}

/* The parameters that are not simply a file of Options. */
static struct {
    word a, b, d, e, f, h, k, q, t, u, w, x, z, ascii, eight, master, comment, letters;
} given = {.master = NAME("*"), .comment = NAME("/")};

static const Keyword keywords[] = {
    {NAME("A"), KEYWORD_FLAG, &given.a, 1},
    {NAME("ASCII"), KEYWORD_FLAG, &given.ascii, 1},
    {NAME("B"), KEYWORD_FLAG, &given.b, 1},
    {NAME("C"), KEYWORD_FILE, &options.compile, NAME("COMPILE")},
    {NAME("D"), KEYWORD_FLAG, &given.d, 1},
    {NAME("E"), KEYWORD_FLAG, &given.e, 1},
    {NAME("F"), KEYWORD_FLAG, &given.f, 1},
    {NAME("G"), KEYWORD_FILE, &options.pullmod, 0},
    {NAME("H"), KEYWORD_TEXT, &given.h, 1},
    {NAME("I"), KEYWORD_FILE, &options.input, NAME("INPUT")},
    {NAME("K"), KEYWORD_FILE, &given.k, NAME("COMPILE")},
    {NAME("L"), KEYWORD_TEXT, &given.letters, 1},
    {NAME("M"), KEYWORD_FILE, &options.merge_library, NAME("MERGE")},
    {NAME("N"), KEYWORD_FILE, &options.new_library, NAME("NEWPL")},
    {NAME("O"), KEYWORD_FILE, &options.output, NAME("OUTPUT")},
    {NAME("P"), KEYWORD_FILE, &options.old_library, NAME("OLDPL")},
    {NAME("Q"), KEYWORD_FLAG, &given.q, 1},
    {NAME("R"), KEYWORD_TEXT, &given.letters, 1},
    {NAME("S"), KEYWORD_FILE, &options.source, NAME("SOURCE")},
    {NAME("T"), KEYWORD_FILE, &given.t, NAME("SOURCE")},
    {NAME("U"), KEYWORD_FLAG, &given.u, 1},
    {NAME("W"), KEYWORD_FLAG, &given.w, 1},
    {NAME("X"), KEYWORD_FLAG, &given.x, 1},
    {NAME("Z"), KEYWORD_FLAG, &given.z, 1},
    {NAME("8"), KEYWORD_FLAG, &given.eight, 1},
    {NAME("*"), KEYWORD_TEXT, &given.master, 0},
    {NAME("/"), KEYWORD_TEXT, &given.comment, 0},
};

static void choose_files(void) {
    options.in_compile_order = given.k != 0;
    if (given.k != 0) {
        options.compile = given.k;
    }
    options.without_common = given.t != 0;
    if (given.t != 0) {
        options.source = given.t;
    }
    if (options.copy_only) {
        options.input = 0;
        options.merge_library = 0;
        options.compile = 0;
        options.source = 0;
    }
    if ((options.copy_only || options.merge_library != 0) && find_parameter(NAME("N")) == NULL) {
        options.new_library = NAME("NEWPL");
    }
    check_file_names(0);
    bool tape = options.new_library != 0 && (file_flags(options.new_library) & FILE_TAPE);
    options.sequential = given.a == 0 && (given.b != 0 || given.w != 0 || tape);
}

void read_options(void) {
    options.input = NAME("INPUT");
    options.output = NAME("OUTPUT");
    options.old_library = NAME("OLDPL");
    options.compile = NAME("COMPILE");
    const Parameter *bad = match_keywords(keywords, COUNT_OF(keywords), 0);
    if (bad != NULL) {
        bad_parameter(bad);
    }
    if (given.z != 0) {
        abort_step(" Z - PCS COMPRESSED INPUT IS NOT SUPPORTED.");
    }
    if (given.a != 0 && given.b != 0) {
        abort_step(" A AND B CANNOT BOTH BE GIVEN.");
    }
    if (given.h == NAME("3") || given.h == NAME("4")) {
        options.character_set = FIRST_CODE(given.h) - DISPLAY_ZERO;
    } else if (given.h > 1) {
        bad_parameter(find_parameter(NAME("H")));
    }
    options.copy_only = given.a != 0 || given.b != 0;
    options.quick = given.q != 0 && !options.copy_only;
    options.full = given.f != 0 && !options.quick;
    options.edit = given.e != 0 && !options.copy_only;
    options.debug = given.u != 0;
    options.compressed = given.x != 0;
    options.master = control_character(NAME("*"), given.master);
    options.comment = control_character(NAME("/"), given.comment);
    options.mixed_case = given.ascii != 0;
    read_letter_options();
    choose_files();
    bool punch = options.compile == NAME("PUNCH");
    options.data_columns = given.d != 0 || punch ? 80 : 72;
    options.card_columns = given.eight != 0 || punch ? 80 : 90;
}
