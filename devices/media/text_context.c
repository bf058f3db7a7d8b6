#include "devices/media/text_context.h"

#include <stdarg.h>
#include <stdio.h>

void text_note(const TextContext *context, const char *format, ...) {
    if (!context || !context->note) {
        return;
    }
    Problem note;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note.text, sizeof note.text, format, arguments);
    va_end(arguments);
    problem_set(&note, "note: %s", note.text);
    context->note(context->owner, note.text);
}

bool text_may_open(const TextContext *context, const char *path, Problem *problem) {
    return !context || !context->opening || context->opening(context->owner, path, problem);
}
