/* Reports of run-time errors, with a traceback, on OUTPUT and in the dayfile. Formats are those of
 * compose(). */
#ifndef NOS_FTNLIB_FILES_REPORT_H
#define NOS_FTNLIB_FILES_REPORT_H

#include "nos-support/programs/ftnlib/base/system.h"

/* One line on OUTPUT. */
void print_message(Message *message);

/* The dayfile is kept short, because its last lines are shown as the cause of an abort. */
typedef enum Audience { OUTPUT_ONLY, DAYFILE_TOO } Audience;
void report(Audience audience, const word *format, ...);

/* The first line of an error's report. */
void report_error(const word *format, va_list values);

/* Names the routine and line that called the library, and their callers. */
void trace_callers(void);

/* The name of the program unit that called the library, or 0. */
word caller_name(void);

/* The same as trace_callers, for an address at which the CPU stopped. */
void trace_from(int address);

_Noreturn void abort_run(void);

/* report_error, trace_callers and abort_run. */
_Noreturn void fatal(const word *format, ...);

#endif
