/* GATHER's map of a library file: which stretches of it are sound decks, and which are what damage
 * has left of the others. modify_pieces.c and update_pieces.c make the map, and write the sound
 * decks out as a library again. */
#ifndef NOS_BRIDGE_PIECES_H
#define NOS_BRIDGE_PIECES_H

#include "nos-support/formats/history/history.h"
#include "nos-support/lib/containers/table.h"

typedef struct Piece {
    word name;   /* of its deck; 0 while that is not known */
    int address; /* of its record */
    int offset;  /* of its first line, in words */
    int words;
    bool is_sound;
    bool has_start, has_end; /* of the deck */
    int flags;               /* DECK_IS_ */
} Piece;

/* How one format's lines lie. */
typedef struct LineForm {
    /* The words of the line at `at`, or 0 if it is unsound or not within `ready` words. Amid damage
     * `strictly` also rejects what is legal but most unlikely. */
    int (*measure)(const word *at, int ready, bool strictly);

    /* How many of a line's last words are its text, or -1 if it is inactive. */
    int (*active_text_words)(const word *line);
} LineForm;

typedef struct PieceMap {
    File *file;
    const LineForm *form;
    bool salvaging;
    int *harms; /* HARM_ flags, by record from 0 */
    int harm_count;

    Piece *pieces;
    int count;
    int capacity;
    NameList listed; /* the decks that the library says it has, in order */
} PieceMap;

int harm_of(const PieceMap *map, int record);

/* The pointer lasts until the next is added. */
Piece *add_piece(PieceMap *map, word name, int address, int offset);

/* The words of the line that the file is at, or 0. They are at file->out. */
int measure_line(const PieceMap *map, bool strictly);

/* Whether several likely lines start here, which chance would hardly give. */
bool finds_lines(const PieceMap *map);

/* Moves the file to a piece's first line. */
void seek_piece(const PieceMap *map, const Piece *piece);

/* Reports the lost decks, and the active lines that are left of the damaged ones. If the map is not
 * for salvaging, the first of them aborts the step instead. */
void account_for_damage(PieceMap *map);

#endif
