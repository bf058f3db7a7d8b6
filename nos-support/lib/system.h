/* Requests to the operating system (docs/reference/system-calls.md), other than for files and
 * memory. */
#ifndef NOS_LIB_SYSTEM_H
#define NOS_LIB_SYSTEM_H

#include "nos-support/lib/dialect.h"
#include "nos-support/lib/requests.h"

#define NORETURN _Noreturn

/* Makes one RA+1 request, such as system_call(NAME("TIM"), TIM_DATE << 6, &date). `upper` is bits
 * 35-18, and `address`, which may be NULL, gives bits 17-0. */
void system_call(word name, int upper, const word *address);

/* A request whose bits 35-0 hold no address. It is made without recall. */
void system_request(word name, word arguments);

/* The job communication area: index it with the RA_ numbers. */
const word *communication_area(void);

/* A dayfile message, formatted as in format.h. One over 80 characters continues on further lines.
 * NOS messages start with a blank and end with a period. */
void message(const char *format, ...);

/* For file.c, which sets it to flush_files. Messages and the end of the step call it first. */
extern void (*library_flush_hook)(bool terminal_only);

/* Both end any record still being written. abort_step first issues its message, unless NULL. */
_Noreturn void end_step(void);
_Noreturn void abort_step(const char *format, ...);

/* The answer to one of the TIM_ functions. TIM_DATE and TIM_CLOCK print with %N. */
word system_time(int function);

word job_attribute(int attribute);
void set_job_attribute(int attribute, word value);
int job_origin(void);

/* From now on Ctrl-C ends any terminal read and sets the word returned, instead of ending the step.
 * While that word is set, a second Ctrl-C does end it. */
volatile word *catch_interrupts(void);

/* Has the system run this statement once the step has ended normally. */
void run_next(const char *format, ...);

#endif
