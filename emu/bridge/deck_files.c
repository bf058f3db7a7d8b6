#include "emu/bridge/deck_files.h"

#include "devices/media/host_file.h"
#include "devices/media/tape/reels.h"
#include "emu/bridge/git.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

DeckFile *deck_files_find(const DeckFiles *files, const char *deck) {
    for (size_t i = 0; i < files->count; i++) {
        if (strcmp(files->items[i].deck, deck) == 0) {
            return &files->items[i];
        }
    }
    return NULL;
}

static DeckFile *add_file(DeckFiles *files, const char *deck, const char *path) {
    files->items = with_capacity(files->items, &files->room, files->count + 1, sizeof(DeckFile));
    DeckFile *file = &files->items[files->count++];
    *file = (DeckFile){.path = copy_string(path)};
    memcpy(file->deck, deck, strlen(deck));
    return file;
}

bool deck_files_add_named(DeckFiles *files, const char *argument, Problem *problem) {
    const char *equals = strchr(argument, '=');
    char deck[DECK_NAME_SIZE];
    if (!equals || equals[1] == '\0' || !deck_of_file(argument, equals - argument, deck)) {
        return problem_set(problem, "expected DECK=FILE or a folder, not '%s'", argument);
    }
    if (deck_files_find(files, deck)) {
        return problem_set(problem, "deck %s is given twice", deck);
    }
    add_file(files, deck, equals + 1);
    return true;
}

/* Folders */

typedef struct Folder {
    const char *path;
    void (*note)(const char *format, ...);
    FILE *deck_list; /* that `export` left, or NULL */
    FILE *ignored;   /* the names that Git ignores, each ending in a NUL, or NULL */
    bool suffixed_are_optional;
} Folder;

/* A library's folder is a whole work tree, or after `export --all` one folder of it. */
static void ask_git(Folder *folder) {
    char real[PATH_MAX];
    char path[2 * PATH_MAX + 32];
    Problem problem;
    if (!realpath(folder->path, real)) {
        return;
    }
    snprintf(path, sizeof path, "%s/.git", real);
    bool is_top = access(path, F_OK) == 0;
    snprintf(path, sizeof path, is_top ? "%s/" DECK_LIST_FILE : "%s/../" DECK_LIST_FILE ".%s", real,
             strrchr(real, '/') + 1);
    folder->deck_list = fopen(path, "re");
    folder->ignored = is_top || folder->deck_list ? spool_create(&problem) : NULL;
    if (folder->ignored) {
        git_run(folder->path,
                (const char *[]){"ls-files", "-z", "--others", "--ignored", "--exclude-standard",
                                 "--directory", NULL},
                NULL, folder->ignored, &problem);
    }
}

static bool is_ignored(const Folder *folder, const char *name) {
    char *line = NULL;
    size_t size = 0;
    bool found = false;
    if (folder->ignored) {
        rewind(folder->ignored);
    }
    while (folder->ignored && !found && getdelim(&line, &size, '\0', folder->ignored) > 0) {
        found = strncmp(line, name, strlen(name)) == 0 && strchr("/", line[strlen(name)]);
    }
    free(line);
    return found;
}

static bool is_backup(const char *name) {
    return has_suffix(name, "~") || has_suffix(name, ".bak") || has_suffix(name, ".orig") ||
           has_suffix(name, ".rej") || (name[0] == '#' && has_suffix(name, "#"));
}

static bool add_entry(DeckFiles *files, const Folder *folder, const char *name, Problem *problem) {
    char path[2 * PATH_MAX];
    char deck[DECK_NAME_SIZE];
    struct stat status;
    size_t stem = strcspn(name, ".");
    bool is_optional = name[stem] != '\0' && folder->suffixed_are_optional;
    snprintf(path, sizeof path, "%s%s%s", folder->path, has_suffix(folder->path, "/") ? "" : "/",
             name);
    if (name[0] == '.' || is_backup(name) || is_ignored(folder, name)) {
        return true;
    }
    if (stat(path, &status) != 0) {
        return problem_from_errno(problem, path);
    }
    bool has_name = deck_of_file(name, stem, deck);
    const DeckFile *same = has_name ? deck_files_find(files, deck) : NULL;
    if (has_suffix(name, DAMAGED_SUFFIX)) {
        folder->note("note: %s is left out; rename it once it is mended", path);
    } else if (S_ISDIR(status.st_mode)) {
        folder->note("note: %s is left out, as subfolders are not read", path);
    } else if (!S_ISREG(status.st_mode) || names_tape(path)) {
        folder->note("note: %s is left out, as it is no text file", path);
    } else if (is_optional && (!has_name || (same && !same->is_optional))) {
        folder->note("note: %s is left out, as it is no deck of the library", path);
    } else if (!has_name) {
        return problem_set(problem, "%s: '%.*s' cannot be the name of a deck", path, (int)stem,
                           name);
    } else if (same) {
        return problem_set(problem, "%s and %s would both be deck %s", same->path, path, deck);
    } else {
        add_file(files, deck, path)->is_optional = is_optional;
    }
    return true;
}

static void read_deck_list(DeckFiles *files, FILE *list) {
    char line[2 * DECK_FILE_SIZE];
    char deck[DECK_NAME_SIZE];
    for (size_t place = 1; fgets(line, sizeof line, list); place++) {
        size_t length = strcspn(line, " \n");
        DeckFile *file = deck_of_file(line, length, deck) ? deck_files_find(files, deck) : NULL;
        if (file) {
            file->place = place;
            file->is_common = line[length] == ' ';
        }
    }
}

/* Decks keep the order that they were exported in, and the others follow by name. */
static int compare_files(const void *left, const void *right) {
    const DeckFile *a = left;
    const DeckFile *b = right;
    if (a->place != b->place) {
        return a->place - 1 < b->place - 1 ? -1 : 1;
    }
    return strverscmp(a->deck, b->deck);
}

/* Names with no suffix come first, so that they win. */
static int compare_entries(const struct dirent **left, const struct dirent **right) {
    int order = !!strchr((*left)->d_name, '.') - !!strchr((*right)->d_name, '.');
    return order != 0 ? order : strcmp((*left)->d_name, (*right)->d_name);
}

bool deck_files_add_folder(DeckFiles *files, const char *path, bool has_library,
                           void (*note)(const char *format, ...), Problem *problem) {
    Folder folder = {.path = path, .note = note};
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, NULL, compare_entries);
    bool good = count >= 0 || problem_from_errno(problem, path);
    ask_git(&folder);
    for (int i = 0; i < count; i++) {
        good = good && add_entry(files, &folder, entries[i]->d_name, problem);
        folder.suffixed_are_optional |=
            has_library && files->count > 0 && !strchr(entries[i]->d_name, '.');
        free(entries[i]);
    }
    free(entries);
    if (folder.deck_list) {
        read_deck_list(files, folder.deck_list);
        fclose(folder.deck_list);
    }
    if (folder.ignored) {
        fclose(folder.ignored);
    }
    if (good && files->count == 0) {
        return problem_set(problem, "%s has no file that could be a deck", path);
    }
    if (good) {
        qsort(files->items, files->count, sizeof(DeckFile), compare_files);
    }
    files->is_folder = true;
    return good;
}

/* The shell makes an empty file for the output before we start, perhaps in the folder. */
bool deck_files_spared(const DeckFiles *files, const char *output, Problem *problem) {
    for (const DeckFile *file = files->items; file < files->items + files->count; file++) {
        struct stat status;
        bool may_be_output =
            file->is_optional && stat(file->path, &status) == 0 && status.st_size == 0;
        if (!may_be_output && !output_spares_input(output, file->path, problem)) {
            return false;
        }
    }
    return true;
}

void deck_files_free(DeckFiles *files) {
    for (size_t i = 0; i < files->count; i++) {
        free(files->items[i].path);
        free(files->items[i].problem);
    }
    free(files->items);
    *files = (DeckFiles){0};
}
