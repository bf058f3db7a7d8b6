/* The machine that stays up behind the page: a site with one teletype and the console. It does what
 * `tty`, `deadstart` and `submit` do, but never waits: the caller repeats station_turn, and sleeps
 * for as long as that says. The printer writes to standard output, and messages go to standard
 * error. page/station-worker.js is the caller. */
#ifndef EMU_WEB_STATION_H
#define EMU_WEB_STATION_H

#include <stdbool.h>

typedef struct Station Station;

enum { STATION_DOWN = -1, STATION_PENDING = -1 };

/* Deadstarts with the options of `cdc6600 tty`. The arguments must last as long as the station,
 * which ends with its worker. NULL, after a message, on failure. */
Station *station_open(int argc, char **argv);

/* Runs for a moment. Returns the milliseconds until the next turn is due, or STATION_DOWN, after a
 * message, if the system has stopped. A `watched` console gets turns often enough for a moving
 * picture. */
int station_turn(Station *station, bool watched);

/* Types UTF-8 text on the teletype. If the line has hung up, a Return dials and logs in again. */
void station_type(Station *station, const char *text);
bool station_is_connected(const Station *station);

/* What the teletype has printed since the last call. It lasts until the next turn. The system waits
 * while much is left untaken. */
const char *station_take_typescript(Station *station);

/* Presses keys of the console, as console6612_press names them. */
void station_press(Station *station, const char *keys);

/* A count that changes when the picture does. */
unsigned station_picture_number(const Station *station);

/* One screen, as screens.h writes it. The caller frees the result. */
char *station_screen_path(const Station *station, int screen);
char *station_screen_text(const Station *station, int screen);

/* Puts a job or a command card in the operator's reader. */
void station_operate(Station *station, const char *job);

/* Starts on the --put files, decks and --get files of a `cdc6600 submit` command line, whose
 * arguments must last until it has ended. There may be only one at a time. */
void station_submit(Station *station, int argc, char **argv);

/* STATION_PENDING, or the ExitStatus of the last submission. */
int station_outcome(const Station *station);

/* Has the operator kill the submission's jobs, which still print. */
void station_kill_jobs(Station *station);

#endif
