/* Why something failed, in words for the user. The caller decides where they are shown. */
#ifndef DEVICES_MEDIA_PROBLEM_H
#define DEVICES_MEDIA_PROBLEM_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Problem {
    char text[1024];
} Problem;

/* Sets the text, with control characters replaced, and returns false for the caller to pass on. */
bool problem_set(Problem *problem, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Sets the text to "subject: " and the description of errno, and returns false. */
bool problem_from_errno(Problem *problem, const char *subject);

/* In these, running out of memory ends the process with status 2. */
void *allocate_zeroed(size_t size);
char *copy_string(const char *text);

/* Resizes an array, or NULL. What is added is not zeroed. */
void *reallocate_array(void *items, size_t count, size_t size);

/* Returns the array, moved if need be, with room for `count` items. It starts as NULL and 0. */
void *with_capacity(void *items, size_t *capacity, size_t count, size_t size);

#endif
