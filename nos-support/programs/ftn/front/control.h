/* Assignments, and the executable statements that transfer control. Each is parsed from after its
 * keyword. */
#ifndef NOS_FTN_FRONT_CONTROL_H
#define NOS_FTN_FRONT_CONTROL_H

#include "nos-support/programs/ftn/ir/tree.h"

/* Whether the text is a name, perhaps with parentheses, and then an equals sign. */
bool starts_assignment(void);
void assignment_statement(void);

void assign_statement(void);
void go_to_statement(void);
void call_statement(void);
void return_statement(void);
void stop_statement(void);
void pause_statement(void);

/* The labels that follow IF (value): three, or FTN's two. */
void read_if_labels(Tree *value);

#endif
