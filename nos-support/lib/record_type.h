/* The codes of the tables that start a record, and the record types that they give. It is all
 * inline and needs only the dialect, so that the host describes a tape by the same rules. It is
 * not part of lib.h, whose names must not grow. */
#ifndef NOS_LIB_RECORD_TYPE_H
#define NOS_LIB_RECORD_TYPE_H

#include "nos-support/lib/dialect.h"
#include "nos-support/lib/record_codes.h"

/* A table's first word is 12/code, 12/number of words that follow, 36/other. */
enum {
    TABLE_PROGRAM = 03400,
    TABLE_OVERLAY = 05000,
    TABLE_ABSOLUTE = 05100,
    TABLE_PPU = 05200,
    TABLE_NAMED_OVERLAY = 05300,
    TABLE_EXTENDED = 05400, /* an absolute program, or at a level other than 0,0 an overlay */
    TABLE_CAPSULE = 06000,
    TABLE_DUMPED_FILE = 07400,
    TABLE_LIBRARY = 07600
};

#define TABLE_CODE(header) ((int)((header) >> 48))
#define TABLE_LENGTH(header) ((int)((header) >> 36 & 07777))

/* A longer "prefix table" is taken for text that happens to start with a semicolon and a colon. */
enum { LONGEST_PREFIX = 0176 };

/* The words of the prefix table that these words start with, or 0 if they hold none. */
static inline int prefix_words_of(const word *head, int count) {
    int length = count > 0 && TABLE_CODE(*head) == TABLE_PREFIX ? TABLE_LENGTH(*head) : 0;
    return length >= 1 && length <= LONGEST_PREFIX && length < count ? length + 1 : 0;
}

/* 18/name, 6/0, 12/load address, 12/0, 12/length. A line of text cannot have that gap. */
static inline bool is_pp_header(word header) {
    return header >> 54 != 0 && (header >> 42 & 077) != 0 && (header >> 36 & 077) == 0 &&
           (header & 077770000) == 0 && (header & 07777) != 0;
}

/* The type of a record in which this word follows the prefix table. As on NOS, a table that is
 * not known gives TEXT. */
static inline int type_of_table(word header) {
    switch (TABLE_CODE(header)) {
    case TABLE_PROGRAM:
        return RECORD_REL;
    case TABLE_OVERLAY:
    case TABLE_NAMED_OVERLAY:
        return RECORD_OVL;
    case TABLE_ABSOLUTE:
        return RECORD_ABS;
    case TABLE_PPU:
        return RECORD_PPU;
    case TABLE_EXTENDED:
        return TABLE_LENGTH(header) == 0 ? RECORD_ABS : RECORD_OVL;
    case TABLE_CAPSULE:
        return RECORD_CAP;
    case TABLE_DIRECTORY: /* with a word count it holds a module's loader options instead */
        return TABLE_LENGTH(header) == 0 ? RECORD_OPLD : RECORD_REL;
    case TABLE_DECK:
        return RECORD_OPL;
    case TABLE_COMMON:
        return RECORD_OPLC;
    case TABLE_LIBRARY:
        return RECORD_ULIB;
    default:
        return is_pp_header(header) ? RECORD_PP : RECORD_TEXT;
    }
}

#endif
