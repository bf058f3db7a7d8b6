/* Card images for the compile and source files. */
#ifndef NOS_UPDATE_IMAGES_H
#define NOS_UPDATE_IMAGES_H

#include "nos-support/formats/update/cards.h"

void write_compile_card(File *file, word header, const word *text);

/* Writes the reader's next cards, stopping before any that is inactive, may be a directive or needs
 * other care. */
void write_ordinary_cards(File *file, CardReader *reader);
void write_source_card(File *file, const word *text, int words);

/* How many cards had more text than the compile file takes. */
int compile_cards_cut(void);

#endif
