#include "emu/profile/symbols.h"

#include <ctype.h>
#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "devices/media/host_file.h"
#include "tools/compass/compass.h"

/* Columns of the listing, from 0. */
enum { CODE_COLUMN = 10, SOURCE_COLUMN = 33 };

/* Makes room for one more item in an array whose capacity is the next power of two. */
static void *grow(void *items, size_t count, size_t item_size) {
    if (count & (count - 1)) {
        return items;
    }
    void *larger = allocate_zeroed((count ? 2 * count : 1) * item_size);
    if (count) {
        memcpy(larger, items, count * item_size);
    }
    free(items);
    return larger;
}

static char *join_path(const char *folder, const char *name, size_t length, const char *suffix) {
    size_t size = strlen(folder) + length + strlen(suffix) + 2;
    char *path = allocate_zeroed(size);
    snprintf(path, size, "%s/%.*s%s", folder, (int)length, name, suffix);
    return path;
}

/* Takes words from all over the program. Some will be data and change, but most are code. */
static void take_samples(GuestProgram *program, const CompassProgram *image) {
    size_t stride = image->count / SAMPLE_WORDS + 1;
    for (size_t first = 0; first < image->count; first += stride) {
        for (size_t n = first; n < first + stride && n < image->count; n++) {
            if (image->words[n] >> 54) { /* it begins with an operation code */
                program->sample_addresses[program->sample_count] = image->origin + (Word18)n;
                program->sample_words[program->sample_count++] = image->words[n];
                break;
            }
        }
    }
}

static void add_program(GuestPrograms *programs, const char *folder, const char *file) {
    size_t length = strlen(file) - strlen(".bin");
    char *path = join_path(folder, file, strlen(file), "");
    CompassRecord record;
    if (compass_read_record(path, &record)) {
        CompassProgram image;
        if (compass_load(&record, &image) && !image.is_pp) {
            programs->items = grow(programs->items, programs->count, sizeof *programs->items);
            GuestProgram *program = &programs->items[programs->count++];
            snprintf(program->name, sizeof program->name, "%.*s", (int)length, file);
            program->listing_path = join_path(folder, file, length, ".lst");
            take_samples(program, &image);
        }
        compass_free_program(&image);
        compass_free_record(&record);
    }
    free(path);
}

bool programs_add_folder(GuestPrograms *programs, const char *folder) {
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, alphasort);
    for (int n = 0; n < count; n++) {
        if (has_suffix(entries[n]->d_name, ".bin")) {
            add_program(programs, folder, entries[n]->d_name);
        }
        free(entries[n]);
    }
    if (count >= 0) {
        free(entries);
    }
    return count >= 0;
}

void programs_free(GuestPrograms *programs) {
    for (size_t n = 0; n < programs->count; n++) {
        free(programs->items[n].listing_path);
    }
    free(programs->items);
    *programs = (GuestPrograms){0};
}

size_t programs_recognise(const GuestPrograms *programs, const Memory *memory, Word18 ra,
                          Word18 fl) {
    size_t best = programs->count;
    unsigned best_percent = 50;
    for (size_t n = 0; n < programs->count; n++) {
        const GuestProgram *program = &programs->items[n];
        unsigned matches = 0;
        for (unsigned s = 0; s < program->sample_count; s++) {
            Word18 address = program->sample_addresses[s];
            matches += address < fl &&
                       memory->words[(ra + address) % MEMORY_WORDS] == program->sample_words[s];
        }
        if (matches * 100 > best_percent * program->sample_count) {
            best = n;
            best_percent = matches * 100 / program->sample_count;
        }
    }
    return best;
}

/* If the source line heads a function, copies the name and returns true. */
static bool read_heading(const char *source, char name[SYMBOL_SIZE]) {
    size_t stars = strspn(source, "*");
    const char *start = source + stars + strspn(source + stars, " ");
    size_t length = strcspn(start, " \n");
    const char *rest = start + length;
    bool compiled = stars == 1 && strncmp(rest, " (", 2) == 0 && strchr(rest, ':');
    if (!compiled && !(stars > 1 && strncmp(rest, " - ", 3) == 0)) {
        return false;
    }
    snprintf(name, SYMBOL_SIZE, "%.*s", (int)length, start);
    for (char *c = name; *c; c++) { /* the listing has only capitals */
        *c = (char)(compiled ? tolower((unsigned char)*c) : *c);
    }
    return true;
}

static int by_address(const void *a, const void *b) {
    return (int)((const Function *)a)->address - (int)((const Function *)b)->address;
}

Function *program_read_functions(const GuestProgram *program, size_t *count) {
    Function *functions = NULL;
    *count = 0;
    FILE *listing = fopen(program->listing_path, "r");
    if (!listing) {
        return NULL;
    }
    Function next = {0};
    for (char line[256]; fgets(line, sizeof line, listing);) {
        if (strlen(line) <= SOURCE_COLUMN || read_heading(line + SOURCE_COLUMN, next.name)) {
            continue;
        }
        char *end;
        next.address = (Word18)strtoul(line, &end, 8);
        if (next.name[0] && end > line && end < line + CODE_COLUMN) {
            functions = grow(functions, *count, sizeof *functions);
            functions[(*count)++] = next;
            next.name[0] = '\0';
        }
    }
    fclose(listing);
    if (functions) {
        qsort(functions, *count, sizeof *functions, by_address);
    }
    return functions;
}
