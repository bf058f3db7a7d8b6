/* A word is filled from the left, and what is left over holds passes. */
#include "nos-support/programs/ftn/back/pack.h"
#include "nos-support/formats/binary/tables.h"
#include "nos-support/formats/fortran/calls.h"
#include "nos-support/lib/containers/table.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/back/object_list.h"
#include "nos-support/programs/ftn/base/machine.h"
#include "nos-support/programs/ftn/base/options.h"

enum { PARCELS = 4, STEPS_IN_WORD = 5, LARGEST_STEP = 077 };

#define PASSES ((word)046000460004600046000)

static word parcels;
static small parcel_count;
static word targets;
static int next_word;

/* Scheduling mixes the instructions of neighbouring lines. A word counts for the line of its last
 * instruction, or for a later one that has been seen already. */
static int word_line;
static int table_line;
static int table_words;   /* how many words of code the table covers */
static int pending_lines; /* of the step that is not in the table yet */
static word *line_table;
static int line_table_capacity;
static int step_count;

void start_code(void) {
    next_word = HEADER_WORDS;
    word_line = 0;
    table_line = 0;
    table_words = 0;
    pending_lines = 0;
    step_count = 0;
}

static void add_step(int lines, int words) {
    int index = step_count / STEPS_IN_WORD;
    int position = step_count++ - index * STEPS_IN_WORD;
    if (position == 0) {
        line_table = with_room(line_table, &line_table_capacity, index + 1, sizeof(word));
        line_table[index] = 0;
    }
    line_table[index] |= rotate_left((word)(lines << 6 | words), 48 - 12 * position);
}

static void close_line(void) {
    int words = next_word - table_words;
    for (; pending_lines > LARGEST_STEP; pending_lines -= LARGEST_STEP) {
        add_step(LARGEST_STEP, 0);
    }
    for (; words > LARGEST_STEP; words -= LARGEST_STEP) {
        add_step(pending_lines, LARGEST_STEP);
        pending_lines = 0;
    }
    add_step(pending_lines, words);
    table_words = next_word;
    pending_lines = word_line - table_line;
    table_line = word_line;
}

static void end_word(void) {
    if (rarely(word_line > table_line)) {
        close_line();
    }
    put_code_word(next_word & ADDRESS_FIELD, parcels, targets);
    next_word++;
    parcels = 0;
    parcel_count = 0;
    targets = 0;
}

static inline void count_parcels(small count, int line) {
    word_line = line;
    parcel_count += count;
    if (parcel_count == PARCELS) {
        end_word();
    }
}

static void show(int parcel, int place, long offset, int line) {
    list_instruction(parcel_count == 0 ? next_word : -1, parcel, place, offset, line);
}

inline void pack_short(int parcel, int line) {
    parcels = rotate_left(parcels, 15) | (word)parcel;
    count_parcels(1, line);
}

inline void pack_long(int parcel, int place, long offset, int line) {
    if (rarely(parcel_count == PARCELS - 1)) {
        force_upper();
    }
    if (place != NO_PLACE) {
        targets |= code_target(FIELD_UPPER - parcel_count, place);
    }
    parcels = rotate_left(rotate_left(parcels, 15) | (word)parcel, 15) | address_field(offset);
    count_parcels(2, line);
}

void pack_instruction(int parcel, int size, int place, long offset, int line) {
    if (parcel_count + size > PARCELS) {
        force_upper();
    }
    if (rarely(options.list_code)) {
        show(parcel, place, offset, line);
    }
    if (size == 2) {
        pack_long(parcel, place, offset, line);
    } else {
        pack_short(parcel, line);
    }
}

void force_upper(void) {
    if (parcel_count != 0) {
        small bits = 15 * (PARCELS - parcel_count);
        parcels = rotate_left(parcels, bits) | (PASSES & ~mask_left(60 - bits));
        end_word();
    }
}

void pack_label(int label) {
    force_upper();
    if (options.list_code) {
        list_label(label);
    }
    set_label(label, AREA_CODE, next_word & ADDRESS_FIELD);
}

void pack_whole_word(word value) {
    force_upper();
    parcels = value;
    end_word();
}

word trace_bits(int line) {
    return (word)(line <= CALL_LINE_LIMIT ? line : 0) << CALL_LINE_SHIFT | HEADER_TRACE;
}

void pack_call(int place, int line) {
    force_upper();
    if (options.list_code) {
        show(OP_RETURN_JUMP << 9, place, 0, line);
    }
    targets = code_target(FIELD_UPPER, place) | code_target(FIELD_LOWER, AREA_CODE);
    word_line = line;
    pack_whole_word((word)OP_RETURN_JUMP << 54 | trace_bits(line));
}

void finish_code(word name, int entry) {
    force_upper();
    word_line = table_line;
    close_line();
    reserve(AREA_CODE, next_word);
    int words = (step_count + STEPS_IN_WORD - 1) / STEPS_IN_WORD;
    int table = reserve(AREA_DATA, words);
    for (int i = 0; i < words; i++) {
        put_word(AREA_DATA, table + i, line_table[i], NO_PLACE);
    }
    put_word(AREA_CODE, HEADER_MARK, ROUTINE_MARK, NO_PLACE);
    put_word(AREA_CODE, HEADER_TRACE, name, entry);
    put_word(AREA_CODE, HEADER_LINES, (word)next_word << 36 | (word)words << 18 | (word)table,
             AREA_DATA);
}
