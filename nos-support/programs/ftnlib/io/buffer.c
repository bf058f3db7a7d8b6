/* BUFFER IN and BUFFER OUT, which move one system record, and the routines that ask about a unit.
 * A transfer is complete when its statement ends. */
#include "nos-support/programs/ftnlib/io/statement.h"

/* Returns the number of words. */
static int begin_buffered(const word *list, bool writing) {
    begin_transfer(list, writing, BUFFERED_RECORDS);
    int words = (int)(address_in(io.specifiers[IO_LAST]) - address_in(io.specifiers[IO_FIRST])) + 1;
    if (words < 1) {
        io_error(BAD_SPECIFIER, TEXT("THE LAST WORD OF A BUFFER COMES BEFORE THE FIRST."));
    }
    return words;
}

ENTRY(int, buffer_in, "BUFIN.", (const word *list)) {
    int words = begin_buffered(list, false);
    Dataset *dataset = io.dataset;
    Stream *stream = &dataset->stream;
    dataset->words_read = stream_read(stream, address_in(io.specifiers[IO_FIRST]), words);
    while (!stream->terminal && stream_ready(stream) > 0) {
        stream->next = stream->end;
    }
    int mark = stream_pass_mark(stream);
    dataset->met_end = dataset->words_read == 0 && mark != RECORD_MARK;
    dataset->beyond_edge = dataset->met_end && mark == EDGE;
    return end_statement_with(0);
}

ENTRY(int, buffer_out, "BUFOUT.", (const word *list)) {
    int words = begin_buffered(list, true);
    stream_write(&io.dataset->stream, address_in(io.specifiers[IO_FIRST]), words);
    stream_flush(&io.dataset->stream);
    return end_statement_with(0);
}

static Dataset *dataset_in(const word *list) {
    if (!io.under_way) {
        io.given = 0;
    }
    return designated_dataset(*address_in(list[0]), false);
}

static bool take_end(const word *list) {
    Dataset *dataset = dataset_in(list);
    bool met_end = dataset->met_end;
    dataset->met_end = false;
    return met_end;
}

ENTRY(double, eof_function, "EOF", (const word *list)) {
    return take_end(list) ? 1.0 : 0.0;
}

ENTRY(double, unit_function, "UNIT", (const word *list)) {
    return take_end(list) ? 0.0 : -1.0;
}

/* The system ends the step at a parity error, so there is never one to report. */
ENTRY(int, iochec_function, "IOCHEC", (const word *list)) {
    dataset_in(list);
    return 0;
}

ENTRY(int, length_function, "LENGTH", (const word *list)) {
    return dataset_in(list)->words_read;
}

/* LENGTHX(unit, words, unused bits) */
ENTRY(void, lengthx_routine, "LENGTHX", (const word *list)) {
    *address_in(list[1]) = (word)dataset_in(list)->words_read;
    *address_in(list[2]) = 0;
}

static void connect_terminal(const word *list, bool connected) {
    dataset_in(list);
    use_unit(designated_unit(*address_in(list[0])))->on_terminal = connected && at_terminal();
}

ENTRY(void, connec_routine, "CONNEC", (const word *list)) {
    connect_terminal(list, true);
}

ENTRY(void, discon_routine, "DISCON", (const word *list)) {
    connect_terminal(list, false);
}

/* ERRSET(count, limit) */
ENTRY(void, errset_routine, "ERRSET", (const word *list)) {
    bad_data_count = address_in(list[0]);
    *bad_data_count = 0;
    bad_data_limit = integer_at(list[1]);
}

/* FTN5's form of the same keeps the count itself. */
static word bad_data_seen;

ENTRY(void, limerr_routine, "LIMERR", (const word *list)) {
    bad_data_seen = 0;
    bad_data_count = &bad_data_seen;
    bad_data_limit = integer_at(list[0]);
}

ENTRY(word, numerr_function, "NUMERR", (void)) {
    return bad_data_seen;
}
