/* The corrections that one round over a deck applies, indexed by the cards that they name. A round
 * takes as many as fit in memory. */
#ifndef NOS_UPDATE_BATCH_H
#define NOS_UPDATE_BATCH_H

#include "nos-support/programs/update/directory.h"

typedef struct Correction Correction;

/* A correction waiting for its first or last card. */
typedef struct Event {
    word key;
    struct Event *next;
    Correction *correction;
} Event;

enum { WAITING, OPEN, DONE, END_SEEN };

/* They are in an array, so their addresses give their order. */
struct Correction {
    Event first;
    Event last;
    int kept; /* its record in the store */
    int directive;
    int set;
    int text; /* the next card to insert */
    int state;
    bool warned;
    Correction *next; /* among the open ranges, then among those inserting text */
};

/* A card whose bucket is NULL has no events. Consecutive cards have consecutive buckets, and the
 * one after the last is never NULL. */
enum { BUCKETS = 01000 };
extern Event *buckets[BUCKETS + 1];
#define BUCKET_OF(key) (((int)((key) >> 18) + CARD_IDENTIFIER(key) * 37) & (BUCKETS - 1))

extern Correction *open_ranges; /* earliest first */
extern Correction *inserting;   /* a stack of those whose text is due */

void reserve_batch(int corrections);
void release_batch(void);

/* Takes corrections from the deck's ring, starting at `address`. Returns the next, or 0. */
int load_batch(const Deck *deck, int address);

/* Reports the corrections whose cards were not met. */
void end_batch(const Deck *deck);

/* These take each card in turn, with the correction that inserts it, if any, as `source`. Only
 * later corrections see such a card. insert_before returns whether text is due ahead of it. */
bool insert_before(word header, const Correction *source);
void open_ranges_at(word key, const Correction *source);
void insert_after(word header, const Correction *source);

/* Starts the text of the next correction that adds to the end of YANK$$$, if there is one. */
bool insert_at_yank_deck_end(void);

/* Takes the next card of the text on top of `inserting`, unless other text must go before it. */
bool take_inserted_card(word *card);

void quote_correction(const Correction *correction);

/* Warns, once for each correction. */
void note_overlap(Correction *correction, const char *what, word header);

#endif
