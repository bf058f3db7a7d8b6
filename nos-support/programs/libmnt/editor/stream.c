#include "nos-support/programs/libmnt/editor/stream.h"
#include "nos-support/programs/libmnt/cards.h"
#include "nos-support/programs/libmnt/report.h"

/* A decoded line holds CALL plus its number for a workspace. */
enum { CALL = 0400, DEEPEST_CALL = 50, ESCAPE = '\\' };

typedef struct Call {
    Workspace *space;
    int rank;  /* of the line being obeyed */
    int *rest; /* of the calling line, or NULL */
} Call;

typedef enum Outcome { GOES_ON, STARTS_INPUT, QUITS } Outcome;

bool echoing;
bool tracing;

static Paged *captured;
static int captured_at;
static Call calls[DEEPEST_CALL];
static int depth;

static char written[TEXT_SIZE];
static int decoded[TEXT_SIZE];
static const int *at = decoded;
static const int *requests_start = decoded;
static int lines_loaded;

static int ascii_of_ebcdic(int code) {
    for (int character = 1; character <= CHARACTER_MASK; character++) {
        if (ebcdic_of_ascii(character) == code) {
            return character;
        }
    }
    return 0;
}

/* The length of a workspace's name at `text`, or 0. */
static int workspace_name_length(const char *text) {
    int digit = text[text[0] == '('] - '0';
    if (digit < 0 || digit >= WORKSPACES || (text[0] == '(' && text[2] != ')')) {
        return 0;
    }
    return text[0] == '(' ? 3 : 1;
}

/* Returns NULL, or a hexadecimal escape that gives no character, which is left as it is. */
static const char *decode(const char *text) {
    const char *wrong = NULL;
    int *to = decoded;
    int protection = 0;
    while (*text) {
        int escape = text[0] == ESCAPE ? upper_case(text[1]) : 0;
        int code = escape == 'X' && text[2] ? hexadecimal_pair(text[2], text[3]) : -1;
        int character = code >= 0 ? ascii_of_ebcdic(code) : 0;
        if (escape == 'C') {
            protection = PROTECTED;
            text += 2;
            continue;
        }
        if (escape == 'B' && workspace_name_length(text + 2) > 0) {
            *to++ = CALL + text[2 + (text[2] == '(')] - '0';
            text += 2 + workspace_name_length(text + 2);
        } else if (character != 0) {
            *to++ = character | (character == ESCAPE ? PROTECTED : protection);
            text += 4;
        } else {
            wrong = code >= 0 ? text : wrong;
            *to++ = *text++ | protection;
        }
        protection = 0;
    }
    *to = 0;
    at = decoded;
    requests_start = decoded;
    return wrong;
}

static void load_written(void) {
    begin_statement(written);
    lines_loaded++;
    const char *wrong = decode(written);
    if (wrong) {
        fail("THIS MACHINE HAS NO CHARACTER FOR %.4s", wrong);
    }
}

static void load_from_workspace(Call *call) {
    int length = text_at(call->space, ++call->rank, written);
    if (tracing) {
        report_text("  W: ", written, length);
    }
    load_written();
}

static bool read_card(bool is_input) {
    Line card;
    if (!next_card(&card, is_input ? NAME("I? ") : NAME("R? "), false)) {
        return false;
    }
    get_text(&card, written);
    bool ends_input = written[0] == ESCAPE && upper_case(written[1]) == 'F';
    if ((!is_input || ends_input) && !put_values(written)) {
        begin_statement(written);
        fail("THE LINE IS TOO LONG WITH ITS VALUES");
        written[0] = 0;
    }
    if (echoing && !cards_are_typed()) {
        report_text(is_input ? "  I: " : "  R: ", written, string_length(written));
    }
    return true;
}

/* Returns whether the calling line goes on. */
static bool return_from_call(void) {
    int *rest = calls[--depth].rest;
    if (!rest) {
        return false;
    }
    int length = 0;
    do {
        decoded[length] = rest[length];
    } while (decoded[length++] != 0);
    release(rest);
    at = decoded;
    requests_start = decoded;
    begin_statement(written);
    return true;
}

static bool load_line(bool is_input) {
    while (depth > 0) {
        Call *call = &calls[depth - 1];
        if (call->rank < call->space->count) {
            load_from_workspace(call);
            return true;
        }
        if (return_from_call()) {
            return true;
        }
    }
    if (captured ? !next_text(captured, &captured_at, written) : !read_card(is_input)) {
        return false;
    }
    load_written();
    return true;
}

static void drop_calls(void) {
    while (depth > 0) {
        release(calls[--depth].rest);
    }
    decoded[0] = 0;
    at = decoded;
    requests_start = decoded;
}

static void expand_call(void) {
    Workspace *space = &workspaces[*at++ - CALL];
    space->used = true;
    if (space->count == 0) {
        return;
    }
    if (depth == DEEPEST_CALL) {
        fail("WORKSPACE CALLS ARE NESTED MORE THAN %d DEEP", DEEPEST_CALL);
        drop_calls();
        return;
    }
    int length = 0;
    while (at[length] != 0) {
        length++;
    }
    int *rest = length > 0 ? allocate((length + 1) * (int)sizeof(int)) : NULL;
    for (int i = 0; i < length; i++) {
        rest[i] = at[i];
    }
    calls[depth] = (Call){space, 0, rest};
    load_from_workspace(&calls[depth++]);
}

void start_stream(Paged *requests) {
    drop_calls();
    captured = requests;
    captured_at = 0;
}

bool next_request(void) {
    return load_line(false);
}

int peek_character(void) {
    while (*at >= CALL) {
        expand_call();
    }
    return *at;
}

int take_character(void) {
    int character = peek_character();
    at += character != 0;
    return character;
}

bool at_line_end(void) {
    const int *next = at;
    while (*next == ' ') {
        next++;
    }
    return *next == 0;
}

static bool take_end_of_input(void) {
    if (at[0] != ESCAPE || upper_case(at[1]) != 'F') {
        return false;
    }
    at += 2;
    requests_start = at;
    return true;
}

int next_input(char *text) {
    while (load_line(true)) {
        int loaded = lines_loaded;
        bool only_empty_calls = *at >= CALL && peek_character() == 0 && loaded == lines_loaded;
        if (take_end_of_input()) {
            return -1;
        }
        if (only_empty_calls) {
            continue;
        }
        int length = 0;
        for (int character; (character = take_character()) != 0; length++) {
            text[length < LONGEST_LINE ? length : LONGEST_LINE] =
                (char)(character & CHARACTER_MASK);
        }
        if (length <= LONGEST_LINE) {
            return length;
        }
        fail("THE LINE IS LONGER THAN %d CHARACTERS", LONGEST_LINE);
    }
    begin_statement(written);
    fail("THE INPUT DOES NOT END WITH \\F");
    drop_calls();
    return -1;
}

static const int *after_delimited(const int *next, int parts) {
    int delimiter = *next;
    for (next += delimiter != 0; *next && parts > 0; next++) {
        parts -= *next == delimiter;
    }
    return next;
}

/* What a line of requests leads to, judged by its form alone. */
static Outcome outcome_of(const int *next) {
    bool conditional = false;
    while (*next) {
        int request = upper_case(*next++);
        if (place_in("ACI", request) >= 0) {
            return STARTS_INPUT;
        }
        if (place_in("QRWZO\"HJU", request) >= 0) {
            return request == 'Q' && !conditional ? QUITS : GOES_ON;
        }
        conditional = conditional || request == '*' || request == '?';
        while (request == '>' && *next == ' ') {
            next++;
        }
        if (request == '>' && upper_case(*next) == 'L') {
            request = ':';
            next++;
        }
        next += *next && place_in("GVY:\\", request) >= 0;
        if (request == '/') {
            next = after_delimited(next - 1, 1);
        } else if (place_in("SGV#*%&<", request) >= 0) {
            next = after_delimited(next, request == 'S' ? 2 : 1);
        }
    }
    return GOES_ON;
}

void skip_rest(void) {
    char text[TEXT_SIZE];
    bool typed = depth == 0 && !captured && cards_are_typed();
    if (!typed && outcome_of(requests_start) == STARTS_INPUT) {
        while (next_input(text) >= 0) {
        }
        return;
    }
    while (*at) {
        at++;
    }
    requests_start = at;
}

void capture_requests(Paged *list) {
    Outcome outcome = GOES_ON;
    while (outcome != QUITS && read_card(outcome == STARTS_INPUT)) {
        add_text(list, written);
        decode(written);
        while (outcome == STARTS_INPUT && *at >= CALL) {
            at++;
        }
        if (outcome != STARTS_INPUT || take_end_of_input()) {
            outcome = outcome_of(at);
        }
    }
}

bool in_workspace(void) {
    return depth > 0;
}

static void go_to_rank(int rank) {
    calls[depth - 1].rank = rank < 1 ? 0 : rank - 1;
    decoded[0] = 0;
    at = decoded;
    requests_start = decoded;
}

void leave_workspace(void) {
    go_to_rank(LARGEST_NUMBER);
}

void go_by(int lines) {
    go_to_rank(calls[depth - 1].rank + lines);
}

bool go_to_label(int label) {
    Workspace *space = calls[depth - 1].space;
    char text[TEXT_SIZE];
    for (int rank = 1; rank <= space->count; rank++) {
        if (text_at(space, rank, text) >= 2 && text[0] == ':' && text[1] == label) {
            go_to_rank(rank);
            return true;
        }
    }
    return false;
}
