/* cdc6600 modset: has the machine write the set that turns decks into edited files. */
#include "devices/media/host_file.h"
#include "devices/media/tape_format.h"
#include "emu/bridge/make_set.h"
#include "emu/command.h"

#include <string.h>
#include <sys/stat.h>

static bool list_files(const LibraryCommand *command, int first, DeckFiles *files,
                       Problem *problem) {
    struct stat status;
    const char *last = command->operands[command->operand_count - 1];
    if (first == command->operand_count - 1 && stat(last, &status) == 0 &&
        S_ISDIR(status.st_mode)) {
        return deck_files_add_folder(files, last, true, tell, problem);
    }
    bool good = true;
    for (int i = first; good && i < command->operand_count; i++) {
        good = deck_files_add_named(files, command->operands[i], problem);
    }
    return good;
}

static int write_set(LibraryCommand *command, const SetRequest *request) {
    Problem problem;
    FILE *set = spool_create(&problem);
    if (!set) {
        return command_refuse(problem.text);
    }
    int status = make_set(command, request, set);
    TextCode code = set_is_6_12(command, request) ? CODE_6_12 : CODE_DISPLAY;
    if (status == STATUS_OK &&
        !tape_to_file(set, command->output, code, &(bool){false}, &problem)) {
        status = command_refuse(problem.text);
    }
    fclose(set);
    return status;
}

static int modset(LibraryCommand *command) {
    char ident[DECK_NAME_SIZE];
    DeckFiles files = {0};
    SetRequest request = {.ident = ident, .files = &files};
    Problem problem;
    if (command->operand_count < 2 || !command->ident) {
        return command_refuse("expected modset TAPE --ident NAME, and a folder or DECK=FILE...");
    }
    if (!deck_of_file(command->ident, strlen(command->ident), ident)) {
        tell("'%s' cannot be the name of a set", command->ident);
        return STATUS_USAGE;
    }
    command->output = command->output ? command->output : "-";
    int reels = count_tape_operands(command);
    bool good = list_files(command, reels, &files, &problem) &&
                deck_files_spared(&files, command->output, &problem) &&
                file_can_publish(command->output, &problem);
    int status = good ? read_tape_operands(command, reels) : command_refuse(problem.text);
    if (status == STATUS_OK) {
        status =
            choose_library(command, files.is_folder ? *command->operands : NULL, &request.input);
    }
    status = status == STATUS_OK ? write_set(command, &request) : status;
    deck_files_free(&files);
    return status;
}

static int run_modset(int argc, char **argv) {
    static const struct option options[] = {
        OPTION_IDENT, OPTION_OUTPUT, OPTION_FILE, OPTION_SALVAGE, {0}};
    return library_command_run(argc, argv, options, modset);
}

const Command modset_command = {
    .name = "modset",
    .summary = "write the modset or correction set that turns decks into edited files",
    .help = "Usage: cdc6600 modset [options] TAPE... --ident NAME DIR\n"
            "       cdc6600 modset [options] TAPE... --ident NAME DECK=FILE...\n\n"
            "Compares a Modify or UPDATE library with edited files, and writes a set in that\n"
            "library's language to standard output. With a folder or Git work tree it finds the\n"
            "changed, new and removed decks itself.\n\n"
            "  --ident NAME   the name of the set\n"
            "  --output FILE  write the set to FILE instead\n"
            "  --salvage      compare with the sound decks of a damaged tape\n" LIBRARY_OPTIONS_HELP
            "\nExample:\n"
            "  cdc6600 modset old.tap --ident FIX1 source --output fix1.mod\n",
    .run = run_modset,
};
