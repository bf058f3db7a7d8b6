/* ADD and CHANGE: the update of one member, from the decks of every level. */
#ifndef NOS_UPDTX_UPDATE_H
#define NOS_UPDTX_UPDATE_H

#include "nos-support/programs/updtx/control.h"

/* The statement has been taken from the deck, and its details follow. */
void update_member(Deck *deck, const Control *control);

/* Lists where each level stands, for SYSUBEND. */
void list_levels(Listing *listing);

#endif
