/* The PARM options (appendix I of the guide). */
#ifndef NOS_UPDTX_OPTIONS_H
#define NOS_UPDTX_OPTIONS_H

#include "nos-support/programs/updtx/cards.h"

/* A warning changes nothing by itself. Anything worse fails the command in progress. */
enum { WARNING = 4, ERROR = 8, SEVERE = 12, TERMINAL = 16 };

typedef struct Options {
    int increment;
    int condition; /* the highest severity that lets the run go on */
    word in_dd;
    word out_dd;
    word library_dd;
    word user;     /* the global exit, or 0 */
    word chain_id; /* two characters, or 0 */
    bool chain;
    bool chain_updates;
    bool deck;
    bool deck_sequencing;
    bool gang;
    bool implicit_sequence;
    bool insert_any;
    bool listing;
    bool list_all;
    bool list_deleted;
    bool list_levels;
    bool list_renumbered;
    bool names;
    bool rewind;
    bool sequence_fix;
    bool times;
    bool old_master_used; /* a sequential one has been read since INDD was set */
} Options;

extern Options options;

/* Takes options separated by commas, and returns NULL. If one is bad, none is set and the result is
 * a message, which lasts until the next call. */
const char *set_options(const char *text);

/* Digits, with a final K for thousands, up to LARGEST_NUMBER; otherwise NO_NUMBER. */
int decimal_operand(const char *text);

/* One to `most` letters, digits and national characters. */
bool is_symbol(const char *text, int most);

/* Whether a DD name starts with SYS. */
bool is_system_name(word name);

#endif
