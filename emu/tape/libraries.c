#include "emu/tape/libraries.h"

#include "devices/media/update_kind.h"
#include "nos-support/lib/name.h"
#include "nos-support/lib/record_type.h"

#include <stdlib.h>
#include <string.h>

/* No library that the machine can hold has more decks. */
enum { PRU_WORDS = 64, MOST_DECKS = 5000 };

typedef struct Finder {
    Contents *contents;
    size_t file;
    size_t unclaimed;     /* the record after the last library or end of file */
    size_t first_in_file; /* of the libraries */
    Library *open;        /* more of its records may follow */
} Finder;

/* What a gap leaves of a deck may look like anything, text included. */
static bool is_fragment(const Record *record) {
    return (record->harm & HARM_AFTER_GAP) && record->role <= ROLE_BINARY && !record->is_cards;
}

static void claim(Finder *finder, size_t index) {
    Record *record = &finder->contents->records[index];
    RecordKind kind = kind_of_record(finder->contents, record);
    record->role = ROLE_LIBRARY;
    finder->open->end = finder->unclaimed = index + 1;
    finder->open->harm |= record->harm;
    finder->open->deck_records += kind.part == PART_MODIFY_DECK;
    finder->open->is_mixed_case |= kind.is_mixed_case;
    finder->open->is_63 |= kind.character_set == 63;
    finder->open->mixed_case_decks += kind.is_mixed_case && kind.part == PART_MODIFY_DECK;
}

static void claim_through(Finder *finder, size_t first, size_t last) {
    for (size_t index = first; index <= last; index++) {
        claim(finder, index);
    }
}

static void begin_library(Finder *finder, size_t first, bool is_update) {
    Contents *contents = finder->contents;
    contents->libraries = with_capacity(contents->libraries, &contents->library_room,
                                        contents->library_count + 1, sizeof(Library));
    finder->open = &contents->libraries[contents->library_count++];
    *finder->open = (Library){.file = finder->file, .first = first, .is_update = is_update};
    const ContentFile *file = &contents->files[finder->file];
    finder->open->place = file->dump ? file->first_wrapper : first;
}

static size_t first_fragment_before(const Finder *finder, size_t index) {
    while (index > finder->unclaimed && is_fragment(&finder->contents->records[index - 1])) {
        index--;
    }
    return index;
}

/* Modify */

static word deck_name(const Contents *contents, size_t index) {
    const Record *record = &contents->records[index];
    const word *words = record_words(contents, record);
    bool has_prefix =
        record->role != ROLE_RAW && record->count > 1 && TABLE_CODE(*words) == TABLE_PREFIX;
    return has_prefix ? words[PREFIX_NAME] & NAME_BITS : 0;
}

static bool repeats_name(const Finder *finder, size_t index) {
    const Contents *contents = finder->contents;
    size_t first =
        index - finder->open->first > MOST_DECKS ? index - MOST_DECKS : finder->open->first;
    for (size_t i = first; i < index; i++) {
        if (contents->records[i].role == ROLE_LIBRARY &&
            deck_name(contents, i) == deck_name(contents, index)) {
            return true;
        }
    }
    return false;
}

/* With no directory between them, only a deck's name coming again parts two libraries. */
static void take_deck(Finder *finder, size_t index, bool is_directory) {
    size_t first = index;
    if (!finder->open || finder->open->is_update ||
        (!is_directory && repeats_name(finder, index))) {
        first = first_fragment_before(finder, index);
        begin_library(finder, first, false);
    }
    claim_through(finder, first, index);
}

static size_t decks_listed(const Contents *contents, const Record *directory) {
    const word *words = record_words(contents, directory);
    size_t decks = 0;
    for (size_t at = TABLE_LENGTH(words[0]) + 2; at < directory->count; at += 2) {
        decks += (words[at] & VALUE_BITS) == RECORD_OPL || (words[at] & VALUE_BITS) == RECORD_OPLC;
    }
    return decks;
}

/* A directory that lists more decks than its library has takes in the one before, if that has no
 * directory, or if it lists just the decks of both. */
static bool join_with_previous(Finder *finder, size_t listed) {
    Contents *contents = finder->contents;
    Library *last = finder->open;
    if (contents->library_count < finder->first_in_file + 2 || last[-1].is_update ||
        last[-1].end != last->first || last->harm || listed <= last->deck_records ||
        (last[-1].has_directory && listed != last[-1].deck_records + last->deck_records)) {
        return false;
    }
    last[-1].end = last->end;
    last[-1].deck_records += last->deck_records;
    last[-1].is_mixed_case |= last->is_mixed_case;
    last[-1].is_63 |= last->is_63;
    last[-1].mixed_case_decks += last->mixed_case_decks;
    contents->library_count--;
    finder->open--;
    return true;
}

/* One that lists no decks belongs to a library of other records. */
static void take_directory(Finder *finder, size_t index) {
    size_t listed = decks_listed(finder->contents, &finder->contents->records[index]);
    bool is_open = finder->open && !finder->open->is_update;
    bool follows_gap = first_fragment_before(finder, index + 1) <= index ||
                       first_fragment_before(finder, index) < index;
    if (listed > 0 && (is_open || follows_gap)) {
        take_deck(finder, index, true);
        while (join_with_previous(finder, listed)) {
        }
        finder->open->has_directory = true;
        finder->open = NULL;
    }
}

/* UPDATE */

/* The deck of yanks comes first, and has no DECK card. It may be empty. */
static size_t start_of_random(const Finder *finder, size_t index) {
    size_t first = first_fragment_before(finder, index);
    const Record *before = first > finder->unclaimed ? &finder->contents->records[first - 1] : NULL;
    return before && (before->count == 0 ||
                      (record_words(finder->contents, before)[0] >> 54 & 017) == 0)
               ? first - 1
               : first;
}

/* The index gives the deck list's address, in PRUs from where the library was written. The list is
 * two records before it. Returns that start, or `index` if the records do not add up to it. */
static size_t start_by_address(const Finder *finder, size_t index) {
    const Record *records = finder->contents->records;
    size_t floor = finder->contents->files[finder->file].first;
    long address = (long)(record_words(finder->contents, &records[index])[0] & 07777777777);
    size_t first = index >= floor + 2 ? index - 2 : floor;
    while (address > 1 && first > floor && records[first - 1].role != ROLE_END_OF_FILE) {
        address -= (long)(records[--first].count / PRU_WORDS + 1);
    }
    return address == 1 ? first : index;
}

static bool is_in_random(const Finder *finder) {
    return finder->open && finder->open->is_update && !finder->open->is_sequential;
}

/* The deck list and the directory both start with the deck of yanks. */
static bool is_random_list(const Finder *finder, const Record *record) {
    return record->role <= ROLE_BINARY && record->count > 0 &&
           record_words(finder->contents, record)[0] >> 18 == NAME("YANK$$$") >> 18;
}

static void take_random_deck(Finder *finder, size_t index) {
    size_t first = is_in_random(finder) ? finder->open->end : start_of_random(finder, index);
    if (!is_in_random(finder)) {
        begin_library(finder, first, true);
    }
    claim_through(finder, first, index);
}

static void take_index(Finder *finder, size_t index) {
    size_t start = start_by_address(finder, index);
    if (!is_in_random(finder)) {
        bool is_known = start < index && start >= finder->unclaimed;
        begin_library(finder, is_known ? start : finder->unclaimed, true);
        finder->open->end = finder->open->first;
    }
    Library *library = finder->open;
    const Contents *contents = finder->contents;
    bool has_copy =
        index + 1 < contents->files[finder->file].end &&
        kind_of_record(contents, &contents->records[index + 1]).part == PART_RANDOM_INDEX;
    claim_through(finder, library->end, index + has_copy);
    if (start < index && !(library->harm & HARM_DAMAGED)) {
        for (size_t i = library->first; i < start; i++) {
            finder->contents->records[i].role = ROLE_BINARY;
        }
        library->first = start;
    }
    finder->open = NULL;
}

/* A library that has lost its start may still show a deck's first card somewhere. */
static LibraryPart part_of(const Finder *finder, const Record *record) {
    if (record->role > ROLE_BINARY || record->is_cards) {
        return PART_NONE;
    }
    const word *words = record_words(finder->contents, record);
    LibraryPart part = record_kind(words, record->count).part;
    for (size_t i = 1;
         part == PART_NONE && !finder->open && is_fragment(record) && i < record->count; i++) {
        bool starts_deck =
            words[i] >> 59 &&
            update_record_kind(words + i, record->count - i).part == PART_RANDOM_DECK;
        part = starts_deck ? PART_RANDOM_DECK : PART_NONE;
    }
    return part;
}

static void take_record(Finder *finder, size_t index) {
    const Record *record = &finder->contents->records[index];
    LibraryPart part = part_of(finder, record);
    bool is_sequential = finder->open && finder->open->is_sequential;
    bool goes_on = is_fragment(record) && finder->open;
    if (part == PART_MODIFY_DECK) {
        take_deck(finder, index, false);
    } else if (part == PART_DIRECTORY) {
        take_directory(finder, index);
    } else if (part == PART_SEQUENTIAL) {
        begin_library(finder, index, true);
        finder->open->is_sequential = true;
        claim(finder, index);
    } else if (part == PART_RANDOM_DECK && !(is_sequential && goes_on)) {
        take_random_deck(finder, index);
    } else if (part == PART_RANDOM_INDEX && (is_in_random(finder) || index > finder->unclaimed)) {
        take_index(finder, index);
    } else if (is_in_random(finder) ? goes_on || is_random_list(finder, record)
                                    : goes_on && finder->open->end == index) {
        claim_through(finder, finder->open->end, index);
    } else if (record->role == ROLE_END_OF_FILE || record->role == ROLE_DUMP) {
        finder->open = NULL;
        finder->unclaimed = index + 1;
    }
    if (finder->open && finder->open->is_sequential && !(record->harm & HARM_CUT)) {
        finder->open = NULL;
    }
}

static void name_libraries(Finder *finder) {
    Contents *contents = finder->contents;
    for (size_t i = finder->first_in_file; i < contents->library_count; i++) {
        size_t place = i - finder->first_in_file + 1;
        snprintf(contents->libraries[i].name, CONTENT_NAME_SIZE, place > 1 ? "%.30s+%zu" : "%.30s",
                 contents->files[finder->file].name, place);
    }
}

static int compare_places(const void *left, const void *right) {
    const Library *a = left;
    const Library *b = right;
    if (a->place != b->place) {
        return a->place > b->place ? 1 : -1;
    }
    return (a->first > b->first) - (a->first < b->first);
}

void find_libraries(Contents *contents) {
    for (size_t file = 0; file < contents->file_count; file++) {
        Finder finder = {contents, file, contents->files[file].first, contents->library_count,
                         NULL};
        for (size_t index = finder.unclaimed; index < contents->files[file].end; index++) {
            take_record(&finder, index);
        }
        name_libraries(&finder);
    }
    if (contents->library_count > 0) {
        qsort(contents->libraries, contents->library_count, sizeof(Library), compare_places);
    }
}

const char *library_kind_name(const Library *library) {
    return library->is_update ? "UPDATE library" : "Modify library";
}
