/* The forms of operand: names, numbers, card identifiers and ranges. Each reports what is wrong. */
#ifndef NOS_UPDATE_OPERANDS_H
#define NOS_UPDATE_OPERANDS_H

#include "nos-support/programs/update/directory.h"

/* Checks the name just taken. Returns it, or 0. */
word checked_name(const Operands *operands, word name);

word need_name(Operands *operands);
word optional_name(Operands *operands);
int need_number(Operands *operands);
int need_identifier(Operands *operands);
Deck *need_deck(Operands *operands);

/* What follows a comma and a blank is a comment if it can be no parameter. */
bool may_be_comment(const Operands *operands);
bool card_follows(const Operands *operands);
bool need_end(const Operands *operands);

/* Whatever follows the operands taken so far is a comment. Counts it, and warns if it looks like
 * more of them. Returns whether there was any. */
enum { NOTHING_FOLLOWS, CARD_COULD_FOLLOW, NAMES_COULD_FOLLOW };
bool check_comment(const Operands *operands, int could_follow);

/* The key of a card identifier, in full or short form, or 0. YANK$$$.0 gives YANK_DECK_END. */
word need_card(Operands *operands);
void set_default_identifier(int identifier);

/* For lists of names and of ranges A.B, or to the last set A,*. They return false after an error.
 */
bool for_each_deck(Operands *operands, void (*action)(Deck *));
bool for_each_set(Operands *operands, bool takes_star, void (*action)(int));

#endif
