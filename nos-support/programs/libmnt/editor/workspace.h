/* The editor's workspaces. Text is written once to a paged array, and a workspace is a sequence of
 * handles to it, kept as two paged stacks that meet where the last change was made. So any line is
 * found at once, and a change costs only its distance from the one before. Ranks count from 1. */
#ifndef NOS_LIBMNT_EDITOR_WORKSPACE_H
#define NOS_LIBMNT_EDITOR_WORKSPACE_H

#include "nos-support/programs/libmnt/lines.h"

enum { WORKSPACES = 6 };

typedef struct Workspace {
    bool used;
    int count;
    int dot; /* the current line; 0 is before the first */
    Paged before;
    Paged after; /* last line first */
} Workspace;

extern Workspace workspaces[WORKSPACES];

word store_line(const Line *line);
word handle_at(Workspace *space, int rank);
void line_at(Workspace *space, int rank, Line *line);
int number_at(Workspace *space, int rank);

/* Returns the number of characters. */
int text_at(Workspace *space, int rank, char *to);

void insert_handle(Workspace *space, int after, word handle);

/* Puts the handles, which are then cleared, in place of these ranks. `last` may be first - 1. */
void replace_lines(Workspace *space, int first, int last, Paged *handles);

void clear_workspaces(void);

#endif
