/* Reads a statement's argument list, hands its items to the right mover, and ends it. */
#include "nos-support/programs/ftnlib/io/statement.h"
#include "nos-support/programs/ftnlib/files/report.h"

/* These are not from the heap, which an overlay that has this module would drain at each load. */
static char first_record[FIRST_ROOM], first_value[FIRST_ROOM];

Statement io = {.record = {first_record, FIRST_ROOM}, .free_form.value = {first_value, FIRST_ROOM}};
word *bad_data_count;
int bad_data_limit;

static small tag_of(word argument) {
    return (small)(argument >> ARG_TAG_SHIFT);
}

static word value_of(word argument) {
    bool is_immediate = (argument >> ARG_FLAGS_SHIFT & ARG_IMMEDIATE) != 0;
    return is_immediate ? argument & 077777777 : *address_in(argument);
}

int integer_given(small tag) {
    return is_given(tag) ? as_integer(value_of(io.specifiers[tag])) : 0;
}

/* Exchanges the statement with its spare, so that each keeps buffers of its own. */
static void swap_statements(Statement *other) {
    word *a = (word *)&io, *b = (word *)other;
    for (small i = 0; i < (small)(sizeof io / sizeof *a); i++) {
        word held = a[i];
        a[i] = b[i];
        b[i] = held;
    }
}

static void suspend_statement(void) {
    if (!io.spare) {
        io.spare = need_memory(sizeof io);
    }
    Statement *outer = io.spare;
    swap_statements(outer);
    io.outer = outer;
}

int end_statement_with(int status) {
    if (is_given(IO_IOSTAT)) {
        *address_in(io.specifiers[IO_IOSTAT]) = (word)status;
    }
    io.under_way = false;
    io.status = status;
    if (rarely(io.outer)) {
        swap_statements(io.outer);
    }
    return status;
}

const word *begin_statement(const word *list) {
    if (rarely(io.under_way)) {
        suspend_statement();
    }
    word given = 0;
    io.pending_count = 1;
    for (;; list++) {
        small tag = tag_of(*list);
        if (tag == IO_COUNT && tag_of(list[1]) == IO_INTERNAL) {
            io.internal_records = as_integer(value_of(*list));
        } else if (tag <= IO_MORE) {
            break;
        }
        io.specifiers[tag] = *list;
        given |= rotate_left(1, tag);
    }
    io.given = given;
    io.dataset = NULL;
    io.record.length = io.position = 0;
    return list;
}

Unit *designated_unit(word designator) {
    static word latest;
    static Unit *latest_unit;
    if (designator != latest || !latest_unit) {
        word name = unit_name(designator);
        if (name == 0) {
            io_error(BAD_UNIT, TEXT("UNIT # IS NOT FROM 0 TO 999, NOR A FILE NAME."), designator);
        }
        latest = designator;
        latest_unit = find_unit(name, true);
    }
    return latest_unit;
}

Dataset *designated_dataset(word designator, bool writing) {
    Dataset *dataset = use_unit(designated_unit(designator));
    if (rarely(dataset->on_terminal)) {
        return use_unit(find_unit(writing ? NAME("OUTPUT") : NAME("INPUT"), true));
    }
    return dataset;
}

static word designator_given(void) {
    if (is_given(IO_UNIT)) {
        return value_of(io.specifiers[IO_UNIT]);
    }
    if (integer_given(IO_OPTIONS) & OPTION_PUNCH) {
        return NAME("PUNCH");
    }
    return io.writing ? NAME("OUTPUT") : NAME("INPUT");
}

static void check_direct_access(Dataset *dataset, int records) {
    if (!dataset->direct || !is_given(IO_REC)) {
        io_error(WRONG_ACCESS, dataset->direct
                                   ? TEXT("A DIRECT ACCESS FILE NEEDS REC=.")
                                   : TEXT("REC= NEEDS A FILE OPENED FOR DIRECT ACCESS."));
    }
    if (dataset->form != records) {
        io_error(WRONG_ACCESS, TEXT("THE FILE WAS OPENED WITH THE OTHER FORM."));
    }
    int record = integer_given(IO_REC);
    if (record < 1 || record >= 1 << 24) {
        io_error(NO_SUCH_RECORD, TEXT("THERE CAN BE NO RECORD #."), record);
    }
    dataset->next_record = record;
}

static void prepare_dataset(Dataset *dataset, int records) {
    if (rarely(dataset->direct || is_given(IO_REC))) {
        check_direct_access(dataset, records);
    }
    if (rarely(dataset->rewind_to_read) && !io.writing) {
        stream_control(&dataset->stream, CIO_REWIND, 0);
    }
    if (rarely(dataset->met_end) && !io.writing && run.is_ftn4 && !is_given(IO_IOSTAT) &&
        !(integer_given(IO_OPTIONS) & OPTION_END)) {
        fatal(TEXT("READ PAST THE END OF FILE %."), dataset->stream.name);
    }
    dataset->rewind_to_read = dataset->met_end = dataset->beyond_edge = false;
    dataset->records = records;
}

const word *begin_transfer(const word *list, bool writing, int records) {
    list = begin_statement(list);
    io.writing = writing;
    if (is_given(IO_INTERNAL)) {
        io.internal = string_in(io.specifiers[IO_INTERNAL]);
        io.internal_records = is_given(IO_COUNT) ? io.internal_records : 1;
    } else if (is_given(IO_STORAGE)) {
        io.internal = (String){address_in(io.specifiers[IO_STORAGE]), 0, integer_given(IO_RECL)};
        io.internal_records = 0377777;
        if (io.internal.length < 1 || io.internal.length > 0377777) {
            io_error(BAD_SPECIFIER, TEXT("ENCODE OR DECODE OF # CHARACTERS."), io.internal.length);
        }
    } else {
        io.dataset = designated_dataset(designator_given(), writing);
        prepare_dataset(io.dataset, records);
    }
    return list;
}

Item item_in(word argument) {
    return (Item){tag_of(argument), string_in(argument)};
}

void next_element(Item *item) {
    if (item->type == IO_CHARACTER) {
        advance_string(&item->place, item->place.length);
    } else {
        item->place.at += words_in_element(item);
    }
}

int move_items(const word *items) {
    for (small tag; (tag = tag_of(*items)) != 0; items++) {
        if (tag == IO_MORE) {
            io.under_way = true;
            return 0;
        }
        if (tag == IO_COUNT) {
            io.pending_count = as_integer(value_of(*items));
        } else {
            Item item = {tag, string_in(*items)};
            io.move(&item, io.pending_count);
            io.pending_count = 1;
        }
    }
    io.finish();
    return end_statement_with(0);
}

ENTRY(int, more_items, "IOMORE.", (const word *list)) {
    return io.under_way ? move_items(list) : io.status;
}

static void describe_place(void) {
    if (io.dataset) {
        report(DAYFILE_TOO, TEXT(" THE FILE IS %."), io.dataset->stream.name);
    }
    if (io.record.length > 0) {
        report(OUTPUT_ONLY, TEXT(" THE RECORD IS &"), io.record.at, io.record.length);
    }
}

void io_error(int status, const word *format, ...) {
    if (is_given(IO_IOSTAT) || integer_given(IO_OPTIONS) & OPTION_ERR) {
        leave_entry(latest_entry, end_statement_with(status));
    }
    va_list values;
    va_start(values, format);
    report_error(format, values);
    va_end(values);
    describe_place();
    trace_callers();
    if (status == BAD_DATA && bad_data_count && (int)++*bad_data_count <= bad_data_limit) {
        leave_entry(latest_entry, end_statement_with(status));
    }
    abort_run();
}

void io_end_of_file(void) {
    bool expected = is_given(IO_IOSTAT) || integer_given(IO_OPTIONS) & OPTION_END;
    if (!io.dataset && !expected) {
        fatal(TEXT("READ PAST THE END OF AN INTERNAL FILE."));
    }
    if (!expected && !run.is_ftn4) {
        fatal(TEXT("END OF FILE ON %, AND THE READ HAS NO END=."), io.dataset->stream.name);
    }
    if (io.dataset) {
        io.dataset->met_end = true;
    }
    leave_entry(latest_entry, end_statement_with(END_OF_FILE));
}

void need_data(void) {
    Stream *stream = &io.dataset->stream;
    while (stream_ready(stream) == 0) {
        int mark = stream_pass_mark(stream);
        if (mark != RECORD_MARK || stream->name == NAME("INPUT")) {
            io.dataset->beyond_edge = mark == EDGE;
            io_end_of_file();
        }
    }
}
