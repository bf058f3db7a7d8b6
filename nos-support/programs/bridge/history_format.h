/* The record that HISTORY writes and `cdc6600 export` reads. Version 0 is the original text,
 * version n that after the nth set, and the one after the last set holds what no set explains.
 *
 * An item is a word 12/tag, 24/a, 24/b and then its contents:
 *
 *   ITEM_DECK  the deck's name
 *   ITEM_LINE  `a` versions in which the line appears and vanishes by turns; then its text, of
 *              `b` characters
 *   ITEM_SET   the name of set `b`, whose standing is `a`. The sets come last, in order */
#ifndef NOS_BRIDGE_HISTORY_FORMAT_H
#define NOS_BRIDGE_HISTORY_FORMAT_H

enum { ITEM_DECK = 1, ITEM_LINE, ITEM_SET };
enum { SET_IN_FORCE = 1, SET_IS_YANKED = 2 }; /* both, if it is yanked in only some places */

#endif
