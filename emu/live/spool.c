#include "emu/live/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#define SOCKET_NAME "reader"

enum { FAREWELL_MS = 2000 }; /* for a client to take its last replies at shutdown */

/* A request with room for the one descriptor that comes with it. */
typedef struct Envelope {
    SpoolRequest request;
    struct iovec contents;
    struct msghdr header;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
} Envelope;

static void prepare_envelope(Envelope *envelope) {
    memset(envelope, 0, sizeof *envelope);
    envelope->contents = (struct iovec){&envelope->request, sizeof envelope->request};
    envelope->header = (struct msghdr){.msg_iov = &envelope->contents,
                                       .msg_iovlen = 1,
                                       .msg_control = envelope->control,
                                       .msg_controllen = CMSG_LEN(sizeof(int))};
}

/* A socket's address holds only 107 characters, so the folder is named by its descriptor. */
static struct sockaddr_un address_in(int folder) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "/proc/self/fd/%d/" SOCKET_NAME, folder);
    return address;
}

static void remove_socket(int folder) {
    struct stat old;
    if (fstatat(folder, SOCKET_NAME, &old, AT_SYMLINK_NOFOLLOW) == 0 && S_ISSOCK(old.st_mode)) {
        unlinkat(folder, SOCKET_NAME, 0);
    }
}

bool spool_open(Spool *spool, const char *folder, Site *site, const JobWatcher *printer,
                Problem *problem) {
    *spool = (Spool){.site = site, .printer = *printer};
    spool->folder = open(folder, O_PATH | O_DIRECTORY);
    spool->listener = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0);
    remove_socket(spool->folder);
    struct sockaddr_un address = address_in(spool->folder);
    mode_t mask = umask(S_IXUSR | S_IRWXG | S_IRWXO);
    bool bound = bind(spool->listener, (struct sockaddr *)&address, sizeof address) == 0;
    umask(mask);
    return (bound && listen(spool->listener, SOMAXCONN) == 0) ||
           problem_set(problem, "cannot make %s/" SOCKET_NAME ": %s", folder, strerror(errno));
}

static void dismiss(SpoolClient *client) {
    close(client->socket);
    client->socket = -1;
    byte_queue_clear(&client->replies);
}

static void send_replies(SpoolClient *client) {
    ssize_t sent =
        send(client->socket, client->replies.front, client->replies.length, MSG_NOSIGNAL);
    if (sent >= 0) {
        byte_queue_drop(&client->replies, sent);
    } else if (errno != EAGAIN) {
        dismiss(client);
    }
}

void spool_close(Spool *spool) {
    if (!spool->site) {
        return;
    }
    remove_socket(spool->folder);
    close(spool->listener);
    close(spool->folder);
    for (int i = 0; i < SPOOL_MOST_CLIENTS; i++) {
        SpoolClient *client = &spool->clients[i];
        struct pollfd room = {.fd = client->socket, .events = POLLOUT};
        while (client->replies.length > 0 && poll(&room, 1, FAREWELL_MS) > 0) {
            send_replies(client);
        }
        if (client->spool) {
            dismiss(client);
        }
        if (client->tape) {
            fclose(client->tape);
        }
    }
}

static void reply(SpoolClient *client, SpoolReplyKind kind, const char *text, size_t length) {
    if (client->socket >= 0) {
        SpoolReply header = {kind, (uint32_t)length};
        byte_queue_add(&client->replies, &header, sizeof header);
        byte_queue_add(&client->replies, text, length);
    }
}

static void on_printed(void *context, const char *text, size_t length) {
    SpoolClient *client = context;
    reply(client, SPOOL_PRINTED, text, length);
    if (client->socket < 0) {
        client->spool->printer.printed(client->spool->printer.context, text, length);
    }
}

static void on_cause(void *context, const char *job, const char *text) {
    SpoolClient *client = context;
    char line[256];
    if (client->request.task.kind != TASK_NONE) {
        snprintf(line, sizeof line, "%s", text);
    } else if (client->request.in_turn) { /* numbered within the client's decks, as `run` does */
        snprintf(line, sizeof line, "cdc6600: job %d: %s\n", client->jobs_ended + 1, text);
    } else {
        snprintf(line, sizeof line, "cdc6600: job %s: %s\n", job, text);
    }
    reply(client, SPOOL_CAUSE, line, strlen(line));
}

static void on_ended(void *context, const char *job, bool ok) {
    (void)job;
    SpoolClient *client = context;
    if (client->tape) {
        ok &= !ferror(client->tape);
        ok &= fclose(client->tape) == 0;
        client->tape = NULL;
    }
    reply(client, ok ? SPOOL_ENDED : SPOOL_ABORTED, "", 0);
    client->jobs_ended++;
}

/* Takes over the descriptor, unless it returns false. */
static bool queue_request(SpoolClient *client, int file) {
    const SpoolRequest *request = &client->request;
    JobWatcher watcher = {.cause = on_cause, .ended = on_ended, .context = client};
    Problem problem;
    bool is_task = request->task.kind != TASK_NONE;
    FILE *stream = file < 0 ? NULL : fdopen(file, is_task ? "r+" : "r");
    if (!stream && (file >= 0 || request->task.kind != TASK_USER)) {
        return false;
    }
    if (!is_task) {
        watcher.printed = on_printed;
        site_queue_cards(client->spool->site, ORIGIN_BATCH, stream, request->jobs, request->in_turn,
                         &watcher);
        return true;
    }
    client->request.jobs = 1;
    client->tape = stream;
    if (!operator_task_queue(client->spool->site, &request->task, stream, &watcher, &problem)) {
        on_ended(client, "", false);
    }
    return true;
}

static void read_request(SpoolClient *client) {
    Envelope envelope;
    prepare_envelope(&envelope);
    ssize_t length = recvmsg(client->socket, &envelope.header, 0);
    const struct cmsghdr *attached = length > 0 ? CMSG_FIRSTHDR(&envelope.header) : NULL;
    int file = -1;
    if (attached && attached->cmsg_type == SCM_RIGHTS) {
        memcpy(&file, CMSG_DATA(attached), sizeof file);
    }
    const SpoolRequest *request = &envelope.request;
    bool valid =
        length == sizeof *request && request->version == SPOOL_VERSION && request->jobs > 0;
    client->asked = true;
    client->request = *request;
    if (!valid || !queue_request(client, file)) {
        client->request.jobs = 0;
        close(file);
        dismiss(client);
    }
}

void spool_watch(const Spool *spool, Waits *waits) {
    bool room = false;
    for (int i = 0; spool->site && i < SPOOL_MOST_CLIENTS; i++) {
        const SpoolClient *client = &spool->clients[i];
        room |= !client->spool;
        if (client->spool && client->socket >= 0) {
            short events = client->replies.length > 0 ? POLLOUT : 0;
            waits_add(waits, client->socket, client->asked ? events : POLLIN);
        }
    }
    if (room) {
        waits_add(waits, spool->listener, POLLIN);
    }
}

static void serve_client(SpoolClient *client, const Waits *waits) {
    short events = client->socket >= 0 ? waits_events(waits, client->socket) : 0;
    if (events && !client->asked) {
        read_request(client);
    } else if (events & (POLLHUP | POLLERR)) {
        dismiss(client);
    } else if (events & POLLOUT) {
        send_replies(client);
    }
    if (client->asked && client->jobs_ended == client->request.jobs &&
        client->replies.length == 0) {
        dismiss(client);
        client->spool = NULL;
    }
}

void spool_serve(Spool *spool, const Waits *waits) {
    SpoolClient *vacant = NULL;
    for (int i = 0; spool->site && i < SPOOL_MOST_CLIENTS; i++) {
        if (spool->clients[i].spool) {
            serve_client(&spool->clients[i], waits);
        } else {
            vacant = &spool->clients[i];
        }
    }
    if (vacant && waits_events(waits, spool->listener)) {
        int socket = accept4(spool->listener, NULL, NULL, SOCK_NONBLOCK);
        *vacant = (SpoolClient){.spool = socket >= 0 ? spool : NULL, .socket = socket};
    }
}

static bool send_request(int connection, FILE *file, SpoolRequest request) {
    Envelope envelope;
    prepare_envelope(&envelope);
    envelope.request = request;
    if (file) {
        struct cmsghdr *attached = CMSG_FIRSTHDR(&envelope.header);
        attached->cmsg_level = SOL_SOCKET;
        attached->cmsg_type = SCM_RIGHTS;
        attached->cmsg_len = CMSG_LEN(sizeof(int));
        int descriptor = fileno(file);
        memcpy(CMSG_DATA(attached), &descriptor, sizeof descriptor);
    } else {
        envelope.header.msg_controllen = 0;
    }
    return sendmsg(connection, &envelope.header, MSG_NOSIGNAL) == sizeof request;
}

int spool_submit(const char *folder, FILE *file, SpoolRequest request, Problem *problem) {
    int place = open(folder, O_PATH | O_DIRECTORY);
    int connection = place < 0 ? -1 : socket(AF_UNIX, SOCK_STREAM, 0);
    struct sockaddr_un address = address_in(place);
    if (connection < 0 || connect(connection, (struct sockaddr *)&address, sizeof address) != 0 ||
        !send_request(connection, file, request)) {
        if (errno == ENOENT || errno == ECONNREFUSED) {
            problem_set(problem,
                        "no machine is up on %s; start one with 'cdc6600 deadstart --system'",
                        folder);
        } else {
            problem_from_errno(problem, folder);
        }
        close(connection);
        connection = -1;
    }
    close(place);
    return connection;
}
