#include "emu/bridge/make_set.h"

#include "devices/media/host_file.h"
#include "devices/media/tape_format.h"
#include "emu/command.h"

#include <stdlib.h>
#include <string.h>

enum { TEXTS, SET_REPORT, GATHER_REPORT, SPOOLS };

typedef struct Sender {
    TapeWriter writer;
    TextContext context;
    TextCode code;
    bool is_plain;  /* every line of a file is text */
    bool unescapes; /* the library's export has ~= before a line that looks like a mark */
    bool spells;    /* display code goes as 6/12, since a 63-character deck can have any colons */
    const char *output;
    const char *folded_path;
} Sender;

bool set_is_6_12(const LibraryCommand *command, const SetRequest *request) {
    const Library *library = request->input.library;
    return command->options.ascii || (library && library->is_mixed_case);
}

static bool spares_output(void *context, const char *path, Problem *problem) {
    return output_spares_input(((const Sender *)context)->output, path, problem);
}

static bool send_line(Sender *sender, TextReader *reader, TextLine line, const DeckFile *file) {
    size_t escape = strlen(TEXT_ESCAPE);
    if (sender->is_plain && sender->unescapes && strncmp(line.text, TEXT_ESCAPE, escape) == 0 &&
        text_needs_escape(line.text + escape, line.length - escape)) {
        line = (TextLine){line.text + escape, line.length - escape, line.trimmed_length - escape};
    }
    char without_colons[LIMIT_LINE_LENGTH + 1];
    TextLine checked = line;
    if (sender->spells) {
        for (size_t i = 0; i < line.trimmed_length; i++) {
            without_colons[i] = (char)(line.text[i] == ':' ? ';' : line.text[i]);
        }
        checked.text = without_colons;
        line.length = line.trimmed_length;
    }
    if (sender->code != CODE_6_12 && !text_check_display(reader, &checked, "use --ascii")) {
        return false;
    }
    if (sender->code != CODE_6_12 && !sender->folded_path && !file->is_optional &&
        strpbrk(line.text, "abcdefghijklmnopqrstuvwxyz")) {
        sender->folded_path = file->path;
    }
    line_to_words(&line, sender->spells ? CODE_6_12 : sender->code, &sender->writer.sink);
    return true;
}

/* A deck is one record, so only a last ~eor is allowed. */
static int send_text(Sender *sender, const DeckFile *file, Problem *problem) {
    TextReader *reader = sender->is_plain
                             ? text_reader_open_plain(file->path, problem)
                             : text_reader_open_with(file->path, false, &sender->context, problem);
    TextLine line;
    LineKind kind = LINE_FAILED;
    long lines = 0;
    while (reader && (kind = text_reader_next(reader, &line)) == LINE_TEXT &&
           send_line(sender, reader, line, file)) {
        lines++;
    }
    if (kind == LINE_EOR || kind == LINE_EOI) {
        kind = text_reader_next(reader, &line) == LINE_END ? LINE_END : LINE_EOF;
    }
    if (reader) {
        text_reader_close(reader);
    }
    sender->writer.sink.end(&sender->writer.sink, LEVEL_RECORD);
    if (kind == LINE_EOF) {
        problem_set(problem, "%s: DECK %s, LINE %ld IS A RECORD OR FILE MARK.", file->path,
                    file->deck, lines + 1);
        return STATUS_ABORTED;
    }
    return kind == LINE_END ? STATUS_OK : STATUS_USAGE;
}

static const char *verb_for(const DeckFile *file) {
    if (file->is_optional) {
        return file->problem ? "UNREAD" : "MAYBE";
    }
    return file->is_common ? "COMMON" : "DECK";
}

/* Writes the texts to the tape, and MODSET's cards. */
static int send_texts(const LibraryCommand *command, const SetRequest *request, FILE *tape,
                      FILE *cards) {
    const DeckFiles *files = request->files;
    const Library *library = request->input.library;
    bool is_6_12 = set_is_6_12(command, request);
    Sender sender = {.context = {.note = tell_text, .opening = spares_output, .owner = &sender},
                     .code = is_6_12 ? CODE_6_12 : CODE_DISPLAY,
                     .is_plain = files->is_folder || is_6_12,
                     .unescapes = library ? !library->is_mixed_case : !is_6_12,
                     .spells = !is_6_12 && library && library->is_63,
                     .output = command->output};
    tape_writer_start(&sender.writer, tape);
    fprintf(cards, "IDENT %s\n%s%s%s%s", request->ident, command->options.ascii ? "ASCII\n" : "",
            is_6_12 ? "MARKED\n" : "", files->is_folder ? "WHOLE\n" : "",
            request->creates_update ? "UPDATE\n" : "");
    fputs(sender.spells ? "SPELLED\n" : "", cards);
    for (DeckFile *file = files->items; file < files->items + files->count; file++) {
        Problem problem;
        int status = send_text(&sender, file, &problem);
        if (status != STATUS_OK && !file->is_optional) {
            tell("%s", problem.text);
            return status;
        }
        file->problem = status == STATUS_OK ? NULL : copy_string(problem.text);
        fprintf(cards, "%s %s\n", verb_for(file), file->deck);
    }
    tape_writer_finish(&sender.writer);
    if (sender.folded_path) {
        tell("note: lower case in %s was folded to upper; --ascii keeps it", sender.folded_path);
    }
    return STATUS_OK;
}

/* A message about a text starts "DECK name,". */
static int tell_set_failure(const LibraryCommand *command, const SetRequest *request, int status,
                            const Problem *cause) {
    const DeckFiles *files = request->files;
    for (const DeckFile *file = files->items; file < files->items + files->count; file++) {
        char start[DECK_NAME_SIZE + 8];
        int length = snprintf(start, sizeof start, "DECK %s,", file->deck);
        if (status != STATUS_ABORTED || strncmp(cause->text, start, length) != 0) {
            continue;
        }
        if (file->problem) {
            return command_refuse(file->problem);
        }
        tell("%s: %s", file->path, cause->text);
        return status;
    }
    return tell_failure(command, request->input, status, cause);
}

typedef struct Outcome {
    const DeckFiles *files;
    long changes;
} Outcome;

static void on_outcome(void *context, int note, const char *deck) {
    Outcome *outcome = context;
    const DeckFile *file = deck_files_find(outcome->files, deck);
    if (note == NOTE_NO_DECK) {
        tell("note: %s is left out; a new deck's file must have no suffix",
             file ? file->path : deck);
    } else if (outcome->files->is_folder && note == NOTE_REMOVED) {
        tell("deck %s is removed", deck);
    } else if (outcome->files->is_folder) {
        tell("deck %s is %s", deck, note == NOTE_ADDED ? "new" : "changed");
    }
    outcome->changes += note != NOTE_NO_DECK;
}

static int tell_outcome(const SetRequest *request, FILE *report) {
    Outcome outcome = {request->files, 0};
    Problem problem;
    if (!history_read(report, &(HistoryListener){.note = on_outcome, .context = &outcome},
                      &problem)) {
        return command_refuse(problem.text);
    }
    if (outcome.changes == 0 && request->files->is_folder) {
        tell("note: no deck differs, so the set is empty");
    }
    return STATUS_OK;
}

int make_set(LibraryCommand *command, const SetRequest *request, FILE *set) {
    static const char statements[] = TAPE_IN("TEXTS") TAPE_OUT("SET")
        TAPE_OUT("NOTES") "MODSET(LIB,SET,TEXTS,NOTES)\nRETURN(SET)\nRETURN(NOTES)\n";
    FILE *spools[SPOOLS + 1];
    Problem problem;
    char *cards = NULL;
    size_t size = 0;
    if (!spools_create(spools, SPOOLS, &problem)) {
        return command_refuse(problem.text);
    }
    FILE *stream = open_memstream(&cards, &size);
    int status = send_texts(command, request, spools[TEXTS], stream);
    fclose(stream);
    if (status == STATUS_OK) {
        FILE *tapes[] = {spools[TEXTS], set, spools[SET_REPORT], NULL};
        status = run_library_job(&command->session, request->input, statements, cards,
                                 spools[GATHER_REPORT], tapes, &problem);
        status = status == STATUS_OK ? tell_gathered(command, request->input, spools[GATHER_REPORT])
                                     : tell_set_failure(command, request, status, &problem);
    }
    if (status == STATUS_OK && request->input.library) {
        status = tell_outcome(request, spools[SET_REPORT]);
    }
    free(cards);
    spools_close(spools);
    return status;
}
