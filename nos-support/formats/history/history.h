/* What the bridge's programs tell the host: one record of items, which emu/bridge/history.c reads.
 *
 * Version 0 of a library is its original text, version n that after the nth set, and the one after
 * the last set holds what no set explains. An item is a word 12/tag, 24/a, 24/b and its contents:
 *
 *   ITEM_DECK   the name of the deck whose lines follow; `a` has its DECK_IS_ flags
 *   ITEM_LINE   `a` versions in which the line appears and vanishes by turns; then its text, of
 *               `b` codes
 *   ITEM_PLAIN  the text, of `b` codes, of a line that appears in version `a` and stays
 *   ITEM_GAP    nothing: part of a damaged deck is missing here
 *   ITEM_SET    the name of set `b`, whose standing is `a`. The sets come last, in order
 *   ITEM_NOTE   the name of a deck, of which `a` is a NOTE_ */
#ifndef NOS_FORMATS_HISTORY_HISTORY_H
#define NOS_FORMATS_HISTORY_HISTORY_H

enum { ITEM_DECK = 1, ITEM_LINE, ITEM_SET, ITEM_PLAIN, ITEM_GAP, ITEM_NOTE };

#define HISTORY_ITEM(tag, a, b) ((word)(tag) << 48 | (word)(a) << 24 | (word)(b))
#define ITEM_TAG(item) ((int)((item) >> 48))
#define ITEM_A(item) ((int)((item) >> 24 & 077777777))
#define ITEM_B(item) ((int)((item)&077777777))

enum {
    DECK_IS_63 = 1,         /* code 63 is the colon */
    DECK_IS_MIXED_CASE = 2, /* the library says it is in 6/12 code; its trailing blanks count */
    DECK_IS_COMMON = 4,
    DECK_IS_DAMAGED = 010 /* only what is left of its active lines follows */
};

enum { SET_IN_FORCE = 1, SET_IS_YANKED = 2 }; /* both, if it is yanked in only some places */

enum {
    NOTE_LOST,         /* the library lists the deck, but nothing of it is left */
    NOTE_REPLACED,     /* a later deck of the same name stands in its place */
    NOTE_UNLISTED,     /* the directory lacks it */
    NOTE_NO_SET_NAMES, /* an UPDATE directory is lost, so its sets are only numbered; no deck */
    NOTE_CHANGED,
    NOTE_ADDED,
    NOTE_REMOVED,
    NOTE_NO_DECK /* for a text that was to be used only if the library had its deck */
};

/* What damage has done to a record, as the host tells GATHER. */
enum {
    HARM_CUT = 1,        /* its end is missing */
    HARM_AFTER_GAP = 2,  /* something is missing just before it, perhaps its own start */
    HARM_SPOILT = 4,     /* some of its words are wrong */
    HARM_DOUBTFUL = 010, /* some come from a flagged block that checks out */
    HARM_DAMAGED = HARM_CUT | HARM_AFTER_GAP | HARM_SPOILT
};

#endif
