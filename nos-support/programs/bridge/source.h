/* A Modify or an UPDATE library, seen alike: decks of lines, and one order of modification sets.
 * A damaged library aborts the step. */
#ifndef NOS_BRIDGE_SOURCE_H
#define NOS_BRIDGE_SOURCE_H

#include "nos-support/formats/history/history.h"
#include "nos-support/lib/containers/table.h"
#include "nos-support/lib/expand.h"
#include "nos-support/lib/fields.h"

enum { MOST_CHANGES = 1000 };

/* UPDATE needs some cards that the user's file lacks: a DECK card, and TEXT and ENDTEXT around a
 * line that it would obey. Those that we add have this in their sequence field, and are hidden. */
#define ADDED_MARK NAME("CDC6600")
enum { ADDED_MARK_COLUMN = 73, ADDED_MARK_LENGTH = 7 };

typedef struct Change {
    int set; /* its place in `sets` */
    bool activates;
    bool yanked;
} Change;

typedef struct SourceLine {
    bool active;
    bool is_hidden;
    bool is_wrapped; /* between hidden TEXT and ENDTEXT cards, which are numbered next to it */
    word owner;      /* the name that, with the number, identifies the line */
    int number;
    int length;
    word text[LINE_WORDS]; /* in the 64-character set; only mixed case keeps trailing blanks */
    int change_count;
    Change changes[MOST_CHANGES]; /* oldest first */
} SourceLine;

typedef struct Source {
    bool is_update;
    int master;     /* the display code that starts a directive */
    int deck_flags; /* the DECK_IS_ flags of the open deck; UPDATE's are known from the start */
    NameList decks; /* in library order */
    NameList sets;  /* oldest first, after entry 0, which stands for the original text */

    /* For UPDATE, the sets that have cards in YANK$$$. A name with no cards there or elsewhere is
     * left by a purged deck or an empty set. */
    bool *has_yank_cards;

    void (*open_deck)(int deck);
    bool (*next_line)(SourceLine *line);

    /* Most lines are active and have no history but their origin. This takes any such lines that
     * come next and writes them as items, far faster than next_line could. It sets SET_IN_FORCE in
     * the standings of their sets. */
    void (*write_plain_lines)(File *file, int *standings);
} Source;

extern Source source;

/* Expands a line's text. */
void set_line_text(SourceLine *line, const word *compressed, int words);

static inline void write_plain_item(File *file, word item, const word *compressed, int words) {
    word *to = file->put_end - file->put > LINE_WORDS ? file->put : file_room(file, LINE_WORDS + 1);
    small length = expand_with_blanks(to + 1, compressed, words);
    *to = item | (word)length;
    file->put = to + 1 + TENTH(length + 9);
}

#endif
