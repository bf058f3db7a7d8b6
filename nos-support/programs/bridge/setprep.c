/* SETPREP(set,directives) makes a set as users keep it into a utility's one record of input. The
 * set's records are joined, without the name lines that they may start with. What follows its first
 * end of file is the source of new Modify decks, and goes to the file that MODSET names for them.
 */
#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/programs/bridge/bridge.h"
#include "nos-support/programs/bridge/new_decks.h"

enum { LONGEST_NAME = 9 };

static bool is_name_line(const word *text, int words) {
    word folded[LINE_WORDS];
    int length = fold_case(folded, text, trimmed_length(text, zline_length(text, words)));
    for (int column = 0; column < length; column++) {
        int code = code_at(folded, column);
        if (code == 0 || code >= (column == 0 ? DISPLAY_ZERO + 10 : DISPLAY_BLANK)) {
            return false;
        }
    }
    return length > 0 && length <= LONGEST_NAME;
}

void prepare_set(word set, word directives) {
    file_control(directives, CIO_RETURN);
    file_control(NEW_DECKS_FILE, CIO_RETURN);
    File *from = file_open(set, NORMAL_BUFFER);
    File *to = file_open(directives, NORMAL_BUFFER);
    bool is_empty = true;
    for (; file_has_record(from); file_next(from)) {
        word *text = NULL;
        int words = read_zline(from, &text);
        is_empty = is_empty && words < 0;
        if (words > 0 && !is_name_line(text, words)) {
            write_words(to, text, words);
        }
        for (; (words = file_need(from, 1)) > 0; from->out += words) {
            write_words(to, from->out, words);
        }
    }
    if (is_empty) {
        abort_step(" THE SET IS EMPTY.");
    }
    write_eor(to);
    file_rewind(to);
    file_next(from);
    to = file_open(NEW_DECKS_FILE, NORMAL_BUFFER);
    while (file_has_record(from)) {
        copy_rest(from, to);
        write_eor(to);
    }
    file_rewind(to);
    if (file_next(from) != MARK_END && file_has_record(from)) {
        abort_step(" THE SET HAS MORE THAN TWO FILES.");
    }
}
