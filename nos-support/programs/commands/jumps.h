/* Statements that choose which statement comes next. */
#ifndef NOS_COMMANDS_JUMPS_H
#define NOS_COMMANDS_JUMPS_H

#include "nos-support/lib/dialect.h"

/* BEGIN ends every procedure with this, and GOTO does not look beyond a source that has it. */
#define PROCEDURE_END "$REVERT,ABORT.CCL"

/* IF,TEST,LABEL. brackets statements, and IF(TEST)STATEMENT. guards one. */
void conditional(void);

/* SKIP, and an ELSE or ELSEIF that is reached from the branch before it. */
void skip_to_endif(void);

void start_loop(void);
void end_loop(void);
void go_to(void);

/* Goes on at the first statement with this tag or name, or aborts the step. */
void jump_to(word target);

#endif
