/* Lines from standard input, without ever blocking: through readline, with editing and history,
 * when it is a terminal, and as they come when it is not. A process has at most one Prompt open.
 * The terminal's settings are put back by prompt_close, by exit, and by any fatal signal. */
#ifndef EMU_LIVE_PROMPT_H
#define EMU_LIVE_PROMPT_H

#include <stdbool.h>
#include <stdio.h>
#include <termios.h>

#include "devices/byte_queue.h"
#include "devices/media/text_decoder.h"
#include "emu/live/waits.h"

/* Returns the `index`th word that may follow the text `before`, and NULL after the last. If there
 * are none, file names are offered. */
typedef const char *Completer(const char *before, int index);

/* Returns how many characters at the start of a line cannot be part of a password. */
typedef size_t Censor(const char *line);

typedef struct Prompt {
    bool interactive;
    bool ended; /* standard input is at its end, or Ctrl-D was typed */
    Completer *completer;
    char *question; /* NULL unless a line is wanted */
    bool editing;   /* readline is showing the question */
    bool secret;
    Censor *censor;
    char *answer;
    ByteQueue unread;
    TextDecoder decoder;
    bool exhausted;
    bool terminal_taken;
    struct termios saved;
} Prompt;

/* Without a completer, Tab is an ordinary character. */
void prompt_open(Prompt *prompt, Completer *completer);
void prompt_close(Prompt *prompt);

/* Wants one line. Until then what the user types is left unread and unechoed. What the censor,
 * which may be NULL, does not pass is shown as asterisks and left out of the history. */
void prompt_ask(Prompt *prompt, const char *question, Censor *censor);

/* The same, but the answer is neither shown nor kept in the history. */
void prompt_ask_secret(Prompt *prompt, const char *question);

/* Gives up the question, and what has been typed in answer. */
void prompt_cancel(Prompt *prompt);

void prompt_watch(Prompt *prompt, Waits *waits);
void prompt_serve(Prompt *prompt, const Waits *waits);

/* The answer without its line end, for the caller to free, or NULL if there is none yet. */
char *prompt_take(Prompt *prompt);

/* Writes whole lines to standard output or error, above the line being edited. */
void prompt_print(Prompt *prompt, FILE *out, const char *text, size_t length);

/* Acts on SIGTSTP and SIGWINCH, which the caller has blocked and read. */
void prompt_signal(Prompt *prompt, int number);

#endif
