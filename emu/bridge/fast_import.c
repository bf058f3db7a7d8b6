#include "emu/bridge/fast_import.h"

#include "devices/media/charset.h"
#include "devices/media/tape_format.h"
#include "emu/bridge/library_job.h"
#include "nos-support/programs/bridge/history_format.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ITEM_WORDS = 2048, FIELD = 077777777 };

/* A growing array. */
typedef struct Pile {
    void *items;
    size_t count;
    size_t capacity;
} Pile;

typedef struct DeckLine {
    size_t start; /* in the deck's text */
    size_t length;
    bool present; /* in the version being written */
} DeckLine;

/* A line appears or vanishes, or a deck gets a new blob, in some version. */
typedef struct Event {
    int version;
    size_t subject; /* the line, or the blob's mark */
    size_t deck;
} Event;

typedef struct DeckFile {
    char name[DECK_FILE_SIZE];
} DeckFile;

typedef struct Feeder {
    RecordSink sink; /* first, so that its functions can find the rest */
    FILE *stream;
    FILE *report;
    bool ascii;
    time_t when;
    uint64_t item[MOST_ITEM_WORDS];
    size_t item_words;

    Pile text, lines, turns; /* of the deck being read: char, DeckLine and Event */
    bool deck_open;
    Pile decks, blobs; /* DeckFile and Event */
    size_t blobs_committed;
    int commits;
} Feeder;

static void *pile_add(Pile *pile, size_t count, size_t size) {
    if (pile->count + count > pile->capacity) {
        pile->capacity = 2 * (pile->count + count);
        void *larger = allocate_zeroed(pile->capacity * size);
        if (pile->items) {
            memcpy(larger, pile->items, pile->count * size);
        }
        free(pile->items);
        pile->items = larger;
    }
    pile->count += count;
    return (char *)pile->items + (pile->count - count) * size;
}

static int compare_events(const void *left, const void *right) {
    const Event *a = left;
    const Event *b = right;
    return a->version != b->version ? a->version - b->version
                                    : (a->subject > b->subject) - (a->subject < b->subject);
}

static void sort_events(Pile *events) {
    if (events->count > 0) {
        qsort(events->items, events->count, sizeof(Event), compare_events);
    }
}

static void write_blob(Feeder *feeder, int version) {
    const DeckLine *lines = feeder->lines.items;
    size_t size = 0;
    for (size_t i = 0; i < feeder->lines.count; i++) {
        size += lines[i].present ? lines[i].length : 0;
    }
    Event *blob = pile_add(&feeder->blobs, 1, sizeof *blob);
    *blob = (Event){version, feeder->blobs.count, feeder->decks.count - 1};
    fprintf(feeder->stream, "blob\nmark :%zu\ndata %zu\n", blob->subject, size);
    for (size_t i = 0; i < feeder->lines.count; i++) {
        if (lines[i].present) {
            fwrite((char *)feeder->text.items + lines[i].start, 1, lines[i].length, feeder->stream);
        }
    }
}

/* A deck's versions go out together, which lets Git store them as differences. */
static void end_deck(Feeder *feeder) {
    DeckLine *lines = feeder->lines.items;
    const Event *turns = feeder->turns.items;
    if (feeder->deck_open && feeder->turns.count == 0) {
        write_blob(feeder, 0);
    }
    sort_events(&feeder->turns);
    for (size_t i = 0; i < feeder->turns.count; i++) {
        lines[turns[i].subject].present = !lines[turns[i].subject].present;
        if (i + 1 == feeder->turns.count || turns[i + 1].version != turns[i].version) {
            write_blob(feeder, turns[i].version);
        }
    }
    feeder->text.count = feeder->lines.count = feeder->turns.count = 0;
    feeder->deck_open = false;
}

static int code_in(const uint64_t *words, size_t column) {
    return display_code_at(words[column / CHARACTERS_PER_WORD],
                           (int)(column % CHARACTERS_PER_WORD));
}

/* As --get writes a line, so that `modset` and --put read it back the same. */
static void add_line(Feeder *feeder, const uint64_t *turns, size_t turn_count, size_t columns) {
    const uint64_t *words = turns + turn_count;
    char text[MOST_ITEM_WORDS * CHARACTERS_PER_WORD];
    size_t length = 0;
    for (size_t i = 0; i < columns; i++) {
        int pair = feeder->ascii && i + 1 < columns
                       ? ascii_from_6_12(code_in(words, i), code_in(words, i + 1))
                       : NO_CODE;
        bool printable = pair >= ' ' && pair <= '~';
        text[length++] = (char)(printable ? pair : display_to_ascii[code_in(words, i)]);
        i += printable;
    }
    text[length] = '\0';
    const char *escape = text_needs_escape(text, length) ? TEXT_ESCAPE : "";
    DeckLine *line = pile_add(&feeder->lines, 1, sizeof *line);
    *line = (DeckLine){feeder->text.count, strlen(escape) + length + 1, false};
    char *stored = pile_add(&feeder->text, line->length, 1);
    *(char *)mempcpy(mempcpy(stored, escape, strlen(escape)), text, length) = '\n';
    for (size_t i = 0; i < turn_count; i++) {
        Event *turn = pile_add(&feeder->turns, 1, sizeof *turn);
        *turn = (Event){.version = (int)turns[i], .subject = feeder->lines.count - 1};
    }
}

/* The author is the set, since that is the name that git blame shows. */
static void write_commit(Feeder *feeder, int version, const char *author, const char *message) {
    const Event *blobs = feeder->blobs.items;
    const DeckFile *decks = feeder->decks.items;
    fprintf(feeder->stream, "commit refs/heads/main\ncommitter %s <> %lld +0000\ndata %zu\n%s\n",
            author, (long long)feeder->when, strlen(message), message);
    for (; feeder->blobs_committed < feeder->blobs.count &&
           blobs[feeder->blobs_committed].version <= version;
         feeder->blobs_committed++) {
        const Event *blob = &blobs[feeder->blobs_committed];
        fprintf(feeder->stream, "M 100644 :%zu %s\n", blob->subject, decks[blob->deck].name);
    }
    feeder->commits++;
}

static void commit_original(Feeder *feeder) {
    if (feeder->commits == 0) {
        end_deck(feeder);
        sort_events(&feeder->blobs);
        write_commit(feeder, 0, "Original", "Original text\n");
    }
}

static void commit_set(Feeder *feeder, int version, int standing, const char *name) {
    char author[DECK_FILE_SIZE];
    char message[DECK_NAME_SIZE + 1];
    commit_original(feeder);
    if (standing == SET_IS_YANKED) {
        fprintf(feeder->report, "%s is yanked, and has no commit\n", name);
        return;
    }
    if (standing & SET_IS_YANKED) {
        fprintf(feeder->report, "%s is yanked in part; its commit has the rest\n", name);
    }
    file_of_deck(name, author);
    snprintf(message, sizeof message, "%s\n", name);
    write_commit(feeder, version, strpbrk(name, "<>") ? author : name, message);
}

static size_t item_length(uint64_t header) {
    size_t text_words = ((header & FIELD) + CHARACTERS_PER_WORD - 1) / CHARACTERS_PER_WORD;
    return header >> 48 == ITEM_LINE ? 1 + (header >> 24 & FIELD) + text_words : 2;
}

static void take_item(Feeder *feeder) {
    const uint64_t *item = feeder->item;
    int a = (int)(item[0] >> 24 & FIELD);
    int b = (int)(item[0] & FIELD);
    char name[DECK_NAME_SIZE];
    if (item[0] >> 48 == ITEM_LINE) {
        add_line(feeder, item + 1, (size_t)a, (size_t)b);
        return;
    }
    display_name(item[1], CHARACTERS_PER_WORD, name);
    if (item[0] >> 48 == ITEM_SET) {
        commit_set(feeder, b, a, name);
    } else {
        end_deck(feeder);
        file_of_deck(name[0] ? name : "%",
                     ((DeckFile *)pile_add(&feeder->decks, 1, sizeof(DeckFile)))->name);
        feeder->deck_open = true;
    }
}

/* HISTORY's limits on a line's length and changes keep every item within the buffer. */
static void take_words(RecordSink *sink, const uint64_t *words, size_t count) {
    Feeder *feeder = (Feeder *)sink;
    for (size_t i = 0; i < count && feeder->item_words < MOST_ITEM_WORDS; i++) {
        feeder->item[feeder->item_words++] = words[i];
        if (feeder->item_words == item_length(feeder->item[0])) {
            take_item(feeder);
            feeder->item_words = 0;
        }
    }
}

static void take_end(RecordSink *sink, int level) {
    (void)sink;
    (void)level;
}

bool write_fast_import(const char *history_tape, bool ascii, time_t when, FILE *stream,
                       FILE *report, Problem *problem) {
    Feeder feeder = {.sink = {take_words, take_end},
                     .stream = stream,
                     .report = report,
                     .ascii = ascii,
                     .when = when};
    fputs("feature done\n", stream);
    bool good =
        file_to_records(history_tape, CODE_DISPLAY, &feeder.sink, NULL, problem) &&
        (feeder.item_words == 0 || problem_set(problem, "the library's history is incomplete"));
    if (good) {
        commit_original(&feeder);
        if (feeder.blobs_committed < feeder.blobs.count) {
            write_commit(&feeder, FIELD, "Library", "Changes that belong to no set\n");
        }
        fputs("done\n", stream);
        fprintf(report, "Decks: %zu. Commits: %d.\n", feeder.decks.count, feeder.commits);
    }
    free(feeder.text.items);
    free(feeder.lines.items);
    free(feeder.turns.items);
    free(feeder.decks.items);
    free(feeder.blobs.items);
    return good;
}
