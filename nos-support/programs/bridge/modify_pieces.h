/* GATHER for a Modify library, in which each record is a deck or what a gap has left of one. */
#ifndef NOS_BRIDGE_MODIFY_PIECES_H
#define NOS_BRIDGE_MODIFY_PIECES_H

#include "nos-support/programs/bridge/pieces.h"

/* Whether the file ends in a directory that leads to just `deck_records` different decks. */
bool has_true_directory(File *file, int deck_records);

void map_modify_library(PieceMap *map);

/* Writes the sound decks and a directory, or nothing if there are none. */
void write_modify_library(const PieceMap *map, word name);

#endif
