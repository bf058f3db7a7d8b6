/* The YANK$$$ deck. Its active cards say what is yanked and defined, so deleting, yanking or
 * purging one of them undoes it. A name on them that is no longer known is passed over. */
#ifndef NOS_UPDATE_YANK_H
#define NOS_UPDATE_YANK_H

#include "nos-support/programs/update/directory.h"

extern NameList definitions;

/* For a directive that yanks, purges, renames or corrects YANK$$$. Any card may then change.
 * `when` is its place among the corrections, as a store address. */
void note_yank_change(int when);
bool yanks_have_changed(void);

/* For a card whose activity this run's yanks or purges change: whether they seem to come after the
 * correction of this set at this store address. */
bool yanks_change_after(const History *history, int set, int when);

/* Sets the flags of the sets and decks that are yanked, and fills `definitions`. */
void read_yank_deck(void);

/* Whether the deck's cards may disagree with those flags, though the run asks for no change: the
 * cards of YANK$$$ name decks and sets, and these have come, gone or moved. */
bool standing_yanks_may_differ(const Deck *deck);

void add_selection(Deck *deck, int identifier, int flag);
bool has_selective_purge(const Deck *deck);

/* Sets or clears the _HERE flags of the sets selected in this deck. */
void mark_selections(const Deck *deck, bool on);

/* Drops the bytes of purged sets and sets the yank bits. False if the card itself is purged. */
bool settle_history(History *history, const Deck *deck);

/* Whether the sets leave the card active, given all of this run's yanks and purges. YANKDECK does
 * not count, so that corrections to a yanked deck are there when it comes back. */
bool is_active_after_yanks(const History *history);

#endif
