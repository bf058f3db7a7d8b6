#include "emu/live/prompt.h"

#include "devices/media/problem.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

enum { HISTORY_LINES = 1000 };

/* Readline's callbacks and signal handlers take no argument of ours, and the terminal is one to a
 * process, so this one variable cannot be avoided. */
static Prompt *open_prompt;

static void restore_terminal(void) {
    if (open_prompt && open_prompt->terminal_taken) {
        tcsetattr(STDIN_FILENO, TCSANOW, &open_prompt->saved);
        open_prompt->terminal_taken = false;
    }
}

static void restore_and_die(int number) {
    restore_terminal();
    raise(number);
}

static void restore_on_fatal_signals(void) {
    static const int fatal[] = {SIGQUIT, SIGILL,  SIGABRT, SIGBUS,  SIGFPE,
                                SIGSEGV, SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU};
    struct sigaction action = {.sa_handler = restore_and_die, .sa_flags = SA_RESETHAND};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        sigaction(fatal[i], &action, NULL);
    }
}

/* The terminal keeps one mode throughout. Readline would change it at every line, and a paste
 * that arrived between two lines would be echoed twice. A background process leaves it alone. */
static bool take_terminal(Prompt *prompt) {
    pid_t foreground = tcgetpgrp(STDIN_FILENO);
    if (!prompt->terminal_taken && (foreground <= 0 || foreground == getpgrp()) &&
        tcgetattr(STDIN_FILENO, &prompt->saved) == 0) {
        struct termios settings = prompt->saved;
        settings.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
        settings.c_cc[VMIN] = 1;
        settings.c_cc[VTIME] = 0;
        prompt->terminal_taken = true;
        tcsetattr(STDIN_FILENO, TCSANOW, &settings);
    }
    return prompt->terminal_taken;
}

static char *next_completion(const char *start, int state) {
    char *before = strndup(rl_line_buffer, rl_point - strlen(start));
    const char *word;
    for (int i = 0; (word = open_prompt->completer(before, i)) != NULL; i++) {
        rl_attempted_completion_over = 1;
        if (strncmp(word, start, strlen(start)) == 0 && state-- == 0) {
            break;
        }
    }
    free(before);
    return word ? strdup(word) : NULL;
}

static char **complete(const char *start, int from, int to) {
    (void)from;
    (void)to;
    return rl_completion_matches(start, next_completion);
}

void prompt_open(Prompt *prompt, Completer *completer) {
    *prompt = (Prompt){.interactive = isatty(STDIN_FILENO), .completer = completer};
    if (!prompt->interactive) {
        return;
    }
    open_prompt = prompt;
    atexit(restore_terminal);
    restore_on_fatal_signals();
    take_terminal(prompt);
    rl_readline_name = "cdc6600";
    rl_catch_signals = rl_catch_sigwinch = 0;
    rl_prep_term_function = NULL;
    rl_deprep_term_function = NULL;
    rl_completer_quote_characters = "\"";
    rl_inhibit_completion = completer == NULL;
    rl_attempted_completion_function = complete;
    stifle_history(HISTORY_LINES);
}

static void stop_asking(Prompt *prompt) {
    if (prompt->editing) {
        rl_callback_handler_remove();
    }
    prompt->editing = false;
    free(prompt->question);
    prompt->question = NULL;
}

void prompt_cancel(Prompt *prompt) {
    if (prompt->editing) {
        rl_callback_sigcleanup();
        rl_crlf();
        fflush(stdout);
    }
    stop_asking(prompt);
}

void prompt_close(Prompt *prompt) {
    prompt_cancel(prompt);
    restore_terminal();
    open_prompt = NULL;
    free(prompt_take(prompt));
    byte_queue_clear(&prompt->unread);
}

/* Readline draws from its own buffer, so the asterisks stand there while it does. */
static void redisplay_censored(void) {
    rl_line_buffer[rl_end] = '\0';
    char *hidden = rl_line_buffer + open_prompt->censor(rl_line_buffer);
    size_t length = strlen(hidden);
    char *typed = memcpy(allocate_zeroed(length + 1), hidden, length);
    memset(hidden, '*', length);
    rl_redisplay();
    memcpy(hidden, typed, length);
    free(typed);
}

static void remember(const Prompt *prompt, const char *line) {
    char *shown = strndup(line, prompt->censor ? prompt->censor(line) : strlen(line));
    add_history(shown);
    free(shown);
}

static void line_edited(char *line) {
    Prompt *prompt = open_prompt;
    if (!line || prompt->secret) {
        rl_crlf();
    } else if (*line) {
        remember(prompt, line);
    }
    prompt->answer = line;
    prompt->ended = line == NULL;
    stop_asking(prompt);
}

static void answer_from_unread(Prompt *prompt) {
    ByteQueue *unread = &prompt->unread;
    size_t length = 0;
    while (length < unread->length && unread->front[length] != '\n') {
        length++;
    }
    bool has_end = length < unread->length;
    if (!has_end && !prompt->exhausted) {
        return;
    }
    prompt->ended = unread->length == 0;
    if (!prompt->ended) {
        prompt->answer = strndup(unread->front, length);
        byte_queue_drop(unread, length + has_end);
    }
    stop_asking(prompt);
}

void prompt_ask(Prompt *prompt, const char *question, Censor *censor) {
    stop_asking(prompt);
    prompt->censor = censor;
    prompt->ended = prompt->secret = false;
    prompt->question = strdup(question);
    if (!prompt->interactive) {
        answer_from_unread(prompt);
    }
}

void prompt_ask_secret(Prompt *prompt, const char *question) {
    prompt_ask(prompt, question, NULL);
    prompt->secret = true;
}

void prompt_watch(Prompt *prompt, Waits *waits) {
    if (!prompt->question || (prompt->interactive && !take_terminal(prompt))) {
        return;
    }
    if (prompt->interactive && !prompt->editing) {
        prompt->editing = true;
        rl_tty_set_echoing(!prompt->secret);
        /* Readline takes the terminal for a dumb one if it starts with another's redisplay. */
        rl_redisplay_function = rl_redisplay;
        rl_callback_handler_install(prompt->question, line_edited);
        rl_redisplay_function = prompt->censor ? redisplay_censored : rl_redisplay;
    }
    waits_add(waits, STDIN_FILENO, POLLIN);
}

void prompt_serve(Prompt *prompt, const Waits *waits) {
    if (!prompt->question || !waits_events(waits, STDIN_FILENO)) {
        return;
    }
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    while (prompt->editing && poll(&input, 1, 0) > 0) {
        if (input.revents & (POLLHUP | POLLERR | POLLNVAL)) {
            line_edited(NULL);
        } else {
            rl_callback_read_char();
        }
    }
    if (!prompt->interactive) {
        char bytes[4096];
        ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
        prompt->exhausted = count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR);
        char text[TEXT_DECODED_SIZE(sizeof bytes)];
        size_t length = prompt->exhausted
                            ? text_decode_end(&prompt->decoder, text)
                            : text_decode(&prompt->decoder, bytes, count > 0 ? count : 0, text);
        byte_queue_add(&prompt->unread, text, length);
        answer_from_unread(prompt);
    }
}

char *prompt_take(Prompt *prompt) {
    char *answer = prompt->answer;
    prompt->answer = NULL;
    return answer;
}

void prompt_print(Prompt *prompt, FILE *out, const char *text, size_t length) {
    if (prompt->editing) {
        rl_clear_visible_line();
    }
    fwrite(text, 1, length, out);
    fflush(out);
    if (prompt->editing) {
        rl_forced_update_display();
    }
    fflush(stdout);
}

void prompt_signal(Prompt *prompt, int number) {
    if (number == SIGWINCH && prompt->editing) {
        rl_resize_terminal();
    } else if (number == SIGTSTP) {
        restore_terminal();
        raise(SIGSTOP);
        if (prompt->interactive && take_terminal(prompt) && prompt->editing) {
            rl_forced_update_display();
        }
    }
}
