#include "emu/live/pty.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

/* Also discards unread output. Settings made on the master are those of the user's side. */
static bool make_raw(int master) {
    struct termios settings;
    if (tcgetattr(master, &settings) != 0) {
        return false;
    }
    cfmakeraw(&settings);
    tcflush(master, TCOFLUSH);
    return tcsetattr(master, TCSAFLUSH, &settings) == 0;
}

/* Renames the link into place, so that it is never missing. Only a link is ever replaced. */
static bool point_link(const char *link, const char *device) {
    struct stat old;
    if (lstat(link, &old) == 0 && !S_ISLNK(old.st_mode)) {
        errno = EEXIST;
        return false;
    }
    char *fresh;
    if (asprintf(&fresh, "%s.new", link) < 0) {
        return false;
    }
    unlink(fresh);
    bool done = symlink(device, fresh) == 0 && rename(fresh, link) == 0;
    free(fresh);
    return done;
}

static bool make_terminal(Pty *pty) {
    int slave;
    if (openpty(&pty->master, &slave, NULL, NULL, NULL) != 0) {
        pty->master = -1;
        return false;
    }
    bool ready = fchmod(slave, S_IRUSR | S_IWUSR) == 0 && make_raw(pty->master) &&
                 ttyname_r(slave, pty->device, sizeof pty->device) == 0 &&
                 fcntl(pty->master, F_SETFL, O_NONBLOCK) == 0;
    close(slave);
    pty->openers = 0;
    pty->connected = pty->vacated = false;
    if (ready && pty->watcher >= 0) {
        inotify_add_watch(pty->watcher, pty->device, IN_OPEN | IN_CLOSE);
    }
    return ready && point_link(pty->link, pty->device);
}

bool pty_open(Pty *pty, const char *link) {
    *pty = (Pty){.master = -1, .watcher = inotify_init1(IN_NONBLOCK), .link = strdup(link)};
    return pty->link && make_terminal(pty);
}

void pty_close(Pty *pty) {
    struct stat link;
    if (pty->link && lstat(pty->link, &link) == 0 && S_ISLNK(link.st_mode)) {
        unlink(pty->link);
    }
    close(pty->master);
    close(pty->watcher);
    free(pty->link);
    *pty = (Pty){.master = -1, .watcher = -1};
}

/* Whether the terminal was closed by all and then opened again. Polling alone would miss that,
 * and hand the newcomer the session of the one who left. */
static bool changed_hands(Pty *pty) {
    bool changed = false;
    struct inotify_event event; /* events on a file carry no name */
    while (read(pty->watcher, &event, sizeof event) == sizeof event) {
        if (event.mask & IN_OPEN) {
            pty->openers++;
            changed |= pty->vacated;
            pty->vacated = false;
        } else if (event.mask & IN_CLOSE && pty->openers > 0) {
            pty->vacated |= --pty->openers == 0;
        }
    }
    return changed;
}

bool pty_check_hang_up(Pty *pty) {
    bool changed = changed_hands(pty);
    struct pollfd master = {.fd = pty->master, .events = POLLIN};
    bool vacant = poll(&master, 1, 0) > 0 && master.revents & POLLHUP;
    if (vacant) {
        pty->vacated = false;
        pty->openers = 0; /* like events that come together are reported as one */
    }
    bool left = pty->connected && (vacant || changed);
    if (vacant && (master.revents & POLLIN || left)) {
        /* What a visitor typed and left behind must not be taken for the next one's login. */
        tcflush(pty->master, TCIFLUSH);
    }
    if (left) {
        make_raw(pty->master);
    }
    pty->connected = !vacant;
    return left;
}

bool pty_drained(const Pty *pty) {
    /* Unlike FIONREAD, poll also counts what the kernel has yet to pass across. */
    struct pollfd user = {.fd = open(pty->device, O_RDONLY | O_NOCTTY | O_NONBLOCK),
                          .events = POLLIN};
    bool drained = user.fd < 0 || poll(&user, 1, 0) == 0;
    close(user.fd);
    return drained;
}

bool pty_replace(Pty *pty) {
    /* The link moves first, so that a user who sees the hang-up can call again at once. */
    Pty old = *pty;
    pty->watcher = inotify_init1(IN_NONBLOCK);
    bool made = make_terminal(pty);
    close(old.master);
    close(old.watcher);
    return made;
}
