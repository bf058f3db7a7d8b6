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

static bool is_empty(word file) {
    int flags = local_file_flags(file);
    return (flags & FILE_AT_BOI) != 0 && (flags & FILE_AT_EOI) != 0;
}

/* The first seven letters and digits of FILE=. *checksum is 0 if it has nothing else but blanks. */
static word short_name(word *checksum) {
    String text = string_in(io.specifiers[IO_FILE]);
    word name = 0, sum = 1;
    small shift = 54, count = 0;
    for (text.length = text.length > 0 ? text.length : 7; text.length > 0;) {
        word characters = take_word(&text);
        for (small i = 0; i < 10; i++) {
            small code = code_at(&characters, i);
            if (shift >= 18 && (is_letter_code(code) || is_digit_code(code))) {
                name |= (word)code << shift;
                shift -= 6;
            }
            if (code != BLANK && code != 0) {
                sum = rotate_left(sum, 7) ^ (word)code;
                count++;
            }
        }
    }
    *checksum = count == name_length(name) ? 0 : sum;
    return name;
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
    word checksum, name = short_name(&checksum);
    if (name == 0) {
        io_error(BAD_SPECIFIER, TEXT("FILE= HAS NO LETTERS OR DIGITS."));
    }
    name = file_named(name);
    Dataset *dataset = find_dataset(name, true);
    if (dataset->named && dataset->long_name != checksum) {
        io_error(BAD_SPECIFIER, TEXT("TWO NAMES IN FILE= BOTH SHORTEN TO %."), name);
    }
    dataset->named = true;
    dataset->long_name = checksum;
    return name;
}

static void connect(Unit *unit, word file, int status) {
    const Dataset *known = find_dataset(file, false);
    if (status == OLD && !exists(file)) {
        io_error(FILE_MISSING, TEXT("THERE IS NO LOCAL FILE % TO OPEN AS OLD."), file);
    }
    if (status == NEW && !is_standard(file) && exists(file) && !is_empty(file)) {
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
        word checksum;
        file = file_named(short_name(&checksum));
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
