#include "emu/bridge/git.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_WORDS = 8, NOT_STARTED = 127 };

/* The user's settings must not change a deck's line ends or start another program. Light
 * compression saves half of Git's time on a large library. */
static const char *const settings[] = {"core.autocrlf=false", "core.fsmonitor=false",
                                       "core.compression=1"};
enum { SETTINGS = sizeof settings / sizeof *settings };

static bool redirect(FILE *file, int descriptor) {
    return !file || (lseek(fileno(file), 0, SEEK_SET) == 0 && dup2(fileno(file), descriptor) >= 0);
}

static _Noreturn void become_git(const char *folder, const char *const *words, FILE *input,
                                 FILE *output) {
    static const char *const locations[] = {"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE",
                                            "GIT_OBJECT_DIRECTORY", "GIT_COMMON_DIR"};
    const char *argv[1 + 2 * SETTINGS + MOST_WORDS + 1] = {"git"};
    const char **next = argv + 1;
    sigset_t none;
    for (int i = 0; i < SETTINGS; i++) {
        *next++ = "-c";
        *next++ = settings[i];
    }
    for (int i = 0; i < MOST_WORDS && words[i]; i++) {
        *next++ = words[i];
    }
    for (size_t i = 0; i < sizeof locations / sizeof *locations; i++) {
        unsetenv(locations[i]);
    }
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    if (redirect(input, STDIN_FILENO) && redirect(output, STDOUT_FILENO) && chdir(folder) == 0) {
        execvp("git", (char *const *)argv);
    }
    _exit(NOT_STARTED);
}

bool git_run(const char *folder, const char *const *words, FILE *input, FILE *output,
             Problem *problem) {
    int status = 0;
    pid_t process = fork();
    if (process == 0) {
        become_git(folder, words, input, output);
    }
    if (process < 0 || TEMP_FAILURE_RETRY(waitpid(process, &status, 0)) < 0) {
        return problem_from_errno(problem, "git");
    }
    if (WIFEXITED(status) && WEXITSTATUS(status) == NOT_STARTED) {
        return problem_set(problem, "cannot run git; is it installed?");
    }
    return status == 0 || problem_set(problem, "git %s failed", words[0]);
}
