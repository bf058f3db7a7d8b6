/* The constructs that span statements: DO loops and block IFs. */
#ifndef NOS_FTN_FRONT_NESTING_H
#define NOS_FTN_FRONT_NESTING_H

#include "nos-support/programs/ftn/ir/steps.h"

void start_nesting(void);

/* The I=1,N,2 of a DO statement or an implied DO, converted to the variable's type. */
typedef struct Control {
    Symbol *variable;
    Tree *start;
    Tree *limit;
    Tree *step;
} Control;
void read_control(Control *control);

/* Warns if it is the variable of a loop that is open. */
void check_changeable(const Symbol *symbol);

/* For an implied DO. close_loop ends the innermost one. */
void open_loop(const Control *control);
void close_loop(void);

void do_statement(void);
void end_do_statement(void);

/* Call these two before and after an executable statement that has a label. */
void before_labelled(int label, bool is_continue);
void after_labelled(int label);

void open_if(Tree *condition);
void else_if_statement(void);
void else_statement(void);
void end_if_statement(void);

bool is_nested(void);
bool in_innermost_loop(void);

/* At END, reports those that are still open. */
void check_nesting(void);

#endif
