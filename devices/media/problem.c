#include "devices/media/problem.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool problem_set(Problem *problem, const char *format, ...) {
    Problem fresh; /* an argument may be the old text */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.text, sizeof fresh.text, format, arguments);
    va_end(arguments);
    for (char *c = fresh.text; *c; c++) {
        if ((unsigned char)*c < ' ' || *c == 0177) {
            *c = '?';
        }
    }
    *problem = fresh;
    return false;
}

bool problem_from_errno(Problem *problem, const char *subject) {
    return problem_set(problem, "%s: %s", subject, strerror(errno));
}

static void *checked(void *memory) {
    if (!memory) {
        fputs("cdc6600: out of memory\n", stderr);
        exit(2);
    }
    return memory;
}

void *allocate_zeroed(size_t size) {
    return checked(calloc(1, size));
}

char *copy_string(const char *text) {
    return checked(strdup(text));
}

void *reallocate_array(void *items, size_t count, size_t size) {
    return checked(reallocarray(items, count > 0 ? count : 1, size));
}

void *with_capacity(void *items, size_t *capacity, size_t count, size_t size) {
    if (count <= *capacity && items) {
        return items;
    }
    *capacity = count + count / 2;
    return reallocate_array(items, *capacity, size);
}
