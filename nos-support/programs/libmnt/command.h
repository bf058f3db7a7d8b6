/* Reading and parsing one command, with the data cards that belong to it. */
#ifndef NOS_LIBMNT_COMMAND_H
#define NOS_LIBMNT_COMMAND_H

#include "nos-support/programs/libmnt/units.h"

/* In the order of the table in command.c. */
enum {
    KEY_NEW,
    KEY_FROM,
    KEY_TO,
    KEY_KEY,
    KEY_LIMIT,
    KEY_CM,
    KEY_IN,
    KEY_LM,
    KEY_TYPE,
    KEY_END,
    KEY_INFORM,
    KEY_OUTFORM,
    KEY_ENDCHAR,
    KEY_CONTCHAR,
    KEY_COPIES,
    KEY_SM,
    KEY_LKU,
    KEY_STN,
    KEY_ESSTE,
    KEY_SMLIB,
    KEY_NUMBER,
    KEY_SORTKEY,
    KEY_FORMAT,
    KEY_VALUES,
    KEY_REPLACE,
    KEY_CHECK,
    KEY_SIZE,
    KEY_NTAB,
    KEY_ASC,
    KEY_DESC,
    KEY_EVEN,
    KEY_ONLY,
    KEY_RESET,
    KEY_INFILE,
    KEY_DIR,
    KEY_DETAILED,
    KEY_DEBUG,
    KEYS
};

enum { ONE_NAME, STAR_NAMES, EXPLICIT_NAMES, INDIRECT_NAMES };

/* A positional parameter. */
typedef struct Names {
    int place;
    bool negated;
    int kind;
    const char *text;   /* the name, pattern, prefix or member that holds the list */
    const char *items;  /* of an explicit list: strings in a row, then an empty one */
    const char *suffix; /* of an explicit list */
    int list_place;     /* of an indirect list */
} Names;

typedef struct Value {
    bool given;
    int count;
    const char **items; /* NULL for one that is left out */
} Value;

/* What follows a verb, if not parameters, and what follows the command. */
enum { FREE_TEXT = 1, NOT_ECHOED = 2, ALWAYS_OBEYED = 4, HAS_DATA = 8, HAS_REQUESTS = 16 };

typedef struct Verb {
    const char *name;
    int sessions;
    int least_names;
    int most_names;
    int places; /* a bit for each that may qualify a name */
    const char *keywords;
    int flags;
    void (*obey)(void);
} Verb;

typedef struct Command {
    const Verb *verb; /* NULL if it is unknown */
    Names names[2];
    int name_count;
    Value values[KEYS];
    const char *text; /* after a verb with FREE_TEXT */
    Paged data;
} Command;

extern Command command;

/* Reads, echoes and parses the next command, and fails if it is wrong. False at the end of the
 * cards. The table of verbs ends with a NULL name. */
bool read_command(const Verb *table);

bool given(int key);

/* A keyword's first value, or NULL. */
const char *text_value(int key);

/* A keyword's value number `item`, or `fallback`. Fails if it is not a number in the range. */
int number_value(int key, int item, int fallback, int low, int high);

/* A one-character value, or 0. */
int character_value(int key);

bool is_name_character(int character);

/* The place with this name, or NO_PLACE. */
int place_named(const char *name);

#endif
