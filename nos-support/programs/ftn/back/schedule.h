/* Takes instructions whose registers have been chosen, orders them for the 6600's functional units
 * a window at a time, and passes them on to be packed. A jump or a label ends a window. */
#ifndef NOS_FTN_BACK_SCHEDULE_H
#define NOS_FTN_BACK_SCHEDULE_H

#include "nos-support/lib/dialect.h"

/* How many instructions to order at a time. More cost more time. The first two leave them as they
 * are, and WINDOW_NONE, which is the quickest, cannot list them. */
enum { WINDOW_NONE = 0, WINDOW_SINGLE = 1, WINDOW_NARROW = 16, WINDOW_WIDE = 56 };
void set_window(int instructions);

/* The source line of the instructions that follow. */
void set_line(int line);

void emit(int op, int i, int j, int k);
void emit_long(int op, int i, int j, int place, long offset);

/* Says what the next instruction, a load or store, touches. One that says nothing is taken to be
 * independent of all others. */
struct Node;
void touch(const struct Node *access);

/* In the loop that follows, two dummy arrays are either the same or apart. */
void assume_no_overlap(bool assumed);

void emit_label(int label);

/* The label of a loop. If the next jump is back to it, loads marked `early` are moved up a pass. */
void emit_loop_top(int label);

void emit_jump(int place);

/* Packs all that is waiting. */
void flush_window(void);

#endif
