/* The command stream: COMFILE, or while an EXEC lasts the member that it names. */
#ifndef NOS_LIBMNT_CARDS_H
#define NOS_LIBMNT_CARDS_H

#include "nos-support/programs/libmnt/lines.h"

enum { MOST_VALUES = 99 };

void cards_open(word name);

/* Passes what is left of COMFILE's record, so that the next step reads the next. */
void cards_close(void);

bool cards_are_typed(void);

/* The next card, or false at the end of COMFILE or of the executed member. A terminal shows
 * `prompt`, and there an empty line is the end only if `may_end`. */
bool next_card(Line *card, word prompt, bool may_end);

/* Replaces each &n in a card of TEXT_SIZE that came from an executed member. False if the result is
 * too long. */
bool put_values(char *card);

/* The caller fills the list returned. `values` may hold NULL for one that is left alone. */
Paged *begin_exec(const char *const *values, int count);
bool executing(void);
void end_exec(void);

#endif
