/* The values that DtCyber's deck loader puts into cards: ${N} is an argument, ${FILE:SECTION:KEY} a
 * line of a property file, and either may end in :DEFAULT. */
#ifndef DEVICES_MEDIA_DECK_VALUES_H
#define DEVICES_MEDIA_DECK_VALUES_H

#include "devices/media/limits.h"
#include "devices/media/text_context.h"

#include <limits.h>

/* Where a line stands. */
typedef struct ValueScope {
    const TextContext *context;
    const char *path;      /* of its file */
    const char *arguments; /* that the file was given, each after a comma */
    bool is_included;      /* then the context's numbered settings are not for it */
} ValueScope;

/* Replaces every reference in the line. On failure *index is where the bad one starts. */
bool deck_values_substitute(const ValueScope *scope, char line[LIMIT_LINE_LENGTH + 1],
                            size_t *index, Problem *problem);

/* Whether the text has the form of one of a TextContext's settings. */
bool deck_values_is_setting(const char *text);

/* The path of a file that is named within file `outer`. False if it is too long. */
bool path_named_within(const char *outer, const char *name, int length, char path[PATH_MAX]);

#endif
