/* The limits that the operator can change (docs/reference/limits.md). The host checks its --limit
 * option against the same list. */
#ifndef NOS_KERNEL_LAYOUT_LIMITS_H
#define NOS_KERNEL_LAYOUT_LIMITS_H

/* Each row has the name, the value at deadstart, and what it limits. Zero means no limit. */
#define LIMIT_TABLE(ROW)                                                                           \
    ROW(TIME, 1000, "CPU SECONDS OF A STEP")                                                       \
    ROW(STEPS, 20000, "STEPS OF A LOOP OR COMMAND")                                                \
    ROW(OUTPUT, 80000, "PRUS THAT A JOB PRINTS")                                                   \
    ROW(DAYFILE, 3420, "PRUS OF A DAYFILE")                                                        \
    ROW(SUBMITS, 500, "JOBS THAT STEM FROM ONE JOB")                                               \
    ROW(SCRATCH, 0, "SCRATCH TRACKS OF A JOB")                                                     \
    ROW(ACCOUNT, 0, "SCRATCH TRACKS OF AN ACCOUNT")                                                \
    ROW(GUEST, 100, "PERMANENT TRACKS OF A GUEST")

#define LIMIT_NUMBER(name, value, meaning) LIMIT_##name,
typedef enum Limit { NO_LIMIT, LIMIT_TABLE(LIMIT_NUMBER) LIMIT_END } Limit;

/* What the operator of a shared machine sets, of the 3,079 scratch tracks that jobs can have. */
enum { SHARED_SCRATCH_TRACKS = 1500, SHARED_ACCOUNT_TRACKS = 2200 };

/* A statement's argument has at most seven characters. */
enum { LARGEST_LIMIT = 9999999 };

#endif
