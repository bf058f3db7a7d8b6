#include "nos-support/programs/pfload/pfdump.h"

#include "nos-support/formats/archive/archive.h"
#include "nos-support/lib/file_errors.h"
#include "nos-support/lib/lib.h"
#include "nos-support/lib/name.h"
#include "nos-support/lib/statement/command.h"

#define WORK_FILE NAME("ZZZZPFD")

/* Whole PRUs, as a disk would give them. */
enum { PIECE_WORDS = 4 * PRU_WORDS };

static File *fetch(word name) {
    int code = FILE_WRONG_ACCESS;
    for (int attaches = 0; code == FILE_WRONG_ACCESS && attaches <= 1; attaches++) {
        word table[FET_WORDS];
        fet_start(table, WORK_FILE);
        table[FET_PERMANENT_NAME] = name;
        table[FET_MODE] = MODE_READ;
        code = file_request(NAME("PFM"), attaches ? PFM_ATTACH : PFM_GET, table);
    }
    if (code != FILE_OK) {
        abort_step(file_error_format(code), name);
    }
    return file_open(WORK_FILE, LARGE_BUFFER);
}

static void dump_file(File *dump, ArchiveEntry entry) {
    static word piece[PIECE_WORDS];
    File *file = fetch(entry.name);
    pfdump_start(piece, entry);
    write_words(dump, piece, PFDUMP_START_WORDS);
    for (int mark = MARK_NONE; mark != MARK_END;) {
        int count = read_words(file, piece, PIECE_WORDS);
        int ending = ARCHIVE_NO_MARK;
        mark = count < PIECE_WORDS ? file_next(file) : MARK_NONE;
        if (mark == MARK_RECORD || mark == MARK_FILE) {
            ending = mark == MARK_FILE ? ARCHIVE_END_OF_FILE : ARCHIVE_END_OF_RECORD;
        }
        if (count > 0 || mark != MARK_END) {
            write_word(dump, pfdump_control(entry.name, count, ending));
            write_words(dump, piece, count);
        }
    }
    write_eor(dump);
    file_return(file);
}

void pfdump(void) {
    static word name = NAME("TAPE");
    static const Keyword keywords[] = {{NAME("T"), KEYWORD_FILE, &name, 0}};
    word *entries = NULL;
    if (match_keywords(keywords, COUNT_OF(keywords), 0) || name == 0) {
        abort_step(" ERROR IN ARGUMENTS - USE PFDUMP(T=).");
    }
    int count = read_catalogue(0, &entries);
    File *dump = file_open(name, LARGE_BUFFER);
    for (const word *entry = entries; entry < entries + count * ENTRY_WORDS; entry += ENTRY_WORDS) {
        dump_file(dump, (ArchiveEntry){entry[ENTRY_NAME] & NAME_BITS, 0, entry[ENTRY_MODIFIED]});
    }
    message(" %d FILE(S) DUMPED.", count);
}
