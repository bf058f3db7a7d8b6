/* A procedure's formal parameters: the keywords that its text has, and the values put for them. */
#ifndef NOS_COMMANDS_FORMALS_H
#define NOS_COMMANDS_FORMALS_H

#include "nos-support/lib/statement/command.h"

typedef struct Formal {
    const char *keyword;
    const char *value;
    bool takes_alone;  /* the call may give just the keyword */
    const char *alone; /* the value then */

    /* For a prompting procedure. */
    const char *description;
    const char *checklist; /* what stands between its parentheses, or NULL */
    const char *given;     /* in the call; NULL if omitted */
    bool given_alone;

    struct Formal *next;
} Formal;

/* In the order added. */
Formal *first_formal(void);
Formal *add_formal(const char *keyword);

/* The one whose keyword is these characters, or NULL. */
Formal *find_formal(const char *text, int length);

/* Sets `given` or `given_alone` from the statement's parameters from number `first` on. They go by
 * position until one is given by keyword. */
void take_given_values(int first);

/* A copy in the heap. */
char *copy_of_text(const char *text, int length);

#endif
