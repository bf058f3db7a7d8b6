#include "emu/tape/creation.h"

#include "devices/media/host_file.h"
#include "devices/media/tape_format.h"

#include <glob.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

static bool is_extracted_name(const char *path) {
    const char *name = basename(path);
    size_t digits = strspn(name, "0123456789");
    return digits >= 3 && name[digits] == '-';
}

/* Whether the operands are just what the shell makes of FOLDER/STAR, for some other folder. */
static bool is_whole_folder(const char *path, char **files, int count) {
    char pattern[PATH_MAX + 2];
    int folder_length = (int)(basename(path) - path);
    glob_t found = {0};
    snprintf(pattern, sizeof pattern, "%.*s.", folder_length, path);
    if (is_same_file(pattern, ".")) {
        return false;
    }
    pattern[strlen(pattern) - 1] = '*';
    bool is_whole = glob(pattern, 0, NULL, &found) == 0 && found.gl_pathc == (size_t)count + 1 &&
                    strcmp(found.gl_pathv[0], path) == 0;
    for (int i = 0; is_whole && i < count; i++) {
        is_whole = strncmp(files[i], path, folder_length) == 0;
    }
    globfree(&found);
    return is_whole;
}

static bool spares_tape(void *path, const char *input, Problem *problem) {
    return output_spares_input(path, input, problem);
}

bool tape_create(const char *path, char **files, int count, TextCode code, TextContext *context,
                 Problem *problem) {
    if (!is_tape_path(path)) {
        return problem_set(problem, "the new tape comes first, and its name must end in .tap, "
                                    ".tap.gz, .tap.bz2 or .tap.xz");
    }
    if (access(path, F_OK) == 0 &&
        (is_extracted_name(path) || is_whole_folder(path, files, count))) {
        return problem_set(problem,
                           "%s looks like one of the files, and would be replaced; the new tape's "
                           "name comes first, or remove it if it is meant",
                           path);
    }
    FILE *spool = spool_create(problem);
    if (!spool) {
        return false;
    }
    TapeWriter writer;
    bool good = true;
    context->opening = spares_tape;
    context->owner = (void *)path;
    tape_writer_start(&writer, spool);
    for (int i = 0; good && i < count; i++) {
        good = file_to_records(files[i], code, &writer.sink, context, problem);
    }
    tape_writer_finish(&writer);
    good = good && file_publish(spool, path, problem);
    fclose(spool);
    return good;
}
