#include "emu/config/checker.h"

#include "devices/media/problem.h"

#include <stdarg.h>

static void tell(const Checker *checker, const char *kind, const char *format, va_list values) {
    Problem raw, printable;
    vsnprintf(raw.text, sizeof raw.text, format, values);
    problem_set(&printable, "%s: %s%s", checker->place, kind, raw.text);
    fprintf(checker->out, "cdc6600: %s\n", printable.text);
}

void find_error(Checker *checker, const char *format, ...) {
    va_list values;
    va_start(values, format);
    tell(checker, "", format, values);
    va_end(values);
    checker->errors++;
}

void find_note(Checker *checker, const char *format, ...) {
    va_list values;
    va_start(values, format);
    tell(checker, "note: ", format, values);
    va_end(values);
}
