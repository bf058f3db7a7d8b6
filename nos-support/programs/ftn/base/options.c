/* Reads the control statement. The library's parser does not serve, because here a slash is part
 * of a value, as in DB=SB/SL and ROUND=+-/. */
#include "nos-support/programs/ftn/base/options.h"

enum { PARAMETER_COLUMNS = 81 };

Options options;
static bool warnings_chosen;

/* Real decks give these, which choose among things that this compiler has only one of. */
static const word ignored_keys[] = {
    NAME("AL"),      NAME("ANSI"), NAME("ARG"), NAME("BL"), NAME("C"),  NAME("DS"),     NAME("EC"),
    NAME("ER"),      NAME("LCM"),  NAME("MD"),  NAME("ML"), NAME("N"),  NAME("P"),      NAME("PD"),
    NAME("PL"),      NAME("PMD"),  NAME("PN"),  NAME("PS"), NAME("PW"), NAME("STATIC"), NAME("T"),
    NAME("SYSEDIT"), NAME("TM"),   NAME("TS"),  NAME("UO"), NAME("V"),  NAME("Z")};

typedef struct Setting {
    const char *text;
    word key;
    const char *value; /* NULL without an = */
} Setting;

static _Noreturn void refuse(const Setting *setting) {
    abort_step(" ERROR IN %N ARGUMENT - %s", statement()->name, setting->text);
}

static bool is_on(const Setting *setting) {
    return setting->value == NULL || !same_string(setting->value, "0");
}

/* Whether `item` is among the value's parts, which slashes divide. */
static bool has_item(const Setting *setting, const char *item) {
    int length = string_length(item);
    for (const char *at = setting->value; at != NULL && *at != 0; at++) {
        bool starts = at == setting->value || at[-1] == '/';
        if (starts && starts_with(at, item) && (at[length] == 0 || at[length] == '/')) {
            return true;
        }
    }
    return false;
}

static word file_value(const Setting *setting, word alone) {
    if (setting->value == NULL) {
        return alone;
    }
    if (!is_file_name(name_of(setting->value))) {
        refuse(setting);
    }
    return is_on(setting) ? name_of(setting->value) : 0;
}

/* FTN names the operations by their signs, and FTN5 by their initials. */
static int rounding_value(const Setting *setting) {
    if (setting->value == NULL) {
        return ROUND_ADD | ROUND_SUBTRACT | ROUND_MULTIPLY | ROUND_DIVIDE;
    }
    const char *marks = is_letter(setting->value[0]) ? "ASMD" : "+-*/";
    int rounding = 0;
    for (const char *at = setting->value; *at != 0 && is_on(setting); at++) {
        int which = 0;
        while (marks[which] != 0 && marks[which] != *at) {
            which++;
        }
        if (marks[which] != 0) {
            rounding |= 1 << which;
        } else if (*at != '/') {
            refuse(setting);
        }
    }
    return rounding;
}

static int digit_value(const Setting *setting, int alone) {
    int value = setting->value == NULL ? alone : number_of(setting->value, 10);
    if (value < 0 || value > 3) {
        refuse(setting);
    }
    return value;
}

/* Early versions of FTN added letters to L, as in LRX=LIST. */
static bool is_list_key(const char *text) {
    if (*text++ != 'L') {
        return false;
    }
    while (*text == 'X' || *text == 'R' || *text == 'O' || *text == 'N') {
        text++;
    }
    return *text == 0 || *text == '=';
}

static bool set_listing(const Setting *setting) {
    word key = setting->key;
    if (key == NAME("LO") && options.ftn5) {
        options.list_source = is_on(setting) && !has_item(setting, "-S");
        options.list_code = has_item(setting, "O");
        options.list_map = setting->value == NULL || has_item(setting, "A") ||
                           has_item(setting, "M") || has_item(setting, "R");
    } else if (is_list_key(setting->text)) {
        options.listing = file_value(setting, options.ftn5 ? NAME("LIST") : NAME("OUTPUT"));
    } else if (key == NAME("E")) {
        options.errors = options.ftn5 ? file_value(setting, NAME("ERRS")) : 0;
    } else if (key == NAME("OL")) {
        options.list_code = is_on(setting);
    } else if (key == NAME("SL")) {
        options.list_source = is_on(setting);
    } else if (key == NAME("R")) {
        options.list_map = digit_value(setting, 2) > 0;
    } else if (key == NAME("EL")) {
        options.list_warnings = !has_item(setting, "F") && !has_item(setting, "C");
        warnings_chosen = true;
    } else {
        return false;
    }
    return true;
}

static bool set_code(const Setting *setting) {
    word key = setting->key;
    if (key == NAME("OPT")) {
        options.level = digit_value(setting, 2);
    } else if (key == NAME("ROUND")) {
        options.rounding = rounding_value(setting);
    } else if (key == NAME("D")) {
        options.check_subscripts = is_on(setting);
    } else if (key == NAME("DB")) {
        options.check_subscripts =
            setting->value == NULL || has_item(setting, "SB") || has_item(setting, "SL");
    } else if (key == NAME("CS")) {
        options.fixed_collation = setting->value == NULL || has_item(setting, "FIXED");
    } else if (key == NAME("DO")) {
        options.one_trip = !options.ftn5 || setting->value == NULL || has_item(setting, "OT");
    } else {
        return false;
    }
    return true;
}

static void pass_to_assembler(const Setting *setting) {
    int used = string_length(options.for_assembler);
    if (used + string_length(setting->text) + 2 > ASSEMBLER_OPTION_COLUMNS) {
        refuse(setting);
    }
    format_text(options.for_assembler + used, ASSEMBLER_OPTION_COLUMNS - used, ",%s",
                setting->text);
}

static bool set_step(const Setting *setting) {
    word key = setting->key;
    if (key == NAME("I")) {
        options.input = file_value(setting, NAME("COMPILE"));
    } else if (key == NAME("B")) {
        options.binary = file_value(setting, options.ftn5 ? NAME("BIN") : NAME("LGO"));
    } else if (key == NAME("Q") || key == NAME("QC")) {
        options.binary = is_on(setting) ? 0 : options.binary;
    } else if (key == NAME("GO")) {
        options.go = is_on(setting);
    } else if (key == NAME("A") || key == NAME("ET")) {
        options.abort_on_error = is_on(setting);
    } else if (key == NAME("SEQ")) {
        options.numbered = is_on(setting);
    } else if (key == NAME("REW")) {
        options.rewind_input = setting->value == NULL || has_item(setting, "I");
        options.rewind_binary = setting->value == NULL || has_item(setting, "B");
    } else if (key == NAME("S") || key == NAME("G") || key == NAME("X")) {
        pass_to_assembler(setting);
    } else {
        return false;
    }
    return true;
}

static void set_option(const char *text) {
    Setting setting = {text, 0, NULL};
    int length = 0;
    while (text[length] != 0 && text[length] != '=') {
        length++;
    }
    setting.key = name_of(text) & mask_left(length < 10 ? 6 * length : 60);
    setting.value = text[length] == '=' ? text + length + 1 : NULL;
    if (set_step(&setting) || set_listing(&setting) || set_code(&setting)) {
        return;
    }
    for (int i = 0; i < COUNT_OF(ignored_keys); i++) {
        if (setting.key == ignored_keys[i]) {
            return;
        }
    }
    refuse(&setting);
}

void each_parameter(void (*use)(const char *text)) {
    char text[PARAMETER_COLUMNS];
    const char *at = after_blanks(statement()->list);
    while (*at != 0 && *at != '.' && *at != ')') {
        int length = 0;
        at += *at == ',' || *at == '(' ? 1 : 0;
        for (; *at != 0 && *at != ',' && *at != '.' && *at != ')'; at++) {
            if (*at != ' ' && length < PARAMETER_COLUMNS - 1) {
                text[length++] = *at;
            }
        }
        text[length] = 0;
        if (length > 0) {
            use(text);
        }
    }
}

void read_options(void) {
    options.ftn5 = statement()->name == NAME("FTN5");
    options.input = NAME("INPUT");
    options.binary = NAME("LGO");
    options.listing = NAME("OUTPUT");
    options.level = 1;
    options.rounding = options.ftn5 ? ROUND_ADD | ROUND_SUBTRACT | ROUND_MULTIPLY : 0;
    options.one_trip = !options.ftn5;
    options.list_source = true;
    options.abort_on_error = true;
    each_parameter(set_option);
    if (!warnings_chosen) {
        options.list_warnings = options.listing != 0 || options.errors != 0;
    }
    if (options.errors == 0) {
        options.errors = options.listing != 0 ? options.listing : NAME("OUTPUT");
    }
    word binary = options.binary;
    if (options.input == 0 || options.input == binary || options.input == options.listing ||
        options.input == options.errors || binary == options.errors ||
        (binary != 0 && binary == options.listing)) {
        abort_step(" FILE USE CONTRADICTION.");
    }
    if (options.go && binary == 0) {
        abort_step(" GO NEEDS A BINARY FILE.");
    }
}
