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
    bool names_user = task->kind == TASK_USER || user[0] != '\0';
    if ((names_user && (!is_name(user, NAME_LENGTH) || !is_name(password, NAME_LENGTH))) ||
        (task->kind != TASK_USER && !is_name(task->file, LONG_NAME_LENGTH))) {
        return problem_set(problem, "a user, password or file name is not letters and digits");
    }
    char login[32] = "";
    char deck[256];
    if (names_user) {
        snprintf(login, sizeof login, "USER(%s,%s)\n", user, password);
    }
    if (task->kind == TASK_USER) {
        snprintf(deck, sizeof deck, "NEWUSER.\nMODVAL(ADD,%s,%s)\n%s", user, password, login);
    } else if (task->kind == TASK_PUT && task->is_dumped) {
        snprintf(deck, sizeof deck,
                 "PUT.\n%sLABEL(TAPE,VSN=" HOST_VSN ")\nPFLOAD(PF=%s,OP=R,L=0)\n", login,
                 task->file);
    } else if (task->kind == TASK_PUT) {
        snprintf(deck, sizeof deck, "PUT.\n%sLABEL(T,VSN=" HOST_VSN ")\nREPLACE(T=%s)\n", login,
                 task->file);
    } else {
        snprintf(deck, sizeof deck,
                 "GET.\n%sGET(F=%s)\nLABEL(T,VSN=" HOST_VSN ",PO=W)\nCOPYEI(F,T)\nRETURN(T)\n",
                 login, task->file);
    }
    return site_queue_with_tape(site, deck, tape, watcher, problem);
}
