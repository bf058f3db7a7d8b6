/* Reports of run-time errors, with a traceback, on OUTPUT and in the dayfile. Formats are those of
 * compose(). */
#ifndef NOS_FTNLIB_FILES_REPORT_H
#define NOS_FTNLIB_FILES_REPORT_H

#include "nos-support/programs/ftnlib/base/system.h"

/* One line on OUTPUT. */
void print_message(Message *message);

/* One line on OUTPUT and in the dayfile. */
void report(const word *format, ...);

/* One line on OUTPUT only. The dayfile is kept short, as its last lines are shown as the cause. */
void report_detail(const word *format, ...);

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
