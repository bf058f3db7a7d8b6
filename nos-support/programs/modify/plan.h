/* What the directives ask of each deck: whether and when it is edited, and its corrections.
 *
 * Corrections and their text go to the scratch store as they are read, each linked to the one
 * before it for the same deck, so memory holds a few words a deck however large the modification
 * sets. */
#ifndef NOS_MODIFY_PLAN_H
#define NOS_MODIFY_PLAN_H

#include "nos-support/formats/modify/deck.h"

/* The words of a correction on the scratch store. The lines to insert follow it. */
enum {
    CORRECTION_SET,   /* 42/name, 18/number of the first line to insert */
    CORRECTION_FIRST, /* 42/name, 18/number */
    CORRECTION_LAST,
    CORRECTION_LINK, /* 30/address of the deck's previous correction, 30/directive */
    CORRECTION_WORDS
};
enum { LINK_SHIFT = 30, DIRECTIVE_BITS = 077 };

typedef struct DeckPlan {
    int correction_count;
    int last_correction;
    word last_line;     /* 42/name, 18/number of the last line inserted */
    int edited_address; /* of a changed common deck on COMMON_SCRATCH, or 0 */
    bool gains_pairs;   /* under ASCII, some inserted line has a 6/12 pair */
    int next;           /* the editing order, a ring through plans[deck_count]; -1 if not in it */
    int previous;
} DeckPlan;

typedef struct Yank {
    word name;
    bool yank; /* or else unyank */
    bool and_later;
    bool found;
    int address; /* where the scratch store ended, which places it among the corrections */
} Yank;

extern DeckPlan *plans;
extern Yank *yanks;
extern int yank_count;

/* Call once the library is complete. */
void start_plan(void);

void select_deck(int deck);
bool is_selected(int deck);

/* A correction is begin_correction, any number of add_inserted_line, and end_correction. */
void begin_correction(int deck, word set, int directive, word first, word last);
void add_inserted_line(const word *text, int length, bool ascii_deck);
void end_correction(void);

/* A short cut past add_inserted_line: takes the file's next lines, perhaps none, while they are
 * plainly text and need no cutting. */
void add_inserted_run(File *from, int prefix);

void add_yank(word name, bool yank, bool and_later);

/* The names are looked up by finish_plan, so MOVE may come before its decks exist. */
void add_move(word name, word after);

/* Completes the corrections in the store, and settles the editing order. */
void finish_plan(void);

/* The editing order: both give -1 at its end. */
int first_to_edit(void);
int next_to_edit(int deck);

#endif
