#include "nos-support/lib/directives/input.h"

#include "nos-support/lib/lib.h"
#include "nos-support/lib/report/diagnostics.h"

enum { STATEMENT_COLUMNS = 72, SEQUENCE_COLUMNS = 8, SEQUENCE_DIGITS = 3 };

bool read_record_lines(word file_name, LineTaker *take_line) {
    File *file = file_open(file_name, NORMAL_BUFFER);
    bool any = false;
    word *text;
    for (int length; (length = read_line(file, &text)) >= 0; any = true) {
        take_line(text, length);
    }
    file_next(file);
    file_close(file);
    return any;
}

/* A sequence field stands apart from the directives, or fills its columns and ends in a number. */
static bool is_sequence_field(const char *field) {
    if (field[-1] == ' ' && field[-2] == ' ') {
        return true;
    }
    for (int i = 0; i < SEQUENCE_COLUMNS; i++) {
        bool in_number = i >= SEQUENCE_COLUMNS - SEQUENCE_DIGITS;
        if (!is_digit(field[i]) && (in_number || !(is_letter(field[i]) || field[i] == ' '))) {
            return false;
        }
    }
    return true;
}

static const char *end_of_directives(void) {
    static Loss sequenced = LOSS_NOTE("%d COLUMN(S) AFTER 72 OF THE STATEMENT TAKEN AS A COMMENT.");
    const char *text = statement()->text;
    int length = string_length(text);
    if (length <= STATEMENT_COLUMNS) {
        return text + length;
    }
    if (!is_sequence_field(text + STATEMENT_COLUMNS)) {
        report_warning("THE DIRECTIVES RUN PAST COLUMN 72, WHERE NOS WOULD STOP.");
        return text + length;
    }
    count_loss(&sequenced, length - STATEMENT_COLUMNS);
    return text + STATEMENT_COLUMNS;
}

bool read_statement_lines(LineTaker *take_line) {
    const char *next = statement()->comment;
    const char *end = end_of_directives();
    char separator = *next;
    bool any = false;
    while (end > next && end[-1] == ' ') {
        end--;
    }
    for (; next + 1 < end; any = true) {
        const char *start = ++next;
        while (next < end && *next != separator) {
            next++;
        }
        word text[LINE_WORDS];
        int length = pack_text(text, start, (int)(next - start), CODE_DISPLAY);
        take_line(text, trimmed_length(text, length));
    }
    return any;
}

void check_distinct_files(const word *names, int count) {
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < i; j++) {
            if (names[i] != 0 && names[i] == names[j]) {
                message(" FILE %N HAS TWO USES.", names[i]);
                abort_step(" FILE NAME CONFLICT.");
            }
        }
    }
}
