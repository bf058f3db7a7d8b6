#include "nos-support/programs/commands/statements.h"

enum { TOLD_POSITION, TOLD_DEPTH };

static word tell(int what) {
    word answer[STATEMENT_WORDS];
    system_call(NAME("TCS"), TCS_TELL << 6, answer);
    return answer[what];
}

int statement_position(void) {
    return (int)tell(TOLD_POSITION);
}

int procedure_depth(void) {
    return (int)tell(TOLD_DEPTH);
}

void set_statement_position(int position) {
    word request[STATEMENT_WORDS] = {(word)position};
    system_call(NAME("TCS"), TCS_SEEK << 6, request);
}

bool pass_statement(Passed *passed) {
    word packed[STATEMENT_WORDS];
    Statement *next = &passed->statement;
    release_statement(next);
    *passed = (Passed){.position = statement_position()};
    system_call(NAME("TCS"), TCS_READ << 6, packed);
    if (packed[0] == 0) {
        return false;
    }
    parse_packed_statement(next, packed);
    if (is_digit(*after_blanks(next->text)) && *next->list == ',') {
        Statement tagged = *next;
        passed->tag = tagged.name;
        parse_statement(next, tagged.list + 1);
        release_statement(&tagged);
    }
    return true;
}

File *new_statements(void) {
    file_control(SCRATCH_FILE, CIO_RETURN);
    return file_open(SCRATCH_FILE, SMALL_BUFFER);
}

void begin_statements(File *statements) {
    word request[STATEMENT_WORDS] = {statements->name};
    file_rewind(statements);
    file_close(statements);
    system_call(NAME("TCS"), TCS_BEGIN << 6, request);
}

void leave_procedure(bool aborting) {
    word request[STATEMENT_WORDS] = {0};
    system_call(NAME("TCS"), (aborting ? TCS_REVERT_ABORT : TCS_REVERT) << 6, request);
}
