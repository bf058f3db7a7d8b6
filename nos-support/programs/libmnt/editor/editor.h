/* What the parts of the text editor share. A function that gives false has reported why, and the
 * rest of the request line is then skipped. */
#ifndef NOS_LIBMNT_EDITOR_EDITOR_H
#define NOS_LIBMNT_EDITOR_EDITOR_H

#include "nos-support/programs/libmnt/editor/stream.h"
#include "nos-support/programs/libmnt/report.h"

typedef struct Editor {
    Workspace *space;
    Workspace *output; /* that F names, or NULL */
    int first;         /* the lines that the request addresses */
    int last;
    bool verbose;
    bool weak;
    bool quitting;
    int guard; /* YP's severity, or 0 */
    int warnings;
    int errors_before; /* error_count when the editor started */
} Editor;

extern Editor editor;

/* session.c */

/* A user's error, of severity 3 or after YW of severity 1. */
bool complain(const char *cause);

/* A search that found nothing, which in a workspace is a return and no error. */
bool not_found(const char *cause, bool is_warning);

bool read_member(void);
bool write_member(void);
bool overwrite_member(void);

/* requests.c */
void obey_line(void);

/* Prints a line, or adds it to the workspace that F names. */
void put_result(const char *prefix, const Line *line);

/* address.c: takes up to two addresses into `first` and `last`, and returns how many, or -1. */
int take_addresses(void);
int peek_after_blanks(void);

/* Takes digits, of which there must be some. */
bool take_number(int *number);

/* pattern.c: regular expressions. */

/* Takes a delimiter, an expression and the delimiter again, which is returned, or else 0. */
int take_pattern(void);
void forget_pattern(void);

/* Finds the first match that starts at or after `from`, and the longest there. */
bool find_match(const char *text, int length, int from, int *start, int *end);
bool line_matches(int rank);

/* alter.c: the requests that rewrite the lines they address, wholly or not at all. */
bool substitute(void);
bool split_lines(void);
bool join_lines(void);

#endif
