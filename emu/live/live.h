/* A machine that stays up beside its user: the site with a multiplexer and a console, held to the
 * host's clock, and the standard input and signals of the process. `tty` and `deadstart` repeat
 *
 *     run a slice, sleep until the next is due or a descriptor is ready, serve the descriptors
 *
 * until they are done. Everything happens in one thread. */
#ifndef EMU_LIVE_LIVE_H
#define EMU_LIVE_LIVE_H

#include "devices/console6612.h"
#include "devices/mux6676.h"
#include "emu/live/prompt.h"
#include "emu/site/operator_jobs.h"
#include "emu/site/pacer.h"

/* What a command adds to each turn. Every function is optional. */
typedef struct LiveHooks {
    void (*log)(void *context, const char *line);
    void (*watch)(void *context, Waits *waits);
    void (*serve)(void *context, const Waits *waits);
    void *context;
} LiveHooks;

typedef struct Live {
    const SiteOptions *options;
    Site *site;
    Machine *machine;
    OperatorJobs *operator_jobs;
    Mux6676 mux;
    Console6612 console;
    Prompt prompt;
    JobWatcher printer; /* shows a job's output and the cause of its abort to the user */
    ByteQueue printed;  /* the printer's unfinished line */
    bool has_printed;   /* in the present slice */
    LiveHooks hooks;
    int commands_pending;
    int signals;
    int signal;   /* SIGINT, SIGTERM or SIGHUP has come; for the caller to clear */
    bool deaf;    /* the system did not obey SHUTDOWN */
    bool stopped; /* by the operator or a breakpoint */
    double speed; /* as asked; 0 is max */
    Pacer pacer;
    Cycle active_at; /* when the machine last had something to do */
} Live;

/* Parses a command line that has no operands. False after a message; free the options anyway. */
bool live_parse_options(SiteOptions *options, int argc, char **argv, const ExtraOptions *extra);

/* Deadstarts, and queues --user and --put. NULL, after a message, on failure. */
Live *live_open(const SiteOptions *options, const LiveHooks *hooks, Completer *completer);

/* The first unit of that type that the machine has, or NULL. */
const ConfiguredUnit *live_unit(const Live *live, UnitType type);

/* Whether the system can still run; and whether it has also done its deadstart, --user and --put.
 */
bool live_is_running(const Live *live);
bool live_is_ready(const Live *live);

/* One turn. A breakpoint stops the machine, and is returned. */
StopReason live_turn(Live *live);

void live_set_speed(Live *live, double speed);
void live_set_stopped(Live *live, bool stopped);
bool live_is_idle(const Live *live);

/* Types a line on the console's keyboard, first clearing anything left half typed there. */
void live_type(Live *live, const char *command);

/* Gives a console command as a card on the operator's reader, which works while the console is
 * locked or lent. The machine is not ready until the system has taken it. */
void live_command(Live *live, const char *command);

/* A line for the user on standard output, or on standard error after the program's name. */
void live_say(Live *live, const char *format, ...) __attribute__((format(printf, 2, 3)));
void live_complain(Live *live, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Does each --get, unless a signal comes. */
void live_fetch_files(Live *live);

/* Gives SHUTDOWN and turns until the system is down, a signal comes, or too long has passed. */
void live_shut_down(Live *live);

/* Reports any failure of the machine, frees everything, and returns the worse of `status` and its
 * own ExitStatus. */
int live_close(Live *live, int status);

#endif
