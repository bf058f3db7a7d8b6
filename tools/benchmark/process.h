/* Runs programs and measures them. Any failure ends the benchmark with a message and status 1. */
#ifndef TOOLS_BENCHMARK_PROCESS_H
#define TOOLS_BENCHMARK_PROCESS_H

#include <stdio.h>

typedef struct Usage {
    double seconds; /* of host processor time, user and system, in all threads */
    long peak_kilobytes;
} Usage;

_Noreturn void give_up(const char *format, ...) __attribute__((format(printf, 1, 2)));

FILE *must_open(const char *path, const char *mode);
void must_close(FILE *file);
void append_file(FILE *out, const char *path);

/* Runs a program to its end, with both its streams going to the file `output`. */
Usage run_to_end(const char *const *argv, const char *output);

/* For a program that never ends: kills it once it has written a line that contains `marker` to the
 * file `printer`. That line is returned. */
enum { PRINTED_LINE_SIZE = 256 };
Usage run_until_printed(const char *const *argv, const char *output, const char *printer,
                        const char *marker, char line[PRINTED_LINE_SIZE]);

/* What follows `prefix` on the first line that starts with it, as a number in that base; -1 if
 * none. */
long long find_number(const char *path, const char *prefix, int base);

#endif
