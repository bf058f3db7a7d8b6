#include "emu/bridge/library_command.h"

#include "devices/media/host_file.h"
#include "emu/command.h"
#include "emu/tape/libraries.h"
#include "emu/tape/reading.h"

#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LIBRARIES_NAMED = 8 };

void tell(const char *format, ...) {
    Problem message;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message.text, sizeof message.text, format, arguments);
    va_end(arguments);
    problem_set(&message, "%s", message.text); /* which takes out control characters */
    fflush(stdout);
    fprintf(stderr, "cdc6600: %s\n", message.text);
}

void tell_text(void *context, const char *text) {
    (void)context;
    tell("%s", text);
}

static void show_progress(void *context, int done, int total) {
    LibraryCommand *command = context;
    if (command->progress_width > 0) {
        fprintf(stderr, "\r%*s\r", command->progress_width, "");
    }
    command->progress_width = total > 0 ? fprintf(stderr, "%d of %d decks done", done, total) : 0;
}

static void keep_pace(void *context, Cycle now) {
    LibraryCommand *command = context;
    int64_t delay = pacer_delay(&command->pacer, now, host_nanoseconds());
    if (delay > 0) {
        nanosleep(&(struct timespec){delay / 1000000000, delay % 1000000000}, NULL);
    }
}

/* Options */

static bool take_option(void *context, int option, const char *argument, Problem *problem) {
    LibraryCommand *command = context;
    (void)problem;
    command->all |= option == 'a';
    command->salvage |= option == 's';
    command->file = option == 'f' ? argument : command->file;
    command->format = option == 'F' ? argument : command->format;
    command->ident = option == 'i' ? argument : command->ident;
    command->output = option == 'o' ? argument : command->output;
    return true;
}

int library_command_run(int argc, char **argv, const struct option *options,
                        int (*run)(LibraryCommand *command)) {
    LibraryCommand command = {0};
    SiteOptions *site = &command.options;
    Problem problem;
    int first = site_options_parse(site, argc, argv,
                                   &(ExtraOptions){options, take_option, &command}, &problem);
    if (first >= 0 && (site->system_folder || site->user_given ||
                       site->puts.count + site->gets.count + site->tapes.count > 0)) {
        problem_set(&problem, "%s takes no --system, --user, --put, --get or --tape", argv[0]);
        first = -1;
    }
    command.operands = argv + (first < 0 ? argc : first);
    command.operand_count = first < 0 ? 0 : argc - first;
    command.session = (Session){.options = site,
                                .progress = isatty(STDERR_FILENO) ? show_progress : NULL,
                                .listener = &command};
    if (site->speed > 0) {
        command.session.pace = keep_pace;
        pacer_start(&command.pacer, site->speed, 0, host_nanoseconds());
    }
    int status = first < 0 ? command_refuse(problem.text) : run(&command);
    session_close(&command.session, stderr);
    contents_free(&command.contents);
    reels_close(&command.reels);
    site_options_free(site);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        return command_refuse("cannot write to standard output");
    }
    return status;
}

/* The tape */

int count_tape_operands(const LibraryCommand *command) {
    int count = 1;
    while (count < command->operand_count - 1 && is_regular_file(command->operands[count]) &&
           names_tape(command->operands[count])) {
        count++;
    }
    return count;
}

int read_tape_operands(LibraryCommand *command, int count) {
    Contents *contents = &command->contents;
    Problem problem;
    command->tape = command->operands[0];
    for (; count > 0; count--, command->operand_count--) {
        const char *path = *command->operands++;
        if (!reels_add(&command->reels, path, &problem) ||
            (command->output && !output_spares_input(command->output, path, &problem))) {
            return command_refuse(problem.text);
        }
        if (is_regular_file(path) && !names_tape(path)) {
            tell("%s: the library must be a tape image, and this is none", path);
            return STATUS_USAGE;
        }
    }
    contents->tell = tell_text;
    contents->scan.keeps_fragments = true;
    if (!contents_read(contents, &command->reels, &problem)) {
        return command_refuse(problem.text);
    }
    command->has_losses = findings_damage(&contents->scan.findings) > 0;
    if (findings_flaws(&contents->scan.findings) > 0 && !command->salvage) {
        tell("%s %s damaged, so nothing was written; --salvage uses all that is sound",
             command->tape, command->has_losses ? "is" : "may be");
        return STATUS_USAGE;
    }
    return STATUS_OK;
}

static long count_files(const Contents *contents) {
    long count = 1;
    for (size_t i = 0; i < contents->tape_records; i++) {
        const Record *record = &contents->records[i];
        for (; record->count > 0 && contents->files[count - 1].end <= i; count++) {
        }
    }
    return count;
}

/* Takes the libraries that `wanted` names by number or name, or with NULL all but older ones. */
static bool is_wanted(const Contents *contents, const Library *library, const char *wanted) {
    const ContentFile *file = &contents->files[library->file];
    char number[24];
    snprintf(number, sizeof number, "%ld", file->number);
    return wanted ? strcmp(wanted, number) == 0 || strcasecmp(wanted, library->name) == 0
                  : !file->is_older;
}

static const Library *first_wanted(const Contents *contents, const char *wanted) {
    for (size_t i = 0; i < contents->library_count; i++) {
        if (is_wanted(contents, &contents->libraries[i], wanted)) {
            return &contents->libraries[i];
        }
    }
    return NULL;
}

static void tell_of_others(const LibraryCommand *command, const Library *chosen) {
    const Contents *contents = &command->contents;
    Problem others = {""};
    size_t count = 0;
    for (const Library *library = contents->libraries;
         library < contents->libraries + contents->library_count; library++) {
        if (library != chosen && is_wanted(contents, library, command->file) &&
            ++count <= LIBRARIES_NAMED) {
            problem_set(&others, "%s%s%s", others.text, count > 1 ? ", " : "", library->name);
        }
    }
    if (count > 0) {
        tell("note: %s has %zu libraries, and this is %s. --file picks another (%s%s), and "
             "export --all writes them all",
             command->tape, count + 1, chosen->name, others.text,
             count > LIBRARIES_NAMED ? ", ..." : "");
    }
}

static int take_whole_file(LibraryCommand *command, LibraryInput *input) {
    const Contents *contents = &command->contents;
    char *end = "";
    long number = command->file ? strtol(command->file, &end, 10) : 1;
    long files = count_files(contents);
    if (*end != '\0') {
        tell("--file %s: %s has no library of that name", command->file, command->tape);
        return STATUS_USAGE;
    }
    if (number < 1 || number > files) {
        tell("--file %s: %s has %ld file%s", command->file, command->tape, files,
             files == 1 ? "" : "s");
        return STATUS_USAGE;
    }
    const ContentFile *file = contents->tape_files > 0 ? &contents->files[number - 1] : NULL;
    if (!file || file->is_older || contents->records[file->first].role > ROLE_BINARY ||
        contents->records[file->first].harm) {
        tell("%s: no Modify or UPDATE library was found; 'cdc6600 tape list' shows what is there",
             command->tape);
        return STATUS_ABORTED;
    }
    command->whole_file = (Library){.first = file->first, .end = file->end, .is_update = true};
    *input = (LibraryInput){contents, &command->whole_file, false};
    return STATUS_OK;
}

int choose_library(LibraryCommand *command, const char *folder, LibraryInput *input) {
    const Contents *contents = &command->contents;
    char path[PATH_MAX];
    const Library *library = NULL;
    if (!command->file && folder && realpath(folder, path)) {
        library = first_wanted(contents, strrchr(path, '/') + 1);
    }
    if (!library) {
        library = first_wanted(contents, command->file);
        if (!library) {
            return take_whole_file(command, input);
        }
        tell_of_others(command, library);
    }
    *input = (LibraryInput){contents, library, command->salvage};
    return STATUS_OK;
}

/* What the machine says */

typedef struct Gathered {
    LibraryCommand *command;
    Problem place; /* the tape, and the library if it has several */
    bool has_told_of_names;
} Gathered;

static void name_place(const LibraryCommand *command, LibraryInput input, Problem *place) {
    bool has_several = input.library && input.contents->library_count > 1 && input.library->name[0];
    problem_set(place, has_several ? "%s, library %s" : "%s", command->tape,
                has_several ? input.library->name : "");
}

static void on_damaged_deck(void *context, const char *name, int flags) {
    Gathered *gathered = context;
    (void)flags;
    tell("%s: deck %s is damaged", gathered->place.text, name);
    gathered->command->has_losses = true;
}

static void on_note(void *context, int note, const char *deck) {
    Gathered *gathered = context;
    const char *place = gathered->place.text;
    if (note == NOTE_LOST) {
        tell("%s: deck %s is lost", place, deck);
    } else if (note == NOTE_REPLACED) {
        tell("note: %s: deck %s is there twice, and the later one is used", place, deck);
    } else if (note == NOTE_UNLISTED) {
        tell("note: %s: deck %s is not in the directory, but is used", place, deck);
    } else if (!gathered->has_told_of_names) {
        tell("%s: the directory is lost, so sets are named by their numbers", place);
        gathered->has_told_of_names = true;
    }
    gathered->command->has_losses |= note == NOTE_LOST || note == NOTE_NO_SET_NAMES;
}

int tell_gathered(LibraryCommand *command, LibraryInput input, FILE *report) {
    Gathered gathered = {.command = command};
    HistoryListener listener = {.deck = on_damaged_deck, .note = on_note, .context = &gathered};
    Problem problem;
    name_place(command, input, &gathered.place);
    return history_read(report, &listener, &problem) ? STATUS_OK : command_refuse(problem.text);
}

bool tells_of_damage(const Problem *cause) {
    return strstr(cause->text, " DAMAGED") || strstr(cause->text, "PL ERROR IN DECK");
}

int tell_failure(const LibraryCommand *command, LibraryInput input, int status,
                 const Problem *cause) {
    Problem place;
    name_place(command, input, &place);
    if (status != STATUS_ABORTED) {
        tell("%s", cause->text);
        return status;
    }
    tell("%s: %s", place.text, cause->text);
    if (input.library == &command->whole_file) {
        tell("'cdc6600 tape list' shows what %s holds, and 'export --all' writes its text",
             command->tape);
    } else if (!input.salvage && tells_of_damage(cause)) {
        tell("--salvage uses all that is sound");
    }
    return status;
}
