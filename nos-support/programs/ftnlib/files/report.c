/* A traceback follows the return jumps in entry words. A program that has failed may have
 * overwritten any of them, so each address is checked before it is used. */
#include "nos-support/programs/ftnlib/files/report.h"
#include "nos-support/programs/ftnlib/files/units.h"

enum { DEEPEST_TRACE = 40, STEPS_IN_WORD = 5, RETURN_JUMP = 0400, PASSES = 04600046000 };

void print_message(Message *message) {
    Stream *stream = &output_dataset()->stream;
    stream_write(stream, message->text, end_line(message->text, message->length));
    if (stream->terminal) {
        stream_flush(stream);
    }
}

/* A terminal shows dayfile messages, so it needs no second copy. */
static void publish(Message *message, Audience audience) {
    if (audience == DAYFILE_TOO) {
        send_to_dayfile(message);
    }
    if (audience == OUTPUT_ONLY || !output_dataset()->stream.terminal) {
        print_message(message);
    }
}

void report(Audience audience, const word *format, ...) {
    Message message = {0};
    va_list values;
    va_start(values, format);
    compose_list(&message, format, values);
    va_end(values);
    publish(&message, audience);
}

void report_error(const word *format, va_list values) {
    Message message = {0};
    compose(&message, TEXT(" FTN - "));
    compose_list(&message, format, values);
    publish(&message, DAYFILE_TOO);
}

/* The mark is kept complemented, or the search would find this routine's own copy. */
static bool is_header(const word *header) {
    static const volatile word unmark = ROUTINE_MARK ^ 077777777777777777777UL;
    return header[HEADER_MARK] == word_not(unmark);
}

static const word *header_for(int address) {
    for (const word *header = memory_at(address); header > memory_at(RA_LOAD_POINT); header--) {
        if (is_header(header)) {
            int words = (int)(header[HEADER_LINES] >> 36 & VALUE_BITS);
            if (memory_at(address) <= header + words) {
                return header;
            }
        }
    }
    return NULL;
}

/* 0 if the table does not say. */
static int line_at(const word *header, int address) {
    const word *table = address_in(header[HEADER_LINES]);
    int steps = STEPS_IN_WORD * (int)(header[HEADER_LINES] >> 18 & VALUE_BITS);
    if (table + steps / STEPS_IN_WORD >= memory_at(field_length())) {
        return 0;
    }
    int line = 0, words = (int)(memory_at(address) - header);
    for (int i = 0; i < steps && words >= 0; i++) {
        word step = rotate_left(table[i / STEPS_IN_WORD], 12 * (i % STEPS_IN_WORD + 1));
        line += (int)(step >> 6 & 077);
        words -= (int)(step & 077);
    }
    return line;
}

typedef struct Call {
    int address; /* of the RJ, or 0 if there was none */
    int line;
    word trace; /* the caller's trace word, or 0 */
} Call;

static Call call_of(const word *entry, int limit) {
    Call call = {0};
    int after = (int)(*entry >> 30 & VALUE_BITS);
    if (*entry >> 48 != RETURN_JUMP || after <= RA_LOAD_POINT || after >= limit) {
        return call;
    }
    call.address = after - 1;
    word jump = *memory_at(call.address);
    int trace = (int)(jump & VALUE_BITS);
    if ((jump & 07777777777) != PASSES && trace > RA_LOAD_POINT && trace < limit &&
        is_letter_code((small)(*memory_at(trace) >> 54))) {
        const word *header = memory_at(trace - HEADER_TRACE);
        call.trace = header[HEADER_TRACE];
        call.line = (int)(jump >> CALL_LINE_SHIFT & CALL_LINE_LIMIT);
        if (call.line == 0 && is_header(header)) {
            call.line = line_at(header, call.address);
        }
    }
    return call;
}

static void trace_calls(Call call, const word *format) {
    int limit = field_length();
    for (int depth = 0; call.address != 0 && depth < DEEPEST_TRACE; depth++) {
        if (call.trace == 0) {
            report(OUTPUT_ONLY, TEXT(" CALLED FROM ADDRESS @."), call.address);
            return;
        }
        if (depth == 0) {
            report(DAYFILE_TOO, format, call.trace & NAME_BITS, call.line);
        } else {
            report(OUTPUT_ONLY, TEXT(" CALLED FROM % AT LINE #."), call.trace & NAME_BITS,
                   call.line);
        }
        int entry = (int)(call.trace & VALUE_BITS);
        if (entry == 0 || entry >= limit) {
            return;
        }
        call = call_of(memory_at(entry), limit);
    }
}

void trace_callers(void) {
    trace_calls(call_of(latest_entry, field_length()), TEXT(" IN % AT LINE #."));
}

word caller_name(void) {
    return call_of(latest_entry, field_length()).trace & NAME_BITS;
}

void trace_from(int address) {
    int limit = field_length();
    const word *header = address < limit ? header_for(address) : NULL;
    if (header) {
        Call call = {address, line_at(header, address), header[HEADER_TRACE]};
        trace_calls(call, TEXT(" IN % NEAR LINE #."));
    } else {
        report(DAYFILE_TOO, TEXT(" AT ADDRESS @, WHICH IS NOT IN A FORTRAN ROUTINE."), address);
        trace_calls(call_of(latest_entry, limit), TEXT(" LAST LIBRARY CALL IN % AT LINE #."));
    }
}

void abort_run(void) {
    finish_files();
    for (;;) {
        request(NAME("ABT"), 0, NULL);
    }
}

void fatal(const word *format, ...) {
    va_list values;
    va_start(values, format);
    report_error(format, values);
    va_end(values);
    trace_callers();
    abort_run();
}
