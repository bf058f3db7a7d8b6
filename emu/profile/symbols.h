/* Names for guest code, for the profiler. They come from the pairs NAME.bin and NAME.lst that the
 * assembler writes; the build leaves the system's in guest/, beside the command.
 *
 * A program is recognised by its words in central memory, so nothing is asked of the operating
 * system. Its listing is its map: a function begins after a comment of either of these forms.
 *
 *     *         name (file.c:12)        from the compiler
 *     **        NAME - PURPOSE.         in COMPASS
 */
#ifndef EMU_PROFILE_SYMBOLS_H
#define EMU_PROFILE_SYMBOLS_H

#include <stddef.h>

#include "cpu6600/memory.h"

enum { SYMBOL_SIZE = 64, SAMPLE_WORDS = 48 };

typedef struct Function {
    Word18 address;
    char name[SYMBOL_SIZE];
} Function;

typedef struct GuestProgram {
    char name[SYMBOL_SIZE]; /* the file's, without .bin */
    char *listing_path;
    unsigned sample_count;
    Word18 sample_addresses[SAMPLE_WORDS];
    Word sample_words[SAMPLE_WORDS];
} GuestProgram;

typedef struct GuestPrograms {
    GuestProgram *items;
    size_t count;
} GuestPrograms;

/* Adds the CPU programs of a folder. False, with errno set, if it cannot be read. */
bool programs_add_folder(GuestPrograms *programs, const char *folder);
void programs_free(GuestPrograms *programs);

/* The index of the program that is loaded at `ra`, or `count` if it is none of them. */
size_t programs_recognise(const GuestPrograms *programs, const Memory *memory, Word18 ra,
                          Word18 fl);

/* The functions in order of address, to be freed; none if the listing is missing. */
Function *program_read_functions(const GuestProgram *program, size_t *count);

#endif
