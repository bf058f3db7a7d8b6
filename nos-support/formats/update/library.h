/* Opening an UPDATE program library, random or sequential (docs/reference/update.md has the
 * layouts). To read every card:
 *
 *     problem = library_open(&library, name, reader);
 *     for (i = 0; i < library.decks.count; i++) {
 *         cards_start(reader, &library.spans[i], library.directory.count);
 *         while ((card = next_card(reader)) != NULL) {
 *             ... library.directory.names[CARD_IDENTIFIER(*card)] ...
 */
#ifndef NOS_FORMATS_UPDATE_LIBRARY_H
#define NOS_FORMATS_UPDATE_LIBRARY_H

#include "nos-support/formats/update/cards.h"
#include "nos-support/lib/containers/table.h"

#define YANK_DECK_NAME NAME("YANK$$$")
#define SEQUENTIAL_MARK NAME("CHECK")
enum { RANDOM_INDEX_MARK = 07000, PURGED_ENTRY = 020 };

/* Our mark for a mixed-case library, in the unused top bits of the word that counts the directory.
 */
#define MIXED_CASE_MARK NAME("LC")

typedef struct UpdateLibrary {
    File *file;
    bool sequential;
    int master;       /* the display code that starts a directive */
    bool sixty_three; /* the 63-character set, in which code 63 is the colon */
    bool mixed_case;  /* the text is in the 6/12 code, and directives may be in either case */
    bool checksum_differs;

    /* Numbered as the cards number it: entry `base`, 0 or 1, is the first on the file. A purged
     * identifier has name 0. */
    NameList directory;
    int base;

    NameList decks; /* in library order, YANK$$$ first */
    Span *spans;    /* of each deck's cards */
    int last_pru;
} UpdateLibrary;

/* Reads the tables of the library at the file's position, using `reader` and its damage handler
 * for any cards. Returns NULL, or what is wrong. */
const char *library_open(UpdateLibrary *library, word name, CardReader *reader);

/* Leaves the file just after the library. */
void library_pass(const UpdateLibrary *library);

/* The last word of a sequential library, from checksum_add over all the others. */
word library_checksum(word sum);

#endif
