#include "nos-support/programs/libmnt/cards.h"
#include "nos-support/programs/libmnt/units.h"

static File *file;
static bool in_exec;
static Paged executed;
static int executed_at;
static char *exec_values[MOST_VALUES];

void cards_open(word name) {
    file = file_open(name, NORMAL_BUFFER);
    file->code = code_of_file(name);
    if (name != NAME("INPUT")) {
        file_rewind(file);
    }
}

void cards_close(void) {
    if (!file->terminal) {
        file_next(file);
    }
}

bool cards_are_typed(void) {
    return file->terminal && !in_exec;
}

bool next_card(Line *card, word prompt, bool may_end) {
    if (in_exec) {
        return next_line(&executed, &executed_at, card);
    }
    if (file->terminal && library_at(LIB)) {
        library_commit(library_at(LIB)); /* so that Ctrl-C loses nothing reported as written */
    }
    word *text = NULL;
    file->prompt = file->terminal ? prompt : 0;
    int length = read_line(file, &text);
    if (length < 0 && file->terminal && !may_end) {
        file_next(file);
        length = 0;
    }
    if (length < 0) {
        return false;
    }
    if (file->lines_cut > 0) {
        abort_step(" A LINE OF %N IS LONGER THAN %d COLUMNS.", file->name, LINE_COLUMNS);
    }
    card->number = 0;
    card->form = FORM_SINGLE;
    return set_packed(card, text, length, file->code);
}

/* The value that the text at *from calls for, which is then passed, or NULL. */
static const char *value_at(const char **from) {
    const char *at = *from;
    if (at[0] != '&' || !is_digit(at[1])) {
        return NULL;
    }
    int digits = is_digit(at[2]) ? 2 : 1;
    int number = digits == 2 ? (at[1] - '0') * 10 + at[2] - '0' : at[1] - '0';
    if (number == 0 || !exec_values[number - 1]) {
        return NULL;
    }
    *from += 1 + digits;
    return exec_values[number - 1];
}

bool put_values(char *card) {
    if (!in_exec) {
        return true;
    }
    char result[TEXT_SIZE];
    int length = 0;
    for (const char *from = card; *from;) {
        const char *value = value_at(&from);
        if (length + (value ? string_length(value) : 1) > LINE_COLUMNS) {
            return false;
        }
        if (value) {
            copy_string(result + length, value);
            length += string_length(value);
        } else {
            result[length++] = *from++;
        }
    }
    result[length] = 0;
    copy_string(card, result);
    return true;
}

Paged *begin_exec(const char *const *values, int count) {
    for (int i = 0; i < count; i++) {
        if (values[i]) {
            exec_values[i] = allocate((string_length(values[i]) + 1) * (int)sizeof(char));
            copy_string(exec_values[i], values[i]);
        }
    }
    in_exec = true;
    executed_at = 0;
    return &executed;
}

bool executing(void) {
    return in_exec;
}

void end_exec(void) {
    for (int i = 0; i < MOST_VALUES; i++) {
        release(exec_values[i]);
        exec_values[i] = NULL;
    }
    paged_clear(&executed);
    in_exec = false;
}
