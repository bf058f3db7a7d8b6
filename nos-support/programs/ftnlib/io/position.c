/* REWIND, BACKSPACE and ENDFILE. */
#include "nos-support/programs/ftnlib/io/control_word.h"
#include "nos-support/programs/ftnlib/io/statement.h"

static Dataset *begin_positioning(const word *list) {
    begin_statement(list);
    Dataset *dataset = io.dataset = use_unit(designated_unit((word)integer_given(IO_UNIT)));
    if (dataset->direct) {
        io_error(WRONG_ACCESS, TEXT("A DIRECT ACCESS FILE HAS NO POSITION TO CHANGE."));
    }
    dataset->met_end = dataset->rewind_to_read = false;
    return dataset;
}

/* An end of record counts as an end of file only on INPUT. Returns NO_MARK after passing a word. */
static int step_back(Stream *stream) {
    int mark;
    do {
        mark = stream_back(stream);
    } while (mark == RECORD_MARK && stream->name != NAME("INPUT"));
    return mark;
}

static void back_to_mark(Stream *stream) {
    int mark;
    do {
        stream->next = stream->buffer;
        mark = stream_back(stream);
    } while (mark == NO_MARK);
    if (mark != EDGE) {
        stream_pass_mark(stream);
    }
}

static void back_over_line(Stream *stream) {
    if (step_back(stream) != NO_MARK) {
        return;
    }
    int mark;
    do {
        mark = stream_back(stream);
    } while (mark == NO_MARK && (*stream->next & 07777) != 0);
    if (mark == NO_MARK) {
        stream->next++;
    } else if (mark != EDGE) {
        stream_pass_mark(stream);
    }
}

/* The length of the last piece is unknown if the program has not passed it, so the search is for a
 * control word that says how far back it lies. */
static void back_over_pieces(Dataset *dataset) {
    Stream *stream = &dataset->stream;
    for (int words = 0; step_back(stream) == NO_MARK;) {
        word control = *stream->next;
        words++;
        if (words < dataset->last_piece || !is_control_word(control) ||
            words_in_piece(control) != words - 1) {
            continue;
        }
        dataset->last_piece = piece_before(control);
        if (place_of_piece(control) <= FIRST_PIECE) {
            return;
        }
        words = 0;
    }
}

ENTRY(int, backspace_statement, "BACKSP.", (const word *list)) {
    Dataset *dataset = begin_positioning(list);
    Stream *stream = &dataset->stream;
    if (dataset->beyond_edge || stream->terminal) {
        dataset->beyond_edge = false;
    } else if (dataset->records == BUFFERED_RECORDS) {
        if (stream_back(stream) == RECORD_MARK) {
            back_to_mark(stream);
        }
    } else if (dataset->records == BINARY_RECORDS ||
               (dataset->records == ANY_RECORDS && dataset->form == BINARY_RECORDS)) {
        back_over_pieces(dataset);
    } else {
        back_over_line(stream);
    }
    return end_statement_with(0);
}

/* INPUT goes back only to the start of its record, not to the job's statements. What has been
 * printed stays printed. */
ENTRY(int, rewind_statement, "REWIND.", (const word *list)) {
    Dataset *dataset = begin_positioning(list);
    Stream *stream = &dataset->stream;
    if (stream->name == NAME("INPUT") && !stream->terminal) {
        if (dataset->records != ANY_RECORDS && stream->next == stream->buffer) {
            stream_back(stream);
        }
        back_to_mark(stream);
    } else if (stream->name != NAME("OUTPUT")) {
        stream_control(stream, CIO_REWIND, 0);
    }
    dataset->beyond_edge = false;
    dataset->last_piece = 0;
    return end_statement_with(0);
}

ENTRY(int, endfile_statement, "ENDFIL.", (const word *list)) {
    Dataset *dataset = begin_positioning(list);
    if (!dataset->stream.terminal && dataset->stream.name != NAME("OUTPUT")) {
        stream_end_file(&dataset->stream);
    }
    dataset->beyond_edge = false;
    return end_statement_with(0);
}
