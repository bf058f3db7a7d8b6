/* Control files, and the statements on them. Parsing reports nothing, so that it can look ahead. */
#ifndef NOS_UPDTX_CONTROL_H
#define NOS_UPDTX_CONTROL_H

#include "nos-support/programs/updtx/datasets.h"

enum {
    /* Each of these ends a member's deck. */
    END_OF_FILE,
    ENDUP,
    ADD,
    CHANGE,
    /* These do so in the main control file, and have no effect in another. */
    CURRENT,
    GENALIAS,
    LIST,
    LOAD,
    PARM,
    RENAME,
    SCRATCH,
    /* Details that let an insertion go on. */
    COPY,
    GANG,
    MACRO,
    SEQUENCE,
    /* Other details. */
    ALIAS,
    NOTE,
    DELETE,
    FIX,
    INSERT,
    LOCATE,
    NUMBER,
    REPLACE,
    SCAN,
    USER,
    UNKNOWN_COMMAND,
    DATA_CARD
};

enum { LONGEST_STRING = 32 };

/* Display codes. */
typedef struct EditString {
    int length;
    char codes[LONGEST_STRING];
} EditString;

/* A number that was not given is NO_NUMBER. */
typedef struct Control {
    int command;
    int cards;                        /* how many it takes, with its continuations */
    Card card;                        /* the first, or the one that has the problem */
    char problem[FORMAT_COLUMNS / 2]; /* empty if there is none */

    char name[MEMBER_NAME_SIZE];
    char new_name[MEMBER_NAME_SIZE];
    int version;
    int seq1; /* or FROMSEQ; 0 for ALL */
    int seq2; /* or TOSEQ; `seq1` if only that was given */
    bool all;
    SequenceId operand_id; /* that a sequence number was written with */
    int increment;
    int new1;
    int column1; /* or GANG's column; these count from 1 */
    int column2;
    word ssi;
    word ssi_mask; /* the digits given */
    bool has_id;
    SequenceId id;
    bool list_all;
    bool inserts;
    word code;
    word dd;
    word ignored; /* the name of an IEBUPDTE operand that means nothing here */
    EditString bad;
    EditString good;
    char options[DATA_COLUMNS + 1];
} Control;

typedef struct Deck {
    Source *source;
    bool main;
    Card *queue; /* read but not yet dropped, from `first` to `end` */
    int first;
    int end;
    int capacity;
} Deck;

/* The deck owns the source. */
Deck *open_deck(Source *source, bool main);
void close_deck(Deck *deck);

/* The card so many ahead, until the next call on the deck, or NULL at the end of the file. */
const Card *peek_card(Deck *deck, int ahead);

/* Parses what starts so many cards ahead. For a data card only the first four fields are set. */
void parse_control(Deck *deck, int ahead, Control *control);

/* Passes the statement at the front. A command is listed if its level is. */
void take_control(Deck *deck, const Control *control, int level);
void drop_cards(Deck *deck, int count);

bool ends_deck(const Deck *deck, int command);
bool continues_insertion(const Control *control);

/* Passes what is left of a member's deck. */
void skip_details(Deck *deck);

/* Reports the statement's problem, if it has one, and then gives false. */
bool control_is_valid(const Control *control);

/* An INSERT and a DELETE, FIX, SCAN or USER at one place may come in either order. Given the
 * statement at the front, this puts such a pair in sequence order, and parses the front again. */
void order_pair(Deck *deck, Control *front);

#endif
