/* Reads a .cases file, in the format of docs/internals/testing.md, one case at a time. A mistake in
 * the file ends the program with its line number, so that no check is ever dropped in silence. */
#ifndef TESTS_SUPPORT_CASE_FILE_H
#define TESTS_SUPPORT_CASE_FILE_H

#include "tests/support/text.h"

typedef enum SectionKind {
    SECTION_SETTINGS, /* opens each command of a case */
    SECTION_DECK,
    SECTION_PUT,
    SECTION_GET,
    SECTION_FILE,
    SECTION_BYTES,
    SECTION_STDIN,
    SECTION_RESULT,
    SECTION_ABSENT,
    SECTION_SAME,
    SECTION_IN_ORDER,
    SECTION_NOWHERE,
    SECTION_BLOCK,
    SECTION_ALL
} SectionKind;

typedef struct Section Section;
struct Section {
    Section *next;
    SectionKind kind;
    bool on_stderr;
    int line;
    const char *argument;
    Text body;
};

typedef struct Case Case;
struct Case {
    Case *next;
    const char *name;
    int line;
    bool is_definition, needs_shared;
    Section *sections;
};

typedef struct CaseFile {
    const char *path;
    Text source;
    Case *cases;
} CaseFile;

void case_file_read(CaseFile *file, const char *path);
void case_file_free(CaseFile *file);

_Noreturn void case_file_reject(const CaseFile *file, int line, const char *why, const char *what);

/* What follows `start` in `text`, or NULL if it does not start so. */
const char *after_prefix(const char *text, const char *start);

#endif
