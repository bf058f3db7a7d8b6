#include "emu/config/action.h"

#include "devices/console6612.h"
#include "emu/config/ini.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_PAUSE = 86400000 }; /* milliseconds */

static const struct {
    const char *name, *abbreviation;
    ActionKind kind;
} commands[] = {{"enter_keys", "ek", ACTION_ENTER_KEYS},
                {"enter_keys", "e", ACTION_ENTER_KEYS},
                {"set_key_interval", "ski", ACTION_KEY_INTERVAL},
                {"load_cards", "lc", ACTION_LOAD_CARDS},
                {"load_tape", "lt", ACTION_LOAD_TAPE},
                {"unload_tape", "ut", ACTION_UNLOAD_TAPE},
                {"deadstart", "deadstart", ACTION_DEADSTART},
                {"shutdown", "shutdown", ACTION_SHUTDOWN},
                {"set_key_wait_interval", "skwi", ACTION_NONE},
                {"set_operator_port", "sop", ACTION_NONE},
                {"start_helpers", "starth", ACTION_NONE},
                {"stop_helpers", "stoph", ACTION_NONE},
                {"open_console_window", "ocw", ACTION_NONE},
                {"close_console_window", "ccw", ACTION_NONE},
                {"remove_paper", "rp", ACTION_NONE},
                {"idle", "idle", ACTION_NONE}};

static bool is_word(const char *text, size_t length, const char *word) {
    return strlen(word) == length && strncasecmp(text, word, length) == 0;
}

ActionKind action_kind(const char *line) {
    line += strspn(line, " \t");
    size_t length = strcspn(line, " \t");
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        if (is_word(line, length, commands[i].name) ||
            is_word(line, length, commands[i].abbreviation)) {
            return commands[i].kind;
        }
    }
    return ACTION_UNKNOWN;
}

bool path_from_folder(const char *folder, const char *name, char path[PATH_MAX], Problem *problem) {
    bool absolute = name[0] == '/';
    return snprintf(path, PATH_MAX, "%s%s%s", absolute ? "" : folder, absolute ? "" : "/", name) <
               PATH_MAX ||
           problem_set(problem, "the path is too long");
}

char action_next_key(const char **keys, long *milliseconds) {
    char key = *(*keys)++;
    *milliseconds = 0;
    switch (key) {
    case '\0':
    case '!':
        *keys = NULL;
        return key == '!' ? 0 : '\n';
    case '#': {
        size_t digits = strspn(*keys, "0123456789");
        long asked = digits > 0 ? strtol(*keys, NULL, 10) : 0;
        *milliseconds = asked < LONGEST_PAUSE ? asked : LONGEST_PAUSE;
        *keys += digits + ((*keys)[digits] == '#');
        return 0;
    }
    case ';':
        return '\n';
    case '_':
        return ' ';
    case '^':
        return '\b';
    default:
        return key;
    }
}

/* Each keyword is longer than its two digits, so the result fits. */
static bool fill_in_time(char *keys, const struct tm *now, char *to, Problem *problem) {
    static const char *const names[] = {"year", "mon", "day", "hour", "min", "sec", NULL};
    const int values[] = {now->tm_year % 100, now->tm_mon + 1, now->tm_mday,
                          now->tm_hour,       now->tm_min,     now->tm_sec};
    while (*keys) {
        if (*keys != '%') {
            *to++ = *keys++;
            continue;
        }
        keys++;
        const char *name = ini_take_field(&keys, "%");
        int i = 0;
        while (names[i] && strcasecmp(names[i], name) != 0) {
            i++;
        }
        if (!names[i]) {
            return problem_set(problem, "%%%s%% is none of year, mon, day, hour, min and sec",
                               name);
        }
        *to++ = (char)('0' + values[i] / 10);
        *to++ = (char)('0' + values[i] % 10);
    }
    *to = '\0';
    return true;
}

static bool parse_keys(char *rest, const Configuration *configuration, const struct tm *now,
                       Action *action, Problem *problem) {
    if (!configured_unit(configuration, UNIT_6612, ANY_PLACE, ANY_PLACE)) {
        return problem_set(problem, "there is no console to type on");
    }
    if (!fill_in_time(ini_take_field(&rest, ""), now, action->text, problem)) {
        return false;
    }
    long pause;
    for (const char *keys = action->text; keys;) {
        char key = action_next_key(&keys, &pause);
        if (key && !console6612_has_key(key)) {
            return problem_set(problem, "the console has no key for '%c'", key > ' ' ? key : '?');
        }
    }
    return true;
}

/* Reads "channel,equipment", and for a tape ",unit". Each controller is equipment 0. */
static bool take_unit(char **rest, const Configuration *configuration, Action *action,
                      Problem *problem) {
    bool is_tape = action->kind != ACTION_LOAD_CARDS;
    long channel, equipment, number = ANY_PLACE;
    if (!ini_number(ini_take_field(rest, ","), 8, 077, &channel) ||
        !ini_number(ini_take_field(rest, ","), 8, 7, &equipment) ||
        (is_tape && !ini_number(ini_take_field(rest, ","), 8, 7, &number))) {
        return problem_set(problem, "expected the octal %s",
                           is_tape ? "channel, equipment and unit" : "channel and equipment");
    }
    action->unit = configured_unit(configuration, is_tape ? UNIT_669 : UNIT_405, channel, number);
    if (!action->unit && is_tape) {
        action->unit = configured_unit(configuration, UNIT_607, channel, number);
    }
    return action->unit || problem_set(problem, "channel %lo has no such %s", channel,
                                       is_tape ? "tape unit" : "card reader");
}

static bool take_path(char **rest, const char *folder, Action *action, Problem *problem) {
    const char *name = ini_take_field(rest, action->kind == ACTION_LOAD_CARDS ? "," : "");
    return *name ? path_from_folder(folder, name, action->path, problem)
                 : problem_set(problem, "the file's name is missing");
}

static bool take_ring(char **rest, Action *action, Problem *problem) {
    const char *mode = ini_take_field(rest, ",");
    action->writes = strcasecmp(mode, "w") == 0;
    return action->writes || strcasecmp(mode, "r") == 0 ||
           problem_set(problem, "expected r or w after the unit, not '%s'", mode);
}

bool action_parse(const char *line, const Configuration *configuration, const char *folder,
                  const struct tm *now, Action *action, Problem *problem) {
    char copy[ACTION_TEXT_SIZE], *rest = copy;
    *action = (Action){.kind = action_kind(line)};
    if (snprintf(copy, sizeof copy, "%s", line) >= ACTION_TEXT_SIZE) {
        return problem_set(problem, "the command is too long");
    }
    const char *name = ini_take_field(&rest, " \t");
    switch (action->kind) {
    case ACTION_UNKNOWN:
        return problem_set(problem, "the operator command '%s' is not provided", name);
    case ACTION_ENTER_KEYS:
        return parse_keys(rest, configuration, now, action, problem);
    case ACTION_KEY_INTERVAL:
        return ini_number(ini_take_field(&rest, ""), 10, LONGEST_PAUSE, &action->milliseconds) ||
               problem_set(problem, "%s takes a number of milliseconds", name);
    case ACTION_LOAD_CARDS:
        if (!take_unit(&rest, configuration, action, problem) ||
            !take_path(&rest, folder, action, problem)) {
            return false;
        }
        snprintf(action->text, sizeof action->text, "%s", rest);
        return true;
    case ACTION_LOAD_TAPE:
        return take_unit(&rest, configuration, action, problem) &&
               take_ring(&rest, action, problem) && take_path(&rest, folder, action, problem);
    case ACTION_UNLOAD_TAPE:
        return take_unit(&rest, configuration, action, problem);
    default:
        return true;
    }
}
