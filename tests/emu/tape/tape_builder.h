/* Lays out CDC files and tape images bit by bit from the formats' descriptions, without the
 * product's code, so that tests can record a file in any form and then damage it. */
#ifndef TESTS_EMU_TAPE_TAPE_BUILDER_H
#define TESTS_EMU_TAPE_TAPE_BUILDER_H

#include "tests/support/sandbox.h"

#include <stdint.h>

/* A file is 60-bit words and these two marks. */
#define END_OF_RECORD (1ULL << 60)
#define END_OF_FILE (1ULL << 61)

enum { MOST_FILE_ITEMS = 40000, MOST_IMAGE_ITEMS = 120, MOST_BLOCK_BYTES = 5200 };

typedef struct CdcFile {
    uint64_t items[MOST_FILE_ITEMS];
    size_t count;
} CdcFile;

void file_add(CdcFile *file, uint64_t item);

/* Line n of NAME is "NAME n", with the number in four digits. */
void numbered_lines(Text *text, const char *name, int lines);
void file_add_text(CdcFile *file, const char *name, int lines);

/* A Modify library of decks that each have that many such lines. `names` ends in NULL. */
void file_add_library(CdcFile *file, const char *const *names, int lines, bool has_directory);

/* The contents of a tape that the product wrote. */
void file_read_tape(CdcFile *file, const char *path);

typedef enum DumpForm { PFDUMP, RECLAIM, DUMPPF } DumpForm;

/* One record that wraps `file`. PFDUMP's has permits and a system sector too. */
void file_add_dumped(CdcFile *dump, DumpForm form, const char *name, int user_index,
                     const CdcFile *file);
void file_add_dump_label(CdcFile *dump);
void file_add_dump_end(CdcFile *dump);

typedef enum ItemKind { BLOCK, COUNT_ONLY, BARE_BYTES } ItemKind;

/* A block, a tape mark or other marker, or bytes with no counts around them. */
typedef struct Item {
    ItemKind kind;
    uint32_t flags; /* added to the count: a block's class, or the whole of a marker */
    size_t length;
    uint8_t bytes[MOST_BLOCK_BYTES];
} Item;

typedef enum Tracks { NINE_TRACKS, SEVEN_PLAIN, SEVEN_WITH_PARITY } Tracks;

typedef struct Image {
    bool is_si, is_padded;
    Tracks tracks;
    unsigned block_number;
    Item items[MOST_IMAGE_ITEMS];
    size_t count;
} Image;

/* Both are zeroed, and last until the program ends. */
CdcFile *new_file(void);
Image *new_image(void);

Item *image_insert(Image *image, size_t at, ItemKind kind, uint32_t flags, const void *bytes,
                   size_t length);
void image_remove(Image *image, size_t at, size_t count);
void image_add_block(Image *image, const void *bytes, size_t length);
void image_add_marks(Image *image, int count);
void image_add_file(Image *image, const CdcFile *file);

/* Inserts a label such as "HDR1", in BCD on seven tracks, and returns the place after it. */
size_t image_insert_label(Image *image, size_t at, const char *kind, const char *name, int reel,
                          int blocks);

/* Puts VOL1, HDR1 and a mark before everything, and a mark, a trailer and two marks after it. */
void image_add_labels(Image *image, const char *trailer, int reel, int blocks);

/* The external BCD code of a character, with even parity if that is asked for. */
uint8_t bcd_of(char character, bool has_parity);

void image_bytes(const Image *image, Text *bytes);
void image_save(const Image *image, Sandbox *box, const char *name);

#endif
