/* The log that joins the two halves of the fast CPU. The instructions are run first (ahead.h), and
 * write down all that their timing depends on: an entry for each load, store and branch, in the
 * order of issue. The timing follows, and reads it (memo.h). */
#ifndef CPU6600_LOG_H
#define CPU6600_LOG_H

#include "cpu6600/types.h"

/* An address relative to RA, or a block's number, with flags above it. A load has no flag. */
typedef uint32_t LogEntry;

enum {
    LOG_STORE = 1 << 28,
    LOG_BY_RJ = 1 << 29, /* goes with LOG_STORE, and the RJ's branch is the next entry */
    LOG_BRANCH = 1 << 30 /* also when one block runs on into the next */
};

/* The block that a branch leads to, or one of these. */
typedef uint16_t BlockNumber;
enum {
    NOT_TAKEN = 0,
    NO_BLOCK = 0xFFFE,
    END_OF_BATCH = 0xFFFF /* stands in for the last branch, so that the timing goes no further */
};

/* The low bits stay zero, so that a branch can stand for address 0 when a bank is picked. */
static inline LogEntry branch_entry(BlockNumber block) {
    return LOG_BRANCH | (LogEntry)block << 8;
}

static inline BlockNumber entry_block(LogEntry entry) {
    return (BlockNumber)(entry >> 8);
}

enum {
    BLOCK_WORDS = 24,
    BLOCK_ENTRIES = 4 * BLOCK_WORDS + 1, /* the most that one block can write */
    LOG_CARRIED = 16, /* entries kept from the last batch, whose references may be unfinished */
    LONGEST_BATCH = 256,
    LOG_GROUP = 16, /* entries are searched in groups of this many */
    LOG_SIZE = LOG_CARRIED + LONGEST_BATCH + BLOCK_ENTRIES + 2 * LOG_GROUP
};

/* A batch begins at LOG_CARRIED, with the branch that led to its first block. */
typedef struct Log {
    LogEntry entries[LOG_SIZE];
    Word old_words[LOG_SIZE]; /* what each store replaced */
    unsigned count;
} Log;

/* Whether an entry has an address in that range, and just the flags `wanted` among those that are
 * not `ignored`. It is written so that compilers use the host's vectors, which compare only signed
 * numbers. */
static inline bool log_holds(const Log *log, Word18 first, unsigned count, LogEntry wanted,
                             LogEntry ignored) {
    const LogEntry shift = (1U << 31) - (first | wanted);
    const int32_t end = INT32_MIN + (int32_t)count;
    int32_t found[LOG_GROUP] = {0};
    for (const LogEntry *group = log->entries; group < &log->entries[log->count];
         group += LOG_GROUP) {
#pragma GCC unroll 4
        for (unsigned n = 0; n < LOG_GROUP; n++) {
            found[n] |= -((int32_t)((group[n] & ~ignored) + shift) < end);
        }
    }
    int32_t any = 0;
    for (unsigned n = 0; n < LOG_GROUP; n++) {
        any |= found[n];
    }
    return any;
}

/* Ends the log there, and fills up its last group. */
static inline void log_close(Log *log, const LogEntry *end) {
    log->count = (unsigned)(end - log->entries);
    for (unsigned n = 0; n < LOG_GROUP; n++) {
        log->entries[log->count + n] = LOG_BRANCH;
    }
}

#endif
