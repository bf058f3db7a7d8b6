/* Statement labels. Each has a place (back/image.h), and every reference to it is counted. */
#ifndef NOS_FTN_FRONT_LABELS_H
#define NOS_FTN_FRONT_LABELS_H

#include "nos-support/lib/dialect.h"

void start_labels(void);

/* What a label is on, or what a reference needs it to be on. ASSIGN takes either of the first two.
 */
enum { ON_EXECUTABLE = 1, ON_FORMAT = 2, ON_OTHER = 4 };

/* These two return the place. */
int define_label(int number, int statement);
int use_label(int number, int allowed);

/* Reads the label of an executable statement. */
int read_jump_target(void);

bool is_defined(int number);

/* If the label has been jumped to, returns the place that those jumps go to, and gives the label a
 * new one. Otherwise NO_PLACE. */
int detach_label(int number);

/* Reports those that were used and never defined. */
void check_labels(void);

#endif
