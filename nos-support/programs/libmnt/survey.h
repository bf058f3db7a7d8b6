/* Finds the name and the entry points of a binary record as its words go by. */
#ifndef NOS_LIBMNT_SURVEY_H
#define NOS_LIBMNT_SURVEY_H

#include "nos-support/lib/lib.h"

/* Follows the tables of one record. It starts as all zero. */
typedef struct Survey {
    word name; /* from the prefix table */
    int words;
    int table;
    int table_words; /* after its header */
    int table_left;
    bool in_text; /* no more tables follow */
} Survey;

/* Takes the record's next word. Returns the entry point that it names, or 0. */
word survey_word(Survey *survey, word value);

#endif
