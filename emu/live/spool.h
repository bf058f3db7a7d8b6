/* How `submit` reaches a machine that is up: DIR/reader, a local socket for its owner only.
 *
 * The client sends one SpoolRequest with an open file attached: its punched cards, or the tape of
 * an operator's task. The machine answers with SpoolReply headers, each followed by its text, and
 * one SPOOL_ENDED or SPOOL_ABORTED for each job. If the client leaves, its jobs still run, and
 * print on the machine's printer. */
#ifndef EMU_LIVE_SPOOL_H
#define EMU_LIVE_SPOOL_H

#include "devices/byte_queue.h"
#include "emu/live/waits.h"
#include "emu/site/operator_task.h"

enum { SPOOL_VERSION = 2, SPOOL_MOST_CLIENTS = 64 }; /* further clients wait their turn */

typedef struct SpoolRequest {
    int32_t version;
    int32_t jobs;
    int32_t in_turn;
    OperatorTask task; /* TASK_NONE for cards; any other is one job */
} SpoolRequest;

typedef enum SpoolReplyKind {
    SPOOL_PRINTED,
    SPOOL_CAUSE,
    SPOOL_ENDED,
    SPOOL_ABORTED
} SpoolReplyKind;

typedef struct SpoolReply {
    uint32_t kind;
    uint32_t length;
} SpoolReply;

typedef struct SpoolClient {
    struct Spool *spool; /* NULL if this place is free */
    int socket;          /* -1 once the client has left */
    bool asked;
    SpoolRequest request;
    FILE *tape; /* of its task, until that ends */
    int jobs_ended;
    ByteQueue replies;
} SpoolClient;

typedef struct Spool {
    Site *site;
    JobWatcher printer;
    int folder, listener;
    SpoolClient clients[SPOOL_MOST_CLIENTS];
} Spool;

/* The caller must hold the folder's lock, since a socket left there is replaced. */
bool spool_open(Spool *spool, const char *folder, Site *site, const JobWatcher *printer,
                Problem *problem);

/* The site must not run afterwards. */
void spool_close(Spool *spool);

void spool_watch(const Spool *spool, Waits *waits);
void spool_serve(Spool *spool, const Waits *waits);

/* The client's side. Returns a socket to read the replies from, or -1. `file` may be NULL
 * for a task that needs no tape. */
int spool_submit(const char *folder, FILE *file, SpoolRequest request, Problem *problem);

#endif
