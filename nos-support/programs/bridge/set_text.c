#include "nos-support/programs/bridge/set_text.h"

#include "nos-support/formats/modify/directive.h"
#include "nos-support/formats/modify/vocabulary.h"
#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/programs/bridge/texts.h"

/* NOS 1's Modify takes no more than this, so a set asks for more only if it must. */
enum { UPDATE_COLUMNS = 80, NOS_1_WIDTH = 100 };

static File *output;
static bool wraps;
static int width = DEFAULT_WIDTH; /* that Modify has been told to keep */
static int open_text_line;        /* the number of a *TEXT line that has no *ENDTEXT yet, or 0 */

File *open_set(word file, bool may_wrap) {
    wraps = may_wrap;
    output = file_open(file, NORMAL_BUFFER);
    return output;
}

void write_directive(const char *format, ...) {
    char text[FORMAT_COLUMNS];
    va_list list;
    va_start(list, format);
    format_list(text, COUNT_OF(text), format, list);
    va_end(list);
    print(output, "%c%s", ascii_of_display[source.master], text);
}

void write_added_card(const char *verb, word name) {
    char text[ADDED_MARK_COLUMN];
    format_text(text, COUNT_OF(text), "%s %N", verb, name);
    write_directive("%-*s%N", ADDED_MARK_COLUMN - 1, text, ADDED_MARK);
}

void write_source_line(word *text, int length) {
    if (texts.in_6_12) {
        write_exact_line(output, text, length);
    } else {
        write_line(output, text, length);
    }
}

static bool has_percent_sign(const word *text, int length) {
    for (int column = 0; column < length; column++) {
        if (code_at(text, column) == PERCENT_64) {
            return true;
        }
    }
    return false;
}

/* Two colons at the end of a word are what ends a line. A Modify set spares a 63-character deck
 * that, by giving its colons as code 63. */
static bool would_end_early(const word *text, int length) {
    bool has_zeros = source.is_update || !(source.deck_flags & DECK_IS_63);
    for (int column = 10; has_zeros && column <= length; column += 10) {
        if ((*text++ & 07777) == 0) {
            return true;
        }
    }
    return false;
}

void admit_line(word deck, const word *text, int length) {
    int most = source.is_update ? UPDATE_COLUMNS : MAX_WIDTH;
    if (length > most && (!texts.in_6_12 || columns_in(text, length) > most)) {
        abort_step(" DECK %N, LINE %d IS LONGER THAN %d COLUMNS.", deck, texts.line_number, most);
    }
    if ((source.deck_flags & DECK_IS_63) && has_percent_sign(text, length)) {
        abort_step(" DECK %N, LINE %d - THE 63-CHARACTER SET HAS NO PERCENT SIGN.", deck,
                   texts.line_number);
    }
    if (texts.are_spelled && would_end_early(text, length)) {
        abort_step(" DECK %N, LINE %d - A SET CANNOT HOLD TWO COLONS AT THE END OF A WORD.", deck,
                   texts.line_number);
    }
    if (!source.is_update && length > width && width < MAX_WIDTH) {
        width = length > NOS_1_WIDTH ? MAX_WIDTH : NOS_1_WIDTH;
        write_directive("INWIDTH %d", width);
    }
}

/* A line that Modify would obey goes in under another prefix. */
static void write_for_modify(word *text, int length) {
    scan_either_case(texts.in_6_12);
    int kind = modify_directive(scan_directive(text, length, source.master));
    bool obeyed = kind != NOT_A_DIRECTIVE && kind < GROUP_COMPILE;
    if (source.deck_flags & DECK_IS_63) {
        replace_code(text, length, COLON_64, COLON_63);
    }
    if (obeyed) {
        write_directive("PREFIX +");
    }
    write_source_line(text, length);
    if (obeyed) {
        print(output, "+PREFIX *");
    }
}

static int directive_in(const word *text, int length, bool abbreviations, Operands *operands) {
    Syntax syntax = {source.master, abbreviations, texts.in_6_12};
    word card[LINE_COLUMNS / 5 + 2];
    if (length < 2 || code_at(text, 0) != source.master) {
        return NO_DIRECTIVE;
    }
    int words = compress_text(card, text, length, STYLE_UPDATE);
    if (operands) {
        card_operands(&syntax, operands, card, words);
    }
    return card_directive(&syntax, card, words);
}

int update_directive_of(const word *text, int length, Operands *operands) {
    return directive_in(text, length, true, operands);
}

static bool is_update_comment(const word *text, int length) {
    int after = length > 2 ? code_at(text, 2) : DISPLAY_BLANK;
    return length >= 2 && code_at(text, 0) == source.master && code_at(text, 1) == DISPLAY_SLASH &&
           (after == 0 || after == DISPLAY_BLANK || after == DISPLAY_COMMA);
}

/* UPDATE can be told to take abbreviations as text, but only TEXT hides the full names. */
static void write_for_update(word deck, word *text, int length) {
    int kind = directive_in(text, length, false, NULL);
    int short_kind = directive_in(text, length, true, NULL);
    bool in_text = open_text_line != 0;
    bool obeyed = !in_text && (kind == D_DECK || kind == D_COMDECK || kind > D_WEOR ||
                               is_update_comment(text, length));
    bool abbreviated = !in_text && kind != short_kind;
    if (obeyed && !wraps) {
        abort_step(" DECK %N, LINE %d IS A DIRECTIVE. PUT TEXT AND ENDTEXT AROUND IT.", deck,
                   texts.line_number);
    }
    if (obeyed) {
        write_added_card("TEXT", 0);
    } else if (abbreviated) {
        write_directive("NOABBREV");
    }
    write_source_line(text, length);
    if (obeyed) {
        write_added_card("ENDTEXT", 0);
    } else if (abbreviated) {
        write_directive("ABBREV");
    } else if (kind == D_TEXT && !in_text) {
        open_text_line = texts.line_number;
    } else if (short_kind == D_ENDTEXT) {
        open_text_line = 0;
    }
}

void write_text_line(word deck, word *text, int length) {
    admit_line(deck, text, length);
    if (source.is_update) {
        write_for_update(deck, text, length);
    } else {
        write_for_modify(text, length);
    }
}

void end_text(word deck) {
    if (open_text_line != 0 && !wraps) {
        abort_step(" DECK %N, LINE %d - TEXT NEEDS ITS ENDTEXT IN THE SAME INSERTION.", deck,
                   open_text_line);
    }
    if (open_text_line != 0) {
        write_added_card("ENDTEXT", 0);
    }
    open_text_line = 0;
}
