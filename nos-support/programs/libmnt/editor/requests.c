/* The table of requests, and those that need no file of their own. */
#include "nos-support/programs/libmnt/editor/requests.h"
#include "nos-support/programs/libmnt/editor/address.h"
#include "nos-support/programs/libmnt/editor/alter.h"
#include "nos-support/programs/libmnt/editor/editor.h"
#include "nos-support/programs/libmnt/editor/pattern.h"
#include "nos-support/programs/libmnt/editor/transfer.h"

/* What a request addresses, and what it takes when no address is given. */
typedef enum Span {
    NO_LINES,
    ONE_LINE,   /* the current one */
    SOME_LINES, /* the current one */
    ALL_LINES,
    BETWEEN_LINES, /* the current one; may be rank 0 */
    AFTER_LINES    /* the last; may be rank 0 */
} Span;

typedef struct Request {
    int letter;
    Span span;
    bool (*obey)(void);
} Request;

static int address_count;

static void put_text(const char *text) {
    Line line;
    set_text(&line, text, string_length(text));
    put_result("", &line);
}

static void put_number(int number) {
    char text[RESULT_SIZE];
    format_text(text, RESULT_SIZE, "%d", number);
    put_text(text);
}

/* As request P, L or = does. */
static void show_line(int letter, int rank) {
    char prefix[RESULT_SIZE];
    Line line;
    line_at(editor.space, rank, &line);
    prefix[0] = 0;
    if (letter == 'L') {
        format_text(prefix, RESULT_SIZE, "%8d  ", line.number);
    }
    if (letter == '=') {
        put_number(line.number);
    } else {
        put_result(prefix, &line);
    }
}

static bool position(void) {
    editor.space->dot = editor.last;
    return true;
}

static bool show_lines(int letter) {
    for (int rank = editor.first; rank <= editor.last; rank++) {
        show_line(letter, rank);
    }
    return position();
}

static bool print_lines(void) {
    return show_lines('P');
}

static bool list_lines(void) {
    return show_lines('L');
}

static bool print_number(void) {
    return show_lines('=');
}

/* The text is gathered first, because it may come from the workspace that it goes into. */
static bool enter_text(int first, int last) {
    char text[TEXT_SIZE];
    Paged handles = {0};
    Line line = {0};
    if (!at_line_end()) {
        return complain("AN INPUT REQUEST MUST END ITS LINE");
    }
    for (int length; (length = next_input(text)) >= 0;) {
        set_text(&line, text, length);
        paged_push(&handles, store_line(&line));
    }
    editor.space->dot = first - 1 + handles.length;
    replace_lines(editor.space, first, last, &handles);
    return true;
}

static bool append_lines(void) {
    return enter_text(editor.last + 1, editor.last);
}

static bool insert_lines(void) {
    int first = editor.last > 0 ? editor.last : 1;
    return enter_text(first, first - 1);
}

static bool change_lines(void) {
    return enter_text(editor.first, editor.last);
}

static bool delete_lines(void) {
    Paged none = {0};
    replace_lines(editor.space, editor.first, editor.last, &none);
    editor.space->dot = editor.first < editor.space->count ? editor.first : editor.space->count;
    return true;
}

static bool select_lines(bool matching) {
    Paged kept = {0};
    int letter = upper_case(take_character());
    if (place_in("DPL=", letter) < 0) {
        return complain("G AND V MUST BE FOLLOWED BY D, P, L OR =");
    }
    if (!take_pattern()) {
        return false;
    }
    for (int rank = editor.first; rank <= editor.last; rank++) {
        bool chosen = line_matches(rank) == matching;
        if (letter == 'D' && !chosen) {
            paged_push(&kept, handle_at(editor.space, rank));
        } else if (letter != 'D' && chosen) {
            show_line(letter, rank);
        }
    }
    position();
    if (letter == 'D') {
        int last = editor.first - 1 + kept.length;
        replace_lines(editor.space, editor.first, editor.last, &kept);
        editor.space->dot = last > 0 ? last : editor.space->count > 0;
    }
    return true;
}

static bool global(void) {
    return select_lines(true);
}

static bool exclude(void) {
    return select_lines(false);
}

static bool count_lines(void) {
    int count = 0;
    if (!take_pattern()) {
        return false;
    }
    for (int rank = editor.first; rank <= editor.last; rank++) {
        count += line_matches(rank);
    }
    put_number(count);
    return position();
}

static Workspace *take_workspace(void) {
    bool enclosed = peek_after_blanks() == '(';
    if (enclosed) {
        take_character();
    }
    int number = take_character() - '0';
    if (number < 0 || number >= WORKSPACES || (enclosed && take_character() != ')')) {
        complain("A WORKSPACE IS NAMED 0 TO 5");
        return NULL;
    }
    workspaces[number].used = true;
    return &workspaces[number];
}

static bool change_workspace(void) {
    Workspace *space = take_workspace();
    editor.space = space ? space : editor.space;
    return space != NULL;
}

static bool copy_lines(void) {
    Paged handles = {0};
    Workspace *target = take_workspace();
    if (!target || (target == editor.space && !complain("THAT IS THE CURRENT WORKSPACE"))) {
        return false;
    }
    for (int rank = editor.first; rank <= editor.last; rank++) {
        paged_push(&handles, handle_at(editor.space, rank));
    }
    replace_lines(target, 1, target->count, &handles);
    target->dot = 0;
    return position();
}

static bool move_lines(void) {
    return copy_lines() && delete_lines();
}

static bool show_workspaces(void) {
    char text[RESULT_SIZE];
    for (int i = 0; i < WORKSPACES; i++) {
        if (workspaces[i].used) {
            format_text(text, RESULT_SIZE, "*WORKSPACE(%d) %5s%d", i,
                        &workspaces[i] == editor.space ? "---->" : "", workspaces[i].count);
            put_text(text);
        }
    }
    return true;
}

static bool start_output(void) {
    Workspace *space = take_workspace();
    editor.output = space ? space : editor.output;
    return space != NULL;
}

static bool end_output(void) {
    editor.output = NULL;
    return true;
}

static bool output_message(void) {
    char text[TEXT_SIZE];
    int length = 0;
    for (int next; (next = take_character()) != 0 && length < LINE_COLUMNS;) {
        text[length++] = (char)(next & CHARACTER_MASK);
    }
    text[length] = 0;
    put_text(text);
    return true;
}

static bool top_of_page(void) {
    report_form(FORM_PAGE);
    return true;
}

static bool comment(void) {
    skip_rest();
    return position();
}

static bool label(void) {
    return take_character() != 0 || complain("A LABEL IS MISSING");
}

static bool test_contents(void) {
    if (!take_pattern()) {
        return false;
    }
    for (int rank = editor.first; rank <= editor.last; rank++) {
        if (line_matches(rank)) {
            editor.space->dot = rank;
            return true;
        }
    }
    skip_rest();
    return position();
}

static bool test_range(void) {
    Workspace *space = editor.space;
    if (address_count == 0 ? space->count == 0
                           : space->dot < editor.first || space->dot > editor.last) {
        skip_rest();
    }
    return true;
}

static bool search_backwards(void) {
    if (!take_pattern()) {
        return false;
    }
    int rank = editor.last;
    for (int i = 0; i < editor.space->count; i++) {
        rank = rank > 1 ? rank - 1 : editor.space->count;
        if (line_matches(rank)) {
            editor.space->dot = rank;
            return true;
        }
    }
    position();
    return not_found("SEARCH FAILED", false);
}

static bool go_to(void) {
    int next = upper_case(peek_after_blanks());
    int lines;
    if (!in_workspace()) {
        return complain("A GOTO CAN BE OBEYED ONLY FROM A WORKSPACE");
    }
    if (next == 'L' || next == '+' || next == '-') {
        take_character();
    }
    if (next == 'L') {
        return go_to_label(take_character() & CHARACTER_MASK) || complain("LABEL NOT FOUND");
    }
    if (!take_number(&lines)) {
        return false;
    }
    go_by(next == '-' ? -lines : lines);
    return true;
}

static bool severity_control(int letter) {
    int severity = take_character() - '0';
    if (severity != 1 && severity != 3) {
        return complain("THE SEVERITY MUST BE 1 OR 3");
    }
    if (letter == 'P') {
        editor.guard = severity;
    } else if (letter == 'R') {
        editor.warnings = 0;
        error_count = severity == 3 ? editor.errors_before : error_count;
    } else if (severity == 3) {
        return fail("SIMULATED ERROR OF SEVERITY 3");
    } else {
        editor.warnings++;
        report_warning("SIMULATED ERROR OF SEVERITY 1");
        return false;
    }
    return true;
}

static bool control(void) {
    /* Pairs of letters, of which the second turns a setting on. */
    bool *const settings[] = {&editor.verbose, &echoing, &tracing, &editor.weak};
    int letter = upper_case(take_character());
    int place = place_in("MVBLFNSW", letter);
    if (place >= 0) {
        *settings[place >> 1] = place & 1;
        return true;
    }
    return place_in("ERP", letter) >= 0 ? severity_control(letter) : complain("UNKNOWN Y REQUEST");
}

static const Request requests[] = {{'A', BETWEEN_LINES, append_lines},
                                   {'B', NO_LINES, change_workspace},
                                   {'C', SOME_LINES, change_lines},
                                   {'D', SOME_LINES, delete_lines},
                                   {'E', NO_LINES, end_output},
                                   {'F', NO_LINES, start_output},
                                   {'G', ALL_LINES, global},
                                   {'I', BETWEEN_LINES, insert_lines},
                                   {'K', SOME_LINES, copy_lines},
                                   {'L', SOME_LINES, list_lines},
                                   {'M', SOME_LINES, move_lines},
                                   {'N', ONE_LINE, position},
                                   {'O', NO_LINES, output_message},
                                   {'P', SOME_LINES, print_lines},
                                   {'Q', NO_LINES, position},
                                   {'R', AFTER_LINES, read_member},
                                   {'S', SOME_LINES, substitute},
                                   {'T', NO_LINES, top_of_page},
                                   {'V', ALL_LINES, exclude},
                                   {'W', ALL_LINES, write_member},
                                   {'X', NO_LINES, show_workspaces},
                                   {'Y', NO_LINES, control},
                                   {'Z', ALL_LINES, overwrite_member},
                                   {'=', ONE_LINE, print_number},
                                   {'"', BETWEEN_LINES, comment},
                                   {'<', ONE_LINE, search_backwards},
                                   {'*', SOME_LINES, test_contents},
                                   {'>', NO_LINES, go_to},
                                   {':', NO_LINES, label},
                                   {'?', BETWEEN_LINES, test_range},
                                   {'#', SOME_LINES, count_lines},
                                   {'%', SOME_LINES, split_lines},
                                   {'&', SOME_LINES, join_lines},
                                   {0, ONE_LINE, print_lines}};

static bool apply_span(Span span) {
    if (span == NO_LINES) {
        return address_count == 0 || complain("THIS REQUEST TAKES NO ADDRESS");
    }
    if (address_count == 0 && (span == ALL_LINES || span == AFTER_LINES)) {
        editor.first = 1;
        editor.last = editor.space->count;
    }
    if (span == BETWEEN_LINES || span == AFTER_LINES) {
        return true;
    }
    if (span == ONE_LINE) {
        editor.first = editor.last;
    }
    if (editor.space->count == 0) {
        return complain("WORKSPACE EMPTY");
    }
    return editor.first > 0 || complain("ADDRESS NEGATIVE");
}

static bool obey_request(void) {
    address_count = take_addresses();
    if (address_count < 0 || failed) {
        return false;
    }
    int letter = upper_case(take_character());
    if (letter == '\\' && upper_case(peek_character()) == 'F' && address_count == 0) {
        take_character(); /* outside input mode it has nothing to end */
        return true;
    }
    editor.quitting = letter == 'Q'; /* even with an address, which is an error */
    for (const Request *request = requests; request < requests + COUNT_OF(requests); request++) {
        if (request->letter == letter) {
            return apply_span(request->span) && request->obey();
        }
    }
    return complain("UNKNOWN REQUEST");
}

void obey_line(void) {
    while (!editor.quitting && (failed || peek_after_blanks() != 0)) {
        if (failed || !obey_request()) {
            failed = false;
            if (!editor.quitting) {
                skip_rest();
            }
        }
    }
}
