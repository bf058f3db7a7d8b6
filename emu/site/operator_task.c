#include "emu/site/operator_task.h"

#include <string.h>

/* Letters and digits cannot alter the statement that they are put in. */
static bool is_name(const char *text, size_t limit) {
    char name[LONG_NAME_LENGTH + 1];
    return site_parse_name(text, strnlen(text, limit + 1), limit, name);
}

bool operator_task_queue(Site *site, const OperatorTask *task, FILE *tape,
                         const JobWatcher *watcher, Problem *problem) {
    const char *user = task->user;
    const char *password = task->password;
    if (!is_name(user, NAME_LENGTH) || !is_name(password, NAME_LENGTH) ||
        (task->kind != TASK_USER && !is_name(task->file, LONG_NAME_LENGTH))) {
        return problem_set(problem, "a user, password or file name is not letters and digits");
    }
    char deck[256];
    if (task->kind == TASK_USER) {
        snprintf(deck, sizeof deck, "NEWUSER.\nMODVAL(ADD,%s,%s)\nUSER(%s,%s)\n", user, password,
                 user, password);
    } else if (task->kind == TASK_PUT) {
        snprintf(deck, sizeof deck, "PUT.\nUSER(%s,%s)\nLABEL(T,VSN=" HOST_VSN ")\nREPLACE(T=%s)\n",
                 user, password, task->file);
    } else {
        snprintf(deck, sizeof deck,
                 "GET.\nUSER(%s,%s)\nGET(F=%s)\nLABEL(T,VSN=" HOST_VSN
                 ",PO=W)\nCOPYEI(F,T)\nRETURN(T)\n",
                 user, password, task->file);
    }
    return site_queue_with_tape(site, deck, tape, watcher, problem);
}
