/* Reading the cards of decks. Damage ends the run, with the last sound card quoted. */
#ifndef NOS_UPDATE_READER_H
#define NOS_UPDATE_READER_H

#include "nos-support/programs/update/directory.h"

/* These start the reader that serves one deck or span at a time, and return it. */
CardReader *read_deck(const Deck *deck);
CardReader *read_span(const Span *span, int identifier_limit);

/* From now on the decks that lie on this file are read ahead, if memory allows. */
void read_ahead_on(const File *file);

/* Call before that file is moved. */
void stop_reading_ahead(void);

/* Has the readers of read_deck and read_span call this, or with NULL nothing, as they take in
 * words. */
void watch_reading(void (*on_fill)(const CardReader *));

/* The first of those readers, for library_open. */
CardReader *main_reader(void);

/* A reader of its own, for a called deck. `size` is in words. */
CardReader *extra_reader(int size);

#endif
