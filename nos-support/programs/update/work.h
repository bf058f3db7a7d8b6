/* The work file, which holds new and changed decks, so a deck is always one span of it or of an old
 * library. One span is written at a time. */
#ifndef NOS_UPDATE_WORK_H
#define NOS_UPDATE_WORK_H

#include "nos-support/formats/update/cards.h"

/* Where up to MAX_CARD_WORDS may be stored, for work_advance to add. */
word *work_room(void);
void work_advance(int count);

/* The end of all the room that there is at present. */
const word *work_room_end(void);

void work_add(const word *from, int count);
void work_add_span(const Span *span);
Span work_finish(void);
void work_return(void);

#endif
