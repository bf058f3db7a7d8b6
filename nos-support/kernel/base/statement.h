/* The syntax of a control statement: NAME(A,B=C) or NAME,A,B=C. with an optional leading $. */
#ifndef NOS_KERNEL_BASE_STATEMENT_H
#define NOS_KERNEL_BASE_STATEMENT_H

#include "nos-support/kernel/base/message.h"
#include "nos-support/lib/requests.h"

enum { MOST_ARGUMENTS = RA_PROGRAM - RA_ARGUMENTS - 1 };

typedef struct Parsed {
    word name; /* zero for a comment that starts with an asterisk */
    bool system_only;
    bool bad_name;     /* there is none, or `name` is the start of a longer one */
    const char *error; /* NULL if the arguments are well formed */
    int count;
    word arguments[MOST_ARGUMENTS]; /* as they go to RA+2 */
} Parsed;

/* The result is good until the task next waits. */
const Parsed *statement_parse(const Message *statement);

/* Adds the terminator that a terminal's user may leave off. */
void statement_terminate(Message *statement);

/* Removes a tag for GOTO, as in "10,REWIND(A)": a name that starts with a digit, and a comma. */
void statement_drop_tag(Message *statement);

/* The statement as others may see it, without its passwords. */
void statement_censor(const Message *statement, Message *shown);

/* Whether what follows these first characters of a typed statement may be a password. */
bool statement_nears_password(const char *typed, int count);

#endif
