/* One line of the listing, or one message, being put together. What does not fit is dropped. */
#ifndef NOS_COMPASS_CORE_ROW_H
#define NOS_COMPASS_CORE_ROW_H

#include "nos-support/programs/compass/core/state.h"

enum { ROW_LIMIT = 133 };

/* Start it with a length of 0. */
typedef struct Row {
    char text[ROW_LIMIT + 1];
    int length;
} Row;

void row_add(Row *row, const char *text, int count);
void row_add_string(Row *row, const char *text);
void row_add_name(Row *row, word name);

/* Adds blanks up to a column, counted from 0. */
void row_tab(Row *row, int column);

/* Right-justified to end at a column, if there is room. A signed number is octal. */
void row_add_number(Row *row, word value, int base, int end);
void row_add_signed(Row *row, word value, int end);

/* Lists the row and empties it. */
void row_print(Assembler *a, Row *row);

#endif
