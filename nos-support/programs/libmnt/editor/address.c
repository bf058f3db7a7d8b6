#include "nos-support/programs/libmnt/editor/address.h"
#include "nos-support/programs/libmnt/editor/editor.h"
#include "nos-support/programs/libmnt/editor/pattern.h"

int peek_after_blanks(void) {
    while (peek_character() == ' ') {
        take_character();
    }
    return peek_character();
}

bool take_number(int *number) {
    if (!is_digit(peek_after_blanks())) {
        return complain("A NUMBER IS MISSING");
    }
    for (*number = 0; is_digit(peek_character());) {
        *number = *number * 10 + take_character() - '0';
        if (*number > LARGEST_NUMBER) {
            return complain("ADDRESS TOO BIG");
        }
    }
    return true;
}

/* Rank 0 passes, for the requests that add lines after it. */
static bool check_rank(int rank) {
    if (rank >= 0 && rank <= editor.space->count) {
        return true;
    }
    return complain(editor.space->count == 0 ? "WORKSPACE EMPTY"
                    : rank < 0               ? "ADDRESS NEGATIVE"
                                             : "ADDRESS TOO BIG");
}

/* Looks at every line from the one after *rank, for this number or with -1 for the pattern. */
static bool search(int *rank, int number) {
    int count = editor.space->count;
    if (count == 0) {
        return complain("WORKSPACE EMPTY");
    }
    for (int i = 0; i < count; i++) {
        *rank = *rank < count ? *rank + 1 : 1;
        if (number < 0 ? line_matches(*rank) : number_at(editor.space, *rank) == number) {
            return true;
        }
    }
    return not_found("SEARCH FAILED", false);
}

static bool take_component(int *rank, bool is_first) {
    int next = peek_character();
    int number;
    if (next == '/') {
        return take_pattern() && check_rank(*rank) && search(rank, -1);
    }
    if (is_digit(next) && is_first) {
        *rank -= *rank > 0;
        return take_number(&number) && search(rank, number);
    }
    if (!is_digit(next)) {
        take_character();
    }
    if (is_digit(next) || next == '+' || next == '-') {
        if (!take_number(&number)) {
            return false;
        }
        *rank += next == '-' ? -number : number;
    } else if (!is_first) {
        return complain("SYNTAX ERROR IN ADDRESS");
    } else if (next != '.') {
        *rank = next == '$' ? editor.space->count : editor.space->count > 0;
    }
    return true;
}

/* Returns 1 if there is an address, 0 if not, or -1. */
static int take_address(int *rank) {
    int found = 0;
    *rank = editor.space->dot;
    for (; is_digit(peek_after_blanks()) || place_in(".^$+-/", peek_character()) >= 0; found = 1) {
        if (!take_component(rank, found == 0)) {
            return -1;
        }
    }
    return check_rank(*rank) ? found : -1;
}

int take_addresses(void) {
    int count = take_address(&editor.first);
    editor.last = editor.first;
    if (count < 0 || (peek_character() != ',' && peek_character() != ';')) {
        return count;
    }
    if (take_character() == ';') {
        editor.space->dot = editor.first;
    }
    count = take_address(&editor.last);
    if (count == 0) {
        editor.last = editor.first;
    }
    if (count < 0 || (editor.last < editor.first && !complain("ADDRESS WRAP AROUND"))) {
        return -1;
    }
    return 2;
}
