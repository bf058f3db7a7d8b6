/* The benchmark's work, and the tables of its results. Files are written in the current folder. */
#ifndef TOOLS_BENCHMARK_WORKLOADS_H
#define TOOLS_BENCHMARK_WORKLOADS_H

enum { MOST_ROUNDS = 20 };

/* All paths are absolute. What needs a program that is NULL is reported as skipped. */
typedef struct Bench {
    const char *root, *build, *kernels;
    const char *cdc6600;
    const char *dtcyber;
    const char *other; /* another build of cdc6600 */
    const char *only;  /* just the rows whose names contain this */
    int rounds;
} Bench;

void compare_with_dtcyber(const Bench *bench);
void compare_with_other_build(const Bench *bench);
void measure_full_passes(const Bench *bench);

#endif
