#include "nos-support/kernel/steps/program.h"

#include "nos-support/kernel/base/statement.h"
#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/files/local.h"
#include "nos-support/kernel/jobs/memory.h"
#include "nos-support/kernel/storage/system_file.h"
#include "nos-support/lib/record_type.h"
#include "nos-support/lib/text.h"

enum { LDSET_TABLE = 07000 }; /* with no words, it is the head of a directory instead */
enum { DEFAULT_FIELD_LENGTH = 050000 };

/* What the first PRU of a record tells. */
typedef struct Program {
    File file; /* positioned at the record */
    int table; /* the type of the first table after the prefix */
    int prefix_words;
    int address; /* of the header word */
    int first_word;
    int entry;
    int field_length; /* 0 if it does not say */
} Program;

static void read_entries(Program *program, const word *entries, int count, word name) {
    for (int i = count - 1; i >= 0; i--) {
        word entry_name = entries[i] & NAME_BITS;
        int address = (int)(entries[i] & 0777777);
        if (entry_name == NAME("MFL=") || entry_name == NAME("RFL=")) {
            program->field_length = address;
        } else if (name != 0) {
            program->entry = address;
            name =
                entry_name == name ? 0 : name; /* the first entry point, unless one has the name */
        }
    }
}

static void read_header(Program *program, word name) {
    word words[PRU_WORDS];
    File file = program->file;
    Buffer buffer;
    buffer_over(&buffer, words, PRU_WORDS, 0);
    file_read(&file, &buffer, 1);
    int count = buffer_used(&buffer);
    int at = count > 0 && TABLE_CODE(words[0]) == TABLE_PREFIX ? TABLE_LENGTH(words[0]) + 1 : 0;
    program->table = 0;
    if (at >= count) {
        return;
    }
    int table = TABLE_CODE(words[at]);
    int entries = table == TABLE_ABSOLUTE ? (int)(words[at] & 0777777) : 0;
    if (at + entries >= count) {
        return;
    }
    bool ldset = table == LDSET_TABLE && TABLE_LENGTH(words[at]) != 0;
    program->table = ldset ? TABLE_PROGRAM : table;
    program->prefix_words = at;
    program->address = (int)(words[at] >> 18 & 0777777);
    program->first_word = program->address + 1 + entries;
    program->entry = table == TABLE_OVERLAY ? (int)(words[at] & 0777777) : 0;
    program->field_length = 0;
    read_entries(program, words + at + 1, entries, name);
}

static bool is_absolute(const Program *program) {
    return program->table == TABLE_OVERLAY || program->table == TABLE_ABSOLUTE;
}

static bool find_on_system(Program *program, word name) {
    int position = system_record(name);
    if (position < 0) {
        return false;
    }
    open_system_file(&program->file);
    file_set_position(&program->file, position);
    read_header(program, name);
    return is_absolute(program);
}

/* A local file that is no program, such as a listing called LIST, does not hide a statement. */
static bool find_program(Job *job, Program *program, word name, bool system_only) {
    const LocalFile *local = system_only ? NULL : local_find(job, name);
    if (local) {
        program->file = local->file;
        file_set_position(&program->file, 0);
        read_header(program, name);
        if (is_absolute(program)) {
            return true;
        }
    }
    if ((!local || program->table != TABLE_PROGRAM) && find_on_system(program, name)) {
        return true;
    }
    /* The LIBRARY statement keeps the job's global library set on ZZZZZLD. */
    return (local || local_find(job, NAME("ZZZZZLD"))) && find_on_system(program, NAME("LOADER"));
}

static int field_length_for(const Job *job, const Program *program) {
    int length = program->field_length;
    if (length == 0) {
        File file = program->file;
        file_read(&file, NULL, ALL_PRUS);
        length = program->address + (file.position - program->file.position) * PRU_WORDS;
        length = length > DEFAULT_FIELD_LENGTH ? length : DEFAULT_FIELD_LENGTH;
    }
    word running = job->attributes[JOB_RUNNING_FL];
    if (running > (word)length && length <= maximum_field_length()) {
        length = running < (word)maximum_field_length() ? (int)running : maximum_field_length();
    }
    return (length + PRU_WORDS - 1) / PRU_WORDS * PRU_WORDS;
}

static void set_communication_area(Job *job, const Program *program, word name, int end) {
    word *base = job->field.base;
    const Parsed *parsed = statement_parse(&job->statement);
    Message statement = job->statement;
    clear_words(base, program->address);
    base[0] = (job->attributes[JOB_SWITCHES] & 077) << 6;
    copy_words(base + RA_ARGUMENTS, parsed->arguments, parsed->count);
    base[RA_PROGRAM] = name | (word)parsed->count;
    base[RA_LOAD_END] = (word)end;
    base[RA_ORIGIN] = mask_left(1) | (word)job->origin << 24 | (word)program->first_word;
    base[RA_CHARACTER_SET] = mask_left(1);
    int words = terminate_line(statement.text, statement.length);
    copy_words(base + RA_STATEMENT, statement.text,
               words < STATEMENT_WORDS ? words : STATEMENT_WORDS);
}

Preparation program_prepare(Job *job, word name, bool system_only) {
    Program program;
    if (!find_program(job, &program, name, system_only)) {
        return PROGRAM_UNKNOWN;
    }
    int length = field_length_for(job, &program);
    if (length > maximum_field_length()) {
        fail_step(job, PACKED(" FL BEYOND MFL - %N NEEDS %OB WORDS."), name, length);
        return PROGRAM_FAILED;
    }
    if (program.address < RA_LOAD_POINT || program.first_word > length) {
        fail_step(job, PACKED(" ILLEGAL LOAD ADDRESS %06O."), program.address);
        return PROGRAM_FAILED;
    }
    memory_take(job, length);
    word *base = job->field.base;
    int start = program.address - program.prefix_words;
    Buffer buffer;
    buffer_over(&buffer, base + start, length + FIELD_SLACK - 1 - start, 0);
    Mark mark = file_read(&program.file, &buffer, ALL_PRUS);
    int end = (int)(buffer.in - base);
    if (mark == MARK_NONE || mark == MARK_ERROR || end > length) {
        memory_release(job); /* not cleared, so not for DMP to show */
        fail_step(job,
                  mark == MARK_ERROR ? PACKED(" DEVICE ERROR ON FILE %N.")
                                     : PACKED(" FL TOO SHORT FOR %N."),
                  name);
        return PROGRAM_FAILED;
    }
    clear_words(base + end, length - end);
    set_communication_area(job, &program, name, end);
    fill_words(job->package, 0, PACKAGE_WORDS);
    job->package[0] = (word)length << 18; /* A0 */
    set_package_field(job->package, PACKAGE_P, program.entry);
    set_package_field(job->package, PACKAGE_EM, job->exit_mode << 12);
    return PROGRAM_READY;
}
