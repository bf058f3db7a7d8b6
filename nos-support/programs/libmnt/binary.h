/* The binary records that CU, LM and SM libraries hold. */
#ifndef NOS_LIBMNT_BINARY_H
#define NOS_LIBMNT_BINARY_H

#include "nos-support/programs/libmnt/units.h"

enum { LONGEST_SM_NAME = 30 };

/* Whether a record of this RECORD_ type belongs in this session's libraries. */
bool fits_session(int record_type);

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

/* Stages an unchanged copy, as the command's NEW and REPLACE say. */
void move_binary_unit(Unit *unit);

/* Two digits and a zero. */
void format_hexadecimal(char *to, int value);

#endif
