#include "emu/bridge/repository.h"

#include "devices/media/host_file.h"
#include "emu/bridge/deck_names.h"
#include "emu/bridge/fast_import.h"
#include "emu/bridge/git.h"
#include "emu/bridge/new_folder.h"
#include "emu/command.h"

#include <stdlib.h>
#include <string.h>

typedef struct DeckList {
    const char *folder;
    char *text;
    size_t length;
} DeckList;

typedef struct Export {
    LibraryCommand *command;
    FastImport *import;
    DeckList *lists; /* one for each library written */
    size_t libraries, text_files, other_records;
    bool saw_lower_case, has_marked_library, has_failures;
} Export;

/* The machine's clock shows local time. Git has no dates before 1970. */
static void format_date(struct tm clock, char *text, size_t size) {
    clock.tm_isdst = clock.tm_zone ? clock.tm_isdst : -1; /* --clock does not say */
    long long seconds = mktime(&clock);
    long minutes = clock.tm_gmtoff / 60;
    snprintf(text, size, "%lld %c%02ld%02ld", seconds < 0 ? 0 : seconds, minutes < 0 ? '-' : '+',
             labs(minutes) / 60, labs(minutes) % 60);
}

static int add_library(Export *export, LibraryInput input, const char *folder) {
    LibraryCommand *command = export->command;
    FILE *tapes[3];
    Problem problem;
    if (!spools_create(tapes, 2, &problem)) {
        return command_refuse(problem.text);
    }
    int status = read_library(&command->session, input, tapes[0], tapes[1], &problem);
    status = status == STATUS_OK ? tell_gathered(command, input, tapes[0])
                                 : tell_failure(command, input, status, &problem);
    if (status == STATUS_OK) {
        DeckList *list = &export->lists[export->libraries++];
        LibraryLayout layout = {folder, command->options.ascii, !input.library->is_mixed_case,
                                open_memstream(&list->text, &list->length)};
        list->folder = folder;
        export->has_marked_library |= input.library->is_mixed_case;
        if (!fast_import_library(export->import, tapes[1], tapes[0], layout,
                                 &export->saw_lower_case, &problem)) {
            status = command_refuse(problem.text);
        }
        fclose(layout.deck_list);
    }
    spools_close(tapes);
    return status;
}

/* A file's text records are joined, and its others are only counted. */
static void add_text_file(Export *export, const ContentFile *file, TextCode code) {
    const Contents *contents = &export->command->contents;
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    bool is_damaged = file->is_damaged;
    bool has_text = false;
    TextWriter writer;
    text_writer_start(&writer, stream, file->recording.format == FORMAT_CARDS ? CODE_6_12 : code);
    for (size_t i = file->first; i < file->end; i++) {
        const Record *record = &contents->records[i];
        bool is_inner_mark = record->role == ROLE_END_OF_FILE && has_text && i + 1 < file->end;
        if (record->role == ROLE_TEXT || is_inner_mark) {
            record_send(contents, record, &writer.sink);
            has_text |= record->count > 0;
            is_damaged |= (record->harm & HARM_DAMAGED) != 0;
            export->saw_lower_case |=
                writer.code != CODE_6_12 && record_has_lower_case(contents, record);
        }
        export->other_records += record->role == ROLE_BINARY || record->role == ROLE_RAW;
    }
    fclose(stream);
    if (has_text) {
        Problem path;
        problem_set(&path, "%s.txt%s", file->name, is_damaged ? DAMAGED_SUFFIX : "");
        fast_import_file(export->import, path.text, text, length);
        export->text_files++;
    }
    free(text);
}

static bool is_exported(const Export *export, const ContentFile *file) {
    return !file->is_older || export->command->salvage;
}

/* One library's failure does not stop the others. Older data is expected to be in pieces, so it
 * does not count as a loss. */
static int add_everything(Export *export) {
    LibraryCommand *command = export->command;
    const Contents *contents = &command->contents;
    TextCode code = code_of_tape(contents, command->options.ascii, 0);
    for (size_t i = 0; i < contents->library_count; i++) {
        const Library *library = &contents->libraries[i];
        const ContentFile *file = &contents->files[library->file];
        bool had_losses = command->has_losses;
        LibraryInput input = {contents, library, command->salvage};
        int status = is_exported(export, file) ? add_library(export, input, library->name) : 0;
        if (status > STATUS_ABORTED) {
            return status;
        }
        export->has_failures |= status != STATUS_OK && !file->is_older;
        command->has_losses = file->is_older ? had_losses : command->has_losses;
    }
    for (size_t i = 0; i < contents->file_count; i++) {
        if (is_exported(export, &contents->files[i])) {
            add_text_file(export, &contents->files[i], code);
        }
    }
    fast_import_commit_files(export->import, "Original", "Text files");
    if (export->other_records > 0) {
        tell(
            "note: %zu record%s of %s %s neither text nor library; 'cdc6600 tape extract' saves %s",
            export->other_records, export->other_records == 1 ? "" : "s", command->tape,
            export->other_records == 1 ? "is" : "are", export->other_records == 1 ? "it" : "them");
    }
    return STATUS_OK;
}

static void tell_of_rest(const LibraryCommand *command, const Library *library) {
    const Contents *contents = &command->contents;
    for (size_t i = 0; i < contents->file_count; i++) {
        const ContentFile *file = &contents->files[i];
        if (file->is_damaged && i != library->file) {
            tell("%s: dumped file %s is damaged", command->tape, file->dumped_name);
        }
    }
    for (size_t i = 0; i < contents->file_count; i++) {
        const ContentFile *file = &contents->files[i];
        for (size_t k = file->first; k < file->end && !file->is_older; k++) {
            if (contents->records[k].role == ROLE_TEXT && contents->records[k].count > 0) {
                tell("note: %s has text outside the library, which --all writes too",
                     command->tape);
                return;
            }
        }
    }
}

static int add_chosen(Export *export) {
    LibraryInput input;
    int status = choose_library(export->command, NULL, &input);
    status = status == STATUS_OK ? add_library(export, input, "") : status;
    if (status == STATUS_OK) {
        tell_of_rest(export->command, input.library);
    }
    return status;
}

static bool write_deck_lists(const Export *export, const char *folder, Problem *problem) {
    for (const DeckList *list = export->lists; list < export->lists + export->libraries; list++) {
        char path[3 * PATH_MAX];
        snprintf(path, sizeof path, "%s/" DECK_LIST_FILE "%s%s", folder, *list->folder ? "." : "",
                 list->folder);
        FILE *file = fopen(path, "we");
        bool written = file && fwrite(list->text, 1, list->length, file) == list->length;
        if (!file || fclose(file) != 0 || !written) {
            return problem_from_errno(problem, path);
        }
    }
    return true;
}

/* Git spends most of its time looking for differences from the blob before, which pays only if many
 * are versions of one deck. */
static bool make_repository(const Export *export, ImportTotals totals, FILE *stream,
                            NewFolder *folder, Problem *problem) {
    static const char *const init[] = {"init", "--quiet", "--initial-branch=main", NULL};
    static const char *const reset[] = {"reset", "--quiet", "--hard", NULL};
    const char *const import[] = {"fast-import", "--quiet",
                                  totals.blobs > 2 * totals.decks ? NULL : "--depth=0", NULL};
    const char *work = folder->work;
    if (!spool_rewind(stream, problem) || !new_folder_begin(folder, problem)) {
        return false;
    }
    bool good =
        git_run(work, init, NULL, NULL, problem) && git_run(work, import, stream, NULL, problem) &&
        git_run(work, reset, NULL, NULL, problem) && write_deck_lists(export, work, problem);
    return new_folder_end(folder, good, problem);
}

static void tell_totals(const Export *export, ImportTotals totals) {
    const LibraryCommand *command = export->command;
    if (export->saw_lower_case) {
        tell(
            "note: %s seems to have 6/12 text, where ^A stands for a; --ascii gives its lower case",
            command->tape);
    }
    if (export->has_marked_library && !command->options.ascii) {
        tell("note: %s marks its text as 6/12, so that is read as with --ascii", command->tape);
    }
    if (command->all) {
        printf("Libraries: %zu. Text files: %zu. ", export->libraries, export->text_files);
    }
    printf("Decks: %zu. Commits: %zu.\n", totals.decks, totals.commits);
    if (totals.damaged_decks > 0) {
        printf("Damaged decks: %zu. What is left of each is in NAME" DAMAGED_SUFFIX ".\n",
               totals.damaged_decks);
    }
}

int export_repository(LibraryCommand *command) {
    NewFolder folder;
    Problem problem;
    char date[48];
    if (!new_folder_check(&folder, command->operands[command->operand_count - 1], &problem)) {
        return command_refuse(problem.text);
    }
    int status = read_tape_operands(command, command->operand_count - 1);
    FILE *stream = status == STATUS_OK ? spool_create(&problem) : NULL;
    if (!stream) {
        return status == STATUS_OK ? command_refuse(problem.text) : status;
    }
    format_date(command->options.clock, date, sizeof date);
    Export export = {.command = command, .import = fast_import_begin(stream, stdout, date)};
    export.lists = allocate_zeroed((command->contents.library_count + 1) * sizeof(DeckList));
    status = command->all ? add_everything(&export) : add_chosen(&export);
    ImportTotals totals = fast_import_end(export.import, status == STATUS_OK);
    if (status == STATUS_OK && totals.commits == 0) {
        tell("%s: no deck or text was found; 'cdc6600 tape list' shows what is there",
             command->tape);
        status = STATUS_ABORTED;
    } else if (status == STATUS_OK &&
               !make_repository(&export, totals, stream, &folder, &problem)) {
        status = command_refuse(problem.text);
    } else if (status == STATUS_OK) {
        tell_totals(&export, totals);
        status = command->has_losses || export.has_failures ? STATUS_ABORTED : STATUS_OK;
    }
    for (size_t i = 0; i < export.libraries; i++) {
        free(export.lists[i].text);
    }
    free(export.lists);
    fclose(stream);
    return status;
}
