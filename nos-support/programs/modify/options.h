/* What the MODIFY statement asks for, and the settings that directives change. */
#ifndef NOS_MODIFY_OPTIONS_H
#define NOS_MODIFY_OPTIONS_H

#include "nos-support/formats/modify/directive.h"

#define COMMON_SCRATCH NAME("SCR1")  /* common decks as edited */
#define STORE_FILE NAME("SCR2")      /* corrections and their text */
#define LIBRARY_SCRATCH NAME("SCR3") /* decks from CREATE and COPYPL */

/* A file that is not wanted is 0, and so is a flag that is off. */
typedef struct Options {
    word input;
    word list;
    word old_library;
    word new_library;
    word compile;
    word source;
    word ascii;
    word compressed;
    word debug;
    word full_edit;
    word update_edit;
    word no_rewind;
    word on_statement;
    int convert_to; /* 0, 63 or 64 */

    /* Q and X. */
    word next_program;
    word next_binary;
    word next_list;
    word next_text;
    word next_get_text;

    /* From directives. */
    int input_width;
    int width;
    int compile_prefix;
    bool sequenced;
    bool like_update;
    NameTable defined;
} Options;

extern Options options;

/* Aborts on any error, and opens the listing. */
void read_options(void);

/* Whether a 6/12 pair is one column of this deck. */
bool is_mixed_case(const DeckHeader *header);

/* Whether the run itself uses the file, so that directives may not. */
bool is_reserved_file(word name);

/* Rewinds the compile or source file, unless it is OUTPUT, which holds other steps' listings. */
void rewind_text_file(File *file);

/* For Q and X: has the system run the assembler or compiler next. */
void hand_over(void);

#endif
