/* See loader.h. Nothing in a record is trusted: each count and address is checked before use. */
#include "nos-support/formats/binary/linker.h"

#include "nos-support/formats/binary/tables.h"
#include "nos-support/lib/name.h"

enum { ADDRESS = 0777777 };

static int table_words(word header) {
    return (int)(header >> 36 & 07777);
}

static int origin_of(const Loader *loader) {
    return loader->origin != 0 ? loader->origin : LOADER_ORIGIN;
}

int loader_prefix_words(const word *record, int length) {
    if (length == 0 || record[0] >> 48 != LOADER_PREFIX) {
        return 0;
    }
    return table_words(record[0]) < length ? table_words(record[0]) + 1 : length;
}

/* Makes the array at least this long. What is added is zero. */
static bool extend(Loader *loader, LoaderWords *array, int count) {
    if (count > array->capacity) {
        int capacity = count + count / 8 + 64;
        word *words = loader->resize(array->words, capacity);
        if (words == NULL) {
            return false;
        }
        array->words = words;
        array->capacity = capacity;
    }
    while (array->count < count) {
        array->words[array->count++] = 0;
    }
    return true;
}

static bool append(Loader *loader, LoaderWords *array, word value) {
    if (!extend(loader, array, array->count + 1)) {
        return false;
    }
    array->words[array->count - 1] = value;
    return true;
}

/* Adds to the 18 bits whose lowest is bit 15 * parcel, in ones' complement. */
static void adjust(word *target, int parcel, int addend) {
    int shift = 15 * parcel;
    int old = (int)(*target >> shift & ADDRESS);
    int sum = old + addend;
    sum = sum >= ADDRESS ? sum - ADDRESS : sum;
    *target ^= (word)(old ^ sum) << shift;
}

/* 9/relocation, 18/address in a program that starts at `base`. */
static int resolve(word field, int base) {
    return (int)(field & ADDRESS) + ((field & RELATIVE_TO_PROGRAM) != 0 ? base : 0);
}

static int load_text(Loader *loader, const word *table, int base) {
    int count = table_words(table[0]) - 1;
    int first = resolve(table[0], base);
    if (count < 0 || count > TEXT_TABLE_WORDS || first < base || first + count > loader->end) {
        return LOAD_BAD_TABLE;
    }
    if (!extend(loader, &loader->image, first + count - origin_of(loader))) {
        return LOAD_TOO_LARGE;
    }
    for (int i = 0; i < count; i++) {
        word *target = &loader->image.words[first + i - origin_of(loader)];
        int bits = (int)(table[1] >> (56 - 4 * i) & 017);
        *target = table[2 + i];

        /* Each field has a bit that says to relocate it, then one that says negatively. */
        for (int parcel = 2; parcel >= 0; parcel--) {
            if ((bits >> parcel & 2) != 0) {
                adjust(target, parcel, (bits >> parcel & 1) != 0 ? ADDRESS - base : base);
                bits &= (1 << parcel) - 1;
            }
        }
    }
    return LOAD_DONE;
}

int loader_entry_address(const Loader *loader, word name) {
    for (int i = 0; i < loader->entries.count; i++) {
        if ((loader->entries.words[i] & NAME_BITS) == name) {
            return (int)(loader->entries.words[i] & ADDRESS);
        }
    }
    return -1;
}

static int load_entries(Loader *loader, const word *table, int base) {
    for (int i = 1; i < table_words(table[0]); i += 2) {
        word address = (word)(resolve(table[i + 1], base) & ADDRESS);
        word name = table[i] & NAME_BITS;
        if (loader_entry_address(loader, name) >= 0) {
            loader->duplicate = name;
            return LOAD_DUPLICATE;
        }
        if (!append(loader, &loader->entries, name | address)) {
            return LOAD_TOO_LARGE;
        }
    }
    return LOAD_DONE;
}

/* The table is a run of 30-bit bytes, in which a name takes two and need not start a word. */
static int load_links(Loader *loader, const word *table, int base) {
    int bytes = 2 * table_words(table[0]);
    word name = 0;
    bool in_name = false;
    for (int i = 0; i < bytes; i++) {
        word byte = table[1 + i / 2] >> (i % 2 == 0 ? 30 : 0) & 07777777777;
        int parcel = (int)(byte >> LINK_PARCEL_SHIFT & 3);
        int address = resolve(byte, base);
        if (in_name) {
            name = (name | byte) & NAME_BITS;
            in_name = false;
        } else if (byte >> LINK_BYTE_BIT == 0) {
            name = byte << 30;
            in_name = true;
        } else if (parcel == 3 || address < base || address >= loader->end) {
            return LOAD_BAD_TABLE;
        } else if (!extend(loader, &loader->image, address + 1 - origin_of(loader)) ||
                   !append(loader, &loader->links, name) ||
                   !append(loader, &loader->links, (word)(parcel << 18 | address))) {
            return LOAD_TOO_LARGE;
        }
    }
    return LOAD_DONE;
}

static int load_table(Loader *loader, const word *table, int base) {
    switch ((int)(table[0] >> 48)) {
    case LOADER_TEXT:
        return load_text(loader, table, base);
    case LOADER_ENTRIES:
        return load_entries(loader, table, base);
    case LOADER_LINKS:
        return load_links(loader, table, base);
    case LOADER_TRANSFER:
        loader->transfer_name = table_words(table[0]) > 0 ? table[1] & NAME_BITS : 0;
        return LOAD_DONE;
    default:
        return LOAD_BAD_TABLE;
    }
}

int loader_add(Loader *loader, const word *record, int length) {
    int at = loader_prefix_words(record, length);
    if (length - at < 2 || record[at] >> 48 != LOADER_PROGRAM) {
        return LOAD_NOT_RELOCATABLE;
    }
    if (table_words(record[at]) != 1) {
        return LOAD_BAD_TABLE; /* it has common blocks, which our assembler never writes */
    }
    int base = loader->end > 0 ? loader->end : origin_of(loader);
    loader->end = base + (int)(record[at + 1] & ADDRESS);
    int status = loader->end > LOADER_MEMORY_LIMIT ? LOAD_TOO_LARGE : LOAD_DONE;
    for (at += 2; at < length && status == LOAD_DONE; at += table_words(record[at]) + 1) {
        bool whole = at + table_words(record[at]) < length;
        status = whole ? load_table(loader, record + at, base) : LOAD_BAD_TABLE;
    }
    return status;
}

static void note_unresolved(Loader *loader, word name) {
    for (int i = 0; i < loader->unresolved_count; i++) {
        if (loader->unresolved[i] == name) {
            return;
        }
    }
    if (loader->unresolved_count < LOADER_UNRESOLVED_LIMIT) {
        loader->unresolved[loader->unresolved_count++] = name;
    }
}

int loader_link(Loader *loader) {
    for (int i = 0; i < loader->links.count; i += 2) {
        word place = loader->links.words[i + 1];
        int address = loader_entry_address(loader, loader->links.words[i]);
        if (address < 0) {
            note_unresolved(loader, loader->links.words[i]);
        } else {
            adjust(&loader->image.words[(int)(place & ADDRESS) - origin_of(loader)],
                   (int)(place >> 18), address);
        }
    }
    if (loader->unresolved_count > 0) {
        return LOAD_UNRESOLVED;
    }
    word name = loader->transfer_name;
    if (name == 0 && loader->entries.count > 0) {
        name = loader->entries.words[0] & NAME_BITS;
    }
    loader->start = loader_entry_address(loader, name);
    return loader->start < 0 ? LOAD_NO_START : LOAD_DONE;
}
