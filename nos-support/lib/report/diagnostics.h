/* Errors, warnings and totals of lost text. Each goes to the listing, and the first few go to the
 * dayfile too, so that a run without a listing hides nothing. The program says how they look. */
#ifndef NOS_LIB_REPORT_DIAGNOSTICS_H
#define NOS_LIB_REPORT_DIAGNOSTICS_H

#include "nos-support/lib/dialect.h"

/* A note tells of something that seldom needs action. A fatal error always reaches the dayfile. */
enum { SEVERITY_NOTE, SEVERITY_WARNING, SEVERITY_ERROR, SEVERITY_FATAL };

enum { DAYFILE_ERRORS = 5 };

typedef struct DiagnosticStyle {
    /* Lists the text with whatever it is about. Returns whether that put it on a terminal, which
     * also shows the dayfile. */
    bool (*list)(int severity, const char *text);

    /* The same for the dayfile. */
    void (*log)(int severity, const char *text);

    /* How many warnings or notes with one format reach the dayfile. A flood hides no other kind. */
    int dayfile_warnings;
} DiagnosticStyle;

/* Call first. The style must last. */
void start_diagnostics(const DiagnosticStyle *chosen);

/* These format as in format.h. None of them ends the step. */
void diagnose(int severity, const char *format, va_list values);
void report_error(const char *format, ...);
void report_warning(const char *format, ...);
void report_note(const char *format, ...);

int errors_reported(void);

/* One way in which input is cut, dropped or taken as a comment. A program keeps one of these for
 * each, initialised by one of the macros. */
typedef struct Loss {
    const char *total; /* a format that takes the count */
    int severity;
    int count;
    struct Loss *next;
} Loss;

#define LOSS_NOTE(total)                                                                           \
    { total, SEVERITY_NOTE, 0, NULL }
#define LOSS_WARNING(total)                                                                        \
    { total, SEVERITY_WARNING, 0, NULL }

/* Adds to the total, and returns the new one. */
int count_loss(Loss *loss, int count);

/* Reports each total that is not zero, in the order first counted. */
void report_losses(void);

#endif
