#include "emu/config/config_file.h"

#include "devices/media/host_file.h"
#include "emu/config/media.h"
#include "emu/config/unit_line.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>

typedef enum Key {
    KEY_MODEL,
    KEY_CEJ_MEJ,
    KEY_MEMORY,
    KEY_PPS,
    KEY_CPUS,
    KEY_ECS,
    KEY_ESM,
    KEY_DEADSTART,
    KEY_EQUIPMENT,
    KEY_OPERATOR,
    KEY_HELPERS,
    KEY_NPU,
    KEY_PERSIST,
    KEYS_WITH_MEANING /* the rest tune DtCyber itself */
} Key;

static const char *const key_names[] = {
    "model",      "CEJ/MEJ",    "memory",     "pps",      "cpus",        "ecsBanks",
    "esmBanks",   "deadstart",  "equipment",  "operator", "helpers",     "npuConnections",
    "persistDir", "channels",   "clock",      "cmFile",   "console",     "displayName",
    "ecsFile",    "idle",       "idleCycles", "idleTime", "ipAddress",   "networkInterface",
    "osType",     "platoConns", "platoPort",  "setMhz",   "telnetConns", "telnetPort",
    "trace",      NULL};

typedef struct Reading {
    ConfigFile *file;
    Checker checker;
    char *values[KEYS_WITH_MEANING];
    const char *places[KEYS_WITH_MEANING];
} Reading;

/* The first line to set a key wins, as the overlay's must. */
static void read_keys(Reading *reading, const char *section) {
    for (const IniLine *line = ini_find(reading->file->lines, section); line;
         line = ini_find(line->next, section)) {
        char *copy = strdup(line->text), *rest = copy;
        const char *name = ini_take_field(&rest, "=");
        int key = 0;
        while (key_names[key] && strcasecmp(key_names[key], name) != 0) {
            key++;
        }
        reading->checker.place = line->place;
        if (!key_names[key] || !strchr(line->text, '=')) {
            find_error(&reading->checker, "'%s' is no setting", line->text);
        } else if (key < KEYS_WITH_MEANING && !reading->values[key]) {
            reading->values[key] = strdup(ini_take_field(&rest, ";"));
            reading->places[key] = line->place;
        }
        free(copy);
    }
}

/* NULL if it is not set. Errors and notes then speak of its line. */
static const char *value_of(Reading *reading, Key key) {
    const char *value = reading->values[key];
    if (value) {
        reading->checker.place = reading->places[key];
    }
    return value && *value ? value : NULL;
}

static void require_number(Reading *reading, Key key, int base, long wanted, const char *why) {
    const char *value = value_of(reading, key);
    long number;
    if (value && (!ini_number(value, base, LONG_MAX, &number) || number != wanted)) {
        find_error(&reading->checker, "%s=%s: %s", key_names[key], value, why);
    }
}

/* Octal, unless it has an 8 or 9, or ends in K or M. */
static long memory_size(const char *text) {
    char *end;
    long words = strtol(text, &end, strpbrk(text, "89KkMm") ? 10 : 8);
    if (words <= 0 || words > INT_MAX || (*end && (end[1] || !strchr("KkMm", *end)))) {
        return 0;
    }
    if (*end) {
        words <<= strchr("Kk", *end) ? 10 : 20;
    }
    return words;
}

static void read_memory(Reading *reading) {
    const char *value = value_of(reading, KEY_MEMORY);
    long asked = value ? memory_size(value) : MACHINE_MEMORY_WORDS;
    long words = MACHINE_LEAST_MEMORY;
    while (words < asked && words < MACHINE_MEMORY_WORDS) {
        words *= 2;
    }
    reading->file->configuration.model.memory_words = words;
    if (asked == 0) {
        find_error(&reading->checker, "memory=%s is no number of words", value);
    } else if (asked != words) {
        find_note(
            &reading->checker,
            "memory=%s is %ld words; a 6600 has 32768, 65536 or 131072, and this one gets %ld",
            value, asked, words);
    }
}

static void read_model(Reading *reading) {
    Checker *checker = &reading->checker;
    const char *value = value_of(reading, KEY_MODEL);
    if (value && strcmp(value, "6400") != 0 && strcmp(value, "6600") != 0) {
        find_error(checker,
                   "model=%s: a 6600 runs what was made for a 6400 or 6600, and lacks the "
                   "later models' instructions and registers",
                   value);
    }
    long option = 1;
    value = value_of(reading, KEY_CEJ_MEJ);
    if (value && !ini_number(value, 10, 1, &option)) {
        find_error(checker, "CEJ/MEJ is 0 or 1, not '%s'", value);
    }
    reading->file->configuration.model.without_cej_mej = option == 0;
    read_memory(reading);
    require_number(reading, KEY_PPS, 8, MACHINE_PPS, "a 6600 has ten PPs, which is 12 in octal");
    require_number(reading, KEY_CPUS, 10, 1, "a 6600 has one CPU");
    require_number(reading, KEY_ECS, 10, 0, "this 6600 has no ECS");
    require_number(reading, KEY_ESM, 10, 0, "a 6600 cannot have ESM");
    if (value_of(reading, KEY_HELPERS)) {
        find_note(checker, "no helper program is started");
    }
    if (value_of(reading, KEY_NPU)) {
        find_note(checker, "no network connection is made");
    }
    if (value_of(reading, KEY_PERSIST)) {
        find_note(checker, "memory starts as zeros, and is not kept");
    }
}

/* The section that a key names, or NULL. */
static const char *section_of(Reading *reading, Key key, const char *path) {
    const char *name = value_of(reading, key);
    if (name && !ini_has_section(reading->file->lines, name)) {
        find_error(&reading->checker, "there is no section [%s]", name);
        return NULL;
    }
    if (!name && key != KEY_OPERATOR) {
        reading->checker.place = path;
        find_error(&reading->checker, "%s= must name a section", key_names[key]);
    }
    return name;
}

/* A word may be followed by a comment. An overlay's panel replaces the other. */
static void read_panel(Reading *reading, const char *section) {
    const IniLine *first = ini_find(reading->file->lines, section);
    int row = 0;
    for (const IniLine *line = first; line && line->overlays == first->overlays;
         line = ini_find(line->next, section), row++) {
        char *digits = strndup(line->text, strcspn(line->text, " \t;"));
        long word;
        reading->checker.place = line->place;
        if (!ini_number(digits, 8, 07777, &word)) {
            find_error(&reading->checker, "'%s' is no panel word of up to four octal digits",
                       digits);
        } else if (row < MACHINE_PANEL_WORDS) {
            reading->file->configuration.panel[row] = word;
        } else if (word != 0) {
            find_error(&reading->checker, "a 6600's panel has twelve words, and this is word %d",
                       row + 1);
        }
        free(digits);
    }
    if (!first) {
        find_error(&reading->checker, "the panel [%s] is empty", section);
    }
}

static void read_equipment(Reading *reading, const char *section) {
    Configuration *configuration = &reading->file->configuration;
    int overlaid = 0;
    for (const IniLine *line = ini_find(reading->file->lines, section); line;
         line = ini_find(line->next, section)) {
        int before = configuration->unit_count;
        Problem problem;
        reading->checker.place = line->place;
        unit_line_add(configuration, line->text, overlaid, reading->file->folder,
                      &reading->checker);
        if (configuration->unit_count > before &&
            !media_check_unit(configuration, before, &problem)) {
            find_error(&reading->checker, "%s", problem.text);
        }
        overlaid = line->overlays ? configuration->unit_count : overlaid;
    }
}

static bool parse(const ConfigFile *file, const IniLine *line, Action *action, Problem *problem) {
    return action_parse(line->text, &file->configuration, file->folder, &(struct tm){0}, action,
                        problem);
}

/* A tape that the section reads may be one that it wrote earlier, but never the other way round. */
static bool check_tape(const ConfigFile *file, const IniLine *line, const Action *action,
                       Problem *problem) {
    const char *section = line->section;
    bool written_earlier = false;
    for (const IniLine *other = ini_find(file->lines, section); other != line;
         other = ini_find(other->next, section)) {
        Action earlier;
        Problem ignored; /* it has been reported */
        if (!parse(file, other, &earlier, &ignored) || earlier.kind != ACTION_LOAD_TAPE) {
            continue;
        }
        written_earlier |= earlier.writes && strcmp(earlier.path, action->path) == 0;
        if (action->writes && !earlier.writes && is_same_file(earlier.path, action->path)) {
            return problem_set(problem, "%s is an input tape, and is never written", action->path);
        }
    }
    return media_check_tape(&file->configuration, action->path, action->writes, problem) ||
           (written_earlier && !action->writes);
}

static void check_operator(Reading *reading, const char *section) {
    const ConfigFile *file = reading->file;
    for (const IniLine *line = ini_find(file->lines, section); line;
         line = ini_find(line->next, section)) {
        Action action;
        Problem problem;
        reading->checker.place = line->place;
        bool good = parse(file, line, &action, &problem);
        if (good && action.kind == ACTION_LOAD_CARDS) {
            FILE *cards = media_punch_cards(&action, NULL, &problem);
            good = cards && fclose(cards) == 0;
        } else if (good && action.kind == ACTION_LOAD_TAPE) {
            good = check_tape(file, line, &action, &problem);
        }
        if (!good) {
            find_error(&reading->checker, "%s", problem.text);
        } else if (action.kind == ACTION_NONE) {
            find_note(&reading->checker, "'%s' does nothing here", line->text);
        }
    }
}

static void read_sections(Reading *reading, const char *path) {
    const char *section = section_of(reading, KEY_DEADSTART, path);
    if (section) {
        read_panel(reading, section);
    }
    section = section_of(reading, KEY_EQUIPMENT, path);
    if (section) {
        read_equipment(reading, section);
    }
    section = section_of(reading, KEY_OPERATOR, path);
    if (section) {
        reading->file->operator_section = strdup(section);
        check_operator(reading, section);
    }
}

bool config_file_read(ConfigFile *file, const char *path, const char *section, FILE *messages) {
    char *copy = strdup(path);
    *file = (ConfigFile){.folder = strdup(dirname(copy))};
    free(copy);
    Problem problem;
    if (!ini_read(path, &file->lines, &problem)) {
        fprintf(messages, "cdc6600: %s\n", problem.text);
        return false;
    }
    Reading reading = {.file = file, .checker = {.out = messages, .place = path}};
    if (ini_has_section(file->lines, section)) {
        read_keys(&reading, section);
        read_model(&reading);
        read_sections(&reading, path);
    } else {
        find_error(&reading.checker, "there is no section [%s]; --section names another", section);
    }
    for (int key = 0; key < KEYS_WITH_MEANING; key++) {
        free(reading.values[key]);
    }
    return reading.checker.errors == 0;
}

void config_file_free(ConfigFile *file) {
    for (int i = 0; i < file->configuration.unit_count; i++) {
        free(file->configuration.units[i].path);
    }
    ini_free(file->lines);
    free(file->folder);
    free(file->operator_section);
}
