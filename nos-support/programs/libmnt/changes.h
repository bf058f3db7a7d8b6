/* What a command writes is held back here until all of it has succeeded, so that a command that
 * fails changes nothing. */
#ifndef NOS_LIBMNT_CHANGES_H
#define NOS_LIBMNT_CHANGES_H

#include "nos-support/programs/libmnt/units.h"

/* Fails if the name is not valid, or is in LIB and may not be replaced. */
bool check_target(int place, const char *name, bool may_replace);

/* A unit is its lines or pieces, then stage_unit. `place` is LIB, OUTFILE, or TO_PUNCH for cards.
 */
enum { TO_PUNCH = NO_PLACE };
void stage_line(const Line *line);
void stage_text(const char *text);
void stage_unit(int place, const char *name, const MemberInfo *info);

/* number_line gives a line the next of these numbers, which start again with each unit. With a step
 * of 0, as at first, it keeps its own. stage_numbered numbers a line and stages it. */
void stage_numbering(int first, int step);
void number_line(Line *line);
void stage_numbered(Line *line);

/* Makes the changes, unless the statement has failed, and forgets them. */
void settle_changes(void);

/* Takes a member of LIB away at once, with its aliases. */
void remove_unit(const char *name);

#endif
