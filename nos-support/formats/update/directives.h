/* Recognising a directive in a compressed card, and scanning its operands. */
#ifndef NOS_FORMATS_UPDATE_DIRECTIVES_H
#define NOS_FORMATS_UPDATE_DIRECTIVES_H

#include "nos-support/lib/dialect.h"

enum {
    NO_DIRECTIVE,

    /* Kept in a deck as cards. */
    D_DECK,
    D_COMDECK,
    D_CALL,
    D_CWEOR,
    D_DO,
    D_DONT,
    D_ELSE,
    D_ELSEIF,
    D_ENDIF,
    D_ENDTEXT,
    D_IF,
    D_TEXT,
    D_WEOR,

    /* Allowed before the card that decides between a creation and a correction run. */
    D_ABBREV,
    D_DECLARE,
    D_END,
    D_LIMIT,
    D_LIST,
    D_NOABBREV,
    D_NOLIST,
    D_READ,
    D_REWIND,
    D_SKIP,

    /* Allowed in either run, and within inserted text. */
    D_COMPILE, /* this and those above act even in a set that is being skipped */
    D_DEFINE,

    /* For correction runs only. The first two do not end inserted text. */
    D_COPY,
    D_PULLMOD,
    D_ADDFILE,
    D_BEFORE,
    D_CHANGE,
    D_DELETE,
    D_IDENT,
    D_INSERT,
    D_MOVE,
    D_PURDECK,
    D_PURGE,
    D_RESTORE,
    D_SELPURGE,
    D_SELYANK,
    D_SEQUENCE,
    D_YANK,
    D_YANKDECK,
    DIRECTIVE_COUNT
};

enum {
    LAST_LETTER = 032,
    CODE_EQUALS = 054,
    CODE_COMMA = 056,
    CODE_PERIOD = 057,
    CODE_UNDERLINE = 065
};

/* The display code in column 1 of a card's first word of text. */
#define FIRST_CODE(text_word) ((int)(rotate_left(text_word, 6) & 077))

/* A quick test that spares most cards, comments included: the master character, then a letter. */
static inline bool may_be_directive(word first, int master) {
    int second = (int)(rotate_left(first, 12) & 07777) ^ master << 6;
    return second <= LAST_LETTER && second != 0;
}

/* Which directive a card is, given that its master character is in column 1. The first word of its
 * compressed text is enough to tell. */
int directive_named(word first, bool abbreviations);

/* Parameters may run to the last column, but what starts beyond 72 is a sequence field. */
enum { OPERAND_COLUMNS = 80, LAST_STARTING_COLUMN = 72, NAME_LENGTH = 9 };

typedef struct Operands {
    int at;
    int length;
    int separator; /* what ended the last name: DISPLAY_BLANK after the last operand */
    bool too_long; /* some name had more than nine characters */
    char codes[OPERAND_COLUMNS + 3];
} Operands;

void operands_start(Operands *operands, const word *text, int words);
bool more_operands(const Operands *operands);

/* Takes the next name and its separator. An omitted one is 0, and a final separator is ignored. One
 * blank may follow a comma, as the Instant prints them. */
word next_name(Operands *operands);

/* The value of a name that is all digits, or -1. */
int number_named(word name);

/* What comes before a name's first underline. Version 0.1.0 ended names there, so a library that it
 * made may know the deck of the card DECK A_B as A. */
word before_underline(word name);

/* How a library's directives are spelled. */
typedef struct Syntax {
    int master; /* the display code that starts a directive */
    bool abbreviations;
    bool mixed_case; /* the text is in the 6/12 code, and directives may be in either case */
} Syntax;

/* As may_be_directive, directive_named and operands_start, in any syntax. */
static inline bool card_may_be_directive(const Syntax *syntax, word first) {
    return FIRST_CODE(first) == syntax->master &&
           (syntax->mixed_case || may_be_directive(first, syntax->master));
}
int card_directive(const Syntax *syntax, const word *text, int words);
void card_operands(const Syntax *syntax, Operands *operands, const word *text, int words);

/* What a DECK or COMDECK card declares, even if it is abbreviated. Other cards give name 0. */
typedef struct Declaration {
    word name;
    bool common;
    bool propagates; /* it lacks NOPROP */
} Declaration;
Declaration card_declaration(const Syntax *syntax, const word *text, int words);

#endif
