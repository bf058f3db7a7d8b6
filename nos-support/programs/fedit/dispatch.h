/* The table of verbs, and the fields of a command. */
#ifndef NOS_FEDIT_DISPATCH_H
#define NOS_FEDIT_DISPATCH_H

#include "nos-support/programs/fedit/verbs.h"

extern const Verb verb_table[];

/* Obeys one command, and returns false if it was HALT. */
bool obey(const Line *command);

#endif
