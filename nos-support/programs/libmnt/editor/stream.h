/* The editor's input: lines of the command stream, with escapes decoded and workspaces put in place
 * of their calls. A backslash stands for the manual's cent sign. */
#ifndef NOS_LIBMNT_EDITOR_STREAM_H
#define NOS_LIBMNT_EDITOR_STREAM_H

#include "nos-support/programs/libmnt/editor/workspace.h"

/* A character after \C has PROTECTED added, so that it equals no special one. 0 ends a line. */
enum { PROTECTED = 0200, CHARACTER_MASK = 0177 };

/* YL and YB; YN and YF. */
extern bool echoing;
extern bool tracing;

/* Reads requests from the command stream up to their Q, without obeying them. */
void capture_requests(Paged *list);

/* Starts on captured requests, or with NULL on the command stream. */
void start_stream(Paged *requests);

/* Moves to the next line, which becomes the statement that diagnostics quote. False at the end. */
bool next_request(void);

/* A call is expanded only when it is reached, so one in a part of a line that is skipped is not. */
int peek_character(void);
int take_character(void);

/* Whether only blanks are left, not even a call. */
bool at_line_end(void);

/* The next line of input mode, in `text` of TEXT_SIZE. Returns its length, or -1 after \F, which
 * leaves the rest of that line as requests, or at the end of the stream, which fails. */
int next_input(char *text);

/* Drops the rest of the line. If that was to start input mode, drops the text too, which must not
 * be taken for requests. */
void skip_rest(void);

bool in_workspace(void);
void leave_workspace(void);

/* These move within the workspace being obeyed. go_to_label is false if there is no such label. */
void go_by(int lines);
bool go_to_label(int label);

#endif
