/* Reads the source, plain or compressed, lists it, and gathers the lines of each statement. */
#ifndef NOS_FTN_FRONT_SOURCE_H
#define NOS_FTN_FRONT_SOURCE_H

#include "nos-support/programs/ftn/base/report.h"

enum { MOST_CARDS = 64 };

/* The statement's first line and its continuations. */
extern Card cards[MOST_CARDS];
extern int card_count;

void open_source(void);

/* Leaves the file after the record that was read. */
void close_source(void);

/* Fills `cards`, or finds an IDENT line, which it looks for only between program units. */
enum { FOUND_END, FOUND_STATEMENT, FOUND_DIRECTIVE, FOUND_IDENT };
int read_statement(bool between_units);

/* After FOUND_IDENT, copies the COMPASS subprogram up to its END line. */
void copy_subprogram(File *to);

/* Copies the statement in `cards` and all that follows it. */
void copy_rest_of_source(File *to);

/* The next program unit's lines count from 1. */
void restart_line_numbers(void);

#endif
