/* How cards are spelled in this run: by the statement, then the old library, then NOABBREV. */
#ifndef NOS_UPDATE_SYNTAX_H
#define NOS_UPDATE_SYNTAX_H

#include "nos-support/formats/update/directives.h"
#include "nos-support/formats/update/library.h"

/* A card keeps this many columns, which compress to at most CARD_WORDS. */
enum { CARD_COLUMNS = 80, CARD_WORDS = CARD_COLUMNS / 5 + 2 };

extern Syntax syntax;
extern bool sixty_three; /* the library is in the 63-character set */

void start_syntax(void);
void adopt_syntax(const UpdateLibrary *library);
void allow_abbreviations(bool allowed);

/* These take a card's compressed text. */
int directive_of(const word *text, int words);
void scan_operands(Operands *operands, const word *text, int words);
Declaration declaration_of(const word *text, int words);

/* These take its first word. A plain comment has the master character, the comment character, and a
 * blank or comma. A mark is just the first two, unless the second could start a word. */
bool is_plain_comment(word first);
bool has_comment_mark(word first);

/* For cards of YANK$$$, which NOABBREV does not affect. */
int directive_of_any_length(const word *text, int words);

/* As expand_text, but always to the 64-character set. */
int expand_card(word *to, const word *text, int words);

#endif
