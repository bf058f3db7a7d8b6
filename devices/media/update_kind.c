#include "devices/media/update_kind.h"

#include "nos-support/formats/update/library.h"
#include "nos-support/lib/record_type.h"

static bool begins_with(word chars, word start, int length) {
    return (chars & mask_left(6 * length)) == start;
}

/* As UPDATE reads it: only the digit 3 means the 63-character set. */
static RecordKind with_attributes(RecordKind kind, word attributes, word counts) {
    kind.is_mixed_case = (counts & mask_left(12)) == MIXED_CASE_MARK;
    int set = (int)(attributes >> 18 & 077);
    kind.character_set = set == DISPLAY_ZERO + 3 || set == 3 ? 63 : 64;
    return kind;
}

static bool is_unmarked_or_ours(word counts) {
    return TABLE_CODE(counts) == 0 || (counts & mask_left(12)) == MIXED_CASE_MARK;
}

/* 12/tag, 18/words, 30/address of the deck list or the directory. Neither is empty or first. */
static bool is_index_entry(word entry) {
    return (entry >> 30 & 0777777) != 0 && (entry & 07777777777) > 1;
}

/* Whether the first card is a deck's own DECK or COMDECK card, in full or abbreviated. */
static bool starts_deck(const word *words, size_t count) {
    size_t text = 1;
    if ((words[0] >> 54 & 017) != 0 || CARD_NUMBER(words[0]) != 1 ||
        CARD_TEXT_WORDS(words[0]) > MAX_CARD_TEXT) {
        return false;
    }
    while (text < count && !(words[text - 1] & CARD_LAST_HISTORY)) {
        text++;
    }
    word name = text < count ? rotate_left(words[text], 6) : 0;
    return begins_with(name, NAME("DECK"), 4) || begins_with(name, NAME("COMDECK"), 7) ||
           begins_with(name, NAME("DK"), 2) || begins_with(name, NAME("CD"), 2) ||
           begins_with(name, NAME("^D^E^C^K"), 8) || begins_with(name, NAME("^C^O^M^D"), 8);
}

RecordKind update_record_kind(const uint64_t *words, size_t count) {
    if (begins_with(words[0], SEQUENTIAL_MARK, 5) && (words[0] >> 24 & 076) == 0 && count > 1 &&
        is_unmarked_or_ours(words[1]) && (words[1] >> 36 & 07777) == 0) {
        return with_attributes((RecordKind){"CHECK", "UPDATE", .part = PART_SEQUENTIAL}, words[0],
                               words[1]);
    }
    if (count >= 3 && TABLE_CODE(words[0]) == RANDOM_INDEX_MARK && is_index_entry(words[0]) &&
        is_unmarked_or_ours(words[1]) && is_index_entry(words[1])) {
        return with_attributes((RecordKind){"INDEX", "UPDATE", .part = PART_RANDOM_INDEX}, words[2],
                               words[1]);
    }
    return (RecordKind){.type = "UPDATE",
                        .part = starts_deck(words, count) ? PART_RANDOM_DECK : PART_NONE};
}
