/* Reads the job's statements without running them, and moves about in them. Only the innermost
 * source can be seen: the running procedure, or else the job's own statements. */
#ifndef NOS_COMMANDS_STATEMENTS_H
#define NOS_COMMANDS_STATEMENTS_H

#include "nos-support/lib/statement/command.h"

typedef struct Passed {
    Statement statement; /* without its tag */
    word tag;            /* of "10,REWIND(A)", or 0 */
    int position;        /* where it starts */
} Passed;

/* Passes the next statement; false at the end. Start from {0}: each call frees the last result. */
bool pass_statement(Passed *passed);

/* Where the next statement starts; 0 is the beginning. */
int statement_position(void);
void set_statement_position(int position);

/* How many procedures are running. */
int procedure_depth(void);

/* Starts an empty file of statements; begin_statements makes it the innermost source. */
File *new_statements(void);
void begin_statements(File *statements);

/* Leaves the innermost procedure. */
void leave_procedure(bool aborting);

#endif
