/* A teletype line: the rings shared with the multiplexer driver, echo and rub-out. Everything that
 * may wait is for the line's own job to call, and gives up when that job has an order. */
#ifndef NOS_KERNEL_TERMINALS_TERMINAL_H
#define NOS_KERNEL_TERMINALS_TERMINAL_H

#include "nos-support/kernel/jobs/job.h"

enum { TYPED_COLUMNS = 150 };

/* With room for the blanks that terminal_fit_typed adds. */
enum { TYPED_ROOM = TYPED_COLUMNS + TYPED_COLUMNS / 9 + 1 };

struct Terminal {
    int line;
    Job *job;
    bool connected;
    int calls;        /* connections so far */
    int session_call; /* which of them the job serves */
    bool echo;
    bool after_return; /* so that the line feed of a CR LF is no second line */
    int column;
    int input_seen; /* ring indexes */
    int input_head;
    int output_tail;

    /* Held back from a program's output until more of the line follows; see teletype.c. */
    int blanks;
    int colons;
    int prefix;

    int typed_length;
    word typed[(TYPED_ROOM + 7) / 8]; /* ASCII, eight characters a word */
};

/* TERMINAL_LINES of them, if there is a multiplexer. */
extern Terminal *terminals;

/* One holds the driver's endless request. The other acts on connections and Ctrl-C. */
void multiplexer_task(int unused);
void line_watch_task(int unused);

/* A '\n' goes out as CR LF. */
void terminal_put(Terminal *terminal, int character);
void terminal_print(Terminal *terminal, const char *text);
void terminal_fresh_line(Terminal *terminal);
void terminal_message(Terminal *terminal, const Message *message);

/* How much of a line is echoed. A statement's echo stops where a password may begin. */
typedef enum Echo { ECHO_NONE, ECHO_STATEMENT, ECHO_ALL } Echo;

/* Reads a line. Returns false if an order came first. */
bool terminal_read(Terminal *terminal, Echo kind);

/* That line as a string, which is good until the task next waits. */
const char *terminal_typed(const Terminal *terminal);

/* Makes the typed line fit the 64 characters of display code, and tells the user of any change
 * other than of case. */
void terminal_fit_typed(Terminal *terminal);

/* The two ends of a session. */
void terminal_await_call(Terminal *terminal);
void terminal_hang_up(Terminal *terminal);

#endif
