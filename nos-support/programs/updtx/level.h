/* One deck's part in the update of a member. Levels form a pipeline: each takes its old master from
 * the one below, a card at a time, so a recursive update needs no more passes than a simple one. */
#ifndef NOS_UPDTX_LEVEL_H
#define NOS_UPDTX_LEVEL_H

#include "nos-support/programs/updtx/edit.h"
#include "nos-support/programs/updtx/exits.h"

enum { MOST_ALIASES = 16 };

typedef struct Numbering {
    int increment;
    int next; /* NO_NUMBER to go on from the last card */
} Numbering;

typedef struct Gang {
    word code; /* 0 for none */
    int column;
} Gang;

typedef struct Aliases {
    int count;
    char names[MOST_ALIASES][MEMBER_NAME_SIZE];
    Card statements[MOST_ALIASES];
} Aliases;

typedef struct Level {
    struct Level *below; /* the lowest reads `old_master` instead, unless it is adding */
    Source *old_master;
    Deck *deck;
    bool owns_deck;
    int label; /* 0 for SYSIN */
    bool adding;
    word ssi; /* as merged up to this level, if its own statement gave any digits; otherwise 0 */
    Aliases *aliases; /* only for SYSIN */

    /* The statement that waits for old cards below `limit` to pass. */
    Control control;
    bool waiting;
    int limit;

    /* These numbers are the old master's. */
    Card *old;      /* NULL at its end */
    bool old_ready; /* `old` has been fetched, and not yet passed on */
    bool old_edited;
    int last_old;   /* of the last card fetched */
    int position;   /* the highest SEQ1 so far */
    int settled;    /* of the last card passed on or put in by number */
    int deleted_to; /* the end of the last DELETE */
    int renumber_to;

    /* And these the new master's. */
    int last_number;
    int ripple; /* the step by which cards are renumbered to make room */
    Numbering renumbering;
    bool resequencing; /* all the rest */
    Numbering insertion;
    bool inserting;
    bool insertion_empty;
    Card insert_statement;

    Source *copy; /* COPY or MACRO, whose statement is still in `control` */
    int copied;
    Edit *edits;
    Exit exit;
    bool exit_inserted; /* so it must be called again for the same card */
    int exit_cards;
    Gang gang;
    Card made;        /* the last card from a library or an exit */
    Card master_card; /* the last from `old_master` */
} Level;

/* The deck's ADD or CHANGE is in level->control, and has been taken. */
void start_level(Level *level);

/* The next card of this level's result, until the next call. NULL at the end, or on failure. */
Card *next_card(Level *level);

/* Passes what is left of the deck, and frees the level. */
void end_level(Level *level);

/* What level.c and details.c share. */

/* Obeys the detail command in level->control, once the old cards before it have passed. */
void obey_detail(Level *level);

void start_renumbering(Level *level, int last_number);
void reset_gang(Level *level);

/* The old card that is next, or NULL at the end or on failure. */
Card *current_old(Level *level);
void delete_old(Level *level);

#endif
