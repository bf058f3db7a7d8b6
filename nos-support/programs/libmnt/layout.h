/* Language types, and the layouts that turn cards or SARF records into numbered lines and back. */
#ifndef NOS_LIBMNT_LAYOUT_H
#define NOS_LIBMNT_LAYOUT_H

#include "nos-support/programs/libmnt/command.h"

/* Columns count from 1. 0 is no field, and VARIABLE is FORMAT's star. */
enum { VARIABLE = -1, CARD_COLUMNS = 80 };

typedef struct Layout {
    int number_start;
    int number_end;
    int text_start;
    int text_end;
    int form_column;
    bool stated; /* by FORMAT */
    int continuation;
    int terminator;
    int cut_lines;
} Layout;

/* The short name of a language type. Fails, and gives 0, if there is none. */
word language_named(const char *name);

/* The command's TYPE, or else `own`. */
word language_or(word own);

/* The layout for a type, as changed by the command's FORMAT, CONTCHAR and ENDCHAR. Type 0 is the
 * text alone. */
bool take_layout(Layout *layout, word language);

/* Where records come from, with false at their end. */
typedef bool Records(Line *card);

/* Joins cards into a record in `text`, which holds TEXT_SIZE. Returns its length, or -1 at the end
 * or on failure. If `every_card`, each must end with one of the layout's two marks. */
int join_record(const Layout *layout, Records *records, bool every_card, char *text, bool *joined);

/* Fills a line from a record. *numbered says whether it had a number that is not blank. */
bool parse_record(Layout *layout, const char *text, int length, bool joined, Line *line,
                  bool *numbered);

/* The reverse, which returns the record's length or fails. */
int format_record(Layout *layout, const Line *line, char *text);

/* Warns of any text that lay beyond the layout's last column. */
void warn_of_cuts(const Layout *layout, const char *name);

#endif
