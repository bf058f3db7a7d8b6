/* Reads, splits and dispatches the operator's commands, and gives help on them. */
#include "emu/live/operator.h"

#include "devices/media/text_decoder.h"
#include "emu/config/media.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 64 };

/* For the system to act on a console command, and for the screens to show it. */
#define REPLY_TIME (CYCLES_PER_SECOND / 2)

void operator_fail(Operator *op, const char *format, ...) {
    char text[1200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (op->depth > 0) {
        const Script *script = &op->scripts[op->depth - 1];
        live_complain(op->live, "%s:%d: %s", script->path, script->line, text);
    } else {
        live_complain(op->live, "%s", text);
    }
    op->script_failed |= op->depth > 0 || !op->live->prompt.interactive;
}

int operator_choose(Operator *op, const char *word, const char *const *choices) {
    char list[80] = "";
    for (int i = 0; choices[i]; i++) {
        if (strcasecmp(word, choices[i]) == 0) {
            return i;
        }
        size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s", i == 0 ? "" : " or ", choices[i]);
    }
    operator_fail(op, "expected %s, not '%s'", list, word);
    return -1;
}

bool operator_read_name(Operator *op, const char *what, const char *text, size_t limit,
                        char *name) {
    bool valid = site_parse_name(text, strlen(text), limit, name);
    if (!valid) {
        operator_fail(op, "%s is 1 to %zu letters and digits", what, limit);
    }
    return valid;
}

static bool read_script(Operator *op, const char *path, ByteQueue *text) {
    Problem problem;
    size_t length = 0;
    char *decoded = text_load(path, &length, &problem);
    bool good =
        decoded && (strlen(decoded) == length || problem_set(&problem, "%s: not text", path));
    if (good) {
        byte_queue_add(text, decoded, length);
    } else {
        operator_fail(op, "%s", problem.text);
    }
    free(decoded);
    return good;
}

bool operator_start_script(Operator *op, const char *path) {
    ByteQueue text = {0};
    if (op->depth == OPERATOR_SCRIPT_DEPTH) {
        operator_fail(op, "scripts nest more than %d deep", OPERATOR_SCRIPT_DEPTH);
        return false;
    }
    if (!read_script(op, path, &text)) {
        return false;
    }
    op->scripts[op->depth++] = (Script){text, strdup(path), 0};
    return true;
}

static void end_script(Operator *op) {
    op->depth--;
    byte_queue_clear(&op->scripts[op->depth].unread);
    free(op->scripts[op->depth].path);
}

void operator_interrupt(Operator *op) {
    while (op->depth > 0) {
        end_script(op);
    }
    op->awaited = AWAIT_NOTHING;
    config_operator_interrupt(&op->config);
    prompt_cancel(&op->live->prompt);
}

static void obey_script(Operator *op, char **words) {
    operator_start_script(op, words[0]);
}

static void obey_quit(Operator *op, char **words) {
    (void)words;
    op->quits = true;
}

static Obey obey_help;

static const OperatorCommand own_commands[] = {
    {"script", "FILE", 1, 1, obey_script, "obey the commands in FILE", NULL},
    {"help", "[COMMAND]", 0, 1, obey_help, "list the commands, or describe one", NULL},
    {"quit", "", 0, 0, obey_quit, "shut the system down and leave", NULL},
    {0},
};

static const OperatorCommand *command_at(int index) {
    const OperatorCommand *const tables[] = {operator_site_commands, operator_system_commands,
                                             operator_debug_commands, own_commands};
    for (size_t i = 0; i < sizeof tables / sizeof tables[0]; i++) {
        for (const OperatorCommand *command = tables[i]; command->name; command++) {
            if (index-- == 0) {
                return command;
            }
        }
    }
    return NULL;
}

static const OperatorCommand *command_named(const char *name) {
    const OperatorCommand *command = command_at(0);
    for (int i = 1; command && strcasecmp(command->name, name) != 0; i++) {
        command = command_at(i);
    }
    return command;
}

/* Another system has no operator link to carry the rest. */
static bool is_offered(const Operator *op, const OperatorCommand *command) {
    static const char *const for_any_system[] = {"status", "wait",   "speed", "screen",
                                                 "type",   "window", NULL};
    bool is_site_command = false;
    for (const OperatorCommand *row = operator_site_commands; row->name; row++) {
        is_site_command |= row == command;
    }
    for (const OperatorCommand *row = operator_system_commands; row->name; row++) {
        is_site_command |= row == command;
    }
    for (const char *const *name = for_any_system; *name; name++) {
        is_site_command &= strcmp(command->name, *name) != 0;
    }
    return !op->config.file || !is_site_command;
}

static const OperatorCommand *find_command(Operator *op, const char *name) {
    const OperatorCommand *command = command_named(name);
    if (!command) {
        operator_fail(op, "no command '%s'; 'help' lists them", name);
    } else if (!is_offered(op, command)) {
        operator_fail(op, "'%s' is for our own system, not for --config; 'help' lists the rest",
                      name);
        return NULL;
    }
    return command;
}

static void describe(Operator *op, const OperatorCommand *command) {
    char usage[80];
    snprintf(usage, sizeof usage, "%s %s", command->name, command->arguments);
    live_say(op->live, "  %-36s %s", usage, command->help);
}

static void obey_help(Operator *op, char **words) {
    if (words[0]) {
        const OperatorCommand *command = find_command(op, words[0]);
        if (command) {
            describe(op, command);
        }
        return;
    }
    for (int i = 0; command_at(i); i++) {
        if (is_offered(op, command_at(i))) {
            describe(op, command_at(i));
        }
    }
    if (op->config.file) {
        config_operator_help(op->live);
    }
    live_say(op->live, "UNIT is cpu, the default, or pp0 to pp9. Addresses and values are octal.");
}

const char *operator_complete(const char *before, int index) {
    char first[16];
    char second[2];
    int count = sscanf(before, "%15s %1s", first, second);
    if (count < 1 || (count == 1 && strcasecmp(first, "help") == 0)) {
        return command_at(index) ? command_at(index)->name : NULL;
    }
    const OperatorCommand *command = command_named(first);
    return count == 1 && command && command->choices ? command->choices[index] : NULL;
}

/* Splits in place at blanks outside "quotes", up to a word that starts with #. Returns the number
 * of words, or -1 after a message. */
static int split(Operator *op, char *line, char *words[MOST_WORDS + 1]) {
    int count = 0;
    for (char *from = line;;) {
        from += strspn(from, " \t\r\n");
        if (*from == '\0' || *from == '#') {
            words[count] = NULL;
            return count;
        }
        if (count == MOST_WORDS) {
            operator_fail(op, "a command has at most %d words", MOST_WORDS);
            return -1;
        }
        char *to = words[count++] = from;
        bool quoted = false;
        for (; *from && (quoted || !strchr(" \t\r\n", *from)); from++) {
            quoted ^= *from == '"';
            if (*from != '"') {
                *to++ = *from;
            }
        }
        if (quoted) {
            operator_fail(op, "a closing \" is missing");
            return -1;
        }
        from += *from != '\0';
        *to = '\0';
    }
}

static void obey_line(Operator *op, char *line) {
    if (op->config.file && action_kind(line) != ACTION_UNKNOWN) {
        Problem problem;
        if (!config_operator_obey(&op->config, op->live, line, &problem)) {
            operator_fail(op, "%s", problem.text);
        }
        return;
    }
    char *words[MOST_WORDS + 1];
    int count = split(op, line, words) - 1;
    const OperatorCommand *command = count >= 0 ? find_command(op, words[0]) : NULL;
    if (command && (count < command->fewest || count > command->most)) {
        operator_fail(op, "usage: %s %s", command->name, command->arguments);
    } else if (command) {
        command->obey(op, words + 1);
    }
}

static bool is_still_waiting(Operator *op) {
    Live *live = op->live;
    if (live->stopped) {
        return false;
    }
    bool is_configuring = config_operator_serve(&op->config, live);
    op->quits |= op->config.shuts_down;
    if (is_configuring || op->quits) {
        return true;
    }
    if (op->config.file && op->awaited != AWAIT_NOTHING) {
        live->active_at = machine_now(live->machine); /* its PPs may be at work, unseen */
    }
    switch (op->awaited) {
    case AWAIT_JOBS:
        return op->config.file ? media_has_cards(site_media(live->site))
                               : !site_is_idle(live->site);
    case AWAIT_TIME:
        return machine_now(live->machine) < op->until;
    case AWAIT_CONSOLE:
        if (live->console.keys.length == 0 && live->commands_pending == 0) {
            op->awaited = AWAIT_TIME;
            op->until = machine_now(live->machine) + REPLY_TIME;
        }
        return machine_now(live->machine) < op->until || live->commands_pending > 0;
    case AWAIT_OWN_JOB:
        return true;
    default:
        return !live_is_ready(live);
    }
}

static char *line_from_script(Operator *op) {
    Script *script = &op->scripts[op->depth - 1];
    if (script->unread.length == 0) {
        end_script(op);
        return NULL;
    }
    size_t length = strcspn(script->unread.front, "\n");
    char *line = strndup(script->unread.front, length);
    byte_queue_drop(&script->unread, length + (length < script->unread.length));
    script->line++;
    return line;
}

/* The password of "account ACTION NAME PASSWORD". */
static size_t censor_command(const char *line) {
    char command[16];
    int end = 0;
    bool has_name = sscanf(line, "%15s %*s %*s %n", command, &end) == 1 && end > 0;
    return has_name && strcasecmp(command, "account") == 0 ? (size_t)end : strlen(line);
}

static char *line_from_prompt(Operator *op) {
    Prompt *prompt = &op->live->prompt;
    if (!prompt->question && !prompt->answer && !prompt->ended) {
        prompt_ask(prompt, "6600> ", censor_command);
    }
    /* The end of a pipe leaves the machine up, as a service needs; Ctrl-D means quit. */
    op->quits |= prompt->ended && prompt->interactive;
    return prompt_take(prompt);
}

static void serve_password(Operator *op) {
    Prompt *prompt = &op->live->prompt;
    if (!prompt->question) {
        char *password = prompt_take(prompt);
        op->awaited = AWAIT_NOTHING;
        prompt->ended = false;
        operator_give_password(op, password ? password : "");
        free(password);
    }
}

void operator_serve(Operator *op) {
    if (op->awaited == AWAIT_PASSWORD) {
        serve_password(op);
    }
    while (!op->quits && op->awaited != AWAIT_PASSWORD && !is_still_waiting(op)) {
        op->awaited = AWAIT_NOTHING;
        bool scripted = op->depth > 0;
        char *line = scripted ? line_from_script(op) : line_from_prompt(op);
        if (line) {
            obey_line(op, line);
            free(line);
        } else if (!scripted) {
            return;
        }
    }
}

void operator_read_log(Operator *op, const char *line) {
    if (op->shows_log) {
        live_say(op->live, "log: %s", line);
    }
    if (strncmp(line, "PP ", strlen("PP ")) == 0) {
        live_say(op->live, "%s", line);
    } else if (strncmp(line, "REPLY ", strlen("REPLY ")) == 0) {
        live_say(op->live, "%s", line + strlen("REPLY "));
    }
    char event[16];
    char job[16];
    char digit;
    if (sscanf(line, "%15s %15s %c", event, job, &digit) != 3 || digit < '0' ||
        digit >= '0' + SWITCHBOARD_LINES) {
        return;
    }
    char *session = op->sessions[digit - '0'];
    if (strcmp(event, "LOGIN") == 0) {
        memcpy(session, job, sizeof job);
    } else if (strcmp(event, "LOGOUT") == 0 && strcmp(session, job) == 0) {
        session[0] = '\0';
    }
}
