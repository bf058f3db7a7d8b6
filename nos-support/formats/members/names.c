/* A library's directory in memory: pointers to its entries, in order of name. */
#include "nos-support/formats/members/stored.h"

static const char ascii_of_rank[] =
    " .<(+&!$*);-/,%_>?:#@'=\"^[]ABCDEFGHIJKLMNOPQR\\STUVWXYZ0123456789";

bool is_member_name(const char *name) {
    int length = 0;
    for (; name[length]; length++) {
        if (display_of_ascii(name[length]) == DISPLAY_BLANK) {
            return false;
        }
    }
    return length >= 1 && length <= MEMBER_NAME_LENGTH;
}

static void make_key(word *key, const char *name) {
    char ranks[MEMBER_NAME_LENGTH];
    int length = 0;
    for (; name[length] && length < MEMBER_NAME_LENGTH; length++) {
        ranks[length] = ebcdic_rank[display_of_ascii(name[length])];
    }
    fill_words(key, 0, KEY_WORDS);
    pack_codes(key, ranks, length);
}

int compare_keys(const word *a, const word *b) {
    for (small i = 0; i < KEY_WORDS - 1; i++) {
        if (a[i] != b[i]) {
            return a[i] < b[i] ? -1 : 1;
        }
    }
    return (int)(a[KEY_WORDS - 1] >> 54) - (int)(b[KEY_WORDS - 1] >> 54);
}

static int search_key(const Library *library, const word *key) {
    int low = 0;
    int high = library->count;
    while (low < high) {
        int middle = (low + high) >> 1;
        if (compare_keys(library->entries[middle]->key, key) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static bool has_key_at(const Library *library, int index, const word *key) {
    return index < library->count && compare_keys(library->entries[index]->key, key) == 0;
}

int library_count(const Library *library) {
    return library->count;
}

int library_search(const Library *library, const char *name) {
    word key[KEY_WORDS];
    make_key(key, name);
    int index = search_key(library, key);
    return index + (string_length(name) > MEMBER_NAME_LENGTH && has_key_at(library, index, key));
}

int library_find(const Library *library, const char *name) {
    word key[KEY_WORDS];
    make_key(key, name);
    int index = search_key(library, key);
    return is_member_name(name) && has_key_at(library, index, key) ? index : -1;
}

void member_name(const Library *library, int index, char *to) {
    unpack_codes(to, library->entries[index]->key, MEMBER_NAME_LENGTH);
    to[MEMBER_NAME_LENGTH] = 0;
    for (; *to; to++) {
        *to = ascii_of_rank[(int)*to];
    }
}

bool member_is_alias(const Library *library, int index) {
    return (library->entries[index]->place & ALIAS_FLAG) != 0;
}

int member_prus(const Library *library, int index) {
    return entry_prus(library->entries[index]);
}

bool same_member(const Library *library, int index, int other) {
    return entry_address(library->entries[index]) == entry_address(library->entries[other]);
}

int member_main_name(const Library *library, int index) {
    if (!member_is_alias(library, index)) {
        return index;
    }
    for (int i = 0; i < library->count; i++) {
        if (same_member(library, index, i) && !member_is_alias(library, i)) {
            return i;
        }
    }
    return -1;
}

word member_note(const Library *library, int index) {
    return library->entries[index]->key[KEY_WORDS - 1] & word_not(mask_left(6));
}

void member_set_note(Library *library, int index, word note) {
    library->entries[index]->key[KEY_WORDS - 1] ^= member_note(library, index) ^ note;
    library->changed = true;
}

Entry *open_entry(Library *library, int index) {
    if (library->count == library->capacity) {
        library->capacity += (library->capacity >> 1) + 16;
        library->entries = reallocate(library->entries, library->capacity * (int)sizeof(Entry *));
    }
    Entry *entry = allocate(sizeof(Entry));
    Entry **place = library->entries + index;
    for (Entry **at = library->entries + library->count++; at > place; at--) {
        at[0] = at[-1];
    }
    *place = entry;
    return entry;
}

int enter_name(Library *library, const char *name, word place) {
    word key[KEY_WORDS];
    if (!is_member_name(name)) {
        abort_step(" %s CANNOT BE THE NAME OF A MEMBER.", name);
    }
    make_key(key, name);
    int index = search_key(library, key);
    Entry *entry =
        has_key_at(library, index, key) ? library->entries[index] : open_entry(library, index);
    copy_words(entry->key, key, KEY_WORDS);
    entry->place = place;
    library->changed = true;
    return index;
}

int member_alias(Library *library, int index, const char *name) {
    return enter_name(library, name, library->entries[index]->place | ALIAS_FLAG);
}

void member_remove(Library *library, int index) {
    release(library->entries[index]);
    Entry **last = library->entries + --library->count;
    for (Entry **at = library->entries + index; at < last; at++) {
        at[0] = at[1];
    }
    library->changed = true;
}

int member_rename(Library *library, int index, const char *name) {
    word place = library->entries[index]->place;
    word note = member_note(library, index);
    member_remove(library, index);
    index = enter_name(library, name, place);
    member_set_note(library, index, note);
    return index;
}

int member_remove_aliases(Library *library, int index) {
    for (int i = library->count - 1; i >= 0; i--) {
        if (i != index && same_member(library, index, i) && member_is_alias(library, i)) {
            member_remove(library, i);
            index -= i < index;
        }
    }
    return index;
}
