/* The operator's prompt: commands from the keyboard or from scripts, obeyed one after another. */
#ifndef EMU_LIVE_OPERATOR_H
#define EMU_LIVE_OPERATOR_H

#include "emu/live/live.h"
#include "emu/live/operator_config.h"
#include "emu/live/switchboard.h"
#include "emu/live/window.h"

enum { OPERATOR_SCRIPT_DEPTH = 8, OPERATOR_BREAKPOINTS = 32 };

typedef struct Script {
    ByteQueue unread;
    char *path;
    int line;
} Script;

typedef struct Breakpoint {
    int processor;
    Word18 address;
} Breakpoint;

/* What must happen before the next command is read. */
typedef enum Awaited {
    AWAIT_NOTHING,
    AWAIT_JOBS,    /* the batch jobs' end, or a stop */
    AWAIT_TIME,    /* the cycle `until`, or a stop */
    AWAIT_CONSOLE, /* the keys to be read, or `until` */
    AWAIT_OWN_JOB, /* the end of the job that a command has queued */
    AWAIT_PASSWORD
} Awaited;

typedef struct Operator {
    Live *live;
    const char *folder;
    ConfigOperator config;
    Switchboard switchboard;
    ConsoleWindow *window;
    char sessions[SWITCHBOARD_LINES][16]; /* the job logged in on each line */
    bool shows_log;
    bool quits;
    bool script_failed;
    Script scripts[OPERATOR_SCRIPT_DEPTH];
    int depth;
    Awaited awaited;
    Cycle until;
    bool shows_printout;      /* of that job */
    FILE *pp_tape;            /* lent to it */
    char account_request[32]; /* MODVAL's arguments, up to the password */
    Breakpoint breakpoints[OPERATOR_BREAKPOINTS];
    int breakpoint_count;
} Operator;

/* `words` are a command's arguments, as many as its row allows, and then NULL. */
typedef void Obey(Operator *op, char **words);

typedef struct OperatorCommand {
    const char *name;
    const char *arguments;
    int fewest, most;
    Obey *obey;
    const char *help;
    const char *const *choices; /* completions of the first argument, ending in NULL */
} OperatorCommand;

/* Each ends with a row whose name is NULL. */
extern const OperatorCommand operator_site_commands[], operator_system_commands[],
    operator_debug_commands[];

const char *operator_complete(const char *before, int index);

/* Takes the next commands from this file. False, after a message, if it cannot be read. */
bool operator_start_script(Operator *op, const char *path);

/* Obeys the next command, if there is one and the last is finished. */
void operator_serve(Operator *op);

/* Gives up the scripts, and whatever was awaited. */
void operator_interrupt(Operator *op);

void operator_read_log(Operator *op, const char *line);
void operator_fail(Operator *op, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The index of a word among choices that end in NULL, or -1 after a message. */
int operator_choose(Operator *op, const char *word, const char *const *choices);

/* Copies a name in upper case. False after a message. */
bool operator_read_name(Operator *op, const char *what, const char *text, size_t limit, char *name);

/* The choices "off" and "on". */
extern const char *const operator_switches[];

/* Finishes the command `account add` or `account set`. */
void operator_give_password(Operator *op, const char *password);

void operator_open_window(Operator *op);
void operator_report_breakpoint(Operator *op);
void operator_clear_breakpoints(Operator *op);

#endif
