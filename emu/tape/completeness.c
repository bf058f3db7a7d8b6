#include "emu/tape/completeness.h"

#include "nos-support/formats/archive/archive.h"

enum { LABEL_REEL_WORD = 2, LABEL_REEL_BITS = 0777777, MOST_REELS = 0777 };

/* Returns the label's reel. One that no dump could have is taken for no number at all. */
static long check_reel(Findings *findings, TapePlace place, const word *label, long last_reel) {
    long reel = (long)(label[LABEL_REEL_WORD] & LABEL_REEL_BITS);
    if (reel > last_reel + 1 && reel <= MOST_REELS) {
        findings_add(findings, FINDING_LOSS, place,
                     "it is damaged: the dump's label says reel %ld, where reel %ld should be",
                     reel, last_reel + 1);
    }
    return reel;
}

void check_completeness(Contents *contents, const char *path) {
    Findings *findings = &contents->scan.findings;
    TapePlace place = {path, 0, 0};
    bool in_dump = false;
    long reel = 0;
    LibraryPart last = PART_NONE;
    for (size_t file = 0; file < contents->tape_files && !contents->files[file].is_older; file++) {
        for (size_t i = contents->files[file].first; i < contents->files[file].end; i++) {
            const Record *record = &contents->records[i];
            int count = record->role == ROLE_DUMP ? (int)record->count : 0;
            if (count > LABEL_REEL_WORD &&
                starts_pfdump_label(record_words(contents, record), count)) {
                reel = check_reel(findings, place, record_words(contents, record), reel);
                in_dump = true;
            } else if (count > 0 && is_pfdump_end(record_words(contents, record), count)) {
                in_dump = false;
            }
            last = kind_of_record(contents, record).part;
        }
    }
    bool in_library = last == PART_MODIFY_DECK || last == PART_RANDOM_DECK;
    if (contents->scan.may_be_cut && (in_dump || in_library)) {
        findings_add(findings, FINDING_LOSS, place,
                     "it is damaged: it stops before the end of a library or dump");
    } else if (in_dump && findings_damage(findings) == 0) {
        findings_add(findings, contents->dump_goes_on ? FINDING_LOSS : FINDING_NOTE, place, "%s",
                     contents->dump_goes_on
                         ? "it is damaged: the rest of the dump is on another reel"
                         : "the dump has no end record, so it may have had more files");
    }
}
