/* The syntax of modification sets.
 *
 * A directive is a prefix character, a name and parameters. Any code from 55 up separates them.
 * Real sets put comments after their directives, so where a directive could end, blanks lead to
 * more parameters only if all the rest reads as such. One directive is scanned at a time. The take_
 * functions report their own errors. */
#ifndef NOS_FORMATS_MODIFY_DIRECTIVE_H
#define NOS_FORMATS_MODIFY_DIRECTIVE_H

#include "nos-support/formats/modify/deck.h"

enum { DISPLAY_STAR = 047, DISPLAY_SLASH = 050, DISPLAY_COMMA = 056, DISPLAY_PERIOD = 057 };
enum { DEFAULT_WIDTH = 72, MAX_WIDTH = 150 };

/* The set of corrections that no IDENT precedes. */
#define DEFAULT_IDENT NAME("******")

/* Whether lines are in the 6/12 code, with names in either case. At first they are not. */
void scan_either_case(bool either);

/* Starts on a line and returns the name after the prefix, "/" for any comment, or 0 for a line that
 * does not look like a directive. After "/" or 0 there is nothing more to scan. */
word scan_directive(const word *text, int length, int prefix);

/* Starts on a line that begins with a name, as a record does, and returns it or 0. */
word scan_record_name(const word *text, int length);

/* The optional parameters that may come next. Those from NEXT_LINES on may be several. */
enum {
    NEXT_NAME,
    NEXT_NUMBER,
    NEXT_STAR,
    NEXT_LINE,
    NEXT_LINES,
    NEXT_NAMES,
    NEXT_DECKS,
    NEXT_FILES
};

/* Passes a separator and returns its code, or returns 0 if the parameters have ended. */
int next_separator(int next);

/* Whether only blanks are left, or a card's sequence field. */
bool at_end_of_directive(void);

/* Whatever is left is a comment. Counts it, and returns whether there was any. If `strict`, warns
 * of one that is joined to the parameters, as in *CALL A,B. */
bool finish_directive(bool strict);

/* Reports FORMAT ERROR IN DIRECTIVE. */
void format_error(void);

/* On an error these return 0 for a name and -1 for anything else. */
word take_name(void);
int take_number(int most);
int take_width(void);
int take_character(void);

/* Takes `,*` if it is there. Returns 1 if so, 0 if the directive has ended, else -1. */
int take_star(void);

/* Takes `name.number`, or `number` in the set `modname`, and returns 42/name, 18/number or 0. */
word take_line_id(word modname);

/* The index of a deck, or -1 after reporting that it is unknown. */
int known_deck(word name);

/* Takes a list of `deck` and `deck.deck`, and calls `action` with each range of indexes. A single
 * deck that is in `ignored`, which may be NULL, is passed over. */
void take_decks(void (*action)(int first, int last), const NameTable *ignored);

/* Copies the rest of the line, after blanks, to the end of packed text. Returns its new length. */
int append_rest(word *text, int length);

#endif
