/* One terminal line as a pseudo-terminal: raw, for its owner only, and reached by a symbolic link.
 * The line is connected only while somebody has the terminal open. Nothing here blocks. */
#ifndef EMU_LIVE_PTY_H
#define EMU_LIVE_PTY_H

#include <stdbool.h>

typedef struct Pty {
    int master;
    int watcher; /* becomes readable when the terminal is opened or closed; -1 if the host cannot */
    int openers;
    bool vacated; /* the last of them has closed it; the next may open it before we look */
    bool connected;
    char device[32];
    char *link;
} Pty;

/* Makes the terminal and points `link` at it. False, with errno set, on failure. */
bool pty_open(Pty *pty, const char *link);
void pty_close(Pty *pty);

/* Brings `connected` up to date. Returns true if the last user has left since the previous call,
 * even if another has come since; what was on its way to the one who left is thrown away. */
bool pty_check_hang_up(Pty *pty);

/* Whether the user has read everything written to the terminal. */
bool pty_drained(const Pty *pty);

/* Hangs up on the user, and puts a new terminal behind the link. False as for pty_open. */
bool pty_replace(Pty *pty);

#endif
