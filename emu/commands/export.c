/* cdc6600 export: a tape's Modify and UPDATE libraries as a Git repository. */
#include "emu/bridge/repository.h"
#include "emu/command.h"

static int export(LibraryCommand *command) {
    if (command->operand_count < 2) {
        return command_refuse("expected export TAPE DIR");
    }
    if (command->all && command->file) {
        return command_refuse("--all takes every library, so it cannot go with --file");
    }
    return export_repository(command);
}

static int run_export(int argc, char **argv) {
    static const struct option options[] = {OPTION_ALL, OPTION_FILE, OPTION_SALVAGE, {0}};
    return library_command_run(argc, argv, options, export);
}

const Command export_command = {
    .name = "export",
    .summary = "turn a tape's Modify or UPDATE library into a Git repository",
    .help =
        "Usage: cdc6600 export [options] TAPE... DIR\n\n"
        "Makes DIR, which must be new or empty, a Git repository with one file for each deck:\n"
        "a commit of the original text, then one for each modification set, so that git blame\n"
        "names the set behind each line. Yanked sets are reported and left out. Several TAPEs\n"
        "are the reels of one, in order.\n\n"
        "  --all          write every library, each in a folder, and every text file\n"
        "  --salvage      go on past damage: write the sound decks, and what is left of the\n"
        "                 others as NAME.damaged; the exit status is then 1\n" LIBRARY_OPTIONS_HELP
        "  --clock DATE   the local time of the commits; default now\n\n"
        "Example:\n"
        "  cdc6600 export old.tap source && git -C source log --stat\n",
    .run = run_export,
};
