/* A Modify or an UPDATE library, seen alike: decks of lines, and one order of modification sets.
 * A damaged library aborts the step. */
#ifndef NOS_BRIDGE_SOURCE_H
#define NOS_BRIDGE_SOURCE_H

#include "nos-support/formats/update/names.h"
#include "nos-support/lib/lib.h"

enum { MOST_CHANGES = 1000 };

typedef struct Change {
    int set; /* its place in `sets` */
    bool activates;
    bool yanked;
} Change;

typedef struct SourceLine {
    bool active;
    word owner; /* the name that, with the number, identifies the line */
    int number;
    int length;
    word text[LINE_WORDS]; /* in the 64-character set, without trailing blanks */
    int change_count;
    Change changes[MOST_CHANGES]; /* oldest first */
} SourceLine;

typedef struct Source {
    bool is_update;
    int master;       /* the display code that starts a directive */
    bool sixty_three; /* the open deck is in the 63-character set */
    NameList decks;   /* in library order */
    NameList sets;    /* oldest first, after entry 0, which stands for the original text */

    void (*open_deck)(int deck);
    bool (*next_line)(SourceLine *line);
} Source;

extern Source source;

/* Opens the library in a local file, whichever kind it is. */
void open_source(word file);

void open_modify_source(word file);
void open_update_source(word file);

/* Expands a line's text. */
void set_line_text(SourceLine *line, const word *compressed, int words);

#endif
