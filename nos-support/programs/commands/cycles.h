/* NOS/BE knows a permanent file by a name of up to 40 characters, an ID and a cycle number. Here
 * each cycle is an ordinary permanent file with a made-up name, and an index, itself a permanent
 * file, says which is which. The newest cycle of a short name is renamed to that name, so that
 * NOS's statements and the host find it. docs/reference/nosbe.md gives the index's format.
 *
 * A job has the index to itself from cycles_open to cycles_close. */
#ifndef NOS_COMMANDS_CYCLES_H
#define NOS_COMMANDS_CYCLES_H

#include "nos-support/lib/statement/command.h"

enum { LONG_NAME_LENGTH = 40, LONG_NAME_WORDS = 4, ID_LENGTH = 9, LAST_CYCLE = 999 };

/* What a statement asks for. A zero `id` or `number` matches any. */
typedef struct CycleName {
    word name[LONG_NAME_WORDS]; /* zero-filled */
    word id;
    int number;
} CycleName;

typedef struct Cycle {
    CycleName known_as; /* the ID is 0 for a file that NOS/BE's CATALOG did not make */
    word own_name;      /* the made-up name; 0 while it is not in the index */
    word stored_as;     /* that or the short name */
    struct Cycle *next; /* in the order catalogued */
} Cycle;

/* Returns the first cycle in the index. With `create`, there is an index afterwards. */
Cycle *cycles_open(bool create);
void cycles_close(void);

/* Closes the index, so that other jobs may have it, and aborts with the FILE_ code's message. */
_Noreturn void cycles_fail(int error, word name);

/* The highest or lowest cycle that matches, or NULL. An ordinary permanent file of that name
 * matches every ID and number. */
Cycle *cycles_find(const CycleName *wanted, bool lowest);

/* Stores a local file as a new cycle, and closes the index. A number that is 0 or taken becomes one
 * more than the highest. Returns the number. */
int cycles_add(word local_name, CycleName name);

/* Purges a permanent file, which need not be in the index, and closes the index. */
void cycles_purge(word stored_as);

/* Makes a request about one of the job's user's files, and returns the FILE_ code. */
int cycle_request(int function, word local_name, word name);

#endif
