/* How the system pack holds COMPASS's default system text: a directory record, and then a record of
 * lines for each member. The directory has two words for each: its name, and 1/whether it is a
 * common deck, 41/0, 18/PRUs from the directory to its record. */
#ifndef NOS_FORMATS_BINARY_TEXT_MEMBERS_H
#define NOS_FORMATS_BINARY_TEXT_MEMBERS_H

#include "nos-support/lib/dialect.h"

/* The directory's name in the system's own. Its record starts with a line of that name. */
#define TEXT_MEMBERS "ZZZZTXT"
#define MEMBER_IS_DECK mask_left(1)

#endif
