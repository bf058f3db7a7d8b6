/* The COMPASS statement (docs/reference/compass.md). The assembler itself is in core/. */
#include "nos-support/programs/compass/port.h"

static word input = NAME("INPUT");
static word binary = NAME("LGO");
static word full_list = NAME("OUTPUT");
static word error_list = NAME("OUTPUT");
static word xtext_file = NAME("OLDPL");
static word abort_on_error;
static word list_letters;
static word text_name;
static word caller = NAME("0");
static word modification_level;
static word ignored;

static const Keyword keywords[] = {
    {NAME("I"), KEYWORD_FILE, &input, NAME("COMPILE")},
    {NAME("B"), KEYWORD_FILE, &binary, NAME("LGO")},
    {NAME("L"), KEYWORD_FILE, &full_list, NAME("OUTPUT")},
    {NAME("O"), KEYWORD_FILE, &error_list, NAME("OUTPUT")},
    {NAME("E"), KEYWORD_FILE, &error_list, NAME("ERRS")},
    {NAME("X"), KEYWORD_FILE, &xtext_file, NAME("OPL")},
    {NAME("S"), KEYWORD_FILE, &text_name, NAME("SYSTEXT")},
    {NAME("G"), KEYWORD_FILE, &text_name, NAME("SYSTEXT")},
    {NAME("A"), KEYWORD_FLAG, &abort_on_error, 1},
    {NAME("LO"), KEYWORD_TEXT, &list_letters, NAME("CFGX")},
    {NAME("F"), KEYWORD_TEXT, &caller, NAME("0")},
    {NAME("ML"), KEYWORD_TEXT, &modification_level, NAME("0")},
    {NAME("PC"), KEYWORD_TEXT, &ignored, 1}, /* read whole in main */

    /* These shape only the pages of the listing. */
    {NAME("BL"), KEYWORD_TEXT, &ignored, 1},
    {NAME("N"), KEYWORD_TEXT, &ignored, 1},
    {NAME("P"), KEYWORD_TEXT, &ignored, 1},
    {NAME("PD"), KEYWORD_TEXT, &ignored, 1},
    {NAME("PS"), KEYWORD_TEXT, &ignored, 1},
    {NAME("PW"), KEYWORD_TEXT, &ignored, 1},
};

static bool names_text(const Parameter *parameter) {
    return !parameter->after_slash && (parameter->key == NAME("S") || parameter->key == NAME("G"));
}

static void add_text(AsmPort *port, word file, word record) {
    if (port->text_count == SYSTEM_TEXT_LIMIT) {
        abort_step(" MORE THAN 7 SYSTEM TEXTS SPECIFIED.");
    }
    port->texts[port->text_count].file = file;
    port->texts[port->text_count++].record = record;
}

/* NOS and NOS/BE divide their macros among several texts. Here those names all mean the default. */
static bool is_default_text(word name) {
    static const word names[] = {NAME("SYSTEXT"), NAME("NOSTEXT"), NAME("CPUTEXT"),
                                 NAME("PPTEXT"),  NAME("PSSTEXT"), NAME("IOTEXT"),
                                 NAME("IPTEXT"),  NAME("CPCTEXT"), NAME("SCPTEXT"),
                                 NAME("PFMTEXT"), NAME("SSYTEXT"), NAME("LDRTEXT")};
    for (int i = 0; i < COUNT_OF(names); i++) {
        if (names[i] == name) {
            return true;
        }
    }
    return false;
}

/* G names a local file, and S one or else a record of the system. FILE/NAME is a record of the
 * file. Returns whether the default text is wanted, as it is if there is no S and no G but G=0. */
static bool choose_texts(AsmPort *port) {
    const Statement *call = statement();
    bool is_implied = true;
    bool is_named = false;
    for (int i = 0; i < call->count; i++) {
        const Parameter *parameter = &call->parameters[i];
        word name = parameter->value_text != NULL ? parameter->value : NAME("SYSTEXT");
        word record = i + 1 < call->count && parameter[1].after_slash ? parameter[1].key : 0;
        if (!names_text(parameter)) {
            continue;
        }
        is_implied = is_implied && parameter->key == NAME("G") && name == NAME("0");
        if (name == NAME("0")) {
            continue;
        }
        if (parameter->key == NAME("G") || file_flags(name) != 0) {
            add_text(port, name, record);
        } else if (is_default_text(record != 0 ? record : name)) {
            is_named = true;
        } else {
            add_text(port, NAME("SYSTEM"), record != 0 ? record : name);
        }
    }
    return is_implied || is_named;
}

/* F is a digit, or the name of the compiler that calls. */
static int caller_number(void) {
    static const word names[] = {NAME("COMPASS"), NAME("RUN"), NAME("FTN4"), NAME("FTN5")};
    for (int i = 0; i < COUNT_OF(names); i++) {
        if (names[i] == caller) {
            return i;
        }
    }
    int digit = code_at(&caller, 0) - DISPLAY_ZERO;
    if (digit < 0 || digit > 9 || name_length(caller) != 1) {
        abort_step(" BAD CONTROL STATEMENT ARGUMENT - F");
    }
    return digit;
}

static void read_arguments(void) {
    const Parameter *parameters = statement()->parameters;
    const Parameter *bad = match_keywords(keywords, COUNT_OF(keywords), 0);
    while (bad != NULL && bad > parameters && bad->after_slash && names_text(bad - 1)) {
        bad = match_keywords(keywords, COUNT_OF(keywords), (int)(bad - parameters) + 1);
    }
    if (bad != NULL || input == 0) {
        abort_step(" BAD CONTROL STATEMENT ARGUMENT - %s", bad != NULL ? bad->key_text : "I");
    }
    bool lists_on_binary = binary != 0 && (binary == full_list || binary == error_list);
    if (input == binary || input == full_list || input == error_list || lists_on_binary) {
        abort_step(" FILE USE CONTRADICTION.");
    }
    if (file_flags(input) == 0) {
        abort_step(" INPUT FILE %N NOT FOUND.", input);
    }
}

static int chosen_list_options(void) {
    int options = 0;
    for (int column = 0; column < 10; column++) {
        int letter = (int)ascii_of_display[code_at(&list_letters, column)];
        options |= is_letter(letter) ? LIST_OPTION(letter) : 0;
    }
    return options;
}

/* The name of the record that a load would stop at, if the binary is about to be added after one:
 * an absolute program, or the line that a failed assembly left. Otherwise 0. */
static word record_in_the_way(File *file) {
    RecordInfo first;
    int position = file_position(file);
    if (position == 1 || position <= file_prus(file->name)) {
        return 0;
    }
    file_rewind(file);
    bool found = peek_record(file, &first);
    file_rewind(file);
    file_skip(file, SKIP_ALL, false);
    return found && first.type != RECORD_REL && first.type != RECORD_PP ? first.name : 0;
}

int main(void) {
    static AsmPort port;
    AsmOptions options;
    read_arguments();
    options.default_text = choose_texts(&port);
    options.caller = caller_number();
    options.modification_level = modification_level != NAME("0") ? modification_level : 0;
    const Parameter *comment = find_parameter(NAME("PC"));
    options.comment = comment != NULL && comment->value_text != NULL ? comment->value_text : "";
    port.xtext_file = xtext_file;
    port.error_file = error_list == full_list ? 0 : error_list;
    port.binary = binary != 0 ? file_open(binary, SMALL_BUFFER) : NULL;
    port.earlier_record = binary != 0 ? record_in_the_way(port.binary) : 0;
    port.listing = listing_open(full_list, "COMPASS");
    options.date = system_time(TIM_DATE);
    options.time = system_time(TIM_CLOCK);
    options.listing = port.listing != NULL;
    options.paged = true;
    options.reference_form = port.listing != NULL && port.listing->file->terminal ? 'A' : 'P';
    options.list_options = chosen_list_options();

    AsmSource *source = open_program_source(&port, input);
    int errors = asm_run(&port, source, &options);
    asm_port_close(source);
    if (errors > 0 && abort_on_error != 0) {
        abort_step(" ASSEMBLY ABORTED.");
    }
    message(errors > 0 ? " ASSEMBLY ERRORS." : " ASSEMBLY COMPLETE.");
    return 0;
}
