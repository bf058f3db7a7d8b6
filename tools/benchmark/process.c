#include "tools/benchmark/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LONGEST_SILENCE = 300 /* seconds, in all */ };

void give_up(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("cdc-benchmark: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(1);
}

FILE *must_open(const char *path, const char *mode) {
    FILE *file = fopen(path, mode);
    if (!file) {
        give_up("%s: %s", path, strerror(errno));
    }
    return file;
}

void must_close(FILE *file) {
    if (ferror(file) || fclose(file) != 0) {
        give_up("cannot write a work file: %s", strerror(errno));
    }
}

void append_file(FILE *out, const char *path) {
    FILE *in = must_open(path, "r");
    for (int c; (c = getc(in)) != EOF;) {
        putc(c, out);
    }
    fclose(in);
}

static pid_t start(const char *const *argv, const char *output) {
    fflush(NULL);
    pid_t child = fork();
    if (child < 0) {
        give_up("fork: %s", strerror(errno));
    }
    if (child > 0) {
        return child;
    }
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    /* DtCyber's operator reads standard input, so it gets a pipe that stays open and silent. */
    int input[2];
    int out = open(output, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    if (out >= 0 && pipe(input) == 0 && dup2(input[0], 0) == 0 && dup2(out, 1) == 1 &&
        dup2(out, 2) == 2) {
        execv(argv[0], (char *const *)argv);
    }
    perror(argv[0]);
    _exit(127);
}

static Usage reap(pid_t child, int *status) {
    struct rusage usage;
    if (wait4(child, status, 0, &usage) != child) {
        give_up("wait: %s", strerror(errno));
    }
    return (Usage){(double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                       (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6,
                   usage.ru_maxrss};
}

Usage run_to_end(const char *const *argv, const char *output) {
    int status;
    Usage usage = reap(start(argv, output), &status);
    if (status != 0) {
        give_up("%s %s failed; see %s in the work folder", argv[0], argv[1], output);
    }
    return usage;
}

long long find_number(const char *path, const char *prefix, int base) {
    FILE *file = must_open(path, "r");
    long long number = -1;
    for (char line[256]; number < 0 && fgets(line, sizeof line, file);) {
        if (strncmp(line, prefix, strlen(prefix)) == 0) {
            number = strtoll(line + strlen(prefix), NULL, base);
        }
    }
    fclose(file);
    return number;
}

/* Makes `path` a name for a terminal, and returns the end from which its output is read. To a
 * terminal, unlike a file, stdio hands over each line as it is printed. */
static int open_terminal(const char *path, int *other_end) {
    int master;
    unlink(path);
    if (openpty(&master, other_end, NULL, NULL, NULL) != 0 ||
        symlink(ttyname(*other_end), path) != 0) {
        give_up("%s: %s", path, strerror(errno));
    }
    return master;
}

Usage run_until_printed(const char *const *argv, const char *output, const char *printer,
                        const char *marker, char line[PRINTED_LINE_SIZE]) {
    int other_end;
    int terminal = open_terminal(printer, &other_end);
    pid_t child = start(argv, output);
    int status;
    size_t length = 0;
    line[0] = '\0';
    for (int quiet_seconds = 0; !strstr(line, marker) || line[length - 1] != '\n';) {
        if (poll(&(struct pollfd){terminal, POLLIN, 0}, 1, 1000) > 0) {
            length = length == PRINTED_LINE_SIZE - 1 || strchr(line, '\n') ? 0 : length;
            length += read(terminal, &line[length], 1) == 1;
            line[length] = '\0';
        } else if (++quiet_seconds == LONGEST_SILENCE || waitpid(child, &status, WNOHANG) != 0) {
            give_up("%s never printed '%s'; see %s in the work folder", argv[0], marker, output);
        }
    }
    kill(child, SIGKILL);
    close(terminal);
    close(other_end);
    unlink(printer);
    return reap(child, &status);
}
