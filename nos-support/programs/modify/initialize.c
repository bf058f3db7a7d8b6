#include "nos-support/programs/modify/initialize.h"

#include "nos-support/formats/modify/new_library.h"
#include "nos-support/formats/modify/vocabulary.h"
#include "nos-support/lib/directives/report.h"
#include "nos-support/programs/modify/cut.h"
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
    File *file = file_open(LIBRARY_SCRATCH, LARGE_BUFFER);
    file_skip(file, SKIP_ALL, false);
    return file;
}

void return_library_scratch(void) {
    if (scratch_used) {
        file_control(LIBRARY_SCRATCH, CIO_RETURN);
    }
}

/* Makes a deck of the rest of a record, whose name line has been read. */
static void create_deck(File *from, File *to, word name) {
    word *text;
    int length = read_line(from, &text);
    bool common = length >= 0 && scan_record_name(text, length) == NAME("COMMON");
    if (common) {
        if (!at_end_of_directive()) {
            report_line(text, length, 0);
            report_warning("THIS LINE ONLY MAKES %N A COMMON DECK.", name);
        }
        length = read_line(from, &text);
    }
    library_add_deck(name, LIBRARY_SCRATCH, file_position(to), common);
    start_header(&deck_reader.header, name, common);
    write_deck_header(to, &deck_reader.header);
    for (int number = 1; length >= 0; number++) {
        if (rarely(to->put + MAX_TEXT_WORDS >= to->put_end)) {
            file_room(to, 1 + MAX_TEXT_WORDS);
        }
        word *line = to->put;
        int words = compress_input(line + 1, text, length, name, number);
        *line = ORIGINAL_LINE(words, number);
        to->put = line + 1 + words;
        length = read_line(from, &text);
    }
    write_eor(to);
}

static void create(word name) {
    File *from = file_open(name, LARGE_BUFFER);
    File *to = open_scratch();
    bool empty = true;
    for (; file_has_record(from); file_next(from)) {
        word *text;
        int length = read_line(from, &text);
        if (length < 0) {
            continue;
        }
        empty = false;
        word deck = scan_record_name(text, length);
        if (deck != 0) {
            create_deck(from, to, deck);
        } else {
            report_line(text, length, 0);
            report_error("FORMAT ERROR IN DIRECTIVE. A RECORD OF %N HAS NO DECK NAME.", name);
        }
    }
    if (empty) {
        report_error("CREATION FILE EMPTY.");
    }
    file_close(to);
    file_close(from);
}

/* Moves to the next deck record before the end of file. */
static bool find_deck_record(File *file, RecordInfo *info) {
    for (; peek_record(file, info); file_next(file)) {
        if (info->name != 0 && (info->type == RECORD_OPL || info->type == RECORD_OPLC)) {
            return true;
        }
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
        word name = take_file_name();
        if (name != 0) {
            create(name);
        }
    }
}
