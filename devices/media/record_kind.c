#include "devices/media/record_kind.h"

#include "devices/media/charset.h"
#include "devices/media/update_kind.h"
#include "nos-support/lib/record_type.h"

#include <string.h>

#define TYPE_NAME(name, code) [code] = #name,
static const char *const type_names[RECORD_TYPES] = {EACH_RECORD_TYPE(TYPE_NAME)};

static bool begins_with(word chars, const char *text) {
    return (chars ^ display_word(text)) >> (60 - 6 * strlen(text)) == 0;
}

static RecordKind kind_with_prefix(const word *words, size_t count, size_t prefix_words) {
    int type = prefix_words < count ? type_of_table(words[prefix_words]) : RECORD_TEXT;
    RecordKind kind = {.type = type_names[type]};
    display_name(words[PREFIX_NAME], 7, kind.name);
    if (type == RECORD_OPL || type == RECORD_OPLC) {
        word set = prefix_words > PREFIX_CHARACTER_SET ? words[PREFIX_CHARACTER_SET] : 0;
        kind.part = PART_MODIFY_DECK;
        kind.character_set = (set & 077) == 064 ? 64 : 63;
        kind.is_mixed_case = (set >> 6 & 077) == 1;
    } else if (type == RECORD_OPLD) {
        kind.part = PART_DIRECTORY;
    }
    return kind;
}

RecordKind record_kind(const uint64_t *words, size_t count) {
    if (count == 0) {
        return (RecordKind){.type = "EMPTY", .may_be_text = true};
    }
    int prefix_words = prefix_words_of(words, count > LONGEST_PREFIX ? LONGEST_PREFIX + 1 : count);
    if (prefix_words > 0) {
        return kind_with_prefix(words, count, prefix_words);
    }
    if (TABLE_CODE(words[0]) == TABLE_PREFIX && (words[0] & 0777777777777) == 0) {
        return (RecordKind){.type = "DATA"}; /* such as a compressed compile file */
    }
    RecordKind kind = update_record_kind(words, count);
    if (kind.part != PART_NONE) {
        return kind;
    }
    kind.type = type_names[is_pp_header(words[0]) ? RECORD_PP : RECORD_TEXT];
    kind.may_be_text = !is_pp_header(words[0]);
    display_name(words[0], 7, kind.name);
    kind.name[strcspn(kind.name, " ")] = '\0';
    if (begins_with(words[0], ".PROC,")) {
        kind.type = type_names[RECORD_PROC];
        display_name(words[0] << 36 | (count > 1 ? words[1] >> 24 : 0), 7, kind.name);
        kind.name[strcspn(kind.name, " ,.*")] = '\0';
    }
    return kind;
}
