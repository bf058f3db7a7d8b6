/* GATHER for an UPDATE library of either format. Its decks are found by their DECK cards, so it
 * needs neither the index nor the addresses, which a gap makes wrong. */
#ifndef NOS_BRIDGE_UPDATE_PIECES_H
#define NOS_BRIDGE_UPDATE_PIECES_H

#include "nos-support/programs/bridge/pieces.h"

void map_update_library(PieceMap *map);

/* Writes the sound decks as a sequential library, or nothing if there are none. */
void write_update_library(const PieceMap *map, word name);

#endif
