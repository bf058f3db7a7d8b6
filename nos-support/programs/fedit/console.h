/* The editor's input and output (SYSDTA and SYSOUT in the manual), and how a command stops.
 *
 * After a diagnostic or an interrupt, stopped() is true until the next command is asked for.
 * Scanning and the loops over lines do nothing while it is, so callers seldom need to check. */
#ifndef NOS_FEDIT_CONSOLE_H
#define NOS_FEDIT_CONSOLE_H

#include "nos-support/programs/fedit/session.h"

void console_open(void);

/* Returns the number of diagnostics that count as errors. */
int console_close(void);

bool at_terminal(void);

/* Reads a line, first committing the principal file if the line is to be typed. Returns false at
 * the end of a batch record, or on an interrupt. */
bool read_input(Line *line, word prompt);

/* The same, where the prompt is the heading of a line that does not exist yet. */
bool read_input_for(Line *line, int key);

/* The next line of a text file, with any trailing blanks. Returns false at a mark. */
bool read_long_line(File *file, Line *line);

/* One line, formatted as in format.h. */
void say(const char *format, ...);

void show_heading(int key, int length);
void show_text(const char *text, int length, bool hex);

/* Issue a diagnostic. complain lets the command go on; fail stops it, and returns false. */
void complain(const char *format, ...);
bool fail(const char *format, ...);

/* Running off the end of the file is the usual way out of a loop, and there it is no error. */
bool fail_at_end_of_file(void);

/* The command being obeyed comes from a loop or a procedure. */
extern bool in_stored_command;

bool stopped(void);
bool interrupted(void);

/* For a mode that outlives its diagnostics. An interrupt still stands. */
void forget_failure(void);

/* Before a new command: acknowledges an interrupt, and forgets a failure. */
void console_resume(void);

#endif
