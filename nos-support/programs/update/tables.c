/* The directory and the deck list, and filling them from the old and merge libraries. */
#include "nos-support/programs/update/update.h"

UpdateLibrary old_library;
Identifier *identifier_blocks[MOST_NAMES / BLOCK_ENTRIES + 1];
Deck *yank_deck;
Deck *last_deck;
bool creating;
int first_new_identifier;
CardReader *main_reader;

static UpdateLibrary merge_library;
static int *merged_numbers; /* what its identifiers become */
static int block_count;

static void match_directory_size(void) {
    while (block_count * BLOCK_ENTRIES < IDENTIFIER_COUNT) {
        identifier_blocks[block_count++] = allocate(BLOCK_ENTRIES * sizeof(Identifier));
    }
}

int add_identifier(word name) {
    int identifier = names_add(&old_library.directory, name);
    match_directory_size();
    return identifier;
}

int find_identifier(word name) {
    int identifier = names_find(&old_library.directory, name);
    return identifier < 0 || (entry_of(identifier)->flags & SET_PURGED) ? -1 : identifier;
}

Deck *find_deck(word name) {
    int identifier = find_identifier(name);
    Deck *deck = identifier < 0 ? NULL : entry_of(identifier)->deck;
    return deck == NULL || (deck->flags & DECK_PURGED) ? NULL : deck;
}

static Deck *deck_for(int identifier) {
    /* Decks are never released, so they can share blocks. */
    enum { DECKS_AT_ONCE = 32 };
    static Deck *spare;
    static int spare_count;
    if (spare_count == 0) {
        spare = allocate(DECKS_AT_ONCE * sizeof(Deck));
        spare_count = DECKS_AT_ONCE;
    }
    Deck *deck = &spare[--spare_count];
    deck->identifier = identifier;
    entry_of(identifier)->deck = deck;
    return deck;
}

Deck *new_deck(word name) {
    return deck_for(add_identifier(name));
}

void link_deck(Deck *deck, Deck *after) {
    deck->previous = after;
    deck->next = after->next;
    after->next = deck;
    if (deck->next != NULL) {
        deck->next->previous = deck;
    } else {
        last_deck = deck;
    }
}

void unlink_deck(Deck *deck) {
    deck->previous->next = deck->next;
    if (deck->next != NULL) {
        deck->next->previous = deck->previous;
    } else {
        last_deck = deck->previous;
    }
}

void start_deck(CardReader *reader, const Deck *deck) {
    cards_start(reader, &deck->span, IDENTIFIER_COUNT);
}

int directive_of(const word *text, int words) {
    if (words == 0 || !may_be_directive(*text, options.master)) {
        return NO_DIRECTIVE;
    }
    return directive_named(*text, options.abbreviations);
}

word deck_declared_by(const word *text, int words, int *kind) {
    if (words == 0 || !may_be_directive(*text, options.master)) {
        return 0;
    }
    int directive = directive_named(*text, true);
    if (directive != D_DECK && directive != D_COMDECK) {
        return 0;
    }
    Operands operands;
    operands_start(&operands, text, words);
    word name = next_name(&operands);
    *kind = 0;
    if (directive == D_COMDECK) {
        *kind = DECK_COMMON | (next_name(&operands) == NAME("NOPROP") ? DECK_NOPROP : 0);
    }
    return name;
}

int renumber_card(word *to, const word *card, int (*new_number)(int)) {
    static History history;
    read_history(&history, card);
    for (int i = 0; i < history.count; i++) {
        int identifier = history.bytes[i] & BYTE_IDENTIFIER;
        history.bytes[i] ^= identifier ^ new_number(identifier);
    }
    return rebuild_card(to, card, &history, (*card & CARD_ACTIVE) != 0);
}

static void start_deck_list(void) {
    yank_deck = deck_for(old_library.base);
    last_deck = yank_deck;
    set_default_identifier(yank_deck->identifier);
}

void start_empty_library(void) {
    creating = true;
    old_library.sixty_three = options.character_set == 3;
    old_library.base = options.sequential;
    if (old_library.base == 1) {
        add_identifier(0);
    }
    add_identifier(YANK_DECK_NAME);
    start_deck_list();
    yank_deck->flags = DECK_SURVEYED;
}

static void open_library(UpdateLibrary *library, word name) {
    if (name == 0) {
        report_fatal("A CORRECTION RUN NEEDS AN OLD LIBRARY");
    }
    rewind_if_asked(name, REWIND_OLD);
    const char *problem = library_open(library, name, main_reader);
    if (problem != NULL) {
        if (library->file != NULL) {
            quote(NULL, 0); /* the card that called for the library is not at fault */
        }
        report_fatal("LIBRARY %N %s", name, problem);
    }
    if (options.character_set != 0) {
        library->sixty_three = options.character_set == 3;
    }
    if (library->checksum_differs) {
        message(" CHECKSUM OF %N DIFFERS - WRITTEN ELSEWHERE, OR ALTERED.", name);
    }
}

/* Adds the deck under its directory entry, making one if the library has none for it. */
static Deck *add_listed_deck(word name) {
    int identifier = find_identifier(name);
    Deck *deck = deck_for(identifier >= 0 ? identifier : add_identifier(name));
    link_deck(deck, last_deck);
    return deck;
}

static void release_deck_list(UpdateLibrary *library) {
    names_release(&library->decks);
    release(library->spans);
    library->spans = NULL;
}

static int merged_number(int identifier) {
    return merged_numbers[identifier];
}

static void copy_merged_deck(int index) {
    cards_start(main_reader, &merge_library.spans[index], merge_library.directory.count);
    for (const word *card; (card = next_card(main_reader)) != NULL;) {
        work_advance(renumber_card(work_room(), card, merged_number));
    }
}

/* The second library's identifiers and decks follow the first's. */
static void merge(void) {
    quote(NULL, 0);
    open_library(&merge_library, options.merge_library);
    if (merge_library.master != old_library.master) {
        report_fatal("THE LIBRARIES TO MERGE HAVE DIFFERENT MASTER CHARACTERS");
    }
    if (merge_library.sixty_three != old_library.sixty_three) {
        report_fatal("THE LIBRARIES TO MERGE HAVE DIFFERENT CHARACTER SETS");
    }
    const NameList *directory = &merge_library.directory;
    merged_numbers = allocate(directory->count * sizeof(int));
    int first_merged = IDENTIFIER_COUNT;
    for (int i = 0; i < directory->count; i++) {
        word name = directory->names[i];
        int earlier = find_identifier(name);
        if (i <= merge_library.base) {
            merged_numbers[i] = yank_deck->identifier;
        } else if (earlier < 0 || earlier >= first_merged || FIRST_CODE(name) == CODE_PERIOD) {
            merged_numbers[i] = add_identifier(name);
        } else {
            report_fatal("DUPLICATE NAME %N IN THE LIBRARIES TO MERGE", name);
        }
    }
    work_add_span(&yank_deck->span);
    for (int i = 0; i < merge_library.decks.count; i++) {
        Deck *deck = i == 0 ? yank_deck : add_listed_deck(merge_library.decks.names[i]);
        copy_merged_deck(i);
        deck->span = work_finish();
    }
    release(merged_numbers);
    release_deck_list(&merge_library);
    names_release(&merge_library.directory);
}

void load_libraries(void) {
    check_file_names(options.old_library);
    open_library(&old_library, options.old_library);
    options.master = old_library.master;
    match_directory_size();
    start_deck_list();
    yank_deck->span = old_library.spans[0];
    for (int i = 1; i < old_library.decks.count; i++) {
        add_listed_deck(old_library.decks.names[i])->span = old_library.spans[i];
    }
    release_deck_list(&old_library);
    if (options.merge_library != 0) {
        merge();
    }
    first_new_identifier = IDENTIFIER_COUNT;
    if (!options.list_given && !options.copy_only) {
        options.list |= LIST_CHANGES | LIST_INPUT;
    }
}

static void leave_library(const UpdateLibrary *library) {
    if (library->file != NULL && library->last_pru > 0) {
        library_pass(library);
    }
    if (library->file != NULL) {
        rewind_if_asked(library->file->name, REWIND_OLD);
    }
}

void leave_libraries(void) {
    leave_library(&old_library);
    leave_library(&merge_library);
}
