#include "emu/tape/dumped_file.h"

#include "emu/tape/reading.h"
#include "nos-support/formats/archive/archive.h"

#include <string.h>

/* Looks at the start of each record, which spares an ordinary file being read into memory. */
typedef struct Glance {
    RecordSink sink;
    bool in_record, is_dump;
} Glance;

static void take_words(RecordSink *sink, const uint64_t *words, size_t count) {
    Glance *glance = (Glance *)sink;
    glance->is_dump |= !glance->in_record && archive_format_of(words, (int)count, false);
    glance->in_record = true;
}

static void take_end(RecordSink *sink, int level) {
    (void)level;
    ((Glance *)sink)->in_record = false;
}

bool has_dumped_file(FILE *tape, const char *name, const char *path, const TextContext *context) {
    Glance glance = {.sink = {take_words, take_end}};
    Contents contents = {0};
    Problem problem;
    bool found = false;
    tape_scan(tape, &(TapeScan){.sink = &glance.sink});
    rewind(tape);
    if (glance.is_dump &&
        contents_read(&contents, &(Reels){&(ReelImage){.path = "", .file = tape}, 1}, &problem)) {
        for (size_t i = contents.tape_files; i < contents.file_count; i++) {
            found |= strcmp(contents.files[i].dumped_name, name) == 0;
        }
        text_note(context,
                  found ? "%s is a dump, so its file %s is what is stored"
                        : "%s is a dump with no file %s, so it is stored whole; PFLOAD or "
                          "'cdc6600 tape load' takes its files out",
                  path, name);
    }
    contents_free(&contents);
    rewind(tape);
    return found;
}
