#include "nos-support/programs/modify/initialize.h"

#include "nos-support/formats/modify/new_library.h"
#include "nos-support/formats/modify/vocabulary.h"
#include "nos-support/lib/directives/report.h"
#include "nos-support/lib/overlap/overlap.h"
#include "nos-support/programs/modify/create.h"
#include "nos-support/programs/modify/options.h"

enum { MAX_LIBRARY_FILES = 50 };

int old_deck_count;
word directory_name = NAME("OPL");
DeckReader deck_reader;

static bool old_library_loaded;
static bool scratch_used;
static NameTable library_files;
static int library_file_count;

void load_old_library(void) {
    if (!old_library_loaded && options.old_library != 0) {
        word name = library_add_file(options.old_library);
        directory_name = name != 0 ? name : directory_name;
        old_deck_count = deck_count;
    }
    old_library_loaded = true;
}

word take_file_name(void) {
    word name = take_name();
    if (name == 0) {
        return 0;
    }
    if (!is_file_name(name)) {
        format_error();
        return 0;
    }
    if (is_reserved_file(name)) {
        report_error("RESERVED FILE NAME.");
        return 0;
    }
    return name;
}

bool is_library_file(word name) {
    return table_find(&library_files, name) >= 0;
}

/* Opens the scratch library at its end. */
static File *open_scratch(void) {
    if (!scratch_used) {
        file_control(LIBRARY_SCRATCH, CIO_RETURN);
        scratch_used = true;
    }
    File *file = file_open(LIBRARY_SCRATCH, SMALL_BUFFER);
    file_skip(file, SKIP_ALL, false);
    file_close(file);
    return open_writing_behind(LIBRARY_SCRATCH);
}

void return_library_scratch(void) {
    if (scratch_used) {
        file_control(LIBRARY_SCRATCH, CIO_RETURN);
    }
}

static void take_create(void) {
    word name = take_file_name();
    if (name != 0) {
        finish_directive(true);
        File *to = open_scratch();
        create_decks(name, to);
        file_close(to);
    }
}

/* Moves to the next deck record before the end of file. */
static bool find_deck_record(File *file, RecordInfo *info) {
    static Loss passed = LOSS_NOTE("%d RECORD(S) THAT ARE NO DECKS WERE NOT COPIED.");
    for (; peek_record(file, info); file_next(file)) {
        if (info->name != 0 && (info->type == RECORD_OPL || info->type == RECORD_OPLC)) {
            return true;
        }
        count_loss(&passed, info->name != 0 && info->type != RECORD_OPLD);
    }
    return false;
}

/* Copies decks up to the one called `last`: to the P file, or else to the scratch library. */
static void copy_decks(File *from, word last, bool to_old_library) {
    static NewLibrary copy;
    RecordInfo info;
    if (!find_deck_record(from, &info)) {
        report_error("COPY FILE EMPTY.");
        return;
    }
    open_new_library(&copy, to_old_library ? options.old_library : 0);
    File *to = to_old_library ? copy.file : open_scratch();
    do {
        library_add_deck(info.name, to->name, file_position(to), info.type == RECORD_OPLC);
        if (to_old_library) {
            enter_deck(&copy, deck_count - 1);
        }
        copy_rest(from, to);
        write_eor(to);
    } while (info.name != last && find_deck_record(from, &info));
    if (to_old_library) {
        close_new_library(&copy, directory_name);
        old_deck_count = deck_count;
    } else {
        file_close(to);
    }
}

static void take_copy(bool to_old_library) {
    word name = take_file_name();
    word last = 0;
    if (name == 0) {
        return;
    }
    if (next_separator(NEXT_NAME) != 0) {
        last = take_name();
        if (last == 0) {
            return;
        }
    }
    File *from = file_open(name, LARGE_BUFFER);
    copy_decks(from, last, to_old_library);
    file_close(from);
}

static void take_library_files(void) {
    do {
        word name = take_file_name();
        if (name == 0) {
            return;
        }
        if (library_file_count == MAX_LIBRARY_FILES) {
            report_warning("TOO MANY OPL FILES.");
            return;
        }
        library_file_count++;
        table_put(&library_files, name, 0);
        library_add_file(name);
    } while (next_separator(NEXT_FILES) != 0);
}

void initialize(int directive) {
    if (directive == DO_COPY) {
        if (old_library_loaded || options.old_library == 0) {
            report_error("ILLEGAL DIRECTIVE.");
        } else {
            old_library_loaded = true;
            take_copy(true);
        }
        return;
    }
    /* The manual's example of an alternate library has neither a file OPL nor P=0. */
    if (!old_library_loaded && find_parameter(NAME("P")) == NULL &&
        file_prus(options.old_library) == 0) {
        report_warning("NO FILE OPL, SO ONLY ADDED DECKS ARE USED.");
        old_library_loaded = true;
    }
    load_old_library();
    if (directive == DO_COPYPL) {
        take_copy(false);
    } else if (directive == DO_OPLFILE) {
        take_library_files();
    } else {
        take_create();
    }
}
