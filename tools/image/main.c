/* cdc-image OUTPUT.gz ROOT BINARIES MANIFEST...: builds the system pack. A manifest's lines are
 *
 *   boot BINARY | executive BINARY | mtr BINARY | dsd BINARY | pool BINARY | disk BINARY
 *   resident BINARY
 *   program BINARY STATEMENT...      BINARIES/BINARY.bin answers to these statements
 *   library NAME BINARY...           the relocatable modules in those binaries, as a library
 *   text RECORD PATH                 ROOT/PATH as a text record
 *   built-text RECORD PATH           the same for BINARIES/PATH, which the build has made
 *
 * and # starts a comment. */
#include "nos-support/kernel/layout/low_core.h"
#include "tools/image/libraries.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct Build {
    SystemPack *system;
    const char *root;
    const char *binaries;
    SystemLibrary *libraries;
    Problem problem;
} Build;

static const char blanks[] = " \t\r\n";

static bool place(Build *build, const char *verb, const CompassRecord *record, char **rest) {
    static const char *const residents[] = {[LOW_DISK_DRIVER] = "disk",
                                            [LOW_MTR] = "mtr",
                                            [LOW_DSD] = "dsd",
                                            [LOW_POOL] = "pool",
                                            [LOW_RESIDENT] = "resident"};
    if (strcmp(verb, "boot") == 0) {
        return system_pack_set_boot(build->system, record, &build->problem);
    }
    if (strcmp(verb, "executive") == 0) {
        return system_pack_set_executive(build->system, record, &build->problem);
    }
    for (int address = LOW_DISK_DRIVER; address <= LOW_RESIDENT; address++) {
        if (strcmp(verb, residents[address]) == 0) {
            return system_pack_add_resident(build->system, address, record, &build->problem);
        }
    }
    if (strcmp(verb, "program") != 0) {
        return problem_set(&build->problem, "unknown word '%s'", verb);
    }
    for (const char *name; (name = strtok_r(NULL, blanks, rest)) != NULL;) {
        if (!system_pack_name_next(build->system, name, &build->problem)) {
            return false;
        }
    }
    return true;
}

static bool read_binary(Build *build, const char *name, CompassRecord *record) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s.bin", build->binaries, name);
    return compass_read_record(path, record) || problem_from_errno(&build->problem, path);
}

static bool add_to_library(Build *build, const char *library, char **rest) {
    for (const char *name; (name = strtok_r(NULL, blanks, rest)) != NULL;) {
        CompassRecord binary;
        if (!read_binary(build, name, &binary)) {
            return false;
        }
        libraries_add(&build->libraries, library, &binary);
    }
    return true;
}

static bool obey_line(Build *build, char *line) {
    char path[PATH_MAX];
    char *rest = NULL;
    line[strcspn(line, "#")] = '\0';
    const char *verb = strtok_r(line, blanks, &rest);
    if (!verb) {
        return true;
    }
    const char *name = strtok_r(NULL, blanks, &rest);
    if (name && strcmp(verb, "library") == 0) {
        return add_to_library(build, name, &rest);
    }
    bool built = strcmp(verb, "built-text") == 0;
    const char *source = built || strcmp(verb, "text") == 0 ? strtok_r(NULL, blanks, &rest) : name;
    if (!source) {
        return problem_set(&build->problem, "too few words after '%s'", verb);
    }
    if (source != name) {
        snprintf(path, sizeof path, "%s/%s", built ? build->binaries : build->root, source);
        return system_pack_name_next(build->system, name, &build->problem) &&
               system_pack_add_text(build->system, name, path, &build->problem);
    }
    CompassRecord record;
    if (!read_binary(build, name, &record)) {
        return false;
    }
    bool good = place(build, verb, &record, &rest);
    system_pack_add_record(build->system, &record);
    compass_free_record(&record);
    return good;
}

static bool obey_manifest(Build *build, const char *path) {
    FILE *manifest = fopen(path, "r");
    if (!manifest) {
        perror(path);
        return false;
    }
    char *line = NULL;
    size_t size = 0;
    bool good = true;
    for (int number = 1; good && getline(&line, &size, manifest) >= 0; number++) {
        good = obey_line(build, line);
        if (!good) {
            fprintf(stderr, "%s:%d: %s\n", path, number, build->problem.text);
        }
    }
    free(line);
    fclose(manifest);
    return good;
}

int main(int argc, char **argv) {
    if (argc < 5) {
        fputs("Usage: cdc-image OUTPUT.gz ROOT BINARIES MANIFEST...\n", stderr);
        return 2;
    }
    Build build = {.system = system_pack_create(), .root = argv[2], .binaries = argv[3]};
    bool good = true;
    for (int i = 4; good && i < argc; i++) {
        good = obey_manifest(&build, argv[i]);
    }
    if (good && !(libraries_write(build.libraries, build.system, &build.problem) &&
                  system_pack_save(build.system, argv[1], &build.problem))) {
        fprintf(stderr, "%s\n", build.problem.text);
        good = false;
    }
    libraries_free(build.libraries);
    system_pack_destroy(build.system);
    return good ? 0 : 1;
}
