/* Opening, committing and packing libraries. New PRUs go after those in use, and rewriting PRU 1,
 * which points to the directory, is what makes them count. */
#include "nos-support/formats/members/stored.h"
#include "nos-support/lib/containers/sort.h"

enum { FIRST_MEMBER = 2, COPY_PRUS = 16, LEAST_WORTH_PACKING = 16 };

static Library *open_libraries;

_Noreturn void library_damaged(word file) {
    abort_step(" LIBRARY %N IS DAMAGED OR INCOMPLETE.", file);
}

int file_kind(word file) {
    if (file == NAME("INPUT") || file == NAME("OUTPUT")) {
        return KIND_OTHER;
    }
    if (file_prus(file) == 0) {
        return KIND_EMPTY;
    }
    word head[PRU_WORDS];
    File *reading = file_open(file, SMALL_BUFFER);
    bool marked = read_prus(reading, 1, head, 1) == PRU_WORDS && head[HEAD_MARK] == LIBRARY_MARK &&
                  head[HEAD_VERSION] <= 07777;
    file_rewind(reading);
    file_close(reading);
    return marked ? KIND_LIBRARY : KIND_OTHER;
}

static Library *new_library(word file) {
    Library *library = allocate(sizeof(Library));
    library->file = file_open(file, SMALL_BUFFER);
    library->users = 1;
    library->next = open_libraries;
    open_libraries = library;
    return library;
}

static int directory_prus(const Library *library) {
    return prus_for(library->count * ENTRY_SIZE);
}

static void read_directory(Library *library, const word *head) {
    File *file = library->file;
    word prus = (word)file_prus(file->name);
    if (head[HEAD_DIRECTORY] < FIRST_MEMBER || head[HEAD_DIRECTORY] > prus + 1 ||
        head[HEAD_NAMES] > prus * PRU_WORDS) {
        library_damaged(file->name);
    }
    int directory = (int)head[HEAD_DIRECTORY];
    word sum = 0;
    file_seek(file, directory);
    for (int i = 0; i < (int)head[HEAD_NAMES]; i++) {
        Entry *entry = open_entry(library, i);
        if (read_words(file, (word *)entry, ENTRY_SIZE) < ENTRY_SIZE ||
            entry_address(entry) < FIRST_MEMBER || entry_prus(entry) == 0 ||
            entry_address(entry) + entry_prus(entry) > directory ||
            (i > 0 && compare_keys(library->entries[i - 1]->key, entry->key) >= 0)) {
            library_damaged(file->name);
        }
        sum = checksum_add(sum, (word *)entry, ENTRY_SIZE);
    }
    if (sum != head[HEAD_CHECKSUM]) {
        library_damaged(file->name);
    }
    library->end = directory + directory_prus(library);
}

Library *library_open(word file) {
    for (Library *library = open_libraries; library; library = library->next) {
        if (library->file->name == file) {
            library->users++;
            return library;
        }
    }
    if (file_kind(file) != KIND_LIBRARY) {
        return NULL;
    }
    word head[PRU_WORDS];
    Library *library = new_library(file);
    read_prus(library->file, 1, head, 1);
    if (head[HEAD_VERSION] != FORMAT_VERSION) {
        abort_step(" LIBRARY %N HAS FORMAT VERSION %d. THIS SYSTEM READS VERSION %d.", file,
                   (int)head[HEAD_VERSION], FORMAT_VERSION);
    }
    library->type = head[HEAD_TYPE];
    read_directory(library, head);
    return library;
}

Library *library_create(word file, word type) {
    word head[PRU_WORDS] = {LIBRARY_MARK, FORMAT_VERSION, type, 0, FIRST_MEMBER};
    Library *library = new_library(file);
    library->type = type;
    library->end = FIRST_MEMBER;
    file_rewind(library->file);
    write_words(library->file, head, PRU_WORDS);
    write_eor(library->file);
    return library;
}

word library_file(const Library *library) {
    return library->file->name;
}

word library_type(const Library *library) {
    return library->type;
}

/* Returns the checksum. */
static word write_directory(Library *library) {
    word block[ENTRY_SIZE * PRU_WORDS];
    word sum = 0;
    for (int first = 0; first < library->count; first += PRU_WORDS) {
        int words = 0;
        fill_words(block, 0, COUNT_OF(block));
        for (int i = first; i < library->count && i < first + PRU_WORDS; i++) {
            copy_words(block + words, (word *)library->entries[i], ENTRY_SIZE);
            words += ENTRY_SIZE;
        }
        sum = checksum_add(sum, block, words);
        write_prus(library->file, library->end, block, prus_for(words));
        library->end += prus_for(words);
    }
    return sum;
}

void library_commit(Library *library) {
    if (library->writing) {
        abort_step(" A MEMBER OF %N IS STILL BEING WRITTEN.", library->file->name);
    }
    if (library->changed) {
        word head[PRU_WORDS] = {LIBRARY_MARK, FORMAT_VERSION, library->type, (word)library->count,
                                (word)library->end};
        head[HEAD_CHECKSUM] = write_directory(library);
        write_prus(library->file, 1, head, 1);
        library->changed = false;
        library->extended = true;
    }
}

static bool is_stored_before(word a, word b) {
    return entry_address((const Entry *)a) < entry_address((const Entry *)b);
}

/* A copy of the entries in order of address, so that each member's names are together. */
static Entry **sort_by_address(const Library *library) {
    int count = library->count;
    Entry **sorted = try_allocate((count + count / 2) * (int)sizeof(Entry *));
    if (sorted) {
        copy_words((word *)sorted, (const word *)library->entries, count);
        sort_words((word *)sorted, (word *)(sorted + count), count, is_stored_before);
    }
    return sorted;
}

static void copy_to_end(Library *library, int address, int prus, word *buffer) {
    while (prus > 0) {
        int part = prus < COPY_PRUS ? prus : COPY_PRUS;
        if (read_prus(library->file, address, buffer, part) < part * PRU_WORDS) {
            library_damaged(library->file->name);
        }
        write_prus(library->file, library->end, buffer, part);
        library->end += part;
        address += part;
        prus -= part;
    }
}

static void move_members(Library *library, Entry **sorted, word *buffer) {
    int old_address = 0;
    int new_address = 0;
    for (int i = 0; i < library->count; i++) {
        Entry *entry = sorted[i];
        if (entry_address(entry) != old_address) {
            old_address = entry_address(entry);
            new_address = library->end;
            copy_to_end(library, old_address, entry_prus(entry), buffer);
        }
        entry->place ^= (word)(old_address ^ new_address);
    }
    library->changed = true;
    library_commit(library);
}

/* The members go to the end and then to the front, so that one whole copy stands at all times. */
static void pack_if_wasteful(Library *library) {
    Entry **sorted = sort_by_address(library);
    word *buffer = try_allocate(COPY_PRUS * PRU_WORDS * (int)sizeof(word));
    int live = directory_prus(library);
    for (int i = 0; sorted && i < library->count; i++) {
        if (i == 0 || entry_address(sorted[i]) != entry_address(sorted[i - 1])) {
            live += entry_prus(sorted[i]);
        }
    }
    if (sorted && buffer && library->end > 2 * live + LEAST_WORTH_PACKING) {
        move_members(library, sorted, buffer);
        library->end = FIRST_MEMBER;
        move_members(library, sorted, buffer);
    }
    release(buffer);
    release(sorted);
}

/* Makes the file one record that stops after the PRUs in use. */
static void end_file(Library *library) {
    word last[PRU_WORDS];
    file_rewind(library->file);
    read_prus(library->file, library->end - 1, last, 1);
    write_eor(library->file);
}

void library_close(Library *library) {
    if (!library || --library->users > 0) {
        return;
    }
    library_commit(library);
    if (library->extended) {
        pack_if_wasteful(library);
        end_file(library);
    }
    Library **link = &open_libraries;
    while (*link != library) {
        link = &(*link)->next;
    }
    *link = library->next;
    file_rewind(library->file);
    file_close(library->file);
    for (int i = library->count - 1; i >= 0; i--) {
        release(library->entries[i]);
    }
    release(library->entries);
    release(library);
}
