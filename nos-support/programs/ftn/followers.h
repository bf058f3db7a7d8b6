/* The job steps that follow a compilation: COMPASS for its IDENT subprograms, and the load for GO.
 *
 * COMPASS adds its modules after ours. So that they land in the right overlay, a compilation that
 * has any stops at the next OVERLAY directive, and another one takes the rest of the source. */
#ifndef NOS_FTN_FOLLOWERS_H
#define NOS_FTN_FOLLOWERS_H

#include "nos-support/lib/dialect.h"

/* After FOUND_IDENT. */
void set_aside_assembly(void);
bool has_assembly(void);

/* Sets aside the statement in hand and all that follows it. */
void set_aside_rest(void);

/* Has the system run them once this step has ended. */
void arrange_followers(void);

#endif
