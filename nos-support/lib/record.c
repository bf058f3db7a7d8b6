/* Record types, directories and the checksum. */
#include "nos-support/lib/record.h"

#include "nos-support/lib/name.h"
#include "nos-support/lib/record_type.h"
#include "nos-support/lib/system.h"
#include "nos-support/lib/text.h"

#define TYPE_NAME(name, code) [code] = NAME(#name),
static const word type_names[RECORD_TYPES] = {EACH_RECORD_TYPE(TYPE_NAME)};

void make_prefix(word *table, word name) {
    fill_words(table, 0, PREFIX_WORDS);
    table[0] = (word)TABLE_PREFIX << 48 | (word)(PREFIX_WORDS - 1) << 36;
    table[PREFIX_NAME] = name & NAME_BITS;
    table[PREFIX_DATE] = system_time(TIM_DATE);
}

/* Up to seven characters, as far as a blank or zero, or for a procedure any separator. */
static word leading_name(word chars, bool procedure) {
    int length = 0;
    for (; length < 7; length++) {
        int code = code_at(&chars, length);
        if (code == 0 || code == DISPLAY_BLANK || (procedure && code > DISPLAY_ZERO + 9)) {
            break;
        }
    }
    return chars & mask_left(length * 6);
}

bool peek_record(File *file, RecordInfo *info) {
    info->name = 0;
    info->type = RECORD_TEXT;
    info->prefix_words = 0;
    if (!file_has_record(file)) {
        return false;
    }
    int ready = file_need(file, file->terminal ? 1 : LONGEST_PREFIX + 2);
    const word *at = file->out;
    if (ready == 0) {
        return true;
    }
    info->prefix_words = prefix_words_of(at, ready);
    if (info->prefix_words > 0) {
        info->name = leading_name(at[PREFIX_NAME], false);
        if (info->prefix_words < ready) {
            info->type = type_of_table(at[info->prefix_words]);
        }
    } else if ((*at & mask_left(36)) == NAME(".PROC,") && ready > 1) {
        info->type = RECORD_PROC;
        info->name = leading_name(chars_at(at, 6, 7), true);
    } else {
        info->type = is_pp_header(*at) ? RECORD_PP : RECORD_TEXT;
        info->name = leading_name(*at, false);
    }
    return true;
}

word record_type_name(int type) {
    return type >= 0 && type < RECORD_TYPES ? type_names[type] : 0;
}

int record_type_of(word name) {
    for (int type = 0; type < RECORD_TYPES && name != 0; type++) {
        if (type_names[type] == name) {
            return type;
        }
    }
    return -1;
}

void start_directory(File *file, word name, int count) {
    word prefix[PREFIX_WORDS];
    make_prefix(prefix, name);
    write_words(file, prefix, PREFIX_WORDS);
    write_word(file, (word)TABLE_DIRECTORY << 48 | (word)count << 1);
}

void write_directory_entry(File *file, word name, int type, int address) {
    write_word(file, (name & NAME_BITS) | (word)type);
    write_word(file, (word)address);
}

int find_directory(File *file, word *name) {
    RecordInfo info;
    file_skip(file, SKIP_ALL, false);
    for (;;) {
        file_skip(file, -1, false);
        int position = file_position(file);
        if (peek_record(file, &info)) {
            break;
        }
        if (position <= 1 || file->mark == MARK_END) {
            return -1;
        }
        file_skip(file, -1, false); /* back over the end of file just read */
    }
    if (info.type != RECORD_OPLD) {
        return -1;
    }
    if (name) {
        *name = info.name;
    }
    file->out += info.prefix_words;
    return (int)(*file->out++ & 0777777) >> 1;
}

word checksum_add(word sum, const word *from, int count) {
    const word *end = from + count;
    while (from < end) {
        sum = rotate_left(sum ^ *from++, 1);
    }
    return sum;
}

int checksum_fold(word sum) {
    int total = 1;
    for (int i = 0; i < 5; i++) {
        sum = rotate_left(sum, 12);
        total += (int)(sum & 07777);
    }
    return total & 07777;
}
