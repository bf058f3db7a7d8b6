/* Writes a tape's records to numbered files in a folder. The number keeps the order and tells equal
 * names apart. An existing file or link is never written through. */
#ifndef EMU_TAPE_EXTRACTION_H
#define EMU_TAPE_EXTRACTION_H

#include "emu/tape/contents.h"

enum { LIMIT_EXTRACTED_FILES = 100000 };

/* Set the first three fields, and zero the rest. The folder must exist. */
typedef struct Extraction {
    const Contents *contents;
    const char *folder;
    TextCode code;

    bool failed; /* and then nothing more is written */
    Problem problem;
    bool saw_lower_case; /* in text that was not decoded as 6/12 */
    long count;
    long held_file_marks; /* written only if another record follows */
    char file_name[CONTENT_NAME_SIZE + 32];
} Extraction;

/* These return the name of the file written, or "". They do nothing if `extraction` is NULL. */
const char *extract_record(Extraction *extraction, const Record *record, const char *name);
const char *extract_file(Extraction *extraction, const ContentFile *file);

/* Writes the bytes as NAME.bin, and the length of each block, one a line, as NAME.blocks. */
const char *extract_raw(Extraction *extraction, const Record *record, const char *name);

void extract_end_of_file(Extraction *extraction);

#endif
