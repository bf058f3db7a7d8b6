/* The codes of record types and of the tables that every library has. The host reads them too. */
#ifndef NOS_LIB_RECORD_CODES_H
#define NOS_LIB_RECORD_CODES_H

/* Each type's name, and its code in a directory. */
#define EACH_RECORD_TYPE(TYPE)                                                                     \
    TYPE(TEXT, 0)                                                                                  \
    TYPE(PP, 1)                                                                                    \
    TYPE(REL, 3)                                                                                   \
    TYPE(OVL, 4)                                                                                   \
    TYPE(ULIB, 5)                                                                                  \
    TYPE(OPL, 6)                                                                                   \
    TYPE(OPLC, 7)                                                                                  \
    TYPE(OPLD, 010)                                                                                \
    TYPE(ABS, 011)                                                                                 \
    TYPE(PPU, 012)                                                                                 \
    TYPE(CAP, 016)                                                                                 \
    TYPE(PROC, 020)

#define RECORD_TYPE_CODE(name, code) RECORD_##name = (code),
enum { EACH_RECORD_TYPE(RECORD_TYPE_CODE) RECORD_TYPES };

/* Bits 59-48 of a table's first word. record_type.h has the rest. */
enum { TABLE_PREFIX = 07700, TABLE_DIRECTORY = 07000, TABLE_DECK = 07001, TABLE_COMMON = 07002 };

/* The words of a prefix table. */
enum {
    PREFIX_NAME = 1,
    PREFIX_DATE = 2,
    PREFIX_MODIFIED = 3,
    PREFIX_COMMENT = 010,
    PREFIX_CHARACTER_SET = 016, /* of a Modify deck: 48/0, 6/1 for ASCII, 6/0 or 64 */
    PREFIX_WORDS = 017
};

#endif
