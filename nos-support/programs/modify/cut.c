#include "nos-support/programs/modify/cut.h"

#include "nos-support/lib/directives/report.h"
#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/programs/modify/options.h"

enum { CUTS_NAMED = 5 };

static Loss cuts = LOSS_WARNING("TEXT CUT IN %d LINES IN ALL.");
static Loss cut_pairs = LOSS_WARNING("%d OF THEM SEEM TO BE IN MIXED CASE. USE ASCII.");

int read_input_line(File *file, word **text) {
    return rarely(options.ascii) ? read_exact_line(file, text) : read_line(file, text);
}

void note_cut(const word *text, int length, int width, word name, int number) {
    if (count_loss(&cuts, 1) <= CUTS_NAMED) {
        report_line(text, length, 0);
        report_warning("TEXT CUT AFTER COLUMN %d IN %N.%d.", width, name, number);
        report_no_line();
    }
}

/* As in NOS 2, an ASCII deck keeps two codes for each column, whatever they stand for. Only colons
 * could make that too long for a line of the library. */
static int length_in_ascii_deck(const word *text, int length) {
    word compressed[COMPRESSED_WORDS];
    int kept = whole_characters(text, length, 2 * options.input_width);
    bool fits = compress_text(compressed, text, kept, STYLE_MODIFY) <= MAX_TEXT_WORDS;
    return fits ? kept : codes_in_columns(text, length, options.input_width);
}

/* How much of a line is kept, given that it has more codes than the width has columns. */
static int kept_length(const word *text, int length, word name, int number, bool ascii_deck) {
    int kept = options.input_width;
    if (options.ascii) {
        kept = codes_in_columns(text, length, kept);
    } else if (ascii_deck) {
        kept = length_in_ascii_deck(text, length);
    }
    if (trimmed_length(text, length) <= kept) {
        return kept;
    }
    bool pairs_known = options.ascii || ascii_deck;
    note_cut(text, length, pairs_known ? columns_in(text, kept) : kept, name, number);
    count_loss(&cut_pairs, !pairs_known && has_lower_case(text, length));
    return trimmed_length(text, kept);
}

int compress_input(word *to, const word *text, int length, word name, int number, bool ascii_deck) {
    if (rarely(number > MAX_LINE_NUMBER)) {
        abort_step(" MORE THAN %d LINES NAMED %N.", MAX_LINE_NUMBER, name);
    }
    if (rarely(length > options.input_width)) {
        length = kept_length(text, length, name, number, ascii_deck);
    }
    if (rarely(options.ascii)) {
        return compress_exactly(to, text, length, STYLE_MODIFY);
    }
    return compress_trimmed(to, text, length, STYLE_MODIFY);
}
