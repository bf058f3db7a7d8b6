#include "nos-support/programs/update/files.h"

#include "nos-support/lib/overlap/overlap.h"
#include "nos-support/lib/report/evict.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/report.h"

static word alternates[MOST_ALTERNATES];
static int alternate_count;

static bool on_trial;
static File *open_library;
static File *open_compile;

bool is_free_file(word name) {
    if (!is_file_name(name)) {
        report_error("BAD FILE NAME");
        return false;
    }
    if (is_own_file(name) || name == alternates[0] || name == alternates[1]) {
        report_error("FILE %N IS RESERVED", name);
        return false;
    }
    return true;
}

void enter_alternate(word name) {
    alternates[alternate_count++] = name;
}

void leave_alternate(void) {
    alternates[--alternate_count] = 0;
}

int alternate_depth(void) {
    return alternate_count;
}

void rewind_if_asked(word name, int kind) {
    if ((options.rewinds & kind) && name != 0 && !is_job_stream(name) && file_flags(name) != 0) {
        file_control(name, CIO_REWIND);
    }
}

static void note_output(int kind, File *file) {
    if (kind == REWIND_NEW) {
        open_library = file;
    } else if (kind == REWIND_COMPILE) {
        open_compile = file;
    }
}

File *open_output(word name, int kind) {
    if (name == options.output) {
        flush_listing();
    }
    rewind_if_asked(name, kind);

    /* What the file held must not pass for this run's output, if that turns out to be empty. */
    if ((options.rewinds & kind) && !is_job_stream(name) && !(file_flags(name) & FILE_TAPE)) {
        evict_output(name);
    }
    File *(*open)(word) = kind == REWIND_COMPILE ? open_writing_far_behind : open_writing_behind;
    File *file = name == options.output ? file_open(name, NORMAL_BUFFER) : open(name);
    note_output(kind, file);
    return file;
}

void close_output(File *file, int kind) {
    if (file != NULL) {
        word name = file->name;
        file_close(file);
        note_output(kind, NULL);
        rewind_if_asked(name, kind);
    }
}

static bool is_unused(word name) {
    return name == 0 || (!is_job_stream(name) && name != options.output && file_flags(name) == 0);
}

bool start_trial_output(void) {
    on_trial = is_unused(options.new_library) && is_unused(options.compile);
    return on_trial;
}

void accept_trial_output(void) {
    on_trial = false;
}

static void withdraw(File *file, word name) {
    file_close(file);
    if (name != 0) {
        file_control(name, CIO_RETURN);
    }
}

void withdraw_trial_output(void) {
    if (on_trial) {
        withdraw(open_library, options.new_library);
        withdraw(open_compile, options.compile);
    }
}
