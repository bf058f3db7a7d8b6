#include "emu/site/options.h"

#include "devices/media/deck_values.h"
#include "devices/media/host_file.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    OPTION_SYSTEM = 1000,
    OPTION_PUT,
    OPTION_GET,
    OPTION_ASCII,
    OPTION_USER,
    OPTION_VALUE,
    OPTION_SYSTEM_PACK, /* this and the rest are about a machine that the command starts */
    OPTION_TAPE,
    OPTION_WRITE_TAPE,
    OPTION_CLOCK,
    OPTION_ENGINE,
    OPTION_DEVICES,
    OPTION_SPEED,
    OPTION_LIMIT,
    OPTION_STATS
};

static const struct option shared_options[] = {
    {"system", required_argument, NULL, OPTION_SYSTEM},
    {"put", required_argument, NULL, OPTION_PUT},
    {"get", required_argument, NULL, OPTION_GET},
    {"ascii", no_argument, NULL, OPTION_ASCII},
    {"user", required_argument, NULL, OPTION_USER},
    {"value", required_argument, NULL, OPTION_VALUE},
    {"system-pack", required_argument, NULL, OPTION_SYSTEM_PACK},
    {"tape", required_argument, NULL, OPTION_TAPE},
    {"write-tape", required_argument, NULL, OPTION_WRITE_TAPE},
    {"clock", required_argument, NULL, OPTION_CLOCK},
    {"engine", required_argument, NULL, OPTION_ENGINE},
    {"devices", required_argument, NULL, OPTION_DEVICES},
    {"speed", required_argument, NULL, OPTION_SPEED},
    {"limit", required_argument, NULL, OPTION_LIMIT},
    {"stats", no_argument, NULL, OPTION_STATS},
};

bool site_parse_name(const char *text, size_t length, size_t limit, char *name) {
    if (length == 0 || length > limit) {
        return false;
    }
    for (size_t i = 0; i < length; i++) {
        if (!isascii(text[i]) || !isalnum((unsigned char)text[i])) {
            return false;
        }
        name[i] = (char)toupper(text[i]);
    }
    name[length] = '\0';
    return true;
}

bool site_parse_speed(const char *text, double *speed) {
    char *end;
    *speed = strtod(text, &end);
    return strcmp(text, "max") == 0 || (*end == '\0' && *speed >= 0.001 && *speed <= 1e9);
}

static bool add_file(NamedFiles *files, int option, const char *argument, Problem *problem) {
    bool is_tape = option == OPTION_TAPE || option == OPTION_WRITE_TAPE;
    const char *flag = shared_options[option - OPTION_SYSTEM].name;
    const char *noun = is_tape ? "VSN" : "NAME";
    int limit = is_tape ? VSN_LENGTH : LONG_NAME_LENGTH;
    const char *equals = strchr(argument, '=');
    if (!equals || !equals[1]) {
        return problem_set(problem, "--%s %s: expected %s=FILE", flag, argument, noun);
    }
    NamedFile *file = &files->items[files->count];
    *file = (NamedFile){.path = equals + 1, .writable = option == OPTION_WRITE_TAPE};
    if (!site_parse_name(argument, equals - argument, limit, file->name)) {
        return problem_set(problem, "--%s %s: %s must be 1 to %d letters and digits%s", flag,
                           argument, noun, is_tape ? VSN_LENGTH : NAME_LENGTH,
                           is_tape ? "" : ", or up to 40 for a NOS/BE file");
    }
    /* One file may be fetched twice, but nothing may silently replace an earlier option's result.
     */
    for (const NamedFile *earlier = files->items; earlier < file; earlier++) {
        if (option == OPTION_GET ? strcmp(earlier->path, file->path) == 0 && file->path[0] != '-' &&
                                       strncmp(file->path, "/dev/", 5) != 0
                                 : strcmp(earlier->name, file->name) == 0) {
            return problem_set(problem, "--%s %s: %s is given twice", flag, argument,
                               option == OPTION_GET ? file->path : file->name);
        }
    }
    files->count++;
    return true;
}

static bool parse_user(SiteOptions *options, const char *argument, Problem *problem) {
    const char *colon = strchr(argument, ':');
    options->user_given = true;
    return (colon && site_parse_name(argument, colon - argument, NAME_LENGTH, options->user) &&
            site_parse_name(colon + 1, strlen(colon + 1), NAME_LENGTH, options->password)) ||
           problem_set(problem, "--user takes NAME:PASSWORD, each 1 to %d letters and digits",
                       NAME_LENGTH);
}

static bool add_value(SiteOptions *options, const char *argument, Problem *problem) {
    const char **end = options->values;
    while (*end) {
        end++;
    }
    *end = argument;
    return deck_values_is_setting(argument) ||
           problem_set(problem, "--value %s: expected N=TEXT or SECTION:KEY=TEXT", argument);
}

static bool parse_clock(const char *text, struct tm *clock) {
    static const char *const forms[] = {"%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M",
                                        "%Y-%m-%d %H:%M", "%Y-%m-%d"};
    for (size_t i = 0; i < sizeof forms / sizeof forms[0]; i++) {
        *clock = (struct tm){0};
        const char *end = strptime(text, forms[i], clock);
        if (end && *end == '\0') {
            struct tm normal = *clock;
            timegm(&normal); /* moves 30 February into March */
            return normal.tm_mday == clock->tm_mday && normal.tm_sec == clock->tm_sec &&
                   clock->tm_year >= 0 && clock->tm_year < 300;
        }
    }
    return false;
}

static bool take_option(SiteOptions *options, int option, const char *argument, Problem *problem) {
    switch (option) {
    case OPTION_SYSTEM:
        options->system_folder = argument;
        return *argument || problem_set(problem, "--system needs the name of a folder");
    case OPTION_SYSTEM_PACK:
        options->system_pack = argument;
        return true;
    case OPTION_PUT:
        return add_file(&options->puts, option, argument, problem);
    case OPTION_GET:
        return add_file(&options->gets, option, argument, problem);
    case OPTION_TAPE:
    case OPTION_WRITE_TAPE:
        return add_file(&options->tapes, option, argument, problem);
    case OPTION_ASCII:
        options->ascii = true;
        return true;
    case OPTION_USER:
        return parse_user(options, argument, problem);
    case OPTION_VALUE:
        return add_value(options, argument, problem);
    case OPTION_CLOCK:
        return parse_clock(argument, &options->clock) ||
               problem_set(
                   problem,
                   "--clock %s: expected a time like 1977-10-07T09:00:00, from 1900 to 2199",
                   argument);
    case OPTION_ENGINE:
        return machine_parse_engine(argument, &options->engine) ||
               problem_set(problem, "--engine %s: expected fast or reference", argument);
    case OPTION_DEVICES:
        options->real_devices = strcmp(argument, "real") == 0;
        return options->real_devices || strcmp(argument, "instant") == 0 ||
               problem_set(problem, "--devices %s: expected instant or real", argument);
    case OPTION_SPEED:
        options->speed_given = true;
        return site_parse_speed(argument, &options->speed) ||
               problem_set(problem, "--speed %s: expected max or a number from 0.001 up", argument);
    case OPTION_LIMIT:
        return limit_settings_parse(&options->limits, argument, problem);
    default:
        options->stats = true;
        return true;
    }
}

static struct option *join_tables(const ExtraOptions *extra) {
    size_t count = 0;
    while (extra && extra->table[count].name) {
        count++;
    }
    struct option *table = allocate_zeroed(sizeof shared_options + (count + 1) * sizeof *table);
    for (size_t i = 0; i < count; i++) {
        table[i] = extra->table[i];
    }
    memcpy(table + count, shared_options, sizeof shared_options);
    return table;
}

bool site_spares_input(const SiteOptions *options, const char *path, Problem *problem) {
    bool good = true;
    for (size_t i = 0; good && i < options->gets.count; i++) {
        good = output_spares_input(options->gets.items[i].path, path, problem);
    }
    for (size_t i = 0; good && i < options->tapes.count; i++) {
        const NamedFile *tape = &options->tapes.items[i];
        good = !tape->writable || output_spares_input(tape->path, path, problem);
    }
    return good ||
           problem_set(problem, "%s; give --get or --write-tape another file", problem->text);
}

static bool spares_gets(const NamedFiles *gets, const NamedFile *output, Problem *problem) {
    for (size_t i = 0; i < gets->count; i++) {
        const NamedFile *get = &gets->items[i];
        bool is_repeat = !output->writable && strcmp(get->name, output->name) == 0;
        if (!is_repeat && is_same_output(get->path, output->path)) {
            return problem_set(problem, "%s and %s would both be written to %s", get->name,
                               output->name, output->path);
        }
    }
    return true;
}

static bool outputs_are_apart(const SiteOptions *options, Problem *problem) {
    bool good = true;
    for (size_t i = 0; good && i < options->gets.count; i++) {
        good = spares_gets(&options->gets, &options->gets.items[i], problem);
    }
    for (size_t i = 0; good && i < options->tapes.count; i++) {
        const NamedFile *tape = &options->tapes.items[i];
        good = !tape->writable || spares_gets(&options->gets, tape, problem);
    }
    return good;
}

bool site_spares_named_inputs(const SiteOptions *options, Problem *problem) {
    for (size_t i = 0; i < options->tapes.count; i++) {
        const NamedFile *tape = &options->tapes.items[i];
        if (!tape->writable && !site_spares_input(options, tape->path, problem)) {
            return problem_set(problem,
                               "%s is an input tape; give --get or --write-tape another file",
                               tape->path);
        }
    }
    bool good = true;
    for (size_t i = 0; good && i < options->puts.count; i++) {
        good = site_spares_input(options, options->puts.items[i].path, problem);
    }
    return good && outputs_are_apart(options, problem);
}

static int count_standard_inputs(const NamedFiles *files) {
    int count = 0;
    for (size_t i = 0; i < files->count; i++) {
        count += strcmp(files->items[i].path, "-") == 0 && !files->items[i].writable;
    }
    return count;
}

bool site_reads_input_once(const SiteOptions *options, char **decks, int count, Problem *problem) {
    int uses = count_standard_inputs(&options->puts) + count_standard_inputs(&options->tapes);
    for (int i = 0; i < count; i++) {
        uses += strcmp(decks[i], "-") == 0;
    }
    return uses <= 1 || problem_set(problem, "standard input (-) can be read only once");
}

static int parse(SiteOptions *options, int argc, char **argv, const ExtraOptions *extra,
                 bool starts_machine, Problem *problem) {
    *options = (SiteOptions){.user = "USERNUM", .password = "PASSWRD", .engine = ENGINE_FAST};
    options->puts.items = allocate_zeroed(argc * sizeof(NamedFile));
    options->gets.items = allocate_zeroed(argc * sizeof(NamedFile));
    options->tapes.items = allocate_zeroed(argc * sizeof(NamedFile));
    options->values = allocate_zeroed((argc + 1) * sizeof *options->values);
    time_t now = time(NULL);
    localtime_r(&now, &options->clock);

    struct option *table = join_tables(extra);
    bool good = true;
    optind = 0;
    for (int option; good && (option = getopt_long(argc, argv, ":", table, NULL)) != -1;) {
        if (option == ':') {
            good = problem_set(problem, "%s needs a value", argv[optind - 1]);
        } else if (option == '?') {
            char letter[] = {'-', (char)optopt, '\0'};
            good = problem_set(problem, "unknown option %s; see 'cdc6600 %s --help'",
                               optopt > ' ' && optopt <= '~' ? letter : argv[optind - 1], argv[0]);
        } else if (option >= OPTION_SYSTEM_PACK && !starts_machine) {
            good = problem_set(problem, "--%s is not an option of %s; see 'cdc6600 %s --help'",
                               shared_options[option - OPTION_SYSTEM].name, argv[0], argv[0]);
        } else if (option >= OPTION_SYSTEM) {
            good = take_option(options, option, optarg, problem);
        } else {
            good = extra && extra->take(extra->context, option, optarg, problem);
        }
    }
    free(table);
    return good && site_spares_named_inputs(options, problem) ? optind : -1;
}

int site_options_parse(SiteOptions *options, int argc, char **argv, const ExtraOptions *extra,
                       Problem *problem) {
    return parse(options, argc, argv, extra, true, problem);
}

int site_file_options_parse(SiteOptions *options, int argc, char **argv, const ExtraOptions *extra,
                            Problem *problem) {
    return parse(options, argc, argv, extra, false, problem);
}

void site_options_free(SiteOptions *options) {
    free(options->puts.items);
    free(options->gets.items);
    free(options->tapes.items);
    free(options->values);
}
