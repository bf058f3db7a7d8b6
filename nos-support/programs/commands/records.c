#include "nos-support/programs/commands/records.h"

enum { COMMENT_WORDS = PREFIX_WORDS - PREFIX_COMMENT };

static int bucket_of(word name) {
    return checksum_fold(name ^ name >> 27) & (HASH_BUCKETS - 1);
}

word record_key(const File *file, const RecordInfo *info) {
    /* A record that starts with a blank has no name, but must not pass for an empty one. */
    return info->name == 0 && file->out < file->in ? NAME(" ") : info->name;
}

static void add_to_bucket(Library *library, Record *record) {
    Record **bucket = &library->buckets[bucket_of(record->name)];
    while (*bucket) {
        bucket = &(*bucket)->same_hash;
    }
    *bucket = record;
    record->same_hash = NULL;
}

Library *read_library(word name) {
    Library *library = allocate(sizeof(Library));
    File *file = file_open(name, NORMAL_BUFFER);
    Record **link = &library->first;
    Record *open = NULL; /* the user library whose directory has not come */
    int span = 0;
    RecordInfo info;
    library->file = file;
    file_rewind(file);
    for (; peek_record(file, &info); file_next(file)) {
        span++;
        if (info.type == RECORD_OPLD) {
            library->directory_name = info.name;
            if (open) {
                open->span = span;
            } else {
                library->outer_directory_name = info.name;
            }
            open = NULL;
            continue;
        }
        Record *record = allocate(sizeof(Record));
        record->name = record_key(file, &info);
        record->type = info.type;
        record->address = file_position(file);
        record->file = file;
        *link = record;
        link = &record->next;
        if (info.name != 0) {
            add_to_bucket(library, record);
        }
        if (info.type == RECORD_ULIB) {
            open = record;
            span = 0;
        }
    }
    return library;
}

void join_user_libraries(Library *library) {
    for (int i = 0; i < HASH_BUCKETS; i++) {
        library->buckets[i] = NULL;
    }
    for (Record *record = library->first; record; record = record->next) {
        record->is_whole = record->span > 0;
        for (int member = 1; member < record->span; member++) {
            record->next = record->next->next;
        }
        if (record->name != 0 && record->name != NAME(" ")) {
            add_to_bucket(library, record);
        }
    }
    library->directory_name = library->outer_directory_name;
}

static bool has_type(const Record *record, int type) {
    return type == ANY_TYPE || record->type == type;
}

Record *find_record(const Library *library, word name, int type) {
    Record *record = library->buckets[bucket_of(name)];
    while (record && (record->name != name || !has_type(record, type))) {
        record = record->same_hash;
    }
    return record;
}

static const char *scan_name(const char *at, word *name) {
    int length = 0;
    while (at[length] && at[length] != ',' && at[length] != '/' && at[length] != '-' &&
           at[length] != ' ') {
        length++;
    }
    if (length == 0 || length > 7) {
        return NULL;
    }
    *name = name_of(at) & mask_left(length * 6);
    return at + length;
}

static const char *scan_identifier(const char *at, int *type, word *name) {
    at = scan_name(at, name);
    if (at && *at == '/') {
        *type = record_type_of(*name);
        return *type < 0 ? NULL : scan_name(at + 1, name);
    }
    return at;
}

const char *scan_selection(const char *at, int *type, Selection *selection) {
    at = scan_identifier(at, type, &selection->name);
    selection->type = *type;
    selection->last_name = 0;
    if (at && *at == '-') {
        at = scan_identifier(at + 1, type, &selection->last_name);
        selection->last_type = *type;
    }
    if (!at || (*at && *at != ',' && *at != ' ')) {
        return NULL;
    }
    return at + (*at == ',');
}

static bool ends_range(const Selection *selection, const Record *record) {
    return record->name == selection->last_name && has_type(record, selection->last_type);
}

Record *next_selected(const Library *library, const Selection *selection, const Record *record) {
    if (selection->name == NAME("*")) {
        Record *next = record ? record->next : library->first;
        while (next && !has_type(next, selection->type)) {
            next = next->next;
        }
        return next;
    }
    if (record) {
        return selection->last_name == 0 || ends_range(selection, record) ? NULL : record->next;
    }
    Record *first = find_record(library, selection->name, selection->type);
    if (selection->last_name == 0 || selection->last_name == NAME("*")) {
        return first;
    }
    record = first;
    while (record && !ends_range(selection, record)) {
        record = record->next;
    }
    return record ? first : NULL;
}

static void add_entry(Directory *directory, word name, int type, int address) {
    if ((directory->count & 077) == 0) {
        directory->entries =
            reallocate(directory->entries, (directory->count + 0100) * 2 * (int)sizeof(word));
    }
    word *entry = directory->entries + 2 * directory->count++;
    entry[0] = name | (word)type;
    entry[1] = (word)address;
}

static void edit_heading(const Record *record, word *heading, const RecordInfo *info) {
    if (record->new_name != 0 && info->prefix_words > 0) {
        heading[PREFIX_NAME] = record->new_name;
    } else if (record->new_name != 0) {
        abort_step(" CANNOT RENAME %N, WHICH HAS NO PREFIX TABLE.", record->name);
    }
    if (record->comment && info->prefix_words < PREFIX_WORDS) {
        abort_step(" CANNOT COMMENT %N, WHICH HAS NO PREFIX TABLE.", record->name);
    }
    if (record->comment) {
        word character_set = heading[PREFIX_CHARACTER_SET] & 07777;
        copy_words(heading + PREFIX_COMMENT, record->comment, COMMENT_WORDS);
        if (info->type == RECORD_OPL || info->type == RECORD_OPLC) {
            heading[PREFIX_CHARACTER_SET] &= mask_left(48);
            heading[PREFIX_CHARACTER_SET] |= character_set;
        }
    }
    if (record->new_date) {
        heading[PREFIX_DATE] = system_time(TIM_DATE);
    }
}

void write_library_record(const Record *record, File *to, Directory *directory) {
    if (record && record->name != 0) {
        RecordInfo info;
        file_seek(record->file, record->address);
        peek_record(record->file, &info);
        edit_heading(record, record->file->out, &info);
        add_entry(directory, record->new_name != 0 ? record->new_name : info.name, info.type,
                  file_position(to));
        copy_rest(record->file, to);
        for (int i = 0; record->is_whole && i < record->span; i++) {
            write_eor(to);
            copy_rest(record->file, to);
        }
    }
    write_eor(to);
}

void write_directory(File *to, Directory *directory, word name) {
    add_entry(directory, name, RECORD_OPLD, file_position(to));
    start_directory(to, name, directory->count);
    write_words(to, directory->entries, 2 * directory->count);
    write_eor(to);
}
