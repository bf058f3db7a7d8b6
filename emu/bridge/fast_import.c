#include "emu/bridge/fast_import.h"

#include "devices/byte_queue.h"
#include "devices/media/text_reader.h"
#include "emu/bridge/deck_names.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* A comment, so that `import` and `modset` would pass over it. */
#define GAP_LINE "~* part of the deck is lost here"

typedef struct DeckLine {
    size_t start; /* in the deck's text */
    size_t length;
    bool present; /* in the version being written */
} DeckLine;

/* A line appears or vanishes, or a file gets a new blob, in some version. */
typedef struct Event {
    int version;
    size_t subject; /* the line, or the blob's mark */
    size_t path;    /* where the blob's starts among the paths */
} Event;

typedef struct Events {
    Event *items;
    size_t count, room;
} Events;

struct FastImport {
    FILE *stream, *report;
    const char *when;
    ImportTotals totals;

    /* Blobs that no commit has yet, and their paths, each of which ends in a NUL. */
    Events blobs;
    size_t blobs_committed;
    ByteQueue paths;

    LibraryLayout layout;
    bool has_original; /* the library's first commit has been written */

    /* The deck being read. */
    bool deck_open, after_gap;
    size_t path;
    ByteQueue text;
    DeckLine *lines;
    size_t line_count, line_room;
    Events turns;
};

FastImport *fast_import_begin(FILE *stream, FILE *report, const char *when) {
    FastImport *import = allocate_zeroed(sizeof *import);
    *import = (FastImport){.stream = stream, .report = report, .when = when};
    fputs("feature done\n", stream);
    return import;
}

static void add_event(Events *events, Event event) {
    events->items = with_capacity(events->items, &events->room, events->count + 1, sizeof event);
    events->items[events->count++] = event;
}

static int compare_events(const void *left, const void *right) {
    const Event *a = left;
    const Event *b = right;
    return a->version != b->version ? a->version - b->version
                                    : (a->subject > b->subject) - (a->subject < b->subject);
}

/* Most decks have only their original lines, which are in order already. */
static void sort_events(Events *events) {
    for (size_t i = 1; i < events->count; i++) {
        if (events->items[i].version < events->items[i - 1].version) {
            qsort(events->items, events->count, sizeof(Event), compare_events);
            return;
        }
    }
}

/* Blobs and commits */

static void add_path(FastImport *import, const char *path) {
    import->path = import->paths.length;
    byte_queue_add(&import->paths, path, strlen(path) + 1);
}

static void begin_blob(FastImport *import, int version, size_t size) {
    add_event(&import->blobs, (Event){version, ++import->totals.blobs, import->path});
    fprintf(import->stream, "blob\nmark :%zu\ndata %zu\n", import->totals.blobs, size);
}

static void write_version(FastImport *import, int version) {
    const DeckLine *end = import->lines + import->line_count;
    size_t size = 0;
    for (const DeckLine *line = import->lines; line < end; line++) {
        size += line->present ? line->length : 0;
    }
    begin_blob(import, version, size);
    for (const DeckLine *line = import->lines; line < end; line++) {
        if (line->present) {
            fwrite_unlocked(import->text.front + line->start, 1, line->length, import->stream);
        }
    }
}

/* A deck's versions go out together, which lets Git store them as differences. */
static void end_deck(FastImport *import) {
    const Events *turns = &import->turns;
    if (import->deck_open && turns->count == 0) {
        write_version(import, 0);
    }
    sort_events(&import->turns);
    for (size_t i = 0; i < turns->count; i++) {
        DeckLine *line = &import->lines[turns->items[i].subject];
        line->present = !line->present;
        if (i + 1 == turns->count || turns->items[i + 1].version != turns->items[i].version) {
            write_version(import, turns->items[i].version);
        }
    }
    byte_queue_clear(&import->text);
    import->line_count = import->turns.count = 0;
    import->deck_open = false;
}

/* The author is the set, since that is the name that git blame shows. */
static void write_commit(FastImport *import, int version, const char *author, const char *subject) {
    fprintf(import->stream, "commit refs/heads/main\ncommitter %s <> %s\ndata %zu\n%s\n\n", author,
            import->when, strlen(subject) + 1, subject);
    for (; import->blobs_committed < import->blobs.count &&
           import->blobs.items[import->blobs_committed].version <= version;
         import->blobs_committed++) {
        const Event *blob = &import->blobs.items[import->blobs_committed];
        fprintf(import->stream, "M 100644 :%zu %s\n", blob->subject,
                import->paths.front + blob->path);
    }
    import->totals.commits++;
}

void fast_import_file(FastImport *import, const char *path, const char *text, size_t length) {
    add_path(import, path);
    begin_blob(import, 0, length);
    fwrite(text, 1, length, import->stream);
}

void fast_import_commit_files(FastImport *import, const char *author, const char *subject) {
    if (import->blobs_committed < import->blobs.count) {
        write_commit(import, INT_MAX, author, subject);
    }
    import->blobs.count = import->blobs_committed = 0;
    byte_queue_clear(&import->paths);
}

static void commit_original(FastImport *import) {
    const char *folder = import->layout.folder;
    Problem subject;
    if (import->has_original) {
        return;
    }
    end_deck(import);
    sort_events(&import->blobs);
    problem_set(&subject, "Original text%s%s", *folder ? " of " : "", folder);
    if (import->blobs.count > 0) {
        write_commit(import, 0, "Original", subject.text);
    }
    import->has_original = true;
}

/* The history's items */

static bool has_path(const FastImport *import, const char *path) {
    for (size_t at = 0; at < import->paths.length; at += strlen(import->paths.front + at) + 1) {
        if (strcmp(import->paths.front + at, path) == 0) {
            return true;
        }
    }
    return false;
}

static void on_deck(void *context, const char *name, int flags) {
    FastImport *import = context;
    const char *folder = import->layout.folder;
    bool is_damaged = flags & DECK_IS_DAMAGED;
    char file[DECK_FILE_SIZE];
    Problem path;
    end_deck(import);
    file_of_deck(name[0] ? name : "%", file);
    problem_set(&path, "%s%s%s%s", folder, *folder ? "/" : "", file,
                is_damaged ? DAMAGED_SUFFIX : "");
    for (int copy = 2; is_damaged && has_path(import, path.text); copy++) {
        problem_set(&path, "%s%s%s.%d" DAMAGED_SUFFIX, folder, *folder ? "/" : "", file, copy);
    }
    add_path(import, path.text);
    if (!is_damaged) {
        fprintf(import->layout.deck_list, "%s%s\n", file, flags & DECK_IS_COMMON ? " common" : "");
    }
    import->totals.decks += !is_damaged;
    import->totals.damaged_decks += is_damaged;
    import->deck_open = true;
    import->after_gap = false;
}

static void add_line(FastImport *import, const char *escape, const char *text, size_t length,
                     const int *turns, size_t count) {
    size_t start = import->text.length;
    if (*escape) {
        byte_queue_add(&import->text, escape, strlen(escape));
    }
    byte_queue_add(&import->text, text, length + 1);
    import->text.front[import->text.length - 1] = '\n';
    import->lines =
        with_capacity(import->lines, &import->line_room, import->line_count + 1, sizeof(DeckLine));
    import->lines[import->line_count++] = (DeckLine){start, import->text.length - start, false};
    for (size_t i = 0; i < count; i++) {
        add_event(&import->turns, (Event){.version = turns[i], .subject = import->line_count - 1});
    }
}

static void on_line(void *context, const char *text, size_t length, const int *turns,
                    size_t count) {
    FastImport *import = context;
    bool is_escaped = import->layout.escapes && text_needs_escape(text, length);
    add_line(import, is_escaped ? TEXT_ESCAPE : "", text, length, turns, count);
    import->after_gap = false;
}

static void on_gap(void *context) {
    FastImport *import = context;
    if (!import->after_gap) {
        add_line(import, "", GAP_LINE, strlen(GAP_LINE), &(int){0}, 1);
    }
    import->after_gap = true;
}

static void on_set(void *context, int version, int standing, const char *name) {
    FastImport *import = context;
    char author[DECK_FILE_SIZE];
    commit_original(import);
    if (standing == SET_IS_YANKED) {
        fprintf(import->report, "%s is yanked, and has no commit\n", name);
        return;
    }
    if (standing & SET_IS_YANKED) {
        fprintf(import->report, "%s is yanked in part; its commit has the rest\n", name);
    }
    file_of_deck(name, author);
    write_commit(import, version, strpbrk(name, "<>") ? author : name, name);
}

bool fast_import_library(FastImport *import, FILE *history, FILE *gathered, LibraryLayout layout,
                         bool *saw_lower_case, Problem *problem) {
    HistoryListener listener = {on_deck, on_line, on_gap,       on_set,
                                NULL,    import,  layout.ascii, false};
    import->layout = layout;
    import->has_original = false;
    bool good = history_read(history, &listener, problem);
    commit_original(import);
    fast_import_commit_files(import, "Library", "Changes that belong to no set");
    good = good && history_read(gathered, &listener, problem);
    end_deck(import);
    fast_import_commit_files(import, "Salvage", "What is left of damaged decks");
    *saw_lower_case |= listener.saw_lower_case;
    return good;
}

ImportTotals fast_import_end(FastImport *import, bool is_complete) {
    ImportTotals totals = import->totals;
    fputs(is_complete ? "done\n" : "", import->stream);
    byte_queue_clear(&import->paths);
    byte_queue_clear(&import->text);
    free(import->blobs.items);
    free(import->turns.items);
    free(import->lines);
    free(import);
    return totals;
}
