#include "nos-support/lib/report/diagnostics.h"

#include "nos-support/lib/format.h"
#include "nos-support/lib/heap.h"
#include "nos-support/lib/system.h"

typedef struct WarningKind {
    const char *format;
    int count;
    struct WarningKind *next;
} WarningKind;

static const DiagnosticStyle *style;
static int error_count;
static WarningKind *kinds;
static Loss *losses;

void start_diagnostics(const DiagnosticStyle *chosen) {
    style = chosen;
}

/* Counts a warning, and returns how many of its kind came before it. */
static int count_warning(const char *format) {
    WarningKind *kind = kinds;
    while (kind != NULL && kind->format != format) {
        kind = kind->next;
    }
    if (kind == NULL) {
        kind = allocate(sizeof(WarningKind));
        *kind = (WarningKind){format, 0, kinds};
        kinds = kind;
    }
    return kind->count++;
}

static void log_warning(int severity, const char *format, const char *text) {
    int earlier = count_warning(format);
    if (earlier < style->dayfile_warnings) {
        style->log(severity, text);
    } else if (earlier == style->dayfile_warnings && earlier > 0) {
        message(" MORE OF THESE ARE IN THE LISTING ONLY.");
    }
}

void diagnose(int severity, const char *format, va_list values) {
    char text[FORMAT_COLUMNS + 1];
    format_list(text, COUNT_OF(text), format, values);
    error_count += severity >= SEVERITY_ERROR;
    if (style->list(severity, text)) {
        return;
    }
    if (severity <= SEVERITY_WARNING) {
        log_warning(severity, format, text);
    } else if (severity == SEVERITY_FATAL || error_count <= DAYFILE_ERRORS) {
        style->log(severity, text);
    }
}

void report_error(const char *format, ...) {
    va_list values;
    va_start(values, format);
    diagnose(SEVERITY_ERROR, format, values);
    va_end(values);
}

void report_warning(const char *format, ...) {
    va_list values;
    va_start(values, format);
    diagnose(SEVERITY_WARNING, format, values);
    va_end(values);
}

void report_note(const char *format, ...) {
    va_list values;
    va_start(values, format);
    diagnose(SEVERITY_NOTE, format, values);
    va_end(values);
}

int errors_reported(void) {
    return error_count;
}

int count_loss(Loss *loss, int count) {
    if (loss->count == 0 && count > 0) {
        Loss **last = &losses;
        while (*last != NULL) {
            last = &(*last)->next;
        }
        *last = loss;
    }
    loss->count += count;
    return loss->count;
}

void report_losses(void) {
    for (; losses != NULL; losses = losses->next) {
        (losses->severity == SEVERITY_NOTE ? report_note : report_warning)(losses->total,
                                                                           losses->count);
    }
}
