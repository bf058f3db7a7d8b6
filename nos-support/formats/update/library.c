#include "nos-support/formats/update/library.h"

#include "nos-support/formats/update/directives.h"

/* What an entry of the two tables may take in memory, their indexes and spans included. */
enum { WORDS_PER_IDENTIFIER = 3, WORDS_PER_DECK = 11 };

/* Growing a large directory needs room for two copies, so most runs should not have to. */
enum { SPARE_IDENTIFIERS = 100 };

word library_checksum(word sum) {
    return (sum ^ sum >> 30) & 07777777777;
}

static void take_attributes(UpdateLibrary *library, word attributes, word directory_word) {
    library->mixed_case = (directory_word & mask_left(12)) == MIXED_CASE_MARK;
    library->master = (int)(attributes & 077);
    int set = (int)(attributes >> 18 & 077);

    /* A sequential library that names no set has the full one only if it says Y. */
    bool without_colon = library->sequential && set == 0 && (attributes >> 6 & 077) == 0;
    library->sixty_three = set == DISPLAY_ZERO + 3 || set == 3 || without_colon;
}

static const char *reserve_tables(UpdateLibrary *library, int identifiers, int decks) {
    if (identifiers < 1 || identifiers >= BYTE_IDENTIFIER || decks < 1) {
        return "DAMAGED - BAD TABLE LENGTHS";
    }
    if (identifiers * WORDS_PER_IDENTIFIER + decks * WORDS_PER_DECK > heap_words_left()) {
        return "DAMAGED OR TOO LARGE - ITS TABLES DO NOT FIT IN MEMORY";
    }
    names_reserve(&library->directory, identifiers + SPARE_IDENTIFIERS);
    library->spans = allocate(decks * sizeof(Span));
    names_reserve(&library->decks, decks);
    return NULL;
}

static bool read_summed(File *file, word *value, word *sum) {
    if (!read_word(file, value)) {
        return false;
    }
    *sum = checksum_add(*sum, value, 1);
    return true;
}

/* Counts from 1 for now: an empty entry goes first. */
static const char *read_directory(UpdateLibrary *library, int count, word *sum) {
    names_add(&library->directory, 0);
    for (int i = 0; i < count; i++) {
        word entry;
        if (!read_summed(library->file, &entry, sum)) {
            return "DAMAGED - THE DIRECTORY IS CUT SHORT";
        }
        names_add(&library->directory, entry & mask_left(54));
    }
    if (library->directory.names[1] != YANK_DECK_NAME) {
        return "DAMAGED - THE DIRECTORY DOES NOT START WITH YANK$$$";
    }
    return NULL;
}

static const char *read_deck_list(UpdateLibrary *library, int count, word *sum) {
    for (int i = 0; i < count; i++) {
        word name;
        word address = 1;
        if (!read_summed(library->file, &name, sum) ||
            (!library->sequential && !read_word(library->file, &address))) {
            return "DAMAGED - THE DECK LIST IS CUT SHORT";
        }
        name &= mask_left(54);
        address &= 07777777777;
        if (name == 0 || names_find(&library->decks, name) >= 0 ||
            (i == 0) != (name == YANK_DECK_NAME) || address == 0 ||
            address > (word)library->last_pru) {
            return "DAMAGED - BAD ENTRY IN THE DECK LIST";
        }
        names_add(&library->decks, name);
        library->spans[i] = (Span){library->file, ((int)address - 1) * PRU_WORDS, TO_RECORD_END};
    }
    return NULL;
}

/* The entry of the deck list that this card would start, or -1. */
static int deck_declared(const UpdateLibrary *library, const word *card, const word *text) {
    Syntax syntax = {library->master, true, library->mixed_case};
    word name = card_declaration(&syntax, text, CARD_TEXT_WORDS(*card)).name;
    int deck = names_find(&library->decks, name);
    return deck >= 0 ? deck : names_find(&library->decks, before_underline(name));
}

/* The base that makes a deck's first card carry the deck's own name, or -1 if neither does. */
static int base_that_fits(const UpdateLibrary *library, word header, word deck) {
    for (int base = 1; base >= 0; base--) {
        int entry = CARD_IDENTIFIER(header) + 1 - base;
        if (entry < library->directory.count && library->directory.names[entry] == deck) {
            return base;
        }
    }
    return -1;
}

static void set_base(UpdateLibrary *library, int base) {
    library->base = base;
    if (base == 0) {
        names_drop_first(&library->directory);
    }
}

static bool find_random_index(UpdateLibrary *library, word *index) {
    File *file = library->file;
    int back = file_skip(file, 1, true) == MARK_FILE ? 2 : 1;
    for (int tries = 0; tries < 3; tries++) {
        file_skip(file, -back, false);
        library->last_pru = file_position(file);
        if (read_words(file, index, 3) == 3 && index[0] >> 48 == RANDOM_INDEX_MARK) {
            return true;
        }
        file_next(file);
        back = 2;
    }
    return false;
}

static bool seek_table(UpdateLibrary *library, word entry) {
    word address = entry & 07777777777;
    if (address == 0 || address >= (word)library->last_pru) {
        return false;
    }
    file_seek(library->file, (int)address);
    return true;
}

static const char *open_random(UpdateLibrary *library, const word *index, CardReader *reader) {
    int decks = (int)(index[0] >> 30 & 0777777) / 2;
    int identifiers = (int)(index[1] >> 30 & 0777777);
    const char *bad_index = "DAMAGED - BAD ADDRESS IN THE RANDOM INDEX";
    word sum = 0;
    take_attributes(library, index[2], index[1]);
    const char *problem = reserve_tables(library, identifiers, decks);
    if (problem == NULL) {
        problem =
            seek_table(library, index[1]) ? read_directory(library, identifiers, &sum) : bad_index;
    }
    if (problem == NULL) {
        problem = seek_table(library, index[0]) ? read_deck_list(library, decks, &sum) : bad_index;
    }
    if (problem != NULL) {
        return problem;
    }
    int base = -1;
    for (int i = 1; i < decks && base < 0; i++) {
        cards_start(reader, &library->spans[i], library->directory.count);
        const word *card = next_card(reader);
        if (card != NULL) {
            base = base_that_fits(library, *card, library->decks.names[i]);
        }
    }
    set_base(library, base == 1);
    return NULL;
}

/* Puts the deck list in the order of the text, and ends each span where the next one starts.
 * `order` has an entry of the deck list for each start found, in turn. */
static void order_decks(UpdateLibrary *library, const int *order, int count, int text_end) {
    NameList listed = library->decks;
    Span *starts = library->spans;
    library->decks = (NameList){0};
    names_reserve(&library->decks, listed.count);
    library->spans = allocate(listed.count * sizeof(Span));
    Span *last = NULL;
    for (int i = 0; i < count; i++) {
        if (order[i] >= 0) {
            int start = starts[order[i]].start;
            if (last != NULL) {
                last->words = start - last->start;
            }
            last = &library->spans[names_add(&library->decks, listed.names[order[i]])];
            *last = (Span){library->file, start, text_end - start};
        }
    }
    names_release(&listed);
    release(starts);
}

/* Finds where each deck starts. A DECK card may also be mere text, so one that carries the deck's
 * own identifier overrules an earlier one that does not. */
static const char *find_decks(UpdateLibrary *library, const Span *text, CardReader *reader,
                              word sum) {
    int room = 2 * library->decks.count;
    int *order = allocate(room * sizeof(int));
    int *places = allocate(library->decks.count * sizeof(int)); /* in `order`, or 0 */
    int count = 1;
    int missing = library->decks.count - 1;
    int base = -1;
    library->spans[0].start = text->start;
    cards_start(reader, text, library->directory.count);
    reader->trailing = 1;
    for (const word *card; (card = next_card(reader)) != NULL;) {
        int words = (int)(reader->out - card);
        sum = checksum_add(sum, card, words);
        if (FIRST_CODE(*reader->text) != library->master) {
            continue;
        }
        int deck = deck_declared(library, card, reader->text);
        if (deck <= 0 || count == room) {
            continue;
        }
        word name = library->decks.names[deck];
        int fit = CARD_NUMBER(*card) == 1 ? base_that_fits(library, *card, name) : -1;
        base = base < 0 ? fit : base;
        if (places[deck] == 0) {
            missing--;
        } else if (fit >= 0 && fit == base) {
            order[places[deck]] = -1;
        } else {
            continue;
        }
        library->spans[deck].start = cards_position(reader) - words;
        places[deck] = count;
        order[count++] = deck;
    }
    int text_end = cards_position(reader);
    library->checksum_differs = *reader->out != library_checksum(sum);
    library->last_pru = (text_end + 1) / PRU_WORDS + 1;
    release(places);
    if (missing == 0) {
        order_decks(library, order, count, text_end);
    }
    release(order);
    set_base(library, base != 0);
    return missing == 0 ? NULL : "DAMAGED - A DECK OF THE DECK LIST IS MISSING";
}

static const char *open_sequential(UpdateLibrary *library, int first_pru, CardReader *reader) {
    word header[2];
    if (read_words(library->file, header, 2) != 2) {
        return "DAMAGED - THE HEADER IS CUT SHORT";
    }
    int identifiers = (int)(header[1] >> 18 & 0777777);
    int decks = (int)(header[1] & 0777777);
    word sum = checksum_add(0, header, 2);
    library->sequential = true;
    library->last_pru = first_pru;
    take_attributes(library, header[0], header[1]);
    const char *problem = reserve_tables(library, identifiers, decks);
    if (problem == NULL) {
        problem = read_directory(library, identifiers, &sum);
    }
    if (problem == NULL) {
        problem = read_deck_list(library, decks, &sum);
    }
    if (problem != NULL) {
        return problem;
    }
    int start = (first_pru - 1) * PRU_WORDS + 2 + identifiers + decks;
    return find_decks(library, &(Span){library->file, start, TO_RECORD_END}, reader, sum);
}

const char *library_open(UpdateLibrary *library, word name, CardReader *reader) {
    *library = (UpdateLibrary){0};
    File *file = file_flags(name) != 0 ? file_open(name, SMALL_BUFFER) : NULL;
    if (file == NULL || !file_has_record(file)) {
        return "IS MISSING OR EMPTY";
    }
    library->file = file;
    int first_pru = file_position(file);
    word first = file_need(file, 1) > 0 ? *file->out : 0;
    if ((first & mask_left(30)) == SEQUENTIAL_MARK && (first >> 24 & 076) == 0) {
        return open_sequential(library, first_pru, reader);
    }

    /* The old sequential format starts with the new one's second word: two counts. */
    if (first >> 36 == 0 && first >> 18 != 0 && (first & 0777777) != 0) {
        return "IS IN THE OLD SEQUENTIAL FORMAT, WHICH IS NOT SUPPORTED";
    }
    word index[3];
    file_next(file);
    if (!find_random_index(library, index)) {
        return "DAMAGED OR NO UPDATE LIBRARY - NO CHECK WORD OR RANDOM INDEX";
    }
    return open_random(library, index, reader);
}

void library_pass(const UpdateLibrary *library) {
    file_seek(library->file, library->last_pru);
    file_next(library->file);
}
