#include "nos-support/programs/modify/cut.h"

#include "nos-support/lib/directives/report.h"
#include "nos-support/programs/modify/options.h"

enum { CUTS_NAMED = 5 };

static int cut_count;

void note_cut(const word *text, int length, int width, word name, int number) {
    if (++cut_count <= CUTS_NAMED) {
        report_line(text, length, 0);
        report_warning("TEXT CUT AFTER COLUMN %d IN %N.%d.", width, name, number);
        report_no_line();
    }
}

int compress_input(word *to, const word *text, int length, word name, int number) {
    if (rarely(number > MAX_LINE_NUMBER)) {
        abort_step(" MORE THAN %d LINES NAMED %N.", MAX_LINE_NUMBER, name);
    }
    if (rarely(length > options.input_width)) {
        note_cut(text, length, options.input_width, name, number);
        length = trimmed_length(text, options.input_width);
    }
    return compress_trimmed(to, text, length, STYLE_MODIFY);
}

void report_cut_total(void) {
    if (cut_count > CUTS_NAMED) {
        report_warning("TEXT CUT IN %d LINES IN ALL.", cut_count);
    }
}
