/* Runs git in a folder, without a shell, and whatever repository the environment names. */
#ifndef EMU_BRIDGE_GIT_H
#define EMU_BRIDGE_GIT_H

#include "devices/media/problem.h"

#include <stdio.h>

/* `words` follow "git" and end in NULL. `input` and `output` are rewound spools, or NULL. */
bool git_run(const char *folder, const char *const *words, FILE *input, FILE *output,
             Problem *problem);

/* `export` keeps each library's order of decks, and which are common, in a file whose name starts
 * so. It is inside .git, so that the work tree holds nothing but decks. */
#define DECK_LIST_FILE ".git/cdc6600-decks"

#endif
