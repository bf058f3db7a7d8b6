/* cdc6600 apply: has the machine apply sets to a tape's library, and writes the new one. */
#include "devices/media/host_file.h"
#include "devices/media/tape_format.h"
#include "emu/bridge/apply_set.h"
#include "emu/command.h"

static bool spares_output(void *context, const char *path, Problem *problem) {
    return output_spares_input(((const LibraryCommand *)context)->output, path, problem);
}

/* Where only some of a library's decks are marked as 6/12, a set is taken so only if it must be,
 * since that marks the other decks that it corrects. */
static FILE *read_set(LibraryCommand *command, const Library *library, Application *application,
                      Problem *problem) {
    TextContext context = {.opening = spares_output, .owner = command};
    application->ascii =
        command->options.ascii ||
        (library->is_mixed_case && library->mixed_case_decks == library->deck_records);
    if (!application->ascii && library->is_mixed_case) {
        FILE *set = file_to_tape(application->name, CODE_DISPLAY, &context, problem);
        application->ascii = !set || context.folded;
        if (set) {
            fclose(set);
        }
    }
    context = (TextContext){.note = tell_text, .opening = spares_output, .owner = command};
    FILE *set = file_to_tape(application->name, application->ascii ? CODE_6_12 : CODE_DISPLAY,
                             &context, problem);
    if (context.folded) {
        tell("note: lower case in %s was folded to upper; --ascii keeps it", application->name);
    }
    return set;
}

static int apply_sets(LibraryCommand *command, const Library *library, FILE **tape) {
    int status = STATUS_OK;
    for (int i = 0; status == STATUS_OK && i < command->operand_count; i++) {
        Application application = {library->is_update, library->is_sequential,
                                   .name = command->operands[i]};
        Problem problem;
        FILE *set = read_set(command, library, &application, &problem);
        if (!set) {
            return command_refuse(problem.text);
        }
        status = apply_set(command, application, set, tape);
        fclose(set);
    }
    return status;
}

static void tell_of_rest(const LibraryCommand *command, const Library *library) {
    const Contents *contents = &command->contents;
    for (const ContentFile *file = contents->files; file < contents->files + contents->file_count;
         file++) {
        for (size_t i = file->first; i < file->end && !file->is_older; i++) {
            const Record *record = &contents->records[i];
            bool is_own = record->role == ROLE_LIBRARY && i >= library->first && i < library->end;
            if (!is_own && record->role != ROLE_DUMP && record->count > 0) {
                tell("note: %s has only the new library; the rest of %s is not copied",
                     command->output, command->tape);
                return;
            }
        }
    }
}

static int apply(LibraryCommand *command) {
    Problem problem;
    LibraryInput input;
    if (command->operand_count < 2 || !command->output) {
        return command_refuse("expected apply TAPE SET... --output NEW.tap");
    }
    if (!file_can_publish(command->output, &problem)) {
        return command_refuse(problem.text);
    }
    int status = read_tape_operands(command, count_tape_operands(command));
    status = status == STATUS_OK ? choose_library(command, NULL, &input) : status;
    if (status != STATUS_OK) {
        return status;
    }
    FILE *tape = spool_create(&problem);
    if (!tape) {
        return command_refuse(problem.text);
    }
    status = copy_library(command, input, tape);
    status = status == STATUS_OK ? apply_sets(command, input.library, &tape) : status;
    if (status == STATUS_OK && !file_publish(tape, command->output, &problem)) {
        status = command_refuse(problem.text);
    } else if (status == STATUS_OK) {
        tell_of_rest(command, input.library);
    }
    fclose(tape);
    return status;
}

static int run_apply(int argc, char **argv) {
    static const struct option options[] = {OPTION_OUTPUT, OPTION_FILE, OPTION_SALVAGE, {0}};
    return library_command_run(argc, argv, options, apply);
}

const Command apply_command = {
    .name = "apply",
    .summary = "apply modsets or correction sets to a library, and write a new tape",
    .help =
        "Usage: cdc6600 apply [options] TAPE... SET... --output NEW.tap\n\n"
        "Runs Modify or UPDATE, whichever the library needs, on each SET in turn. The new tape\n"
        "holds the library with all its history. If a set has an error, nothing is written.\n\n"
        "  --output FILE  the new tape; compressed if the name ends in .gz, .bz2 or .xz\n"
        "  --salvage      start from the sound decks of a damaged tape\n" LIBRARY_OPTIONS_HELP
        "  --clock DATE   the date that Modify records; default now\n\n"
        "Example:\n"
        "  cdc6600 apply old.tap fix1.mod --output new.tap\n",
    .run = run_apply,
};
