/* Reading the cards of decks. Damage ends the run, with the last sound card quoted. */
#ifndef NOS_UPDATE_READER_H
#define NOS_UPDATE_READER_H

#include "nos-support/programs/update/directory.h"

/* These start the reader that serves one deck or span at a time, and return it. */
CardReader *read_deck(const Deck *deck);
CardReader *read_span(const Span *span, int identifier_limit);

/* That reader, for library_open. */
CardReader *main_reader(void);

/* A reader of its own, for a called deck. `size` is in words. */
CardReader *extra_reader(int size);

#endif
