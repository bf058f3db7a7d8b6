/* What a record is, judged from its first words, for describing a tape. */
#ifndef DEVICES_MEDIA_RECORD_KIND_H
#define DEVICES_MEDIA_RECORD_KIND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The part that a record plays in a source library. */
typedef enum LibraryPart {
    PART_NONE,
    PART_MODIFY_DECK,
    PART_DIRECTORY,   /* of a Modify library, or of a library of other records */
    PART_SEQUENTIAL,  /* a whole UPDATE library */
    PART_RANDOM_DECK, /* of a random UPDATE library */
    PART_RANDOM_INDEX /* which ends one */
} LibraryPart;

typedef struct RecordKind {
    char name[8];     /* may be empty, and may hold any display code character */
    const char *type; /* as CATALOG names them (TEXT, OPL, ABS...), or UPDATE */
    bool may_be_text; /* it has no table that marks it as binary */
    LibraryPart part;
    int character_set;  /* 63 or 64 if it says which its library has; otherwise 0 */
    bool is_mixed_case; /* it says that its library's text is in 6/12 code */
} RecordKind;

RecordKind record_kind(const uint64_t *words, size_t count);

#endif
