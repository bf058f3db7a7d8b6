/* The execution report and its diagnostics. */
#ifndef NOS_LIBMNT_REPORT_H
#define NOS_LIBMNT_REPORT_H

#include "nos-support/lib/report/diagnostics.h"
#include "nos-support/programs/libmnt/lines.h"

enum { LONGEST_TITLE = 240 };

extern int error_count;

/* Whether the present statement has had an error. Only its first is reported. */
extern bool failed;

/* The report may be on file 0, which is none. */
void report_open(word file, word library_type);

/* One line: formatted, or a prefix and then text of any length. */
void report(const char *format, ...);
void report_text(const char *prefix, const char *text, int count);
void report_line(const char *prefix, const Line *line);

/* Moves the paper for the next line, by one of the FORM_ codes. */
void report_form(int form);
void report_title(const char *text);

/* Gives the text that diagnostics will quote, which must last, and clears `failed`. */
void begin_statement(const char *text);

/* An error, which gives false for the caller to return. Warnings go to report_warning. */
bool fail(const char *format, ...);

/* CODE_6_12 or CODE_DISPLAY, for a text file of this name. */
int code_of_file(word name);
extern bool ascii_files;

#endif
