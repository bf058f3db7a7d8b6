#include "nos-support/formats/modify/library.h"

enum { ADDRESS_BITS = 07777777777 };

Deck *decks;
int deck_count;
static int capacity;
static NameTable latest;

void library_add_deck(word name, word file, int address, bool common) {
    decks = with_room(decks, &capacity, deck_count + 1, sizeof(Deck));
    Deck *deck = &decks[deck_count];
    deck->name = name;
    deck->file = file;
    deck->address = address;
    deck->flags = common ? DECK_COMMON : 0;
    int earlier = table_find(&latest, name);
    if (earlier >= 0) {
        decks[earlier].flags |= DECK_REPLACED;
        deck->flags |= DECK_REPLACEMENT;
    }
    table_put(&latest, name, deck_count++);
}

/* Adds the deck that the next entry names. Entries for other types of record are passed over. */
static bool add_entry(File *file, int prus) {
    word entry[2];
    if (read_words(file, entry, 2) != 2) {
        return false;
    }
    word name = entry[0] & NAME_BITS;
    int type = (int)(entry[0] & VALUE_BITS);
    int address = (int)(entry[1] & ADDRESS_BITS);
    if (type != RECORD_OPL && type != RECORD_OPLC) {
        return true;
    }
    if (name == 0 || address == 0 || address > prus) {
        return false;
    }
    library_add_deck(name, file->name, address, type == RECORD_OPLC);
    return true;
}

word library_add_file(word name) {
    int prus = file_prus(name);
    int decks_before = deck_count;
    word directory = 0;
    if (prus > 0) {
        File *file = file_open(name, NORMAL_BUFFER);
        int entries = find_directory(file, &directory);
        while (entries > 0 && add_entry(file, prus)) {
            entries--;
        }
        file_rewind(file);
        file_close(file);
        if (entries != 0) {
            message(" FILE %N HAS NO USABLE DIRECTORY.", name);
            abort_step(" ERROR IN DIRECTORY.");
        }
    }
    if (deck_count == decks_before) {
        message(" FILE %N HOLDS NO DECKS.", name);
        abort_step(" PROGRAM LIBRARY EMPTY.");
    }
    return directory;
}

int find_deck(word name) {
    int deck = table_find(&latest, name);
    return deck < 0 || (decks[deck].flags & DECK_PURGED) ? -1 : deck;
}

int deck_at_place(int place) {
    return (decks[place].flags & DECK_REPLACEMENT) ? -1 : find_deck(decks[place].name);
}
