/* The checklist of a prompting procedure's parameter, such as *F,*N=INPUT,YES=1: patterns that a
 * value may match, each perhaps with a value to put in its place. */
#ifndef NOS_COMMANDS_CHECKLIST_H
#define NOS_COMMANDS_CHECKLIST_H

#include "nos-support/lib/dialect.h"

/* What replaces the keyword for this value, or NULL if no pattern matches. */
const char *checklist_match(const char *checklist, const char *value);

/* The value that the pattern *N, *D or *K gives, by its letter, or NULL if there is none. One with
 * no value gives `keyword`. */
const char *checklist_default(const char *checklist, char letter, const char *keyword);

#endif
