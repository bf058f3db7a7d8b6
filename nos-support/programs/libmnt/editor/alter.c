#include "nos-support/programs/libmnt/editor/alter.h"
#include "nos-support/programs/libmnt/editor/editor.h"
#include "nos-support/programs/libmnt/editor/pattern.h"

/* The handles that will take the place of the addressed lines. */
static Paged result;

static void add_result(Line *line, const char *text, int length) {
    set_text(line, text, length);
    paged_push(&result, store_line(line));
}

static bool keep_result(int first) {
    editor.space->dot = first - 1 + result.length;
    replace_lines(editor.space, first, editor.last, &result);
    return true;
}

static bool too_long(void) {
    paged_clear(&result);
    return complain("A LINE WOULD BE LONGER THAN 256 CHARACTERS");
}

/* Text that may grow too long, in which case only its length goes on growing. */
typedef struct Builder {
    int length;
    char text[LONGEST_LINE];
} Builder;

static void append(Builder *builder, const char *from, int count) {
    for (int i = 0; i < count && builder->length + count <= LONGEST_LINE; i++) {
        builder->text[builder->length + i] = from[i];
    }
    builder->length += count;
}

/* Finds matches from left to right. An empty one straight after another does not count. *end starts
 * at -1. */
static bool next_match(const char *text, int length, int *start, int *end) {
    int previous = *end;
    if (!find_match(text, length, previous < 0 ? 0 : previous, start, end)) {
        return false;
    }
    return *end > previous || find_match(text, length, previous + 1, start, end);
}

/* Returns whether anything matched. */
static bool replace_matches(const char *text, int length, const int *string, Builder *builder) {
    int copied = 0;
    int start;
    int end = -1;
    bool matched = false;
    builder->length = 0;
    while (next_match(text, length, &start, &end)) {
        append(builder, text + copied, start - copied);
        for (const int *at = string; *at; at++) {
            char character = (char)(*at & CHARACTER_MASK);
            append(builder, *at == '&' ? text + start : &character, *at == '&' ? end - start : 1);
        }
        copied = end;
        matched = true;
    }
    if (matched) {
        append(builder, text + copied, length - copied);
    }
    return matched;
}

static bool take_replacement(int delimiter, int *string) {
    for (int length = 0; length <= LONGEST_LINE && peek_character() != 0; length++) {
        string[length] = take_character();
        if (string[length] == delimiter) {
            string[length] = 0;
            return true;
        }
    }
    return complain("THE REPLACEMENT IS NOT DELIMITED");
}

bool substitute(void) {
    int string[LONGEST_LINE + 1];
    char text[TEXT_SIZE];
    Builder builder;
    Line line;
    bool matched = false;
    int delimiter = take_pattern();
    if (delimiter == 0 || !take_replacement(delimiter, string)) {
        return false;
    }
    for (int rank = editor.first; rank <= editor.last; rank++) {
        line_at(editor.space, rank, &line);
        if (!replace_matches(text, get_text(&line, text), string, &builder)) {
            paged_push(&result, handle_at(editor.space, rank));
            continue;
        }
        if (builder.length > LONGEST_LINE) {
            return too_long();
        }
        if (editor.verbose) {
            put_result("", &line);
        }
        add_result(&line, builder.text, builder.length);
        matched = true;
    }
    keep_result(editor.first);
    return matched || not_found("SUBSTITUTION FAILED", true);
}

bool split_lines(void) {
    char text[TEXT_SIZE];
    Line line;
    if (!take_pattern()) {
        return false;
    }
    for (int rank = editor.first; rank <= editor.last; rank++) {
        line_at(editor.space, rank, &line);
        int length = get_text(&line, text);
        int copied = 0;
        int start;
        for (int end = -1; next_match(text, length, &start, &end);) {
            if (start > 0 && start < length) {
                add_result(&line, text + copied, start - copied);
                line.number = 0;
                line.form = FORM_SINGLE;
                copied = start;
            }
        }
        if (copied > 0) {
            add_result(&line, text + copied, length - copied);
        } else {
            paged_push(&result, handle_at(editor.space, rank));
        }
    }
    return keep_result(editor.first);
}

bool join_lines(void) {
    char text[TEXT_SIZE];
    Builder builder;
    Line line;
    if (!take_pattern()) {
        return false;
    }
    int first = editor.first > 1 ? editor.first - 1 : 1;
    for (int rank = first; rank <= editor.last;) {
        int head = rank++;
        while (rank <= editor.last && line_matches(rank)) {
            rank++;
        }
        if (rank == head + 1) {
            paged_push(&result, handle_at(editor.space, head));
            continue;
        }
        builder.length = 0;
        for (int part = head; part < rank; part++) {
            append(&builder, text, text_at(editor.space, part, text));
        }
        if (builder.length > LONGEST_LINE) {
            return too_long();
        }
        line_at(editor.space, head, &line);
        add_result(&line, builder.text, builder.length);
    }
    return keep_result(first);
}
