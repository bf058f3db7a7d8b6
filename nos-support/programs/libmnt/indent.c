/* INDENT lays out GPL, which is like PL/I. Each line stays one line with its number: its tokens are
 * respaced, then its labels, statement and final comment are put in their columns. */
#include "nos-support/programs/libmnt/verbs.h"

/* Columns count from 0 here. */
enum { DECLARATION_COLUMN = 5, ITEM_COLUMN = 9, LEVEL_STEP = 2, COMMENT_INSET = 3 };
enum { DEFAULT_CM = 61, DEFAULT_IN = 5, DEFAULT_LM = 11, HIGHEST_COLUMN = 200 };

typedef struct Indenter {
    const char *name;
    int number;
    int level;
    int parentheses;
    bool in_procedure;
    int quote;          /* that opened a string which is still open, or 0 */
    int comment_column; /* of a comment that is still open, or -1 */
    bool in_statement;
    bool expects_verb; /* the next word starts a statement, or follows THEN or ELSE */
    bool declaring;
    bool after_blank_line;

    const char *at;
    char text[TEXT_SIZE];
    int length;
    bool blank_due;
} Indenter;

static int comment_margin;
static int step;
static int margin;

static void put(Indenter *state, int character) {
    if (state->length == LONGEST_LINE) {
        fail("LINE %d OF %s WOULD BE LONGER THAN %d CHARACTERS", state->number, state->name,
             LONGEST_LINE);
    } else {
        state->text[state->length++] = (char)character;
    }
}

static int last_put(const Indenter *state) {
    return state->length > 0 ? state->text[state->length - 1] : ' ';
}

static void move_to(Indenter *state, int column) {
    if (last_put(state) != ' ') {
        put(state, ' ');
    }
    while (state->length < column && !failed) {
        put(state, ' ');
    }
    state->blank_due = false;
}

static void start_token(Indenter *state, bool wants_blank) {
    if ((state->blank_due || wants_blank) && last_put(state) != '(') {
        move_to(state, 0);
    }
    state->blank_due = false;
}

static void copy_characters(Indenter *state, int count) {
    for (; count > 0; count--) {
        put(state, *state->at++);
    }
}

static void copy_string_rest(Indenter *state) {
    while (*state->at && state->quote != 0) {
        state->quote = *state->at == state->quote ? 0 : state->quote;
        copy_characters(state, 1);
    }
}

static void copy_comment_rest(Indenter *state) {
    while (*state->at && !starts_with(state->at, "*/")) {
        copy_characters(state, 1);
    }
    if (*state->at) {
        copy_characters(state, 2);
        state->comment_column = -1;
    }
}

static bool comment_ends_line(const char *at) {
    for (at += 2; *at; at++) {
        if (starts_with(at, "*/")) {
            return !*after_blanks(at + 2);
        }
    }
    return true;
}

static void copy_comment(Indenter *state) {
    state->comment_column = state->length;
    copy_characters(state, 2);
    copy_comment_rest(state);
}

static int word_length(const char *at) {
    int length = 0;
    while (is_letter(upper_case(at[length])) || is_digit(at[length]) ||
           place_in("_$#@", at[length]) >= 0) {
        length++;
    }
    return length;
}

/* The word at `at`, if it could be a keyword: one that is assigned to is a variable. */
static word keyword_at(const char *at) {
    word chars[1];
    int length = word_length(at);
    if (length == 0 || length > 10 || *after_blanks(at + length) == '=') {
        return 0;
    }
    pack_text(chars, at, length, CODE_DISPLAY);
    return chars[0];
}

static bool is_label(const char *at) {
    return word_length(at) > 0 && *after_blanks(at + word_length(at)) == ':';
}

static bool is_declaration(word keyword) {
    return keyword == NAME("DCL") || keyword == NAME("DECLARE");
}

/* The outermost procedure's statements are at the margin. */
static void note_word(Indenter *state) {
    word keyword = keyword_at(state->at);
    bool is_verb = state->expects_verb;
    bool is_procedure = keyword == NAME("PROC") || keyword == NAME("PROCEDURE");
    state->expects_verb = keyword == NAME("THEN") || keyword == NAME("ELSE") ||
                          keyword == NAME("OTHERWISE") || (is_verb && is_label(state->at));
    if (is_verb && is_procedure && !state->in_procedure) {
        state->in_procedure = true;
    } else if (keyword == NAME("DO") || keyword == NAME("BEGIN") ||
               (is_verb && (is_procedure || keyword == NAME("SELECT")))) {
        state->level += !state->declaring;
    } else if (is_verb && keyword == NAME("END")) {
        state->in_procedure = state->in_procedure && state->level > 0;
        state->level -= state->level > 0;
    } else if (is_verb && is_declaration(keyword)) {
        state->declaring = true;
    }
    state->in_statement = state->in_statement || !is_label(state->at);
}

static void end_statement(Indenter *state) {
    if (state->parentheses != 0) {
        fail("PARENTHESES DO NOT BALANCE AT LINE %d OF %s", state->number, state->name);
    }
    state->in_statement = false;
    state->declaring = false;
    state->expects_verb = true;
}

static int operator_length(const char *at) {
    if (starts_with(at, "->") || (place_in("<>^", at[0]) >= 0 && at[1] == '=')) {
        return 2;
    }
    return at[0] == '=';
}

static void copy_token(Indenter *state) {
    int first = (int)*state->at;
    int length = word_length(state->at);
    if (length > 0) {
        note_word(state);
        start_token(state, false);
        copy_characters(state, length);
        return;
    }
    length = operator_length(state->at);
    state->blank_due = state->blank_due && first != ')';
    start_token(state, length > 0 || first == '(');
    copy_characters(state, length > 0 ? length : 1);
    state->blank_due = length > 0 || first == ',';
    state->parentheses += (first == '(') - (first == ')');
    if (first == ';') {
        end_statement(state);
    } else if (first == '"' || first == '\'') {
        state->quote = first;
        copy_string_rest(state);
    }
}

static int statement_column(const Indenter *state) {
    word keyword = keyword_at(state->at);
    if (state->declaring) {
        int level = 0;
        for (const char *at = state->at; is_digit(*at) && level < HIGHEST_COLUMN; at++) {
            level = level * 10 + (*at - '0');
        }
        return ITEM_COLUMN + (level > 1 && state->parentheses == 0 ? (level - 1) * LEVEL_STEP : 0);
    }
    if (state->in_statement) {
        return margin + (state->level + 1) * step;
    }
    if (is_declaration(keyword)) {
        return DECLARATION_COLUMN;
    }
    return margin + (state->level - (keyword == NAME("END") && state->level > 0)) * step;
}

/* Deals with what an earlier line left open, and with labels and a leading comment. */
static void start_line(Indenter *state) {
    const char *first = after_blanks(state->at);
    if (state->quote != 0) {
        copy_string_rest(state);
    } else if (state->comment_column >= 0) {
        state->at = first;
        move_to(state, *first ? state->comment_column + COMMENT_INSET : 0);
        copy_comment_rest(state);
    } else if (starts_with(first, "/*") && (first == state->at || state->after_blank_line)) {
        move_to(state, first == state->at ? 0 : margin + state->level * step);
        state->at = first;
        copy_comment(state);
    } else {
        state->at = first;
        while (!state->in_statement && is_label(state->at)) {
            while (last_put(state) != ':' && !failed) {
                state->blank_due = state->blank_due || *state->at == ' ';
                state->at = after_blanks(state->at);
                copy_token(state);
            }
            state->at = after_blanks(state->at);
            move_to(state, 0);
        }
        move_to(state, starts_with(state->at, "/*") && comment_ends_line(state->at)
                           ? 0
                           : statement_column(state));
    }
}

static void indent_line(Indenter *state, const char *text) {
    state->at = text;
    state->length = 0;
    state->blank_due = false;
    start_line(state);
    while (*state->at && !failed) {
        if (*state->at == ' ' || *state->at == '\t') {
            state->blank_due = true;
            state->at++;
        } else if (!starts_with(state->at, "/*")) {
            copy_token(state);
        } else {
            move_to(state, comment_ends_line(state->at) ? comment_margin : 0);
            copy_comment(state);
        }
    }
    while (state->length > 0 && last_put(state) == ' ' && state->quote == 0) {
        state->length--;
    }
    state->after_blank_line = state->length == 0;
}

static void indent_unit(Unit *unit) {
    Indenter state = {
        .name = unit->name, .comment_column = -1, .expects_verb = true, .after_blank_line = true};
    Line line;
    char text[TEXT_SIZE];
    while (read_unit(&line)) {
        state.number = line.number;
        get_text(&line, text);
        indent_line(&state, text);
        set_text(&line, state.text, state.length);
        stage_line(&line);
    }
    if (state.quote != 0 || state.comment_column >= 0) {
        fail("%s ENDS INSIDE A %s", unit->name, state.quote != 0 ? "STRING" : "COMMENT");
    }
}

void obey_indent(void) {
    comment_margin = number_value(KEY_CM, 0, DEFAULT_CM, 1, HIGHEST_COLUMN) - 1;
    step = number_value(KEY_IN, 0, DEFAULT_IN, 0, 99);
    margin = number_value(KEY_LM, 0, DEFAULT_LM, 1, 99) - 1;
    rewrite_units(output_place(), indent_unit);
}
