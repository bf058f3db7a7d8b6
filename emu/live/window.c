#include "emu/live/window.h"

#include "emu/live/viewer.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { OPENING_MS = 30000, CLOSING_MS = 2000, VIEWER_SOCKET = 3 };

struct ConsoleWindow {
    pid_t viewer;
    int socket;
    ConsolePicture *shared;
    bool viewer_ready;
    bool shown; /* any picture yet */
    uint64_t changes_shown;
};

bool window_has_display(void) {
    static const char *const names[] = {"DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const char *value = getenv(names[i]);
        if (value && *value) {
            return true;
        }
    }
    return false;
}

/* The viewer must not keep the pack's lock or a terminal line open, nor touch the user's terminal.
 */
static _Noreturn void become_viewer(int socket, const ConsolePicture *shared) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(socket, VIEWER_SOCKET);
    closefrom(VIEWER_SOCKET + 1);
    int nothing = open("/dev/null", O_RDWR);
    dup2(nothing, STDIN_FILENO);
    dup2(nothing, STDOUT_FILENO);
    viewer_run(VIEWER_SOCKET, shared);
    _exit(0);
}

static bool await_answer(const ConsoleWindow *window, int milliseconds) {
    return poll(&(struct pollfd){.fd = window->socket, .events = POLLIN}, 1, milliseconds) > 0;
}

static bool start_viewer(ConsoleWindow *window, Problem *problem) {
    int ends[2];
    void *memory = mmap(NULL, sizeof *window->shared, PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    window->shared = memory == MAP_FAILED ? NULL : memory;
    if (!window->shared || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return problem_from_errno(problem, "the window's process");
    }
    fflush(NULL); /* or the viewer might write the buffers again */
    window->socket = ends[0];
    window->viewer = fork();
    if (window->viewer == 0) {
        become_viewer(ends[1], window->shared);
    }
    bool started = window->viewer > 0 || problem_from_errno(problem, "the window's process");
    close(ends[1]);
    return started;
}

static bool hear_of_opening(ConsoleWindow *window, Problem *problem) {
    char answer[200] = "";
    if (!await_answer(window, OPENING_MS) ||
        recv(window->socket, answer, sizeof answer - 1, MSG_PEEK) <= 0) {
        return problem_set(problem, "the display does not answer");
    }
    return answer[0] == VIEWER_READY || problem_set(problem, "%s", answer);
}

ConsoleWindow *window_open(Problem *problem) {
    if (!window_has_display()) {
        problem_set(problem, "there is no display (DISPLAY is not set)");
        return NULL;
    }
    ConsoleWindow *window = allocate_zeroed(sizeof *window);
    window->socket = -1;
    if (!start_viewer(window, problem) || !hear_of_opening(window, problem)) {
        window_close(window);
        return NULL;
    }
    return window;
}

void window_close(ConsoleWindow *window) {
    if (!window) {
        return;
    }
    if (window->viewer > 0) {
        char unread[256];
        shutdown(window->socket, SHUT_WR);
        while (await_answer(window, CLOSING_MS) &&
               read(window->socket, unread, sizeof unread) > 0) {
        }
        if (waitpid(window->viewer, NULL, WNOHANG) == 0) {
            kill(window->viewer, SIGKILL); /* it may be waiting for a display that has stalled */
            waitpid(window->viewer, NULL, 0);
        }
    }
    if (window->socket >= 0) {
        close(window->socket);
    }
    if (window->shared) {
        munmap(window->shared, sizeof *window->shared);
    }
    free(window);
}

bool window_serve(ConsoleWindow *window, Console6612 *console) {
    char bytes[256];
    ssize_t count = recv(window->socket, bytes, sizeof bytes, MSG_DONTWAIT);
    if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) {
        return false;
    }
    for (ssize_t i = 0; i < count; i++) {
        window->viewer_ready |= bytes[i] == VIEWER_READY;
        if (bytes[i] != VIEWER_READY) {
            console6612_press(console, bytes[i]);
        }
    }
    if (window->viewer_ready && (!window->shown || window->changes_shown != console->changes)) {
        *window->shared = console->picture;
        window->changes_shown = console->changes;
        window->shown = true;
        window->viewer_ready = false;
        send(window->socket, "", 1, MSG_DONTWAIT | MSG_NOSIGNAL);
    }
    return true;
}
