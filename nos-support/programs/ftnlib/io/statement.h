/* The input or output statement that is under way. Its entry point calls begin_transfer, sets up
 * its own part of `io`, and calls move_items. IOMORE. carries on from there. */
#ifndef NOS_FTNLIB_IO_STATEMENT_H
#define NOS_FTNLIB_IO_STATEMENT_H

#include "nos-support/programs/ftnlib/base/strings.h"
#include "nos-support/programs/ftnlib/files/units.h"

/* The values of IOSTAT. */
enum {
    END_OF_FILE = -1,
    BAD_UNIT = 101,
    BAD_FORMAT,
    BAD_DATA,
    RECORD_TOO_LONG,
    RECORD_TOO_SHORT,
    NO_SUCH_RECORD,
    WRONG_ACCESS,
    NOT_UNFORMATTED,
    BAD_SPECIFIER,
    FILE_MISSING,
    FILE_PRESENT,
    FILE_IN_USE,
    BAD_NAMELIST
};

/* One element of the list. Its length is 0 unless it is CHARACTER. */
typedef struct Item {
    small type;
    String place;
} Item;

enum { FIRST_ROOM = 160 };

/* Growing text, one display code an element. */
typedef struct Codes {
    char *at;
    small room, length;
} Codes;

/* A place in a format: `left` characters of the word before `next` are unread. */
typedef struct Cursor {
    word *next;
    small left;
} Cursor;

/* An edit descriptor for data. A number that is not given is -1. */
typedef struct Edit {
    small letter, exponent_letter;
    int width, digits, exponent_digits;
} Edit;

enum { DEEPEST_GROUP = 12, MOST_VARIABLE_PARTS = 6 };

typedef struct Format {
    Cursor cursor, reversion;
    word characters;    /* the word being read, turned so that the next character is leftmost */
    word *start, *last; /* the last word that may be read */
    small first_offset;
    Edit edit;
    int repeats; /* further uses of that descriptor */
    small depth;
    struct {
        Cursor start;
        int repeats;
    } groups[DEEPEST_GROUP];
    int scale;
    bool plus_signs, blanks_are_zero, edited_since_reversion;
    word parts[MOST_VARIABLE_PARTS]; /* taken from the list for = and V */
    small parts_held, parts_used;
} Format;

/* For list-directed and NAMELIST transfers. */
typedef struct FreeForm {
    Codes value;
    int kind;    /* of that value */
    int repeats; /* further uses of it */
    bool after_value, stopped, in_namelist;
    bool after_string;
} FreeForm;

typedef struct Statement {
    bool under_way, writing;
    int status;
    word given; /* a bit for each tag among the specifiers */
    word specifiers[IO_TAGS];
    int pending_count; /* from an IO_COUNT, or 1 */

    /* Moves `count` elements, and leaves the item after them. */
    void (*move)(Item *item, int count);
    void (*finish)(void);

    Dataset *dataset; /* NULL for an internal file, ENCODE and DECODE */
    String internal;  /* the next record of those */
    int internal_records;

    Codes record;
    small position; /* in the record, from 0 */
    Format format;
    FreeForm free_form;

    /* For unformatted records. */
    word *control_word;
    int words_left, address;
    bool continues;

    struct Statement *outer, *spare; /* for a statement in a function that another's list calls */
} Statement;
extern Statement io;

/* Reads the specifiers and returns the items that follow them. */
const word *begin_statement(const word *list);

/* The same, and finds the file. `records` is CODED_ or BINARY_RECORDS. */
const word *begin_transfer(const word *list, bool writing, int records);

/* Return the statement's status. */
int move_items(const word *items);
int end_statement_with(int status);

static inline bool is_given(small tag) {
    return (io.given >> tag & 1) != 0;
}

int integer_given(small tag);

/* The unit that a number or name stands for. */
Unit *designated_unit(word designator);

/* Its file, or for one that CONNEC has named, the terminal's. */
Dataset *designated_dataset(word designator, bool writing);

Item item_in(word argument);
void next_element(Item *item);

static inline small words_in_element(const Item *item) {
    return item->type == IO_DOUBLE || item->type == IO_COMPLEX ? 2 : 1;
}

/* These end the statement if it provides for the condition, and otherwise the run. */
_Noreturn void io_error(int status, const word *format, ...);
_Noreturn void io_end_of_file(void);

/* Passes what is only an end of record, and calls io_end_of_file at any other mark. */
void need_data(void);

/* After ERRSET, bad data is counted here until the count passes the limit. */
extern word *bad_data_count;
extern int bad_data_limit;

#endif
