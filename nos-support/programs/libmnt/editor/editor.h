/* What the parts of the text editor share. A function that gives false has reported why, and the
 * rest of the request line is then skipped. */
#ifndef NOS_LIBMNT_EDITOR_EDITOR_H
#define NOS_LIBMNT_EDITOR_EDITOR_H

#include "nos-support/programs/libmnt/editor/stream.h"
#include "nos-support/programs/libmnt/report.h"

enum { RESULT_SIZE = 40 }; /* of a number, or of the prefix of a printed line */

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

/* A user's error, of severity 3 or after YW of severity 1. */
bool complain(const char *cause);

/* A search that found nothing, which in a workspace is a return and no error. */
bool not_found(const char *cause, bool is_warning);

/* Prints a line, or adds it to the workspace that F names. */
void put_result(const char *prefix, const Line *line);

#endif
