/* GET and WRITE: lines from and to other files. */
#include "nos-support/programs/fedit/procedures.h"
#include "nos-support/programs/fedit/reader.h"
#include "nos-support/programs/fedit/verbs.h"

/* What GET is to copy. */
typedef struct Selection {
    int first_record, last_record;
    Domain domain; /* keys and columns */
    bool by_keys;
    bool keeps_keys;
} Selection;

static bool is_secondary(word name) {
    return name != principal.file->name || fail("%N IS THE PRINCIPAL FILE.", name);
}

static bool take_key(int *key) {
    skip_delimiters();
    if (peek(0) != 'K' || !is_digit(peek(1))) {
        return false;
    }
    scan_character('K');
    *key = scan_integer();
    return end_operand();
}

static void take_selection(Selection *selection) {
    Domain *domain = &selection->domain;
    *selection = (Selection){.first_record = 1, .last_record = HIGHEST_KEY};
    domain->last = HIGHEST_KEY;
    if (take_lettered('R', HIGHEST_KEY, &selection->first_record)) {
        take_lettered('R', HIGHEST_KEY, &selection->last_record);
    } else if (take_key(&domain->first)) {
        selection->by_keys = true;
        take_key(&domain->last);
    }
    if (selection->first_record > selection->last_record || domain->first > domain->last) {
        fail("THE FIRST LINE ADDRESS EXCEEDS THE SECOND.");
    }
    take_columns(domain);
    selection->keeps_keys = take_keyword(NAME("KEY"));
}

/* Moves the first eight characters of old_line to its key. */
static bool split_key(int record) {
    old_line.key = 0;
    for (int i = 0; i < KEY_DIGITS; i++) {
        if (i >= old_line.length || !is_digit(old_line.text[i])) {
            return fail("LINE %d OF THE FILE DOES NOT START WITH 8 DIGITS.", record);
        }
        old_line.key = old_line.key * 10 + (old_line.text[i] - '0');
    }
    int length = old_line.length;
    old_line.length = 0;
    add_text(&old_line, old_line.text + KEY_DIGITS, length - KEY_DIGITS);
    return true;
}

/* Makes new_line of what is wanted from old_line, which is that record of the file. */
static bool select_line(const Selection *selection, int record) {
    const Domain *domain = &selection->domain;
    bool is_text = old_line.key == NO_KEY;
    bool is_cut = old_line.length == LINE_ROOM;
    if (record < selection->first_record ||
        (is_text && (selection->by_keys || selection->keeps_keys) && !split_key(record)) ||
        (selection->by_keys && (old_line.key < domain->first || old_line.key > domain->last))) {
        return false;
    }
    if (is_text) {
        add_blanks(&old_line, 1); /* a blank line is not null, so it is not dropped */
    }
    if (is_cut && domain->from > 1 && (domain->to == 0 || domain->to > LONGEST_LINE)) {
        return fail("LINE %d OF THE FILE IS TOO LONG FOR THOSE COLUMNS.", record);
    }
    int begin = field_begin(domain);
    if (old_line.length <= begin) {
        return false;
    }
    new_line.length = 0;
    add_text(&new_line, old_line.text + begin, field_end(domain) - begin);
    return true;
}

void get_verb(void) {
    Selection selection;
    Gap gap;
    int key = NO_KEY;
    int increment = 0;
    word name = take_file_name();
    take_selection(&selection);
    if (!selection.keeps_keys) {
        take_address(&key);
        increment = take_increment();
    }
    if (!begin_work(NULL) || !is_secondary(name) ||
        !(selection.keeps_keys || open_gap(&gap, key, increment)) || !reader_open(name)) {
        return;
    }
    for (int record = 1; record <= selection.last_record && reader_next(&old_line); record++) {
        if (!select_line(&selection, record)) {
            continue;
        }
        if (selection.keeps_keys) {
            save_line(old_line.key);
        } else {
            fill_gap(&gap);
        }
    }
    reader_close();
    review_total("CREATED");
}

static int kind_of(word name) {
    static Volume volume;
    int kind = volume_open(&volume, name);
    if (kind == VOLUME_EDITOR) {
        volume_close(&volume);
    }
    return kind;
}

static bool may_write(word name, bool extend, bool erase) {
    int flags = file_flags(name);
    if (!is_secondary(name) || !is_usable_file(name)) {
        return false;
    }
    if (name == procedure_file()) {
        return fail("%N IS THE PROCEDURE FILE.", name);
    }
    if (flags & FILE_LOCKED) {
        return fail("FILE %N IS READ-ONLY.", name);
    }
    if (extend && flags == 0) {
        return fail("FILE %N DOES NOT EXIST.", name);
    }
    return erase || kind_of(name) != VOLUME_EDITOR ||
           fail("%N IS AN EDITOR FILE. ONLY WRITE WITH NEW REPLACES IT.", name);
}

/* Goes to the end of the file's last line, so that what is written continues its record. */
static void reopen_last_record(File *file) {
    word words[PRU_WORDS];
    word passed[PRU_WORDS];
    int count;
    int pru = last_text_pru(file, words, &count);
    if (pru <= 1) {
        file_rewind(file);
    } else {
        read_prus(file, pru - 1, passed, 1);
    }
    write_words(file, words, count);
}

static bool has_code(int character) {
    if (options.code == CODE_6_12) {
        return (character & 0377) < 0200;
    }
    character = upper_case(character);
    return character >= ' ' && character <= '_';
}

static bool is_all_display_code(const Line *line) {
    word bits = 0;
    const char *end = line->text + line->length;
    for (const char *at = line->text; at < end; at++) {
        bits |= (word)(*at + (0100 - ' ')) ^ 0100;
    }
    return bits < 0100;
}

/* Returns false if a character had to be written as a blank. */
static bool write_text_line(File *file, Line *line) {
    static word packed[2 * LINE_ROOM / 10 + 2];
    bool exact = true;
    line->text[line->length] = 0;
    if (same_string(line->text, RECORD_MARK_LINE)) {
        write_eor(file);
        return true;
    }
    if (same_string(line->text, FILE_MARK_LINE)) {
        write_eof(file);
        return true;
    }
    bool plain = is_all_display_code(line);
    for (int i = 0; !plain && i < line->length; i++) {
        if (!has_code(line->text[i])) {
            line->text[i] = ' ';
            exact = false;
        }
    }
    int length = pack_text(packed, line->text, line->length, options.code);
    for (int i = 0; i * 10 + 10 <= length; i++) {
        if ((packed[i] & 07777) == 0) {
            packed[i] |= DISPLAY_BLANK; /* two colons here would end the line */
            exact = false;
        }
    }
    write_words(file, packed, end_line(packed, length));
    return exact;
}

void write_verb(void) {
    Domain domain;
    word name = take_file_name();
    take_domain(&domain);
    bool keyed = take_keyword(NAME("KEY"));
    bool extend = take_keyword(NAME("OLD"));
    bool erase = !extend && take_keyword(NAME("NEW"));
    if (!begin_work(&domain) || !may_write(name, extend, erase)) {
        return;
    }
    File *file = file_open(name, LARGE_BUFFER);
    if (extend) {
        reopen_last_record(file);
    } else {
        file_control(name, CIO_EVICT);
    }
    int last_written = current;
    int first_inexact = NO_KEY;
    while (next_line(&domain)) {
        const char *field = old_line.text + field_begin(&domain);
        int length = field_end(&domain) - field_begin(&domain);
        Line *line = &old_line;
        count_line(old_line.key, field, length);
        if (keyed || domain.from != 0) {
            line = &new_line;
            line->length = keyed ? format_text(line->text, LONGEST_LINE, "%08d", old_line.key) : 0;
            add_text(line, field, length);
        }
        if (!write_text_line(file, line) && first_inexact == NO_KEY) {
            first_inexact = old_line.key;
        }
        last_written = old_line.key;
    }
    current = last_written;
    file_rewind(file);
    file_close(file);
    review_total("AFFECTED");
    if (first_inexact != NO_KEY) {
        fail("BLANKS WERE WRITTEN FOR WHAT %N CANNOT HOLD, FIRST IN LINE %s", name,
             key_text(first_inexact));
    }
}
