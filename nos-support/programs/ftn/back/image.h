/* The module being made: its areas, the places that addresses refer to, and its words.
 *
 * An address is a place and an offset. A place is an area of the module, a common block, a label or
 * an external name. Nothing has a final address until the module is written, so code may refer to
 * a label before it is set, and every area may grow to the end. */
#ifndef NOS_FTN_BACK_IMAGE_H
#define NOS_FTN_BACK_IMAGE_H

#include "nos-support/lib/lib.h"

/* The areas, in the order in which they are loaded. */
enum {
    NO_PLACE,
    AREA_CODE,
    AREA_ARGUMENTS, /* a copy of the argument list, in a unit that has ENTRY statements */
    AREA_TEMPORARY, /* the front end's, for one statement */
    AREA_SCRATCH,   /* the middle's, for one step */
    AREA_SPILL,     /* the register allocator's, for one block */
    AREA_DATA,
    FIRST_COMMON,
    COMMON_LIMIT = 250,
    FIRST_LABEL = FIRST_COMMON + COMMON_LIMIT
};

void start_image(void);

/* Returns the offset of that many more words. reuse_area makes all of its words free again. */
int reserve(int area, long count);
void reuse_area(int area);

/* The place of a common block, or NO_PLACE if there are too many. */
int common_place(word name);
word common_name(int place);
void extend_common(int place, long count);

static inline bool is_common(int place) {
    return place >= FIRST_COMMON && place < FIRST_LABEL;
}

int external_place(word name);

/* 0 for a label. */
word external_name(int place);
int new_label(void);
void set_label(int label, int area, int offset);

/* The front end counts the references to each label. */
void count_use(int label);
int label_uses(int label);

/* A sealed label lies in a loop that has been compiled to be entered only at its top. */
void seal_label(int label);
bool is_sealed(int label);

/* An offset as the 18 bits of an address field. */
word address_field(long offset);

/* Sets a word of an area or a common block. `target`, unless NO_PLACE, is added to its low bits. */
void put_word(int place, int offset, word value, int target);

/* The same for a word of code. Its targets are the bits that code_target gives for each FIELD_ of
 * tables.h. */
word code_target(int field, int place);
void put_code_word(int offset, word value, word targets);

/* Repeats the `count` words at an offset, so that there are `copies` more after them. */
void repeat_words(int place, int offset, int count, int copies);

/* The offset in AREA_DATA of a word that holds this constant, and that nothing may change. */
int literal_offset(word value);

void add_entry(word name, int label);

/* Whether the module is beyond what the machine or the compiler's tables can hold. */
bool image_too_large(void);

/* Where an area starts in the finished module. FIRST_COMMON gives the module's length. */
int area_start(int area);

/* Writes the module as one record. `transfer` is the name of a main program, or 0. */
void write_image(File *file, word name, word transfer);

#endif
