/* Words wait on a spool, each after a word that says where it goes and what to add to it:
 * 1/the first target is for the middle field, 15/first target, 15/target for the lower field,
 * 1/0, 10/place, 18/offset. */
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/formats/binary/module_writer.h"
#include "nos-support/lib/containers/table.h"
#include "nos-support/programs/ftn/base/machine.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/base/spool.h"

enum { PLACE_LIMIT = 077777, PLACE_SHIFT = 18, LOWER_SHIFT = 29, FIRST_SHIFT = 44 };
enum { MIDDLE_SHIFT = 59, REPEAT_SHIFT = 28 };

/* A label is 36/uses, 1/sealed, 5/area, 18/offset, and an external is 42/name, 18/0 in the same
 * table. No count is large enough to reach a name's first character. */
enum { AREA_SHIFT = 18, USES_SHIFT = 24, SEALED = 040000000 };

enum { LITERAL_SLOTS = 64 };

_Static_assert(BASE_PROGRAM == 1, "write_pair takes the base for one bit");

static Spool words = {.name = NAME("ZZZZZFI")};
static int area_used[FIRST_COMMON];
static int area_size[FIRST_COMMON];
static int area_origin[FIRST_COMMON];
static bool too_large;

/* Each is 42/name, 18/length, as the loader wants it. */
static word *commons;
static int common_count;
static int common_capacity;

/* By place. The entries below FIRST_LABEL are filled only when the module is written. */
static word *places;
static int place_count;
static int place_capacity;
static NameTable externals;

/* Each is 42/name, 18/label. */
static word *entries;
static int entry_count;
static int entry_capacity;

/* The latest constants, by hash. One that has been displaced is just stored again. */
static word literal_values[LITERAL_SLOTS];
static int literal_ends[LITERAL_SLOTS];

void start_image(void) {
    spool_clear(&words);
    table_clear(&externals);
    for (int area = 0; area < FIRST_COMMON; area++) {
        area_used[area] = 0;
        area_size[area] = 0;
    }
    for (int slot = 0; slot < LITERAL_SLOTS; slot++) {
        literal_ends[slot] = 0;
    }
    too_large = false;
    common_count = 0;
    place_count = FIRST_LABEL;
    entry_count = 0;
}

int reserve(int area, long count) {
    int offset = area_used[area];
    if (rarely(offset + count > LARGEST_ADDRESS)) {
        too_large = true;
        return 0;
    }
    area_used[area] = offset + (int)count;
    if (area_used[area] > area_size[area]) {
        area_size[area] = area_used[area];
    }
    return offset;
}

void reuse_area(int area) {
    area_used[area] = 0;
}

int common_place(word name) {
    for (int i = 0; i < common_count; i++) {
        if ((commons[i] & NAME_BITS) == name) {
            return FIRST_COMMON + i;
        }
    }
    if (common_count == COMMON_LIMIT) {
        return NO_PLACE;
    }
    commons = with_room(commons, &common_capacity, common_count + 1, sizeof(word));
    commons[common_count] = name;
    return FIRST_COMMON + common_count++;
}

word common_name(int place) {
    return commons[place - FIRST_COMMON] & NAME_BITS;
}

void extend_common(int place, long count) {
    word *block = &commons[place - FIRST_COMMON];
    if (count > LARGEST_ADDRESS) {
        too_large = true;
    } else if (count > (long)(*block & VALUE_BITS)) {
        *block = (*block & NAME_BITS) | (word)count;
    }
}

int new_label(void) {
    if (rarely(place_count == PLACE_LIMIT)) {
        too_large = true;
        return FIRST_LABEL;
    }
    if (rarely(place_count >= place_capacity)) {
        places = with_room(places, &place_capacity, place_count + 1, sizeof(word));
    }
    places[place_count] = 0;
    return place_count++;
}

int external_place(word name) {
    int place = table_find(&externals, name);
    if (place < 0) {
        place = new_label();
        places[place] = name;
        table_put(&externals, name, place);
    }
    return place;
}

word external_name(int place) {
    word entry = places[place];
    return entry >> 54 != 0 ? entry : 0;
}

void set_label(int label, int area, int offset) {
    word *entry = &places[label];
    *entry = (*entry & mask_left(60 - USES_SHIFT)) | (word)area << AREA_SHIFT | (word)offset;
}

void count_use(int label) {
    places[label] += (word)1 << USES_SHIFT;
}

int label_uses(int label) {
    return (int)(places[label] >> USES_SHIFT & VALUE_BITS);
}

void seal_label(int label) {
    places[label] |= SEALED;
}

bool is_sealed(int label) {
    return (places[label] & SEALED) != 0;
}

word address_field(long offset) {
    return word_of(offset) & ADDRESS_FIELD;
}

inline word code_target(int field, int place) {
    static const small shifts[] = {
        [FIELD_LOWER] = LOWER_SHIFT, [FIELD_MIDDLE] = FIRST_SHIFT, [FIELD_UPPER] = FIRST_SHIFT};
    return rotate_left((word)place, shifts[field]) | (word)(field & FIELD_MIDDLE) << MIDDLE_SHIFT;
}

static inline void put(word where, word value) {
    word *pair = spool_room(&words, 2);
    pair[0] = where;
    pair[1] = value;
}

void put_word(int place, int offset, word value, int target) {
    put((word)target << LOWER_SHIFT | (word)place << PLACE_SHIFT | address_field(offset), value);
}

inline void put_code_word(int offset, word value, word targets) {
    put(targets | (word)AREA_CODE << PLACE_SHIFT | (word)offset, value);
}

void repeat_words(int place, int offset, int count, int copies) {
    put((word)1 << REPEAT_SHIFT | (word)place << PLACE_SHIFT | address_field(offset),
        (word)copies << 18 | (word)count);
}

int literal_offset(word value) {
    int slot = (int)((value ^ value >> 42 ^ value >> 48 ^ value >> 36) & (LITERAL_SLOTS - 1));
    if (literal_ends[slot] == 0 || literal_values[slot] != value) {
        literal_values[slot] = value;
        literal_ends[slot] = reserve(AREA_DATA, 1) + 1;
        put_word(AREA_DATA, literal_ends[slot] - 1, value, NO_PLACE);
    }
    return literal_ends[slot] - 1;
}

void add_entry(word name, int label) {
    entries = with_room(entries, &entry_capacity, entry_count + 1, sizeof(word));
    entries[entry_count++] = name | (word)label;
}

/* Returns the module's length. */
static int lay_out_areas(void) {
    int length = 0;
    for (int area = AREA_CODE; area < FIRST_COMMON; area++) {
        area_origin[area] = length;
        length += area_size[area];
    }
    return length;
}

int area_start(int area) {
    int length = lay_out_areas();
    return area < FIRST_COMMON ? area_origin[area] : length;
}

bool image_too_large(void) {
    return too_large || lay_out_areas() > LARGEST_ADDRESS;
}

/* Makes each entry of `places` the loader's 9/base, 18/address, unless it is an external name. */
static void resolve_places(void) {
    places[NO_PLACE] = 0;
    for (int area = AREA_CODE; area < FIRST_COMMON; area++) {
        places[area] = (word)PLACE(BASE_PROGRAM, area_origin[area]);
    }
    for (int i = 0; i < common_count; i++) {
        places[FIRST_COMMON + i] = (word)PLACE(BASE_COMMON + i, 0);
    }
    for (word *label = places + FIRST_LABEL; label < places + place_count; label++) {
        if (*label >> 54 == 0) {
            *label = places[*label >> AREA_SHIFT & 7] + (*label & VALUE_BITS);
        }
    }
}

/* Adds the address in `target` to a field, with the carry going round as in the machine. */
static word add_target(word value, small field, word target) {
    small shift = 15 * field;
    value = rotate_left(value, 60 - shift);
    word sum = (value & ADDRESS_FIELD) + (target & ADDRESS_FIELD);
    sum = rarely(sum >= ADDRESS_FIELD) ? sum - ADDRESS_FIELD : sum;
    return rotate_left((value & NAME_BITS) | sum, shift);
}

static void relocate(ModuleWriter *writer, int field, word target) {
    if (target >> 54 != 0) {
        module_link(writer, field, target);
    } else {
        module_relocate(writer, field, (int)(target >> 18));
    }
}

static void write_any_word(ModuleWriter *writer, int place, word value, small field, word first,
                           word lower) {
    value = (long)first != 0 ? add_target(value, field, first) : value;
    value = (long)lower != 0 ? add_target(value, FIELD_LOWER, lower) : value;
    module_word(writer, place, value);
    relocate(writer, field, first);
    relocate(writer, FIELD_LOWER, lower);
}

static void write_replication(ModuleWriter *writer, int place, word value) {
    int count = (int)(value & ADDRESS_FIELD);
    Replication replication = {place, place + count, count, (int)(value >> 18), count, false};
    module_replicate(writer, &replication);
}

/* Most words refer only to the module itself, with offsets that are not negative. Then no carry can
 * go round, and one addition serves for both fields. */
static inline void write_pair(ModuleWriter *writer, word where, word value) {
    int place = (int)(places[where >> PLACE_SHIFT & 01777] + (where & ADDRESS_FIELD));
    small field = FIELD_UPPER - (small)(where >> MIDDLE_SHIFT);
    small shift = 15 * field;
    word first = places[where >> FIRST_SHIFT & PLACE_LIMIT];
    word lower = places[where >> LOWER_SHIFT & PLACE_LIMIT];
    word signs = (rotate_left(first >> 18, shift) | lower >> 18) << 17;
    if (rarely((where >> REPEAT_SHIFT & 1) != 0)) {
        write_replication(writer, place, value);
    } else if (rarely((long)((first | lower) >> 19 | (value & signs)) != 0)) {
        write_any_word(writer, place, value, field, first, lower);
    } else {
        word origins = rotate_left(first & ADDRESS_FIELD, shift) | (lower & ADDRESS_FIELD);
        value = word_not(word_not(value) - origins); /* a plain sum would spoil minus zero */
        module_program_word(writer, place, value,
                            (int)(rotate_left(first >> 18, field) | lower >> 18));
    }
}

static void write_to_file(void *file, word value) {
    write_word(file, value);
}

void write_image(File *file, word name, word transfer) {
    static ModuleWriter writer;
    static ModuleLabel label;
    static const word library = NAME("FORTRAN");
    if (label.date == 0) {
        label.date = system_time(TIM_DATE);
        label.time = system_time(TIM_CLOCK);
        label.translator = options.ftn5 ? NAME("FTN5      ") : NAME("FTN       ");
    }
    label.name = name;
    writer.put = write_to_file;
    writer.sink = file;
    module_begin(&writer, &label);
    module_options(&writer, LDSET_LIB, &library, 1);
    module_blocks(&writer, name, lay_out_areas(), commons, common_count);
    resolve_places();
    for (int i = 0; i < entry_count; i++) {
        module_entry(&writer, entries[i] & NAME_BITS, (int)places[entries[i] & VALUE_BITS]);
    }
    spool_rewind(&words);
    for (const word *pair = spool_read(&words, 2); pair != NULL; pair = spool_read(&words, 2)) {
        write_pair(&writer, pair[0], pair[1]);
    }
    module_end(&writer, transfer);
    write_eor(file);
    spool_clear(&words);
}
