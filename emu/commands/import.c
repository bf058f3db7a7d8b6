/* cdc6600 import: a folder of text files as a new library. That is a set which adds every file to
 * an empty library, applied at once. */
#include "devices/media/host_file.h"
#include "emu/bridge/apply_set.h"
#include "emu/bridge/make_set.h"
#include "emu/command.h"

#include <string.h>

enum { SET, LIBRARY, SPOOLS };

static int write_library(LibraryCommand *command, DeckFiles *files, bool is_update) {
    FILE *spools[SPOOLS + 1];
    Problem problem;
    if (!spools_create(spools, SPOOLS, &problem)) {
        return command_refuse(problem.text);
    }
    /* The set shows in the history only if a deck needs its help. Its name must be no deck's. */
    char ident[DECK_NAME_SIZE] = "IMPORT";
    for (unsigned number = 1; deck_files_find(files, ident); number++) {
        snprintf(ident, sizeof ident, "IMP%u", number % 10000);
    }
    SetRequest request = {.creates_update = is_update, .ident = ident, .files = files};
    Application application = {is_update, false, command->options.ascii, true, command->tape};
    int status = make_set(command, &request, spools[SET]);
    if (status == STATUS_OK) {
        status = apply_set(command, application, spools[SET], &spools[LIBRARY]);
    }
    if (status == STATUS_OK && !file_publish(spools[LIBRARY], command->output, &problem)) {
        status = command_refuse(problem.text);
    } else if (status == STATUS_OK && strcmp(command->output, "-") != 0) {
        printf("Decks: %zu.\n", files->count);
    }
    spools_close(spools);
    return status;
}

static int import(LibraryCommand *command) {
    bool is_update = command->format && strcasecmp(command->format, "update") == 0;
    DeckFiles files = {0};
    Problem problem;
    if (command->operand_count != 2) {
        return command_refuse("expected import DIR TAPE");
    }
    if (command->format && !is_update && strcasecmp(command->format, "modify") != 0) {
        return command_refuse("--format is modify or update");
    }
    command->tape = command->operands[0];
    command->output = command->operands[1];
    bool good = deck_files_add_folder(&files, command->operands[0], false, tell, &problem) &&
                deck_files_spared(&files, command->output, &problem) &&
                file_can_publish(command->output, &problem);
    int status = good ? write_library(command, &files, is_update) : command_refuse(problem.text);
    deck_files_free(&files);
    return status;
}

static int run_import(int argc, char **argv) {
    static const struct option options[] = {OPTION_FORMAT, {0}};
    return library_command_run(argc, argv, options, import);
}

const Command import_command = {
    .name = "import",
    .summary = "make a Modify or UPDATE library from a folder of text files",
    .help =
        "Usage: cdc6600 import [options] DIR TAPE\n\n"
        "Writes a new library with one deck for each file of DIR, named after the file less any\n"
        "suffix. A deck that another calls becomes a common deck.\n\n"
        "  --format modify|update  the kind of library; default modify\n"
        "  --ascii                 keep lower case and all of printable ASCII, in 6/12 code\n"
        "  --clock DATE            the date that Modify records; default now\n"
        "  --stats                 print cycle and instruction counts on standard error\n\n"
        "Example:\n"
        "  cdc6600 import --format update source new.tap\n",
    .run = run_import,
};
