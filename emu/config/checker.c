#include "emu/config/findings.h"

#include "devices/media/problem.h"

#include <stdarg.h>

static void tell(const Findings *findings, const char *kind, const char *format, va_list values) {
    Problem raw, printable;
    vsnprintf(raw.text, sizeof raw.text, format, values);
    problem_set(&printable, "%s: %s%s", findings->place, kind, raw.text);
    fprintf(findings->out, "cdc6600: %s\n", printable.text);
}

void find_error(Findings *findings, const char *format, ...) {
    va_list values;
    va_start(values, format);
    tell(findings, "", format, values);
    va_end(values);
    findings->errors++;
}

void find_note(Findings *findings, const char *format, ...) {
    va_list values;
    va_start(values, format);
    tell(findings, "note: ", format, values);
    va_end(values);
}
