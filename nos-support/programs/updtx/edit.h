/* FIX and SCAN: the edits that are in force at one level of an update. */
#ifndef NOS_UPDTX_EDIT_H
#define NOS_UPDTX_EDIT_H

#include "nos-support/programs/updtx/control.h"

typedef struct Edit Edit;

/* Edits apply in the order they were added. */
void add_edit(Edit **list, const Control *control);

/* Drops the edits whose ranges end below this number, with a warning for any that found nothing. */
void expire_edits(Edit **list, int number);

/* Puts the edited text in `text`, and says whether any edit applied. */
bool apply_edits(Edit *list, const Card *card, word *text);

#endif
