/* The file manipulation directives, which position files and read directives and text from them. */
#ifndef NOS_MODIFY_ALTERNATE_H
#define NOS_MODIFY_ALTERNATE_H

#include "nos-support/lib/directives/input.h"

/* What they need to know of the input that they are part of. The lines read may change it. */
typedef struct InputState {
    LineTaker *take_line;
    bool (*take_record)(File *file); /* what is left of it; passes the mark */
    int prefix;
    int deck;     /* the index of the one being corrected, or less than 0 */
    word modname; /* of the last DECK or MODNAME, or 0 */
} InputState;

/* Acts on the directive being scanned, one of GROUP_FILE, and finishes it. */
void manipulate_file(int directive, const InputState *state);

#endif
