/* OPEN, CLOSE and INQUIRE. A file's name is that of a local file. */
#include "nos-support/programs/ftnlib/files/pages.h"
#include "nos-support/programs/ftnlib/io/statement.h"

enum { LONGEST_DIRECT = 1 << 20 };

static word text_given(small tag) {
    if (!is_given(tag)) {
        return 0;
    }
    word argument = io.specifiers[tag];
    if (string_in(argument).length == 0) { /* Hollerith */
        argument |= (word)10 << ARG_LENGTH_SHIFT;
    }
    return name_in_string(argument);
}

/* Which of the names, counting from 1, or 0 if the specifier is absent. The first name is the
 * specifier's own, and a zero ends them. */
static int choice_given(small tag, const word *names) {
    word text = text_given(tag);
    if (!is_given(tag)) {
        return 0;
    }
    for (int i = 1; names[i] != 0; i++) {
        if (names[i] == text) {
            return i;
        }
    }
    io_error(BAD_SPECIFIER, TEXT("%= CANNOT BE *%*."), names[0], text);
}

enum { OLD = 1, NEW, SCRATCH };
enum { SEQUENTIAL = 1, DIRECT };
enum { BLANK_NULL = 1, BLANK_ZERO };
enum { KEEP = 1, DELETE };

static const word statuses[] = {NAME("STATUS"),  NAME("OLD"),     NAME("NEW"),
                                NAME("SCRATCH"), NAME("UNKNOWN"), 0};
static const word accesses[] = {NAME("ACCESS"), NAME("SEQUENTIAL"), NAME("DIRECT"), 0};
static const word forms[] = {NAME("FORM"), NAME("FORMATTED"), NAME("UNFORMATTE"), 0};
static const word blanks[] = {NAME("BLANK"), NAME("NULL"), NAME("ZERO"), 0};
static const word dispositions[] = {NAME("STATUS"), NAME("KEEP"), NAME("DELETE"), 0};
_Static_assert(CODED_RECORDS == 1 && BINARY_RECORDS == 2, "these are the places in forms[]");

static bool is_standard(word file) {
    return file == NAME("INPUT") || file == NAME("OUTPUT") || file == NAME("PUNCH");
}

static bool exists(word file) {
    return is_file_name(file) && (is_standard(file) || local_file_flags(file) != 0);
}

/* The PROGRAM statement's names, and so those on LGO, apply to FILE= too. */
static word file_named(word name) {
    const Unit *declared = find_unit(name, false);
    return declared ? declared->usual_file : name;
}

static word file_to_open(const Unit *unit, int status) {
    if (status == SCRATCH) {
        return NAME("ZZZZ") |
               (unit_name((word)(unit->number >= 0 ? unit->number : 0)) ^ NAME("TAPE"));
    }
    if (!is_given(IO_FILE)) {
        return unit->dataset ? unit->dataset->stream.name : unit->usual_file;
    }
    word name = text_given(IO_FILE);
    if (!is_file_name(name)) {
        io_error(BAD_SPECIFIER, TEXT("FILE= NEEDS 1 TO 7 LETTERS AND DIGITS, NOT *%*."), name);
    }
    return file_named(name);
}

static void connect(Unit *unit, word file, int status) {
    const Dataset *known = find_dataset(file, false);
    if (status == OLD && !exists(file)) {
        io_error(FILE_MISSING, TEXT("THERE IS NO LOCAL FILE % TO OPEN AS OLD."), file);
    }
    if (status == NEW && !is_standard(file) && exists(file)) {
        io_error(FILE_PRESENT, TEXT("LOCAL FILE % EXISTS, SO IT CANNOT BE NEW."), file);
    }
    if (known && known != unit->dataset && known->form != ANY_RECORDS && !is_standard(file)) {
        io_error(FILE_IN_USE, TEXT("FILE % IS OPEN ON ANOTHER UNIT."), file);
    }
    if (unit->dataset && unit->dataset != known) {
        disconnect(unit, unit->dataset->scratch);
    }
    unit->dataset = find_dataset(file, true);
    use_unit(unit)->scratch = status == SCRATCH;
    unit->dataset->rewind_to_read = !is_standard(file) && local_file_flags(file) & FILE_AT_EOI &&
                                    unit->dataset->records == ANY_RECORDS;
}

ENTRY(int, open_statement, "OPEN.", (const word *list)) {
    begin_statement(list);
    Unit *unit = designated_unit((word)integer_given(IO_UNIT));
    int status = choice_given(IO_STATUS, statuses), form = choice_given(IO_FORM, forms);
    int blank = choice_given(IO_BLANK, blanks), length = integer_given(IO_RECL);
    bool direct = choice_given(IO_ACCESS, accesses) == DIRECT;
    word file = file_to_open(unit, status);
    if (direct && (length < 1 || length > LONGEST_DIRECT || is_standard(file))) {
        io_error(BAD_SPECIFIER, TEXT("DIRECT ACCESS NEEDS A DISK FILE AND A POSITIVE RECL=."));
    }
    Dataset *dataset = unit->dataset;
    bool is_open = dataset && dataset->stream.name == file && dataset->form != ANY_RECORDS;
    if (!is_open) {
        connect(unit, file, status);
        dataset = unit->dataset;
        dataset->form = direct ? BINARY_RECORDS : CODED_RECORDS;
        dataset->form = form != 0 ? form : dataset->form;
        dataset->record_length = length;
        dataset->next_record = 1;
        dataset->direct = direct;
        if (direct) {
            dataset->rewind_to_read = false;
            pages_start(&dataset->stream);
        }
    }
    if (!is_open || blank != 0) {
        dataset->blanks_chosen = true;
        dataset->blanks_are_zero = blank == BLANK_ZERO;
    }
    return end_statement_with(0);
}

ENTRY(int, close_statement, "CLOSE.", (const word *list)) {
    begin_statement(list);
    Unit *unit = designated_unit((word)integer_given(IO_UNIT));
    int status = choice_given(IO_STATUS, dispositions);
    if (unit->dataset) {
        if (status == DELETE) {
            use_unit(unit);
        }
        disconnect(unit, status == DELETE || unit->dataset->scratch);
    }
    return end_statement_with(0);
}

static void answer(small tag, word value) {
    if (is_given(tag)) {
        *address_in(io.specifiers[tag]) = value;
    }
}

static void answer_logical(small tag, bool value) {
    answer(tag, value ? (word)LOGICAL_TRUE : 0);
}

static void answer_text(small tag, word text) {
    if (is_given(tag)) {
        set_string(io.specifiers[tag], text, text == forms[BINARY_RECORDS] ? NAME("D") : 0);
    }
}

static void answer_whether(small tag, bool is_known, bool value) {
    word known = value ? NAME("YES") : NAME("NO");
    answer_text(tag, is_known ? known : NAME("UNKNOWN"));
}

static void describe_connection(const Dataset *dataset) {
    int form = dataset->form != ANY_RECORDS ? dataset->form : dataset->records;
    form = form == BINARY_RECORDS || form == BUFFERED_RECORDS ? BINARY_RECORDS : CODED_RECORDS;
    answer_text(IO_ACCESS, accesses[dataset->direct ? DIRECT : SEQUENTIAL]);
    answer_text(IO_FORM, forms[form]);
    answer_whether(IO_SEQUENTIAL, true, !dataset->direct);
    answer_whether(IO_DIRECT, true, dataset->direct);
    answer_whether(IO_FORMATTED, true, form == CODED_RECORDS);
    answer_whether(IO_UNFORMATTED, true, form == BINARY_RECORDS);
    if (form == CODED_RECORDS) {
        answer_text(IO_BLANK, blanks[dataset->blanks_are_zero ? BLANK_ZERO : BLANK_NULL]);
    }
    if (dataset->direct) {
        answer(IO_RECL, (word)dataset->record_length);
        answer(IO_NEXTREC, (word)dataset->next_record);
    }
}

ENTRY(int, inquire_statement, "INQUIR.", (const word *list)) {
    begin_statement(list);
    const Unit *unit;
    word file = 0;
    if (is_given(IO_FILE)) {
        file = file_named(text_given(IO_FILE));
        unit = unit_of(find_dataset(file, false));
        answer_logical(IO_EXIST, exists(file));
    } else {
        word name = unit_name((word)integer_given(IO_UNIT));
        unit = name != 0 ? find_unit(name, false) : NULL;
        answer_logical(IO_EXIST, name != 0);
    }
    const Dataset *dataset = unit ? unit->dataset : NULL;
    if (dataset) {
        file = dataset->scratch ? 0 : dataset->stream.name;
        answer(IO_NUMBER, (word)unit->number);
        describe_connection(dataset);
    } else {
        for (small tag = IO_SEQUENTIAL; tag <= IO_UNFORMATTED; tag++) {
            answer_whether(tag, false, false);
        }
    }
    answer_logical(IO_OPENED, dataset != NULL);
    answer_logical(IO_NAMED, file != 0);
    if (file != 0) {
        answer_text(IO_NAME, file);
    }
    return end_statement_with(0);
}
