/* The DECK option. The deck is the difference between the old master and the new, taken as two sets
 * of numbered cards, so it needs only IEBUPDTE's CHANGE, DELETE and numbered cards. */
#ifndef NOS_UPDTX_PUNCH_H
#define NOS_UPDTX_PUNCH_H

#include "nos-support/programs/updtx/level.h"

/* Takes over a second reading of the old master. `ssi` is 0 unless the update gives one. */
void start_punch(DataSet *dataset, Source *old_master, const Level *top, const char *name,
                 word ssi);

/* These do nothing unless a deck has been started. */
void punch_card(const Card *card);
void finish_punch(void);

/* Stores the finished deck unless the update has failed. */
void end_punch(void);

#endif
