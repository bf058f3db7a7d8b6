/* The syntax of a control statement: NAME(A,B=C) or NAME,A,B=C. with an optional leading $. */
#ifndef NOS_KERNEL_BASE_STATEMENT_H
#define NOS_KERNEL_BASE_STATEMENT_H

#include "nos-support/kernel/base/message.h"
#include "nos-support/lib/requests.h"

enum { MOST_ARGUMENTS = RA_PROGRAM - RA_ARGUMENTS - 1 };

typedef struct Parsed {
    word name; /* zero for a comment that starts with an asterisk */
    bool system_only;
    const char *error; /* NULL if it is well formed */
    int count;
    word arguments[MOST_ARGUMENTS]; /* as they go to RA+2 */
} Parsed;

/* The result is good until the task next waits. */
const Parsed *statement_parse(const Message *statement);

/* Adds the terminator that a terminal's user may leave off. */
void statement_terminate(Message *statement);

/* The statement as others may see it, without its passwords. */
void statement_censor(const Message *statement, Message *shown);

/* Whether what follows these first characters of a typed statement may be a password. */
bool statement_nears_password(const char *typed, int count);

#endif
