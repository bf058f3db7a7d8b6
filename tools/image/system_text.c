#include "tools/image/system_text.h"

#include "devices/media/charset.h"
#include "nos-support/formats/binary/text_members.h"
#include "nos-support/lib/requests.h"
#include "tools/compass/host_memory.h"
#include "tools/compass/members.h"

#include <stdlib.h>
#include <string.h>

/* Each line ends with at least 12 zero bits. */
static void add_lines(CompassRecord *record, const char *text) {
    for (size_t length; *text != 0; text += length + 1) {
        length = strcspn(text, "\n");
        size_t words = (length + 11) / CHARACTERS_PER_WORD;
        record->words = compass_resize(record->words, record->count + words, sizeof(word));
        for (size_t first = 0; words-- > 0; first += CHARACTERS_PER_WORD) {
            char part[CHARACTERS_PER_WORD + 1] = "";
            if (first < length) {
                snprintf(part, sizeof part, "%.*s", (int)(length - first), text + first);
            }
            record->words[record->count++] = display_word(part);
        }
    }
}

static void add_member(CompassRecord *record, const Members *members, const Member *member) {
    char *text = member_text(members, member);
    add_lines(record, text);
    free(text);
}

/* All but the decks as one ordinary system text, for a user to read, or to change and give to G. */
static void write_whole_text(SystemPack *system, const Members *members) {
    CompassRecord record = {0};
    add_lines(&record, "SYSTEXT\n          IDENT  SYSTEXT\n          STEXT\n");
    for (const Member *member = members->items; member < members->items + members->count;
         member++) {
        char heading[32];
        if (member->kind == MEMBER_ROUTINE) {
            snprintf(heading, sizeof heading, " %-8s RMT\n", member->name);
            add_lines(&record, heading);
        }
        if (member->kind != MEMBER_DECK) {
            add_member(&record, members, member);
            add_lines(&record,
                      member->kind == MEMBER_MACRO ? "          ENDM\n" : "          RMT\n");
        }
    }
    add_lines(&record, "          END\n");
    system_pack_add_record(system, &record);
    compass_free_record(&record);
}

static void write_members(SystemPack *system, const Members *members) {
    CompassRecord *records = compass_allocate(members->count, sizeof *records);
    CompassRecord directory = {compass_allocate(2 * members->count + 1, sizeof(word)), 0};
    size_t prus = (2 * members->count + 1) / PRU_WORDS + 1;
    directory.words[directory.count++] = display_word(TEXT_MEMBERS);
    for (size_t i = 0; i < members->count; i++) {
        const Member *member = &members->items[i];
        add_member(&records[i], members, member);
        directory.words[directory.count++] = display_word(member->name);
        directory.words[directory.count++] =
            (member->kind == MEMBER_DECK ? MEMBER_IS_DECK : 0) | prus;
        prus += records[i].count / PRU_WORDS + 1;
    }
    system_pack_add_record(system, &directory);
    for (size_t i = 0; i < members->count; i++) {
        system_pack_add_record(system, &records[i]);
        compass_free_record(&records[i]);
    }
    compass_free_record(&directory);
    free(records);
}

bool system_text_write(SystemPack *system, Problem *problem) {
    Members members = members_list();
    write_whole_text(system, &members);
    bool good = system_pack_name_next(system, TEXT_MEMBERS, problem);
    write_members(system, &members);
    free(members.items);
    return good;
}
