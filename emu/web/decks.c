/* decks [--ascii] TAPE... DIR: a subcommand that only the page has. As `export --all --salvage`
 * does, it has the machine read each library on the tape; but it writes plain files, not Git's.
 *
 * The Nth deck, counting from 1 through all libraries, gives two files in DIR. N.txt is its text as
 * `export` writes it. N.history has every line that was ever in it: the version that made the line,
 * the version that removed it or nothing, and the text, between tabs. Standard output is an index,
 * also with tabs:
 *
 *     library  NAME  KIND
 *     deck     N     NAME  FILE-NAME  common, damaged or nothing
 *     set      VERSION  NAME  yanked or nothing */
#include "devices/media/text_reader.h"
#include "emu/bridge/deck_names.h"
#include "emu/bridge/library_command.h"
#include "emu/command.h"
#include "emu/tape/libraries.h"

#include <limits.h>
#include <stdlib.h>

typedef struct DeckWriter {
    LibraryCommand *command;
    const char *folder;
    bool escapes; /* lines that would be read back as marks */
    int decks;
    FILE *text, *history; /* of the deck being written */
    bool after_gap, has_failed;
    Problem problem;
} DeckWriter;

static FILE *open_file(DeckWriter *writer, const char *suffix) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%d.%s", writer->folder, writer->decks, suffix);
    FILE *file = fopen(path, "w");
    if (!file) {
        writer->has_failed = !problem_from_errno(&writer->problem, path);
    }
    return file;
}

static void close_file(DeckWriter *writer, FILE **file) {
    if (*file && (ferror(*file) | fclose(*file)) != 0) {
        writer->has_failed = !problem_from_errno(&writer->problem, writer->folder);
    }
    *file = NULL;
}

static void end_deck(DeckWriter *writer) {
    close_file(writer, &writer->text);
    close_file(writer, &writer->history);
}

static void on_deck(void *context, const char *name, int flags) {
    DeckWriter *writer = context;
    char file[DECK_FILE_SIZE];
    end_deck(writer);
    writer->decks++;
    writer->text = open_file(writer, "txt");
    writer->history = open_file(writer, "history");
    writer->after_gap = false;
    file_of_deck(name[0] ? name : "%", file);
    printf("deck\t%d\t%s\t%s", writer->decks, name, file);
    if (flags & DECK_IS_DAMAGED) {
        puts(DAMAGED_SUFFIX "\tdamaged");
    } else {
        printf("\t%s\n", flags & DECK_IS_COMMON ? "common" : "");
    }
}

/* A line is in the deck now if it has turned an odd number of times. */
static void write_line(DeckWriter *writer, const char *escape, const char *text, const int *turns,
                       size_t count) {
    if (!writer->text || !writer->history || count == 0) {
        return;
    }
    if (count % 2 == 1) {
        fprintf(writer->text, "%s%s\n", escape, text);
        fprintf(writer->history, "%d\t\t%s\n", turns[count - 1], text);
    } else {
        fprintf(writer->history, "%d\t%d\t%s\n", turns[count - 2], turns[count - 1], text);
    }
}

static void on_line(void *context, const char *text, size_t length, const int *turns,
                    size_t count) {
    DeckWriter *writer = context;
    bool is_escaped = writer->escapes && text_needs_escape(text, length);
    write_line(writer, is_escaped ? TEXT_ESCAPE : "", text, turns, count);
    writer->after_gap = false;
}

static void on_gap(void *context) {
    DeckWriter *writer = context;
    if (!writer->after_gap) {
        write_line(writer, "", "~* part of the deck is lost here", &(int){0}, 1);
    }
    writer->after_gap = true;
}

static void on_set(void *context, int version, int standing, const char *name) {
    (void)context;
    printf("set\t%d\t%s\t%s\n", version, name, standing == SET_IS_YANKED ? "yanked" : "");
}

/* GATHER's report holds what is left of the damaged decks. */
static int write_decks(DeckWriter *writer, const Library *library, FILE *report, FILE *history) {
    HistoryListener listener = {
        on_deck, on_line,           on_gap,
        on_set,  .context = writer, .ascii = writer->command->options.ascii};
    writer->escapes = !library->is_mixed_case;
    printf("library\t%s\t%s\n", library->name, library_kind_name(library));
    bool good = history_read(history, &listener, &writer->problem) &&
                history_read(report, &listener, &writer->problem);
    end_deck(writer);
    if (listener.saw_lower_case) {
        tell(
            "note: %s seems to have 6/12 text, where ^A stands for a; --ascii gives its lower case",
            writer->command->tape);
    }
    return good && !writer->has_failed ? STATUS_OK : command_refuse(writer->problem.text);
}

static int write_library(DeckWriter *writer, const Library *library) {
    LibraryCommand *command = writer->command;
    LibraryInput input = {&command->contents, library, true};
    FILE *tapes[3];
    Problem cause;
    if (!spools_create(tapes, 2, &cause)) {
        return command_refuse(cause.text);
    }
    int status = read_library(&command->session, input, tapes[0], tapes[1], &cause);
    if (status != STATUS_OK) {
        tell_failure(command, input, status, &cause);
    } else if ((status = tell_gathered(command, input, tapes[0])) == STATUS_OK) {
        status = write_decks(writer, library, tapes[0], tapes[1]);
    }
    spools_close(tapes);
    return status;
}

/* One library's failure does not stop the others. */
static int write_libraries(LibraryCommand *command) {
    if (command->operand_count < 2) {
        return command_refuse("expected decks TAPE DIR");
    }
    DeckWriter writer = {command, command->operands[command->operand_count - 1], .decks = 0};
    command->salvage = true;
    int status = read_tape_operands(command, command->operand_count - 1);
    for (size_t i = 0; i < command->contents.library_count && status <= STATUS_ABORTED; i++) {
        int result = write_library(&writer, &command->contents.libraries[i]);
        status = result > status ? result : status;
    }
    return status == STATUS_OK && command->has_losses ? STATUS_ABORTED : status;
}

static int run_decks(int argc, char **argv) {
    return library_command_run(argc, argv, (const struct option[]){{0}}, write_libraries);
}

const Command decks_command = {"decks", "write each deck of a tape, with its history",
                               "Usage: decks [--ascii] TAPE... DIR\n", run_decks};
