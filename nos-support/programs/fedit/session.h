/* What a session remembers between commands: the options of the FEDIT statement, the attributes
 * that RESET changes, and the pointers and counters. */
#ifndef NOS_FEDIT_SESSION_H
#define NOS_FEDIT_SESSION_H

#include "nos-support/programs/fedit/line.h"

enum { SYMBOLS = 10, MOST_TABS = 10, HIGHEST_COUNT = 32767, STANDARD_INCREMENT = 100 };
enum { REVIEW_OFF, REVIEW_PARTIAL, REVIEW_FULL };

typedef struct Options {
    word input, output;
    int code;      /* of all text that is read or written: CODE_DISPLAY or CODE_6_12 */
    int line_size; /* makes new files F-type */
    int tab;       /* stands for the tab, which display code lacks */
} Options;

typedef struct Attributes {
    bool is_delimiter[CHARACTERS];
    int guard;
    int increment;
    bool listing;
    int decimals;
    int review;
    int tab_count;
    int tabs[MOST_TABS]; /* columns, ascending */
} Attributes;

extern Options options;
extern Attributes attributes;
extern int current;           /* the pointer written as an asterisk */
extern int pointers[SYMBOLS]; /* $0 to $9 */
extern int counters[SYMBOLS]; /* #0 to #9 */

void default_delimiters(void);
void default_attributes(void);

/* As when a file has just been opened. */
void default_pointers(void);

/* The value of #. */
int current_length(void);

/* A key with its decimal point. The text lasts until the next call. */
const char *key_text(int key);

/* The key that 1 stands for. */
int key_unit(void);

#endif
