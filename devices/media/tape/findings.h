/* What reading a tape finds amiss, graded by what it costs the user. */
#ifndef DEVICES_MEDIA_TAPE_FINDINGS_H
#define DEVICES_MEDIA_TAPE_FINDINGS_H

#include "devices/media/problem.h"

typedef enum Finding {
    FINDING_NOTE,   /* nothing is missing */
    FINDING_DOUBT,  /* the next words come from a flagged block that checks out */
    FINDING_SPOILT, /* the next words are all there, but some are wrong */
    FINDING_GAP,    /* data is missing here; an open record is ended next */
    FINDING_LOSS,   /* whole files are missing here, and what lies on either side is sound */
    FINDING_KINDS
} Finding;

/* Blocks are counted from 1 on each reel, labels included. The offset is in bytes. */
typedef struct TapePlace {
    const char *path;
    long block, offset;
} TapePlace;

typedef struct Findings {
    /* Optional. `text` is a whole message, or NULL if the user need not see it: in older data,
     * which is neither counted nor reported, and after the first FINDINGS_SHOWN of a kind. */
    void (*hear)(void *context, Finding finding, const char *text);
    void *context;

    bool in_older_data;
    long counts[FINDING_KINDS];
    Problem first_flaw;
} Findings;

enum { FINDINGS_SHOWN = 20 };

/* A place with block 0 stands for the whole reel. */
void findings_add(Findings *findings, Finding finding, TapePlace place, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Says how many were not shown. */
void findings_close(Findings *findings, const char *path);

/* The number of places where data is missing or wrong. */
long findings_damage(const Findings *findings);

/* Those, and the doubtful places: no checksum proves a flagged block's words. */
long findings_flaws(const Findings *findings);

#endif
