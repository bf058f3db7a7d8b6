#include "nos-support/programs/updtx/options.h"

Options options = {.increment = 1,
                   .condition = ERROR,
                   .in_dd = NAME("SYSUT1"),
                   .out_dd = NAME("SYSUT2"),
                   .library_dd = NAME("SYSLIB"),
                   .listing = true};

typedef struct Switch {
    const char *name;
    bool *value;
} Switch;

static const Switch switches[] = {
    {"CHAIN", &options.chain},
    {"CHAINUPD", &options.chain_updates},
    {"DECK", &options.deck},
    {"DECKQ", &options.deck_sequencing},
    {"GANG", &options.gang},
    {"IMPLSEQ", &options.implicit_sequence},
    {"INSERT", &options.insert_any},
    {"LISTALL", &options.list_all},
    {"LISTDEL", &options.list_deleted},
    {"LISTING", &options.listing},
    {"LISTLEV", &options.list_levels},
    {"LISTRN", &options.list_renumbered},
    {"NAMES", &options.names},
    {"REWIND", &options.rewind},
    {"SEQFIX", &options.sequence_fix},
    {"TIMES", &options.times},
};

int decimal_operand(const char *text) {
    long value = 0;
    const char *at = text;
    for (; is_digit(*at) && value <= LARGEST_NUMBER; at++) {
        value = value * 10 + (*at - '0');
    }
    if (at > text && *at == 'K') {
        value *= 1000;
        at++;
    }
    return at > text && !*at && value <= LARGEST_NUMBER ? (int)value : NO_NUMBER;
}

bool is_symbol(const char *text, int most) {
    int length = 0;
    for (; text[length]; length++) {
        char c = text[length];
        if (!is_letter(c) && !is_digit(c) && c != '$' && c != '#' && c != '@') {
            return false;
        }
    }
    return length >= 1 && length <= most;
}

bool is_system_name(word name) {
    return (name & mask_left(18)) == NAME("SYS");
}

/* These return what is wrong, or NULL. */

static const char *set_switch(const char *name) {
    bool negated = name[0] == 'N' && name[1] == 'O';
    if (same_string(name, "NOUSER")) {
        options.user = 0;
        return NULL;
    }
    for (int i = 0; i < COUNT_OF(switches); i++) {
        if (same_string(negated ? name + 2 : name, switches[i].name)) {
            *switches[i].value = !negated;
            return NULL;
        }
    }
    return "IS UNKNOWN, OR NEEDS A VALUE";
}

static const char *set_dd(word *dd, const char *value) {
    *dd = name_of(value);
    return is_symbol(value, 8) && is_system_name(*dd) ? NULL
                                                      : "NEEDS A DDNAME THAT STARTS WITH SYS";
}

static const char *set_value(const char *name, const char *value) {
    int number = decimal_operand(value);
    if (same_string(name, "INCR")) {
        options.increment = number;
        return number > 0 ? NULL : "NEEDS A NUMBER ABOVE 0";
    }
    if (same_string(name, "COND")) {
        options.condition = number;
        return number >= 0 && number <= SEVERE ? NULL : "NEEDS A SEVERITY FROM 0 TO 12";
    }
    if (same_string(name, "CHAIN")) {
        options.chain = true;
        options.chain_id = name_of(value);
        return is_symbol(value, 2) && value[1] ? NULL : "NEEDS AN ID OF TWO CHARACTERS";
    }
    if (same_string(name, "USER")) {
        options.user = name_of(value);
        return !*value || is_symbol(value, 7) ? NULL : "NEEDS A NAME OF UP TO 7 CHARACTERS";
    }
    if (same_string(name, "INDD")) {
        options.old_master_used = false;
        return set_dd(&options.in_dd, value);
    }
    if (same_string(name, "OUTDD")) {
        return set_dd(&options.out_dd, value);
    }
    if (same_string(name, "LIBDD")) {
        return set_dd(&options.library_dd, value);
    }
    return "IS UNKNOWN, OR TAKES NO VALUE";
}

const char *set_options(const char *text) {
    static char cause[FORMAT_COLUMNS + 1];
    Options before = options;
    while (*text) {
        char name[CARD_COLUMNS + 1];
        char *value = NULL;
        char *to = name;
        for (; *text && *text != ','; text++) {
            bool divides = *text == '=' && !value;
            *to++ = divides ? 0 : *text;
            value = divides ? to : value;
        }
        *to = 0;
        const char *problem = value ? set_value(name, value) : set_switch(name);
        if (!problem && *text && !*++text) {
            problem = "IS FOLLOWED BY A COMMA, BUT PARM CANNOT BE CONTINUED";
        }
        if (problem) {
            options = before;
            format_text(cause, COUNT_OF(cause), "OPTION %s %s.", name, problem);
            return cause;
        }
    }
    return NULL;
}
