/* The operator's commands that our system carries out, by a job or a card on the operator's reader:
 * accounts, limits, the console's lock, ending jobs and starting PP programs. */
#include "emu/live/operator.h"

#include "devices/media/host_file.h"
#include "devices/media/tape/reels.h"
#include "devices/media/tape_format.h"
#include "tools/compass/compass.h"

#include <ctype.h>
#include <string.h>

static void account_job_printed(void *context, const char *text, size_t length) {
    Operator *op = context;
    op->shows_printout &= text[0] != '\f';
    if (op->shows_printout) {
        op->live->printer.printed(op->live, text, length);
    }
}

static void own_job_failed(void *context, const char *job, const char *text) {
    (void)job;
    operator_fail(context, "%s", text);
}

static void account_job_ended(void *context, const char *job, bool ok) {
    (void)job;
    Operator *op = context;
    if (ok && strcmp(op->account_request, "LIST") != 0) {
        live_say(op->live, "done");
    }
    if (op->awaited == AWAIT_OWN_JOB) {
        op->awaited = AWAIT_NOTHING;
    }
}

static void run_account_job(Operator *op, const char *password) {
    char deck[96];
    snprintf(deck, sizeof deck, "MODVAL.\nMODVAL(%s%s%s)\n", op->account_request,
             *password ? "," : "", password);
    JobWatcher watcher = {account_job_printed, own_job_failed, account_job_ended, op};
    Problem problem;
    if (site_queue_text(op->live->site, ORIGIN_SYSTEM, deck, &watcher, &problem)) {
        op->awaited = AWAIT_OWN_JOB;
    } else {
        operator_fail(op, "%s", problem.text);
    }
}

void operator_give_password(Operator *op, const char *password) {
    char checked[NAME_LENGTH + 1];
    if (operator_read_name(op, "a password", password, NAME_LENGTH, checked)) {
        run_account_job(op, checked);
    }
}

static const char *const account_actions[] = {"add", "set", "remove", "list", NULL};

static void obey_account(Operator *op, char **words) {
    enum { ADD, SET, REMOVE, LIST };
    static const char *const requests[] = {"ADD,", "SET,", "REMOVE,", "LIST"};
    int action = operator_choose(op, words[0], account_actions);
    if (action < 0) {
        return;
    }
    if ((action == LIST) != (words[1] == NULL) || (action == REMOVE && words[2])) {
        operator_fail(op, "usage: account add|set NAME [PASSWORD], remove NAME, or list");
        return;
    }
    char name[NAME_LENGTH + 1] = "";
    if (action != LIST && !operator_read_name(op, "a user number", words[1], NAME_LENGTH, name)) {
        return;
    }
    snprintf(op->account_request, sizeof op->account_request, "%s%s", requests[action], name);
    op->shows_printout = action == LIST;
    if (action == LIST || action == REMOVE) {
        run_account_job(op, "");
    } else if (words[2] || op->depth > 0 || !op->live->prompt.interactive) {
        operator_give_password(op, words[2] ? words[2] : "");
    } else {
        prompt_ask_secret(&op->live->prompt, "password: ");
        op->awaited = AWAIT_PASSWORD;
    }
}

/* Waits a moment afterwards, as for a typed command, so that the screens show the result. */
static void give_command(Operator *op, const char *verb, const char *argument) {
    char command[32];
    snprintf(command, sizeof command, "%s,%s.", verb, argument);
    live_command(op->live, command);
    op->awaited = AWAIT_CONSOLE;
}

static void end_job(Operator *op, const char *verb, const char *job) {
    char name[NAME_LENGTH + 1];
    if (operator_read_name(op, "a job or control point", job, NAME_LENGTH, name)) {
        give_command(op, verb, name);
    }
}

static void obey_drop(Operator *op, char **words) {
    end_job(op, "DROP", words[0]);
}

static void obey_kill(Operator *op, char **words) {
    end_job(op, "KILL", words[0]);
}

static void set_switch(Operator *op, const char *verb, const char *word) {
    int on = operator_choose(op, word, operator_switches);
    if (on >= 0) {
        give_command(op, verb, on ? "ON" : "OFF");
    }
}

static void obey_lock(Operator *op, char **words) {
    set_switch(op, "LOCK", words[0]);
}

static void obey_guest(Operator *op, char **words) {
    set_switch(op, "GUEST", words[0]);
}

static void obey_limit(Operator *op, char **words) {
    LimitSettings settings = {0};
    Problem problem;
    if (limit_settings_add(&settings, words[0], words[1], &problem) &&
        limit_settings_queue(&settings, op->live->site, &problem)) {
        op->awaited = AWAIT_CONSOLE;
    } else {
        operator_fail(op, "%s", problem.text);
    }
}

/* The file that `asm -o` writes, as a tape. */
static FILE *binary_to_tape(const char *path, Problem *problem) {
    CompassRecord record;
    if (!compass_read_record(path, &record)) {
        problem_from_errno(problem, path);
        return NULL;
    }
    FILE *tape = spool_create(problem);
    if (tape) {
        TapeWriter writer;
        tape_writer_start(&writer, tape);
        writer.sink.words(&writer.sink, record.words, record.count);
        writer.sink.end(&writer.sink, LEVEL_RECORD);
        tape_writer_finish(&writer);
    }
    compass_free_record(&record);
    if (tape && !spool_rewind(tape, problem)) {
        fclose(tape);
        return NULL;
    }
    return tape;
}

/* The printout has the lines that the assembler could not take. */
static void pp_job_failed(void *context, const char *job, const char *text) {
    ((Operator *)context)->shows_printout = true;
    own_job_failed(context, job, text);
}

static void pp_job_printed(void *context, const char *text, size_t length) {
    Operator *op = context;
    if (op->shows_printout) {
        op->live->printer.printed(op->live, text, length);
    }
}

static void pp_job_ended(void *context, const char *job, bool ok) {
    (void)job;
    (void)ok;
    Operator *op = context;
    fclose(op->pp_tape);
    op->pp_tape = NULL;
    if (op->awaited == AWAIT_OWN_JOB) {
        op->awaited = AWAIT_CONSOLE;
    }
}

/* The system assembles the source and starts the program. */
static void start_pp_job(Operator *op, const char *path, const char *name, const char *value) {
    Problem problem;
    bool is_record = has_suffix(path, ".bin");
    bool is_binary = is_record || names_tape(path);
    char deck[128];
    snprintf(deck, sizeof deck, "PP.\nLABEL(T,VSN=" HOST_VSN ")\n%s,%s,%s)\n",
             is_binary ? "RUNPP(T" : "COMPASS(I=T,L=0,A)\nRUNPP(LGO", name, value);
    op->pp_tape = is_record ? binary_to_tape(path, &problem)
                            : file_to_tape(path, CODE_DISPLAY, NULL, &problem);
    JobWatcher watcher = {pp_job_printed, pp_job_failed, pp_job_ended, op};
    if (op->pp_tape &&
        site_queue_with_tape(op->live->site, deck, op->pp_tape, &watcher, &problem)) {
        op->shows_printout = false;
        op->awaited = AWAIT_OWN_JOB;
        return;
    }
    if (op->pp_tape) {
        pp_job_ended(op, NULL, false);
    }
    operator_fail(op, "%s", problem.text);
}

static void obey_pp(Operator *op, char **words) {
    char name[NAME_LENGTH + 1] = "";
    char value[NAME_LENGTH + 1] = "";
    for (char **word = words + 1; *word; word++) {
        if (!operator_read_name(op, "a program's name or value", *word, NAME_LENGTH,
                                isdigit((unsigned char)**word) ? value : name)) {
            return;
        }
    }
    if (op->pp_tape || strcmp(words[0], "-") == 0) {
        operator_fail(op,
                      op->pp_tape ? "the last 'pp' has not finished" : "'pp' takes a file, not -");
    } else {
        start_pp_job(op, words[0], name, value);
    }
}

const OperatorCommand operator_system_commands[] = {
    {"account", "ACTION [NAME [PASSWORD]]", 1, 3, obey_account, "add, set, remove or list accounts",
     account_actions},
    {"guest", "on|off", 1, 1, obey_guest, "let visitors log in as GUEST", operator_switches},
    {"lock", "on|off", 1, 1, obey_lock, "let the console only choose displays", operator_switches},
    {"limit", "NAME N", 2, 2, obey_limit, "change a limit; the console's L display lists them",
     NULL},
    {"drop", "JOB", 1, 1, obey_drop, "abort a job's step, or with PP end the PP program", NULL},
    {"kill", "JOB", 1, 1, obey_kill, "end a job outright", NULL},
    {"pp", "FILE [NAME] [VALUE]", 1, 3, obey_pp, "start a PP program from source, .bin or .tap",
     NULL},
    {0},
};
