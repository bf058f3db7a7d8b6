/* A program's file environment table, with every address in it checked. */
#ifndef NOS_KERNEL_REQUESTS_FET_H
#define NOS_KERNEL_REQUESTS_FET_H

#include "nos-support/kernel/jobs/job.h"
#include "nos-support/lib/file_errors.h"

/* Addresses are relative to RA, as the job may move. */
typedef struct Fet {
    Job *job;
    int address;
    int length;
    word name;
    int first;
    int in;
    int out;
    int limit;
} Fet;

/* These return false with the step aborted. fet_open wants at least `length` words. */
bool fet_open(Fet *fet, Job *job, int address, int length);
bool fet_check_buffer(Fet *fet);

/* Takes IN and OUT again, for a checked buffer. Returns whether they still lie within it. */
bool fet_take_pointers(Fet *fet);

/* Aborts the step for a buffer that is unsound, or too small for the request. */
void fet_refuse_buffer(const Fet *fet);

static inline word *fet_words(const Fet *fet) {
    return fet->job->field.base + fet->address;
}

static inline bool fet_has_flag(const Fet *fet, int bit) {
    return (fet_words(fet)[FET_FIRST] >> bit & 1) != 0;
}

/* These need a checked buffer, and keep IN and OUT up to date in the FET. */
void fet_to_buffer(const Fet *fet, Buffer *buffer);
void fet_set_in(Fet *fet, const word *in);
void fet_set_out(Fet *fet, const word *out);
int fet_room(const Fet *fet);
void fet_put(Fet *fet, const word *words, int count);
word fet_take(Fet *fet);

/* Completes an LFM or PFM request with a FILE_ code. An error that the program does not handle
 * aborts the step, with a message about `subject`. */
void fet_complete(const Fet *fet, int code, word subject);

#endif
