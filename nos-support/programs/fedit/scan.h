/* Scanning a command, from left to right (section 2 of the manual).
 *
 * The take_ functions pass any delimiters, and then take their operand if it is the next one. The
 * scan_ functions start exactly where the scan stands. Letters are folded, except in strings. */
#ifndef NOS_FEDIT_SCAN_H
#define NOS_FEDIT_SCAN_H

#include "nos-support/programs/fedit/console.h"

/* The lines and columns that a command works on. */
typedef struct Domain {
    int first, last;
    bool single;  /* no second address was given */
    int from, to; /* columns, from 1; 0 if not given */
    int next;     /* the lowest key not yet visited */
} Domain;

typedef struct String {
    bool delimiter_before, delimiter_after; /* the sensors were apostrophes */
    Line line;
} String;

/* The text must last while it is scanned. scan_rest is what has not been scanned. */
void scan_start(const char *text);
const char *scan_rest(void);
void scan_back_to(const char *rest);

/* The character that many places on, or 0 at the end and once the command has stopped. */
int peek(int ahead);
bool scan_character(int character);
void skip_blanks(void);
void skip_delimiters(void);

/* Stops the command with two lines: the message, and where the scan stands. Returns false. */
bool syntax_error(const char *text);

/* Whether the operand ends here, and whether the command does. Each issues a diagnostic if not. */
bool end_operand(void);
bool end_command(void);

/* Letters and digits: the first ten, as a name. 0 if there are none. */
word scan_word(void);

/* A statement's name with its period, such as .TOP; 0 if no period stands here. */
word scan_label(void);

/* The name field of any line, without a diagnostic. */
word label_of(const char *text);

/* A whole word, or just its first letter. */
bool take_keyword(word keyword);

/* A file name, and before it any password. */
word take_file_name(void);

/* A decimal integer; a line number; and a line number, *, $ or $d. */
int scan_integer(void);
int scan_line_number(void);
bool starts_pointer(int ahead);
int scan_pointer(void);

/* The line's record, or NULL after a diagnostic. */
const word *existing_line(int key);

bool starts_address(int ahead);
int scan_address(void);
bool take_address(int *key);

/* An integer, # or #d; and an expression of those whose value can go in a counter. */
int scan_term(void);
int scan_count(void);

/* The letter, then an expression, which must be from 1 to `most`. */
bool take_lettered(int letter, int most, int *value);

/* In, or else the standard increment. */
int take_increment(void);

/* Addresses and columns with their defaults. take_domain is the two together. */
void take_lines(Domain *domain);
void take_columns(Domain *domain);
void take_domain(Domain *domain);

bool scan_string(String *string);
bool take_string(String *string);

/* Adds the string that starts with the sensor at `text`, and returns what follows its closing
 * sensor. After a diagnostic it returns NULL. */
const char *add_quoted(Line *to, const char *text, bool hex);

/* What follows the string that starts at `text`, or NULL if it is not closed. */
const char *after_quoted(const char *text);

/* What separates operands, and what encloses a string. */
bool is_separator(int character);
bool is_sensor(int character);

#endif
