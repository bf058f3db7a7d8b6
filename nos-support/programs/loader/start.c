#include "nos-support/programs/loader/start.h"

#include "nos-support/lib/machine.h"

NORETURN void transfer(const word *text, int origin, int text_end, int clear_end,
                       word length_and_start) __asm__("TRANSFER");

/* transfer's loop lies in the words below this. */
enum { LOWEST_ORIGIN = RA_LOAD_POINT + 7 };

typedef struct Program {
    const word *text;
    int origin;
    int words;
    int end;
    int field_length;
    int start;
} Program;

/* Never gives any up, because the loaded text is still in the heap. */
static int take_field_length(int wanted) {
    word status = 0;
    system_call(NAME("MEM"), 0, &status);
    if ((int)(status >> 30) < wanted) {
        status = (word)wanted << 30;
        system_call(NAME("MEM"), 0, &status);
    }
    return (int)(status >> 30);
}

static int read_record(const AbsoluteRecord *absolute, word **record) {
    File *file = file_open(absolute->file, NORMAL_BUFFER);
    file_seek(file, absolute->address);
    int length = read_whole_record(file, record);
    file_rewind(file);
    file_close(file);
    return length;
}

static void take_entries(Program *program, const word *entries, int count, word wanted) {
    program->start = wanted == 0 ? (int)(entries[0] & VALUE_BITS) : -1;
    for (int i = 0; i < count; i++) {
        word name = entries[i] & NAME_BITS;
        int address = (int)(entries[i] & VALUE_BITS);
        if (name == wanted) {
            program->start = address;
        } else if ((name == NAME("MFL=") || name == NAME("RFL=")) && address > program->end) {
            program->field_length = address;
        }
    }
}

static void read_absolute(Load *load, const AbsoluteRecord *absolute, Program *program) {
    word *record = NULL;
    int length = read_record(absolute, &record);
    int at = prefix_length(record, length);
    int type = at < length ? table_type(record[at]) : 0;
    int entries = type == LOADER_ABSOLUTE ? (int)(record[at] & VALUE_BITS) : 0;
    bool good = type == LOADER_OVERLAY || (entries > 0 && at + entries < length);
    load->file = absolute->file;
    load->module = 0;
    load_check(load, good ? LINK_DONE : LINK_BAD_TABLE);
    program->text = record + at + 1 + entries;
    program->origin = (int)(record[at] >> 18 & VALUE_BITS) + 1 + entries;
    program->words = length - at - 1 - entries;
    program->end = program->origin + program->words;
    program->field_length = program->end + 1;
    program->start = (int)(record[at] & VALUE_BITS);
    if (entries > 0) {
        take_entries(program, record + at + 1, entries, load->entry);
    }
    load->linker.culprit = load->entry;
    load_check(load, program->start >= 0 ? LINK_DONE : LINK_NO_START);
    if (program->origin < LOWEST_ORIGIN || program->origin > LINKER_ORIGIN + NAME_SET_LIMIT) {
        abort_step(" THE ORIGIN ON %N IS %oB, SO RUN IT BY ITS NAME ALONE.", absolute->file,
                   program->origin);
    }
}

/* Puts the words above the image's gap in their place, and clears all after them. To make way,
 * those below it go to the bottom of the heap, which is then lost. Gives the address after the gap.
 */
static int place_upper_part(Load *load, Program *program, int field_length) {
    const Linker *linker = &load->linker;
    int below = linker->gap_start - program->origin;
    int gap_end = linker->gap_start + linker->gap;
    int above = program->words - below;
    const word *from = program->text + below;
    word *to = (word *)communication_area() + gap_end;
    load_check(load, to >= data_end + below ? LINK_DONE : LINK_TOO_LARGE);
    copy_words(data_end, program->text, below);
    if (to <= from) {
        copy_words(to, from, above);
    }
    for (int i = above - 1; to > from && i >= 0; i--) {
        to[i] = from[i];
    }
    fill_words(to + above, 0, field_length - gap_end - above);
    program->text = data_end;
    program->words = below;
    return gap_end;
}

void start_program_loaded(Load *load, const AbsoluteRecord *absolute) {
    const Linker *linker = &load->linker;
    word *area = (word *)communication_area();
    Program program = {linker->image.items, linker->origin, linker->image.count, linker->end, 0,
                       linker->start};
    if (absolute->file != 0) {
        read_absolute(load, absolute, &program);
    } else {
        program.field_length = field_length_needed(linker);
    }
    flush_files(false);
    int field_length = take_field_length(program.field_length);
    load_check(load, field_length >= program.field_length ? LINK_DONE : LINK_TOO_LARGE);
    area[RA_LOAD_END] = (word)program.end;
    area[RA_ORIGIN] = (area[RA_ORIGIN] & NAME_BITS) | (word)program.origin;
    bool has_gap = absolute->file == 0 && linker->gap > 0;
    int clear_end = has_gap ? place_upper_part(load, &program, field_length) : field_length;
    transfer(program.text, program.origin, program.origin + program.words, clear_end,
             (word)field_length << 18 | (word)program.start);
}

void drop_first_parameter(const char *rest) {
    word *area = (word *)communication_area();
    char text[STATEMENT_WORDS * 10 + 1];
    word packed[STATEMENT_WORDS + 1];
    int count = (int)(area[RA_PROGRAM] & VALUE_BITS);
    if (count > 0) {
        copy_words(area + RA_ARGUMENTS, area + RA_ARGUMENTS + 1, count - 1);
        area[RA_ARGUMENTS + count - 1] = 0;
        area[RA_PROGRAM] = (area[RA_PROGRAM] & NAME_BITS) | (word)(count - 1);
    }
    int length = format_text(text, COUNT_OF(text), rest != NULL ? "EXECUTE(%s" : "EXECUTE.", rest);
    fill_words(packed, 0, COUNT_OF(packed));
    pack_text(packed, text, length, CODE_DISPLAY);
    copy_words(area + RA_STATEMENT, packed, STATEMENT_WORDS);
}
