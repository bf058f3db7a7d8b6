#include "emu/config/unit_line.h"

#include "emu/config/action.h"
#include "emu/config/ini.h"

#include <stdlib.h>
#include <string.h>

typedef struct Kind {
    const char *name;
    UnitType type;
    int units;        /* that its controller can have */
    const char *lack; /* why it is refused, or NULL */
} Kind;

#define LATER "is equipment of later machines, which a 6600 cannot have"
#define UNBUILT "is not emulated here"

static const Kind kinds[] = {
    {"DD6603", UNIT_6603, 1, NULL}, {"DD844", UNIT_844, 8, NULL},
    {"DD844-2", UNIT_844, 8, NULL}, {"DD844-4", UNIT_844, 8, NULL},
    {"MT607", UNIT_607, 8, NULL},   {"MT669", UNIT_669, 8, NULL},
    {"CR405", UNIT_405, 1, NULL},   {"LP1612", UNIT_1612, 1, NULL},
    {"CO6612", UNIT_6612, 1, NULL}, {"MUX6676", UNIT_6676, 1, NULL},
    {"CR3447", 0, 0, UNBUILT},      {"CP3446", 0, 0, UNBUILT},
    {"LP501", 0, 0, UNBUILT},       {"LP512", 0, 0, UNBUILT},
    {"MT679", 0, 0, UNBUILT},       {"MUX6671", 0, 0, UNBUILT},
    {"DD885", 0, 0, UNBUILT},       {"DD885-1", 0, 0, UNBUILT},
    {"NPU", 0, 0, UNBUILT},         {"HCP", 0, 0, UNBUILT},
    {"DSA311", 0, 0, UNBUILT},      {"MSUFREND", 0, 0, UNBUILT},
    {"NIU-IN", 0, 0, UNBUILT},      {"NIU-OUT", 0, 0, UNBUILT},
    {"PCICH", 0, 0, UNBUILT},       {"PCICON", 0, 0, UNBUILT},
    {"FEI", 0, 0, UNBUILT},         {"DDP", 0, 0, "needs ECS, which this 6600 does not have"},
    {"TPM", 0, 0, LATER},           {"MDI", 0, 0, LATER},
    {"MT5744", 0, 0, LATER},        {"DD885-LS", 0, 0, LATER},
    {"DD885-42", 0, 0, LATER},      {NULL, 0, 0, "is no type of equipment"}};

static void set_path(ConfiguredUnit *unit, const char *name, const char *folder, Checker *checker) {
    char path[PATH_MAX];
    Problem problem;
    if (path_from_folder(folder, name, path, &problem)) {
        unit->path = strdup(path);
    } else {
        find_error(checker, "%s", problem.text);
    }
}

/* Without a name, an image has the one that DtCyber would give it. */
static void take_image(ConfiguredUnit *unit, const char *name, const char *folder,
                       Checker *checker) {
    char usual[32] = "";
    if (unit->type == UNIT_6603) {
        snprintf(usual, sizeof usual, "DD6603_C%02oU%o", unit->channel, unit->number);
    } else if (unit->type == UNIT_844) {
        snprintf(usual, sizeof usual, "DD844_C%02ou%o", unit->channel, unit->number);
    }
    bool is_empty_drive = strcmp(name, "*") == 0 && unit->type != UNIT_6603;
    if (!is_empty_drive && (*name || *usual)) {
        set_path(unit, *name ? name : usual, folder, checker);
    }
}

static bool is_either(const char *text, const char *one, const char *other) {
    return strcasecmp(text, one) == 0 || strcasecmp(text, other) == 0;
}

static void take_options(ConfiguredUnit *unit, char *rest, const char *folder, Checker *checker) {
    const char *first = ini_take_field(&rest, ","), *second = ini_take_field(&rest, ",");
    if (unit->type <= UNIT_669) {
        take_image(unit, first, folder, checker);
    }
    if (unit->type == UNIT_844) {
        unit->packed = is_either(second, "packed", "new");
        if (*second && !unit->packed && !is_either(second, "classic", "old")) {
            find_error(checker, "an 844's image is classic or packed, not '%s'", second);
        }
    } else if (unit->type == UNIT_405) {
        unit->punch_026 = strcmp(first, "029") != 0;
        if (unit->punch_026 && *first && !is_either(first, "026", "*")) {
            find_error(checker, "a reader's code is 026 or 029, not '%s'", first);
        }
        if (*second && *second != '*') {
            find_note(checker, "the folder %s is not watched; use load_cards", second);
        }
    } else if (unit->type == UNIT_6612 && *first) {
        find_note(checker, "port %s is not opened; the console is a window, or 'screen'", first);
    } else if (unit->type == UNIT_6676) {
        find_note(checker, "no port is opened; the first eight lines are pseudo-terminals");
    }
}

/* The unit that leaves no room for this one, or NULL. */
static const ConfiguredUnit *rival_of(const Configuration *configuration, const Kind *kind,
                                      const ConfiguredUnit *unit) {
    bool one_in_all = unit->type == UNIT_6612 || unit->type == UNIT_6676;
    return configured_unit(configuration, unit->type, one_in_all ? ANY_PLACE : (int)unit->channel,
                           kind->units == 1 ? ANY_PLACE : (int)unit->number);
}

static void add_unit(Configuration *configuration, char *rest, int overlaid, const char *folder,
                     Checker *checker) {
    const char *name = ini_take_field(&rest, ",");
    const Kind *kind = kinds;
    while (kind->name && strcasecmp(kind->name, name) != 0) {
        kind++;
    }
    long equipment, number, channel;
    if (kind->lack) {
        find_error(checker, "%s %s", name, kind->lack);
    } else if (!ini_number(ini_take_field(&rest, ","), 8, 7, &equipment) ||
               !ini_number(ini_take_field(&rest, ","), 8, 7, &number) ||
               !ini_number(ini_take_field(&rest, ", "), 8, 077, &channel)) {
        find_error(checker, "expected %s,EQUIPMENT,UNIT,CHANNEL in octal, the first two up to 7",
                   name);
    } else if (channel >= MACHINE_CHANNELS) {
        find_error(checker, "a 6600 has channels 0 to 13, and no channel %lo", channel);
    } else if (kind->type == UNIT_6676 && equipment != 0) {
        find_error(checker, "the 6676 is emulated only as equipment 0");
    } else if (configuration->unit_count == CONFIGURATION_MOST_UNITS) {
        find_error(checker, "there are more than %d units", CONFIGURATION_MOST_UNITS);
    } else {
        ConfiguredUnit unit = {.type = kind->type,
                               .channel = channel,
                               .number = number,
                               .half_size = strcmp(kind->name, "DD844-2") == 0};
        const ConfiguredUnit *rival = rival_of(configuration, kind, &unit);
        if (!rival) {
            take_options(&unit, rest, folder, checker);
            configuration->units[configuration->unit_count++] = unit;
        } else if (rival - configuration->units >= overlaid) {
            find_error(checker, "channel %o already has this %s", rival->channel, name);
        }
    }
}

void unit_line_add(Configuration *configuration, const char *line, int overlaid, const char *folder,
                   Checker *checker) {
    char *copy = strdup(line);
    add_unit(configuration, copy, overlaid, folder, checker);
    free(copy);
}
