/* The loader tables that make up a binary record (docs/reference/compass.md). Most start with a
 * word of 12/type, 12/number of words that follow. */
#ifndef NOS_FORMATS_BINARY_TABLES_H
#define NOS_FORMATS_BINARY_TABLES_H

enum {
    LOADER_PROGRAM = 03400,
    LOADER_ENTRIES = 03600,
    LOADER_TEXT = 04000,
    LOADER_LINKS = 04400,
    LOADER_TRANSFER = 04600,
    LOADER_OVERLAY = 05000,
    LOADER_ABSOLUTE = 05100,
    LOADER_PREFIX = 07700
};

enum { PREFIX_TABLE_WORDS = 017, PREFIX_COMMENT_WORDS = 7 };

/* Added to an 18-bit address that is relative to the program's first word. */
enum { RELATIVE_TO_PROGRAM = 01000000 };

/* A text table starts with four relocation bits for each of its words. */
enum { TEXT_TABLE_WORDS = 15 };

/* A link table has, after each name, 30-bit bytes of 1/1, 2/parcel, 9/relocation, 18/address, where
 * the parcel number times 15 is the lowest bit of the field to adjust. */
enum { LINK_BYTE_BIT = 29, LINK_PARCEL_SHIFT = 27 };

#endif
