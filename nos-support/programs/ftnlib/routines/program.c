/* The start and end of a run, and the faults that compiled code or the CPU finds. */
#include "nos-support/programs/ftnlib/base/strings.h"
#include "nos-support/programs/ftnlib/files/report.h"
#include "nos-support/programs/ftnlib/files/units.h"

/* A compiled loop may load from a little beyond its array. */
enum { LOOK_AHEAD_WORDS = 64 };

enum { PRODUCT_SET_EQUALS = 2, MODE_ADDRESS = 1, MODE_INFINITE = 2 };

extern word error_exit[] __asm__("FT.ERR");

static word started_at; /* CPU time */

static word parameter(int index) {
    int count = (int)(*memory_at(RA_PROGRAM) & VALUE_BITS);
    return index < count && index < RA_PROGRAM - RA_ARGUMENTS ? *memory_at(RA_ARGUMENTS + index)
                                                              : 0;
}

static bool is_keyword(word argument) {
    return (argument & 077) == EQUALS || (argument & 077) == PRODUCT_SET_EQUALS;
}

/* What follows KEY= on the statement, or 0. */
static word keyword_value(word key) {
    for (int i = 0; i < RA_PROGRAM - RA_ARGUMENTS; i++) {
        if (is_keyword(parameter(i)) && (parameter(i) & NAME_BITS) == key) {
            return parameter(i + 1) & NAME_BITS;
        }
    }
    return 0;
}

static word positional_value(int position) {
    int i = 0;
    for (; is_keyword(parameter(i)) || (parameter(i) & 077) == STAR || position-- > 0; i++) {
        i += is_keyword(parameter(i));
    }
    return parameter(i) & NAME_BITS;
}

static void set_print_limit(word digits) {
    run.lines_left = 0;
    for (small i = 0; is_digit_code(code_at(&digits, i)); i++) {
        run.lines_left = run.lines_left * 10 + code_at(&digits, i) - ZERO;
    }
}

static void declare_file(word name, word file) {
    if (!is_file_name(file)) {
        fatal(TEXT("% IS NOT A FILE NAME."), file);
    }
    Unit *unit = find_unit(name, true);
    unit->usual_file = file;
    unit->dataset = find_dataset(file, true);
}

static void declare_files(const word *files) {
    int position = 0;
    for (const word *file = files; file[0] != 0; file += 2) {
        word name = file[0] & NAME_BITS;
        if ((file[1] & NAME_BITS) == 0) {
            word given = positional_value(position++);
            given = given != 0 ? given : keyword_value(name);
            declare_file(name, given != 0 ? given : name);
        }
    }
    for (const word *file = files; file[0] != 0; file += 2) {
        if ((file[1] & NAME_BITS) != 0) {
            declare_file(file[0] & NAME_BITS, find_unit(file[1] & NAME_BITS, true)->usual_file);
        }
    }
}

ENTRY(void, start_run, "START.", (const word *list)) {
    static const word standard_files[] = {NAME("INPUT"), 0, NAME("OUTPUT"), 0, 0};
    started_at = time_word(TIM_CPU);
    ask_for_field(field_length() + LOOK_AHEAD_WORDS);
    run.is_ftn4 = list[0] == DIALECT_FTN4;
    run.names_files = list[1] != 0;
    declare_files(run.is_ftn4 && !run.names_files ? standard_files : list + 1);
    if (keyword_value(NAME("PL")) != 0) {
        set_print_limit(keyword_value(NAME("PL")));
    }
    request(NAME("CPM"), CPM_ERROR_EXIT << 6, error_exit);
}

static int milliseconds(word time) {
    return (int)(time >> 12 & 077777777) * 1000 + (int)(time & 07777);
}

static void add_text(Message *message, word argument) {
    enum { LONGEST = 70 };
    char codes[LONGEST];
    String text = string_in(argument);
    text.length = text.length < LONGEST ? text.length : LONGEST;
    string_to_codes(text, codes);
    compose(message, TEXT(" &"), codes, text.length);
}

/* A terminal is shown the first message only if it has text of the program's own. */
static _Noreturn void end_run(const word *verb, word name, word text) {
    Message message = {0};
    finish_files();
    compose(&message, verb, name);
    if (text != 0) {
        add_text(&message, text);
    }
    if (text != 0 || !at_terminal()) {
        send_to_dayfile(&message);
    }
    int used = milliseconds(time_word(TIM_CPU)) - milliseconds(started_at);
    message.length = 0;
    compose(&message, used < 1000 ? TEXT("      ") : TEXT("     #"), used / 1000);
    compose(&message, TEXT(".### CP SECONDS EXECUTION TIME."), used / 100 % 10, used / 10 % 10,
            used % 10);
    send_to_dayfile(&message);
    for (;;) {
        request(NAME("END"), 0, NULL);
    }
}

ENTRY(void, stop_statement, "STOP.", (const word *list)) {
    end_run(TEXT("     STOP"), 0, list[0]);
}

ENTRY(void, end_statement, "END.", (void)) {
    end_run(TEXT("     END %"), caller_name(), 0);
}

ENTRY(void, exit_routine, "EXIT", (void)) {
    end_run(TEXT("     EXIT"), 0, 0);
}

ENTRY(void, abort_routine, "ABORT", (void)) {
    fatal(TEXT("THE PROGRAM CALLED ABORT."));
}

/* No operator need answer a batch job. At a terminal, any line goes on. */
ENTRY(void, pause_statement, "PAUSE.", (const word *list)) {
    Message message = {0};
    compose(&message, TEXT("     PAUSE"));
    if (list[0] != 0) {
        add_text(&message, list[0]);
    }
    send_to_dayfile(&message);
    Stream *input = at_terminal() ? &use_unit(find_unit(NAME("INPUT"), true))->stream : NULL;
    if (input && input->terminal) {
        stream_ready(input);
        stream_pass_mark(input);
    }
}

ENTRY(void, bounds_fault, "BOUNDS.", (word subscript, word unused, word name)) {
    (void)unused;
    fatal(TEXT("SUBSCRIPT # IS OUT OF BOUNDS FOR %."), subscript, name & NAME_BITS);
}

ENTRY(void, other_fault, "FAULT.", (int fault, word unused, word value)) {
    (void)unused;
    switch (fault) {
    case FAULT_COMPUTED_GO_TO:
        fatal(TEXT("COMPUTED GO TO HAS NO LABEL NUMBER #."), value);
    case FAULT_ASSIGNED_GO_TO:
        fatal(TEXT("NO LABEL WAS ASSIGNED TO THE VARIABLE."));
    case FAULT_ZERO_STEP:
        fatal(TEXT("THE STEP OF A DO LOOP IS ZERO."));
    default:
        fatal(TEXT("INTEGER DIVISION BY ZERO."));
    }
}

static const word *mode_error_text(int mode) {
    if (mode & MODE_ADDRESS) {
        return TEXT(" FTN - ADDRESS OUT OF RANGE. CHECK SUBSCRIPTS AND ARGUMENTS.");
    }
    if (mode & MODE_INFINITE) {
        return TEXT(" FTN - INFINITE OPERAND, FROM A DIVISION BY ZERO OR AN OVERFLOW.");
    }
    return TEXT(" FTN - INDEFINITE OPERAND, AS FROM ZERO DIVIDED BY ZERO.");
}

/* Entered from FT.ERR, with the library's latest entry before this one. */
ENTRY(void, report_stop, "FT.STOP", (word earlier_entry)) {
    word status = *memory_at(0);
    int error = (int)(status >> 12 & 07777), address = (int)(status >> 30 & VALUE_BITS);
    latest_entry = address_in(earlier_entry);
    if (error == ERROR_ARITHMETIC) {
        report(DAYFILE_TOO, mode_error_text((int)(status >> 48 & 7)));
        address--; /* P has moved on by the time that the CPU stops */
    } else {
        report(DAYFILE_TOO, error == ERROR_TIME_LIMIT
                                ? TEXT(" FTN - TIME LIMIT.")
                                : TEXT(" FTN - THE SYSTEM STOPPED THE PROGRAM."));
    }
    trace_from(address > 0 ? address : 0);
    abort_run();
}
