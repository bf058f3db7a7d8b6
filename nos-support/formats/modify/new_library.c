#include "nos-support/formats/modify/new_library.h"

#include "nos-support/lib/report/evict.h"

enum { HALF_WIDTH = 30, HALF_BITS = 07777777777 };

void open_new_library(NewLibrary *library, word name) {
    if (name != 0) {
        evict_output(name);
        library->file =
            library->open_file != NULL ? library->open_file(name) : file_open(name, LARGE_BUFFER);
        file_rewind(library->file);
    }
}

void enter_deck(NewLibrary *library, int deck) {
    if (library->file != NULL) {
        library->entries =
            with_room(library->entries, &library->capacity, library->count + 1, sizeof(word));
        library->entries[library->count++] =
            (word)deck << HALF_WIDTH | (word)file_position(library->file);
    }
}

const Deck *deck_entered(const NewLibrary *library, int i) {
    return &decks[(int)(library->entries[i] >> HALF_WIDTH)];
}

void close_new_library(NewLibrary *library, word directory_name) {
    File *file = library->file;
    if (file == NULL) {
        return;
    }
    start_directory(file, directory_name, library->count);
    for (int i = 0; i < library->count; i++) {
        const Deck *deck = deck_entered(library, i);
        int type = (deck->flags & DECK_COMMON) ? RECORD_OPLC : RECORD_OPL;
        write_directory_entry(file, deck->name, type, (int)(library->entries[i] & HALF_BITS));
    }
    write_eof(file);
    file_rewind(file);
    file_close(file);
    release(library->entries);
}
