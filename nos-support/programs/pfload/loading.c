#include "nos-support/programs/pfload/loading.h"

#include "nos-support/formats/archive/archive.h"
#include "nos-support/lib/file_errors.h"

#define WORK_FILE NAME("ZZZZPFL")

static const Loading *request;
static File *dump;
static ArchiveReader reader;

/* The file being read. */
static ArchiveEntry entry;
static bool is_chosen;
static bool awaits_reel;
static const char *fault; /* why it cannot be loaded, or NULL */
static File *copy;
static int words;

static NameList done;
static int failures;

static int read_dump(ArchiveReader *unused, word *to, int count) {
    (void)unused;
    return read_words(dump, to, count);
}

static int permanent_request(int function, word name) {
    word table[FET_WORDS];
    fet_start(table, WORK_FILE);
    table[FET_PERMANENT_NAME] = name;
    return file_request(NAME("PFM"), function, table);
}

/* A dump does not surely say which files were direct access, so each is stored for either use. */
static void store_file(void) {
    static char text[FORMAT_COLUMNS];
    if (request->action == TO_LOCAL_FILES) {
        file_rename(WORK_FILE, entry.name);
        return;
    }
    int code = permanent_request(PFM_CATALOG, entry.name);
    if (code == FILE_ALREADY_PERMANENT && request->replaces) {
        code = permanent_request(PFM_REPLACE, entry.name);
    }
    if (code != FILE_OK) {
        format_text(text, COUNT_OF(text), file_error_format(code), entry.name);
        fault = after_blanks(text);
    }
}

static void list_file(void) {
    const char *outcome = request->action == ONLY_LIST ? "" : "LOADED";
    if (request->listing) {
        print(request->listing, " %-7N  USER INDEX %-6o  %9d WORDS  %s", entry.name,
              entry.user_index, words, fault ? fault : outcome);
    }
    if (fault) {
        message(" %N - %s", entry.name, fault);
        failures++;
    }
}

static void end_file(void) {
    if (awaits_reel) {
        fault = "THE REST IS ON ANOTHER REEL.";
    }
    if (copy) {
        file_rewind(copy);
        file_close(copy);
        if (!fault) {
            store_file();
        }
        file_control(WORK_FILE, CIO_RETURN);
    }
    if (is_chosen) {
        list_file();
    }
    copy = NULL;
    is_chosen = awaits_reel = false;
}

static void begin_file(void) {
    end_file();
    entry = reader.entry;
    is_chosen = (request->wanted.count == 0 || names_find(&request->wanted, entry.name) >= 0) &&
                (request->user_index == ANY_USER || request->user_index == entry.user_index);
    fault = NULL;
    words = 0;
    if (!is_chosen) {
        return;
    }
    if (request->action != ONLY_LIST && !is_file_name(entry.name)) {
        fault = "THAT IS NO FILE NAME.";
    } else if (request->action != ONLY_LIST && names_find(&done, entry.name) >= 0) {
        fault = "AN EARLIER FILE OF THE DUMP HAS THAT NAME.";
    } else if (request->action != ONLY_LIST) {
        copy = file_open(WORK_FILE, LARGE_BUFFER);
    }
    names_add(&done, entry.name);
}

static void take_data(void) {
    words += reader.count;
    awaits_reel = false;
    if (copy) {
        write_words(copy, reader.data, reader.count);
    }
    if (copy && reader.mark == ARCHIVE_END_OF_RECORD) {
        write_eor(copy);
    } else if (copy && reader.mark == ARCHIVE_END_OF_FILE) {
        write_eof(copy);
    }
}

static void read_record(int format) {
    archive_start(&reader, format);
    for (int found; (found = archive_next(&reader)) != ARCHIVE_RECORD_END;) {
        if (found == ARCHIVE_FILE) {
            begin_file();
        } else if (found == ARCHIVE_DATA) {
            take_data();
        } else if (found == ARCHIVE_REEL_END) {
            awaits_reel = is_chosen;
        } else {
            fault = "THE DUMP IS DAMAGED.";
            break;
        }
    }
    if (!awaits_reel) {
        end_file();
    }
}

/* Returns whether any record was a dump's. */
static bool read_records(void) {
    bool is_dump = false;
    int format = ARCHIVE_NONE;
    do {
        int ready = file_need(dump, ARCHIVE_HEAD_WORDS);
        format = archive_format_of(dump->out, ready, format == ARCHIVE_PFDUMP || awaits_reel);
        if (format != ARCHIVE_NONE) {
            read_record(format);
            is_dump = true;
        }
    } while (file_next(dump) != MARK_END);
    end_file();
    return is_dump;
}

void load_files(const Loading *loading) {
    request = loading;
    reader.read = read_dump;
    if (file_flags(loading->dump) == 0) {
        abort_step(file_error_format(FILE_NO_LOCAL), loading->dump);
    }
    dump = file_open(loading->dump, LARGE_BUFFER);
    file_rewind(dump);
    if (!read_records()) {
        abort_step(" %N IS NOT A PFDUMP, RECLAIM OR DUMPPF DUMP.", loading->dump);
    }
    file_rewind(dump);
    file_close(dump);
    for (int i = 0; i < loading->wanted.count; i++) {
        if (names_find(&done, loading->wanted.names[i]) < 0) {
            abort_step(" %N IS NOT IN THE DUMP.", loading->wanted.names[i]);
        }
    }
    if (failures > 0) {
        abort_step(" %d OF %d FILES NOT LOADED.", failures, done.count);
    }
    if (done.count == 0) {
        abort_step(" NO FILE OF THE DUMP WAS CHOSEN.");
    }
    message(" %d FILE(S) %s.", done.count, loading->action == ONLY_LIST ? "LISTED" : "LOADED");
    names_release(&done);
}
