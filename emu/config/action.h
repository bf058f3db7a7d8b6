/* DtCyber's operator commands, as a configuration's operator section or the prompt gives them.
 * Reading one is apart from doing it, so that a whole file can be checked first. */
#ifndef EMU_CONFIG_ACTION_H
#define EMU_CONFIG_ACTION_H

#include "devices/media/problem.h"
#include "emu/config/configuration.h"

#include <limits.h>
#include <time.h>

typedef enum ActionKind {
    ACTION_UNKNOWN,
    ACTION_NONE, /* it is about DtCyber's ports, helpers or files, which we do not have */
    ACTION_ENTER_KEYS,
    ACTION_KEY_INTERVAL,
    ACTION_LOAD_CARDS,
    ACTION_LOAD_TAPE,
    ACTION_UNLOAD_TAPE,
    ACTION_DEADSTART,
    ACTION_SHUTDOWN
} ActionKind;

enum { ACTION_TEXT_SIZE = 1024 };

typedef struct Action {
    ActionKind kind;
    const ConfiguredUnit *unit;
    char path[PATH_MAX];
    bool writes;       /* the tape */
    long milliseconds; /* between keys */

    /* The keys, with the date and time filled in; or the values for the deck, between commas. */
    char text[ACTION_TEXT_SIZE];
} Action;

/* By the line's first word. */
ActionKind action_kind(const char *line);

/* Paths start from `folder`. `now` is the time that %hour% and the like give. */
bool action_parse(const char *line, const Configuration *configuration, const char *folder,
                  const struct tm *now, Action *action, Problem *problem);

/* Takes the next key of ACTION_ENTER_KEYS's text, which the return key ends unless ! does. Gives 0
 * for a pause, whose length it sets. *keys becomes NULL after the last. */
char action_next_key(const char **keys, long *milliseconds);

/* `name` itself if it is absolute. False if the result is too long. */
bool path_from_folder(const char *folder, const char *name, char path[PATH_MAX], Problem *problem);

#endif
