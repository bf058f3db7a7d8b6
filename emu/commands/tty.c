/* cdc6600 tty: this terminal as a teletype on line 0, with the login typed for the user.
 * A line is read and sent only when the system's log says that the session is waiting for one. */
#include "emu/command.h"
#include "emu/live/live.h"

#include <ctype.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { ECHO_OFF = 016 }; /* Ctrl-N */

typedef enum Stage { STAGE_STARTING, STAGE_LOGGING_IN, STAGE_SESSION, STAGE_OVER } Stage;

typedef struct Teletype {
    Live *live;
    MuxLine *line;
    Stage stage;
    bool logged_in;     /* as the log says */
    bool owes_idle;     /* jobs that the session submitted may be still to print */
    bool waiting;       /* the system wants a line, and the user has not been asked */
    bool asked;         /* the user has been asked */
    bool for_program;   /* and the prompt was a program's */
    bool for_statement; /* or the line will be a statement, which may hold a password */
    bool sent_end;      /* an empty line has stood for the end of piped input */
    bool skips_break;   /* readline has already ended the line on the screen */
    ByteQueue carriage; /* the line being printed, which is the prompt if it stays unfinished */
    char *untyped;      /* what followed a Ctrl-C in a piped line */
    int status;
} Teletype;

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static void read_log(void *context, const char *line) {
    Teletype *tty = context;
    if (starts_with(line, "WAITING ")) {
        tty->waiting = tty->logged_in;
        tty->for_statement = strstr(line, " STATEMENT") != NULL;
    } else if (starts_with(line, "LOGIN ") || starts_with(line, "LOGOUT ")) {
        tty->logged_in = starts_with(line, "LOGIN ");
        tty->owes_idle = true;
    } else if (starts_with(line, "IDLE")) {
        tty->owes_idle = tty->logged_in;
    }
}

static void send_text(Teletype *tty, const char *text) {
    if (!mux6676_type(tty->line, text, strlen(text))) {
        live_complain(tty->live, "note: a character that is not ASCII was typed as ?");
    }
}

static void send_line(Teletype *tty, const char *text) {
    send_text(tty, text);
    send_text(tty, "\r");
    tty->waiting = tty->asked = false;
}

static void send_interrupt(Teletype *tty) {
    send_text(tty, (const char[]){MUX_INTERRUPT, '\0'});
    tty->waiting = tty->asked = false;
}

static void hang_up(Teletype *tty) {
    mux6676_disconnect(tty->line);
    tty->stage = STAGE_OVER;
}

static void start_login(Teletype *tty) {
    mux6676_connect(tty->line);
    /* Readline echoes. For a pipe the system does, which makes the output a transcript. */
    if (tty->live->prompt.interactive) {
        send_text(tty, (const char[]){ECHO_OFF, '\0'});
    }
    send_line(tty, tty->live->options->user);
    send_line(tty, tty->live->options->password);
    tty->stage = STAGE_LOGGING_IN;
}

/* The user is spared the questions, and sees what follows them. */
static void follow_login(Teletype *tty) {
    ByteQueue *printed = &tty->line->printed;
    byte_queue_add(&tty->carriage, printed->front, printed->length);
    byte_queue_drop(printed, printed->length);
    const char *question = strstr(tty->carriage.front, "PASSWORD:");
    const char *answer = question ? question + strlen("PASSWORD:") : NULL;
    if (answer && tty->logged_in) {
        answer += strspn(answer, " \r\n");
        byte_queue_add(printed, answer, strlen(answer));
        byte_queue_clear(&tty->carriage);
        tty->stage = STAGE_SESSION;
    } else if ((answer && strstr(answer, "USER NUMBER:")) || !tty->line->connected) {
        live_complain(tty->live, "the system refused the login of %s; give --user NAME:PASSWORD",
                      tty->live->options->user);
        if (tty->live->options->system_folder) {
            live_complain(tty->live, OWNERS_WAY_IN, tty->live->options->user,
                          tty->live->options->system_folder, tty->live->options->user);
        }
        tty->status = STATUS_ABORTED;
        byte_queue_clear(&tty->carriage);
        hang_up(tty);
    }
}

static void end_line(Teletype *tty) {
    if (tty->carriage.length > 0 || !tty->skips_break) {
        byte_queue_add(&tty->carriage, "\n", 1);
        prompt_print(&tty->live->prompt, stdout, tty->carriage.front, tty->carriage.length);
        byte_queue_drop(&tty->carriage, tty->carriage.length);
    }
    tty->skips_break = false;
}

static void print_output(Teletype *tty) {
    ByteQueue *printed = &tty->line->printed;
    for (size_t i = 0; i < printed->length; i++) {
        if (printed->front[i] == '\n') {
            end_line(tty);
        } else if (printed->front[i] != '\r' && printed->front[i] != '\0') {
            byte_queue_add(&tty->carriage, &printed->front[i], 1);
        }
    }
    byte_queue_drop(printed, printed->length);
}

/* Hides what the system hides when it does the echoing: the arguments of the statements that take
 * passwords, and all after PW=. */
static size_t censor_statement(const char *line) {
    static const char *const names[] = {"USER", "ACCOUNT", "PASSWOR", "MODVAL"};
    const char *name = line + strspn(line, " \t$");
    size_t length = 0;
    while (isalnum((unsigned char)name[length])) {
        length++;
    }
    for (size_t i = 0; name[length] && i < sizeof names / sizeof *names; i++) {
        if (length == strlen(names[i]) && strncasecmp(name, names[i], length) == 0) {
            return name + length + 1 - line;
        }
    }
    const char *keyword = isdigit((unsigned char)*name) ? NULL : strcasestr(line, "PW=");
    return keyword ? (size_t)(keyword - line) + strlen("PW=") : strlen(line);
}

static void ask(Teletype *tty) {
    Prompt *prompt = &tty->live->prompt;
    const char *question = tty->carriage.length > 0 ? tty->carriage.front : "";
    tty->waiting = false;
    tty->asked = true;
    tty->for_program = strcmp(question, "? ") == 0;
    prompt_cancel(prompt); /* the operator or an interrupt may have overtaken an earlier one */
    if (!tty->untyped) {
        prompt_ask(prompt, question, tty->for_statement ? censor_statement : NULL);
    }
    if (prompt->interactive) {
        byte_queue_clear(&tty->carriage);
    }
}

static void take_answer(Teletype *tty) {
    Prompt *prompt = &tty->live->prompt;
    char *answer = tty->untyped ? tty->untyped : prompt_take(prompt);
    const char *mark = answer ? strchr(answer, MUX_INTERRUPT) : NULL;
    tty->untyped = mark && mark[1] ? strdup(mark + 1) : NULL;
    /* A program that is reading gets its end of file before the session is ended. */
    bool ends_file = !answer && tty->for_program && !tty->sent_end;
    tty->sent_end = ends_file && !prompt->interactive;
    if (mark) {
        send_interrupt(tty); /* which, like a line, brings a new prompt */
    } else if (answer || ends_file) {
        send_line(tty, answer ? answer : "");
    } else {
        hang_up(tty);
    }
    free(answer);
}

static void interrupt(Teletype *tty) {
    tty->skips_break = tty->asked;
    tty->live->signal = 0;
    prompt_cancel(&tty->live->prompt);
    send_interrupt(tty);
}

static void converse(Teletype *tty) {
    Prompt *prompt = &tty->live->prompt;
    print_output(tty);
    if (tty->live->signal == SIGINT && prompt->interactive) {
        interrupt(tty);
    }
    if (!tty->line->connected) {
        tty->stage = STAGE_OVER;
        return;
    }
    if (tty->waiting) {
        ask(tty);
    }
    if (tty->asked && !prompt->question) {
        take_answer(tty);
    }
}

static bool is_finished(const Teletype *tty) {
    return tty->stage == STAGE_OVER && !tty->owes_idle && site_is_idle(tty->live->site);
}

/* Returns the signal that cut the session short, or 0. */
static int run_session(Teletype *tty) {
    Live *live = tty->live;
    while (live_is_running(live) && !live->signal && !is_finished(tty)) {
        live_turn(live);
        if (tty->stage == STAGE_STARTING && live_is_ready(live)) {
            if (operator_jobs_status(live->operator_jobs) != STATUS_OK) {
                return 0;
            }
            start_login(tty);
        }
        if (tty->stage == STAGE_LOGGING_IN) {
            follow_login(tty);
        }
        if (tty->stage == STAGE_SESSION) {
            converse(tty);
        }
        if (tty->stage == STAGE_OVER && tty->carriage.length > 0) {
            end_line(tty);
        }
        if (ferror(stdout)) {
            return SIGPIPE;
        }
    }
    if (tty->status == STATUS_OK && !live->signal) {
        live_fetch_files(live);
    }
    return live->signal;
}

static int tty_main(int argc, char **argv) {
    Teletype tty = {0};
    SiteOptions options;
    int status = STATUS_USAGE;
    int cause = 0;
    if (live_parse_options(&options, argc, argv, NULL)) {
        tty.live = live_open(&options, &(LiveHooks){.log = read_log, .context = &tty}, NULL);
    }
    if (tty.live) {
        tty.line = &tty.live->mux.lines[0];
        cause = run_session(&tty);
        hang_up(&tty);
        tty.live->signal = 0;
        if (options.system_folder) {
            live_shut_down(tty.live);
        }
        status = live_close(tty.live, tty.status);
    }
    byte_queue_clear(&tty.carriage);
    free(tty.untyped);
    site_options_free(&options);
    return cause && cause != SIGPIPE ? 128 + cause : status;
}

const Command tty_command = {
    .name = "tty",
    .summary = "deadstart and attach this terminal, logged in, as a teletype",
    .help =
        "Usage: cdc6600 tty [options]\n\n"
        "Deadstarts the machine and logs this terminal in. HELP lists the commands, Ctrl-C\n"
        "interrupts a program, and BYE or Ctrl-D ends the session. Piped input is typed a line\n"
        "at a time, as the system asks for it.\n\n" //
    SITE_OPTIONS_HELP "\nExample:\n"
        "  cdc6600 tty --system mine --put MAINP=source.txt\n",
    .run = tty_main,
};
