/* The linker's second pass, which fills the image. See linker.h. Every address is checked against
 * the block that it is said to lie in. */
#include "nos-support/formats/binary/linker_symbols.h"
#include "nos-support/lib/name.h"

enum { PLACE_BITS = 0777777777 };

/* Finds the address of `count` words at a place, and makes the image hold them. */
static int locate(Linker *linker, int place, int count, bool will_set, int *found) {
    int address = place & ADDRESS_FIELD;
    int block = linker_base_block(linker, place >> 18);
    if (block >= 0 && place >> 18 != BASE_NEGATIVE_PROGRAM) {
        if (address + count > linker_block(linker, block)->length) {
            return LINK_BAD_TABLE;
        }
        if (block < linker->below.blocks) {
            linker->culprit = linker_block(linker, block)->name;
            return LINK_COMMON_BELOW;
        }
        address += linker_block(linker, block)->address;
    } else if (place >> 18 != BASE_ABSOLUTE || address < linker->origin ||
               address + count > linker->end) {
        return LINK_BAD_TABLE;
    }
    *found = address;
    bool is_held = linker->gap == 0 && address + count - linker->origin <= linker->image.count;
    return is_held || linker_reach(linker, address, address + count, will_set) ? LINK_DONE
                                                                               : LINK_TOO_LARGE;
}

static word *image_at(const Linker *linker, int address) {
    int skipped = address >= linker->gap_start ? linker->gap : 0;
    return (word *)linker->image.items + (address - linker->origin - skipped);
}

/* Adds to the 18 bits of a FIELD_, in ones' complement. */
static void adjust(word *target, int field, int addend) {
    int shift = 15 * field;
    int old = (int)(*target >> shift & ADDRESS_FIELD);
    int sum = old + addend;
    sum = sum >= ADDRESS_FIELD ? sum - ADDRESS_FIELD : sum;
    *target ^= (word)(old ^ sum) << shift;
}

/* What a base adds to an address, in 18 bits, or -1 if the module has no such base. */
static int base_addend(const Linker *linker, int base) {
    int block = linker_base_block(linker, base);
    if (block < 0) {
        return base == BASE_ABSOLUTE ? 0 : -1;
    }
    int address = linker_block(linker, block)->address;
    return base == BASE_NEGATIVE_PROGRAM ? ADDRESS_FIELD - address : address;
}

static int external_addend(const Linker *linker, word external) {
    int address = linker_entry_address(linker, linker_substituted(linker, external & NAME_BITS));
    if (address < 0) {
        return (external & WEAK_EXTERNAL) != 0 ? 0 : LINKER_NOWHERE;
    }
    return address;
}

static bool is_ignored(const Linker *linker, word header, int base) {
    int block = linker_base_block(linker, base);
    return (header & CONDITIONAL_TABLE) != 0 && block >= 0 &&
           linker_block(linker, block)->module != linker->module - 1;
}

/* Takes a word's four relocation bits. */
static void relocate_word(word *target, int bits, int origin) {
    for (int field = FIELD_UPPER; bits > 1; field--) {
        if ((bits >> field & 2) != 0) {
            adjust(target, field, (bits >> field & 1) != 0 ? ADDRESS_FIELD - origin : origin);
            bits &= (1 << field) - 1;
        }
    }
}

#define UPPER_FIELD ((word)ADDRESS_FIELD << 30)
#define MIDDLE_FIELD ((word)ADDRESS_FIELD << 15)
#define LOWER_FIELD ((word)ADDRESS_FIELD)
#define UPPER_SIGN ((word)1 << 47)
#define MIDDLE_SIGN ((word)1 << 32)
#define LOWER_SIGN ((word)1 << 17)
#define ALWAYS ((word)1 << 59)

/* By a word's four relocation bits: the fields that get the origin added, and the bits that rule
 * the simple way out. Those are the fields' signs, or ALWAYS if the origin is to be subtracted. */
/* clang-format off */
static const word simple_fields[16] = {
    0,            0, LOWER_FIELD,               0,
    MIDDLE_FIELD, 0, 0,                         0,
    UPPER_FIELD,  0, UPPER_FIELD | LOWER_FIELD, 0,
    0,            0, 0,                         0};
static const word obstacles[16] = {
    0,           ALWAYS, LOWER_SIGN,              ALWAYS,
    MIDDLE_SIGN, ALWAYS, ALWAYS,                  ALWAYS,
    UPPER_SIGN,  ALWAYS, UPPER_SIGN | LOWER_SIGN, ALWAYS,
    ALWAYS,      ALWAYS, ALWAYS,                  ALWAYS};
/* clang-format on */

/* Nearly every word only has the origin added to positive fields. That cannot carry, so this does
 * it without a branch. False if some word needed more. */
static bool relocate_simply(word *to, const word *from, int count, word relocation, word origin) {
    word origins[2];
    word unusual = 0;
    origins[0] = origin << 30 | origin;
    origins[1] = origin << 15;
    for (const word *end = from + count; from != end; from++) {
        relocation = rotate_left(relocation, 4);
        int bits = (int)(relocation & 017);
        word old = *from & simple_fields[bits];
        unusual |= (old | ALWAYS) & obstacles[bits];
        *to++ = *from ^ old ^ (old + (origins[bits >> 2 & 1] & simple_fields[bits]));
    }
    return unusual == 0;
}

static void relocate_text(word *target, const word *table, int count, int origin) {
    word relocation = table[1];
    if (relocate_simply(target, table + 2, count, relocation, (word)origin)) {
        return;
    }
    for (int i = 0; i < count; i++) {
        relocation = rotate_left(relocation, 4);
        target[i] = table[2 + i];
        relocate_word(target + i, (int)(relocation & 017), origin);
    }
}

static int load_text(Linker *linker, const word *table) {
    int count = table_length(table[0]) - 2;
    int place = (int)(table[0] & PLACE_BITS);
    int address;
    linker->ignored_base = is_ignored(linker, table[0], place >> 18) ? place >> 18 : -1;
    if (count < 0 || count > TEXT_TABLE_WORDS) {
        return LINK_BAD_TABLE;
    }
    if (count == 0 || linker->ignored_base >= 0) {
        return LINK_DONE;
    }
    int status = locate(linker, place, count, true, &address);
    if (status == LINK_DONE) {
        relocate_text(image_at(linker, address), table, count,
                      linker_block(linker, linker->module - 1)->address);
    }
    return status;
}

static int adjust_byte(Linker *linker, word byte, int addend) {
    int field = (int)(byte >> LINK_PARCEL_SHIFT & 3);
    int place = (int)(byte & PLACE_BITS);
    int address;
    if (field > FIELD_UPPER || addend < 0) {
        return LINK_BAD_TABLE;
    }
    if (place >> 18 == linker->ignored_base) {
        return LINK_DONE;
    }
    int status = locate(linker, place, 1, false, &address);
    if (status == LINK_DONE) {
        adjust(image_at(linker, address), field, addend);
    }
    return status;
}

/* Takes a FILL or a LINK table. */
static int load_bytes(Linker *linker, const word *table) {
    int bytes = 2 * (table_length(table[0]) - 1);
    int addend = -1;
    int status = LINK_DONE;
    for (int i = 0; i < bytes && status == LINK_DONE;) {
        word byte = table_byte(table, i);
        if (byte >> LINK_BYTE_BIT != 0) {
            status = adjust_byte(linker, byte, addend);
            i++;
        } else if (table_type(table[0]) == LOADER_FILL) {
            addend = base_addend(linker, (int)(byte & 0777));
            i++;
        } else {
            word name = table_name(table, &i, bytes);
            addend = (name & NAME_BITS) != 0 ? external_addend(linker, name) : -1;
        }
    }
    return status;
}

/* A ones' complement sum in any width. */
static word add_in_field(word old, word addend, word mask) {
    word room = mask ^ old;
    return addend >= room && addend != 0 ? addend - room : old + addend;
}

/* Takes a word of an XFILL or XLINK table. */
static int adjust_bits(Linker *linker, word item, int addend, bool negative) {
    int lowest = (int)(item >> 24 & 077);
    int width = (int)(item >> 18 & 077);
    int base = (int)(item & 0777);
    int address;
    if (addend < 0 || width == 0 || lowest + width > 60 || item >> 48 != 0) {
        return LINK_BAD_TABLE;
    }
    if (base == linker->ignored_base) {
        return LINK_DONE;
    }
    int status = locate(linker, PLACE(base, (int)(item >> 30)), 1, false, &address);
    if (status == LINK_DONE) {
        word *target = image_at(linker, address);
        word mask = word_not(mask_left(60 - width));
        word old = *target >> lowest & mask;
        word amount = (word)(negative ? ADDRESS_FIELD - addend : addend) & mask;
        word sum = negative ? mask ^ add_in_field(mask ^ old, amount, mask)
                            : add_in_field(old, amount, mask);
        if (width < 18 && !negative) {
            sum = (old + amount) & mask; /* the address's last bits, with no carry around */
        }
        *target ^= (old ^ sum) << lowest;
    }
    return status;
}

/* Takes an XFILL or an XLINK table. */
static int load_bits(Linker *linker, const word *table) {
    int addend = -1;
    int status = LINK_DONE;
    for (int i = 1; i < table_length(table[0]) && status == LINK_DONE; i++) {
        if (table_type(table[0]) == LOADER_FIELD_FILL) {
            int base = (int)(table[i] >> 9 & 0777);
            status = adjust_bits(linker, table[i], base_addend(linker, base),
                                 base == BASE_NEGATIVE_PROGRAM);
        } else if (i == 1 || table[i - 1] == 0) {
            addend = external_addend(linker, table[i]);
        } else if (table[i] != 0) {
            status = adjust_bits(linker, table[i], addend, false);
        }
    }
    return status;
}

/* Takes a REPL pair whose places have become addresses. */
static void replicate(Linker *linker, word first, word second) {
    const word *from = image_at(linker, (int)(first & PLACE_BITS));
    int address = (int)(second & PLACE_BITS);
    int words = (int)(second >> 27 & 077777);
    int copies = (int)(second >> 42);
    if (words == 1 && first >> 27 == 1) { /* as for BSSZ */
        word value = *from;
        for (word *to = image_at(linker, address), *end = to + copies; to != end; to++) {
            *to = value;
        }
        return;
    }
    for (; copies > 0; copies--) {
        word *to = image_at(linker, address);
        for (int i = 0; i < words; i++) {
            to[i] = from[i];
        }
        address += (int)(first >> 27);
    }
}

static int or_else(word value, int otherwise) {
    return value != 0 ? (int)value : otherwise;
}

static int load_replication(Linker *linker, word header, const word *pair) {
    int source = (int)(pair[0] & PLACE_BITS);
    int words = or_else(pair[1] >> 27 & 077777, 1);
    int destination = or_else(pair[1] & PLACE_BITS, source + words);
    int copies = or_else(pair[1] >> 42, 1);
    int increment = or_else(pair[0] >> 27 & ADDRESS_FIELD, words);
    int from;
    int to;
    if (is_ignored(linker, header, destination >> 18)) {
        return LINK_DONE;
    }
    if (copies > LINKER_MEMORY_LIMIT / (words > increment ? words : increment)) {
        return LINK_BAD_TABLE;
    }
    int status = locate(linker, source, words, false, &from);
    if (status == LINK_DONE) {
        status = locate(linker, destination, (copies - 1) * increment + words, false, &to);
    }
    if (status != LINK_DONE) {
        return status;
    }
    word first = (word)increment << 27 | (word)from;
    word second = (word)copies << 42 | (word)words << 27 | (word)to;
    if ((header & 1) != 0) {
        replicate(linker, first, second);
        return LINK_DONE;
    }
    return linker_append(linker, &linker->deferred, first) &&
                   linker_append(linker, &linker->deferred, second)
               ? LINK_DONE
               : LINK_TOO_LARGE;
}

static int load_replications(Linker *linker, const word *table) {
    int length = table_length(table[0]);
    int status = length % 2 == 1 ? LINK_DONE : LINK_BAD_TABLE;
    for (int i = 1; i < length && status == LINK_DONE; i += 2) {
        status = load_replication(linker, table[0], table + i);
    }
    return status;
}

/* Moves on to the next program's block, and finds its common blocks again. */
static int enter_program(Linker *linker, const word *table) {
    int next = linker->module > 0 ? linker->module : linker->below.blocks;
    while (next < linker->blocks.count && linker_block(linker, next)->module != next) {
        next++;
    }
    if (next == linker->blocks.count) {
        return LINK_BAD_TABLE;
    }
    linker->module = next + 1;
    linker->ignored_base = -1;
    linker->bases.count = 0;
    for (int i = 2; i < table_length(table[0]); i++) {
        const LinkerSymbol *common = linker_find(linker, (table[i] & NAME_BITS) | KEY_COMMON);
        if (common == NULL || !linker_append(linker, &linker->bases, (word)common->block)) {
            return LINK_BAD_TABLE;
        }
    }
    return LINK_DONE;
}

int linker_load(Linker *linker, const word *table) {
    switch (table_type(table[0])) {
    case LOADER_PROGRAM:
        return enter_program(linker, table);
    case LOADER_TEXT:
        return load_text(linker, table);
    case LOADER_FILL:
    case LOADER_LINKS:
        return load_bytes(linker, table);
    case LOADER_FIELD_FILL:
    case LOADER_FIELD_LINKS:
        return load_bits(linker, table);
    case LOADER_REPLICATE:
        return load_replications(linker, table);
    default:
        return LINK_DONE;
    }
}

int linker_finish(Linker *linker) {
    const word *pairs = linker->deferred.items;
    for (int i = 0; i < linker->deferred.count; i += 2) {
        replicate(linker, pairs[i], pairs[i + 1]);
    }
    linker->deferred.count = 0;
    if ((linker->preset != 0 || linker->preset_address) &&
        !linker_reach(linker, linker->origin, linker->end, false)) {
        return LINK_TOO_LARGE;
    }
    linker->culprit = linker->transfer_name != 0 ? linker->transfer_name : linker->first_entry;
    linker->start = linker_entry_address(linker, linker->culprit);
    return linker->start < 0 ? LINK_NO_START : LINK_DONE;
}
