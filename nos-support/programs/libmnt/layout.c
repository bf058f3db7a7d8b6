#include "nos-support/programs/libmnt/layout.h"

enum { NUMBER_COLUMNS = 6 };

typedef struct Language {
    const char *name;
    const char *long_name;
    bool numbered;
    int last_column;
} Language;

static const Language languages[] = {{"FOR", "FORTRAN", false, 72}, {"CBX", "COBOLX", true, 72},
                                     {"COB", "COBOL", true, 80},    {"RPG", "RPG", false, 80},
                                     {"JCL", "JCL", false, 80},     {"DAT", "DATASSF", false, 80},
                                     {"DEL", "HUDEL", false, 80},   {"GPL", "GPL", true, 80}};

/* By FORM_ code. */
static const char form_characters[] = " 0-+1";

word language_named(const char *name) {
    for (int i = 0; i < COUNT_OF(languages); i++) {
        if (same_string(name, languages[i].name) || same_string(name, languages[i].long_name)) {
            return name_of(languages[i].name);
        }
    }
    fail("UNKNOWN LANGUAGE TYPE %s", name);
    return 0;
}

word language_or(word own) {
    return given(KEY_TYPE) ? language_named(text_value(KEY_TYPE)) : own;
}

static int format_column(int item, bool may_vary, int low) {
    const Value *value = &command.values[KEY_FORMAT];
    if (may_vary && value->items[item] && same_string(value->items[item], "*")) {
        return VARIABLE;
    }
    if (item < value->count && !value->items[item]) {
        fail("FORMAT LACKS A VALUE");
    }
    return number_value(KEY_FORMAT, item, 0, low, LONGEST_LINE);
}

static void take_format(Layout *layout) {
    layout->stated = true;
    layout->number_start = format_column(0, false, 0);
    layout->number_end = format_column(1, true, 0);
    layout->text_start = format_column(2, true, 1);
    layout->text_end = format_column(3, true, 1);
    layout->form_column = format_column(4, false, 0);
    if ((layout->number_start == 0) != (layout->number_end == 0) ||
        (layout->number_end > 0 && layout->number_end < layout->number_start) ||
        (layout->text_end > 0 && layout->text_end < layout->text_start)) {
        fail("A FIELD OF FORMAT ENDS BEFORE IT STARTS, OR HAS ONLY ONE END");
    }
}

bool take_layout(Layout *layout, word language) {
    *layout = (Layout){.text_start = 1, .text_end = VARIABLE};
    for (int i = 0; i < COUNT_OF(languages); i++) {
        if (name_of(languages[i].name) == language) {
            layout->number_start = languages[i].numbered;
            layout->number_end = languages[i].numbered ? NUMBER_COLUMNS : 0;
            layout->text_start = layout->number_end + 1;
            layout->text_end = languages[i].last_column;
        }
    }
    if (given(KEY_FORMAT)) {
        take_format(layout);
    }
    layout->continuation = character_value(KEY_CONTCHAR);
    layout->terminator = character_value(KEY_ENDCHAR);
    if (layout->continuation != 0 && layout->continuation == layout->terminator) {
        fail("CONTCHAR AND ENDCHAR ARE THE SAME");
    }
    return !failed;
}

/* Takes any mark off a card, and says whether the record goes on. */
static bool continues(const Layout *layout, bool every_card, char *card, int *length) {
    int last = *length;
    while (last > 0 && card[last - 1] == ' ') {
        last--;
    }
    int mark = last > 0 ? card[last - 1] : ' ';
    if (mark != 0 && (mark == layout->continuation || mark == layout->terminator)) {
        *length = last - 1;
        return mark == layout->continuation;
    }
    if (layout->terminator == 0) {
        return false;
    }
    if (every_card) {
        return fail("THIS CARD DOES NOT END WITH %c: %s", layout->terminator, card);
    }
    while (*length < CARD_COLUMNS) {
        card[(*length)++] = ' ';
    }
    return true;
}

int join_record(const Layout *layout, Records *records, bool every_card, char *text, bool *joined) {
    Line line;
    char card[TEXT_SIZE];
    int length = 0;
    for (*joined = false; records(&line); *joined = true) {
        char *into = *joined ? card : text;
        int count = get_text(&line, into);
        bool more = continues(layout, every_card, into, &count);
        if (length + count > LINE_COLUMNS) {
            fail("THIS RECORD IS LONGER THAN %d CHARACTERS: %.40s", LONGEST_LINE, text);
        }
        if (failed) {
            return -1;
        }
        for (int i = 0; *joined && i < count; i++) {
            text[length + i] = card[i];
        }
        length += count;
        text[length] = 0;
        if (!more) {
            return length;
        }
    }
    if (*joined) {
        fail("THE LAST RECORD IS NOT ENDED: %.60s", text);
    }
    return -1;
}

/* The first column from `column` on that holds no digit. Here columns count from 0. */
static int after_digits(const char *text, int length, int column) {
    while (column < length && is_digit(text[column])) {
        column++;
    }
    return column;
}

static bool parse_number(const Layout *layout, const char *text, int length, Line *line,
                         bool *numbered) {
    int column = layout->number_start - 1;
    int end =
        layout->number_end == VARIABLE ? after_digits(text, length, column) : layout->number_end;
    for (; column < end; column++) {
        int digit = column < length ? text[column] : ' ';
        if (digit != ' ' && !is_digit(digit)) {
            return fail("THE LINE NUMBER OF THIS RECORD IS NOT A NUMBER: %.80s", text);
        }
        *numbered = *numbered || digit != ' ';
        line->number = line->number * 10 + (digit == ' ' ? 0 : digit - '0');
        if (line->number > LARGEST_NUMBER) {
            return fail("THE LINE NUMBER OF THIS RECORD IS ABOVE %d: %.80s", LARGEST_NUMBER, text);
        }
    }
    return true;
}

static bool is_in_field(const Layout *layout, int column) {
    return column == layout->form_column ||
           (column >= layout->number_start && column <= layout->number_end);
}

bool parse_record(Layout *layout, const char *text, int length, bool joined, Line *line,
                  bool *numbered) {
    line->number = 0;
    line->form = FORM_SINGLE;
    *numbered = false;
    if (layout->number_start > 0 && !parse_number(layout, text, length, line, numbered)) {
        return false;
    }
    if (layout->form_column > 0 && layout->form_column <= length) {
        line->form = place_in(form_characters, text[layout->form_column - 1]);
        if (line->form < 0) {
            return fail("THIS RECORD HAS AN UNKNOWN FORM CONTROL: %.80s", text);
        }
    }
    int start = layout->text_start - 1;
    if (layout->text_start == VARIABLE) {
        start = after_digits(text, length, layout->number_start > 0 ? layout->number_start - 1 : 0);
        start += start < length && text[start] == ' ';
    }
    int end = length;
    bool whole = !layout->stated && (joined || layout->terminator != 0);
    if (layout->text_end != VARIABLE && layout->text_end < length && !whole) {
        end = layout->text_end;
        int column = end;
        while (column < length && (text[column] == ' ' || is_in_field(layout, column + 1))) {
            column++;
        }
        layout->cut_lines += column < length;
        while (end > start && text[end - 1] == ' ') {
            end--;
        }
    }
    if (end - start > LONGEST_LINE) {
        return fail("THIS RECORD IS LONGER THAN %d CHARACTERS: %.40s", LONGEST_LINE, text);
    }
    set_text(line, text + start, end > start ? end - start : 0);
    return true;
}

/* Puts characters at a column, counted from 0, after blanks if need be. Returns the new length. */
static int put_field(char *text, int length, int column, const char *from, int count) {
    while (count > 0 && length < column) {
        text[length++] = ' ';
    }
    for (int i = 0; i < count; i++) {
        text[column + i] = from[i];
    }
    return count > 0 && column + count > length ? column + count : length;
}

int format_record(Layout *layout, const Line *line, char *text) {
    char field[TEXT_SIZE];
    int length = 0;
    if (layout->number_start > 0 && line->number > 0) {
        int width = layout->number_end < 0 ? 0 : layout->number_end - layout->number_start + 1;
        int count = format_text(field, TEXT_SIZE, "%0*d", width, line->number);
        if (width > 0 && count > width) {
            return fail("LINE NUMBER %d DOES NOT FIT %d COLUMNS", line->number, width);
        }
        length = put_field(text, 0, layout->number_start - 1, field, count);
    }
    int start = layout->text_start - 1;
    if (layout->text_start == VARIABLE) {
        start = layout->number_start == 0     ? 0
                : layout->number_end > length ? layout->number_end + 1
                                              : length + 1;
    }
    int count = get_text(line, field);
    int room = (layout->text_end == VARIABLE ? LINE_COLUMNS : layout->text_end) - start;
    if (count > room) {
        count = room > 0 ? room : 0;
        layout->cut_lines += *after_blanks(field + count) != 0;
    }
    length = put_field(text, length, start, field, count);
    if (layout->form_column > 0 && line->form != FORM_SINGLE) {
        length = put_field(text, length, layout->form_column - 1, form_characters + line->form, 1);
    }
    return length;
}

void warn_of_cuts(const Layout *layout, const char *name) {
    if (layout->cut_lines > 0 && !failed) {
        report_warning("%s: TEXT PAST COLUMN %d WAS DROPPED FROM %d LINES", name,
                       layout->text_end == VARIABLE ? LINE_COLUMNS : layout->text_end,
                       layout->cut_lines);
    }
}
