#include "tools/image/libraries.h"

#include "devices/media/charset.h"
#include "nos-support/formats/binary/tables.h"
#include "nos-support/lib/name.h"
#include "nos-support/lib/requests.h"
#include "nos-support/programs/compass/core/words.h"
#include "tools/compass/host_memory.h"
#include "tools/image/system_text.h"

#include <stdlib.h>

struct SystemLibrary {
    SystemLibrary *next;
    word name;
    CompassRecord *binaries;
    size_t count;
};

void libraries_add(SystemLibrary **list, const char *name, const CompassRecord *binary) {
    while (*list != NULL && (*list)->name != display_word(name)) {
        list = &(*list)->next;
    }
    if (*list == NULL) {
        *list = compass_allocate(1, sizeof **list);
        (*list)->name = display_word(name);
    }
    SystemLibrary *library = *list;
    library->binaries = compass_resize(library->binaries, library->count + 1, sizeof *binary);
    library->binaries[library->count++] = *binary;
}

/* A record ends with a PRU that is not full. */
static size_t prus_for(size_t words) {
    return words / PRU_WORDS + 1;
}

static void append(CompassRecord *directory, word value) {
    directory->words = compass_resize(directory->words, directory->count + 1, sizeof(word));
    directory->words[directory->count++] = value;
}

static bool add_entry(CompassRecord *directory, word entry, Problem *problem) {
    for (size_t i = PREFIX_TABLE_WORDS + 1; i < directory->count; i++) {
        if (((directory->words[i] ^ entry) & NAME_BITS) == 0) {
            char name[11];
            asm_spell(name, entry & NAME_BITS);
            return problem_set(problem, "a library has two entry points called %s", name);
        }
    }
    append(directory, entry);
    return true;
}

static bool add_entries(CompassRecord *directory, const CompassRecord *module, size_t pru,
                        Problem *problem) {
    int length = (int)module->count;
    int at = prefix_length(module->words, length);
    if (at == length || !starts_module(module->words[at])) {
        return problem_set(problem, "a library can hold only relocatable programs");
    }
    for (; at < length; at += table_length(module->words[at])) {
        word header = module->words[at];
        for (int i = 1; table_type(header) == LOADER_ENTRIES && i < table_length(header); i += 2) {
            if (at + i < length &&
                !add_entry(directory, (module->words[at + i] & NAME_BITS) | pru, problem)) {
                return false;
            }
        }
    }
    return true;
}

static int compare_words(const void *left, const void *right) {
    return (*(const word *)left > *(const word *)right) -
           (*(const word *)left < *(const word *)right);
}

static bool make_directory(const SystemLibrary *library, CompassRecord *directory,
                           Problem *problem) {
    size_t prus = 0;
    CompassRecord module;
    append(directory, table_header(LOADER_PREFIX, PREFIX_TABLE_WORDS - 1, 0));
    append(directory, library->name);
    while (directory->count <= PREFIX_TABLE_WORDS) {
        append(directory, 0);
    }
    for (size_t i = 0; i < library->count; i++) {
        for (size_t at = 0; compass_next_record(&library->binaries[i], &at, &module);) {
            if (!add_entries(directory, &module, prus, problem)) {
                return false;
            }
            prus += prus_for(module.count);
        }
    }
    size_t own_prus = prus_for(directory->count);
    size_t entries = directory->count - PREFIX_TABLE_WORDS - 1;
    for (size_t i = PREFIX_TABLE_WORDS + 1; i < directory->count; i++) {
        directory->words[i] += own_prus;
    }
    qsort(directory->words + PREFIX_TABLE_WORDS + 1, entries, sizeof(word), compare_words);
    directory->words[PREFIX_TABLE_WORDS] =
        table_header(LOADER_LIBRARY, 0, (own_prus + prus) << 18 | entries);
    return true;
}

bool libraries_write(const SystemLibrary *list, SystemPack *system, Problem *problem) {
    bool good = system_text_write(system, problem) &&
                (list == NULL || system_pack_name_next(system, SYSTEM_LIBRARIES, problem));
    for (; good && list != NULL; list = list->next) {
        CompassRecord directory = {0};
        CompassRecord module;
        good = make_directory(list, &directory, problem);
        system_pack_add_record(system, &directory);
        compass_free_record(&directory);
        for (size_t i = 0; i < list->count; i++) {
            for (size_t at = 0; compass_next_record(&list->binaries[i], &at, &module);) {
                system_pack_add_record(system, &module);
            }
        }
    }
    return good;
}

void libraries_free(SystemLibrary *list) {
    while (list != NULL) {
        SystemLibrary *next = list->next;
        for (size_t i = 0; i < list->count; i++) {
            compass_free_record(&list->binaries[i]);
        }
        free(list->binaries);
        free(list);
        list = next;
    }
}
