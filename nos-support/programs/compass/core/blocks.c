/* Blocks and their counters, the literal pool, and the image that the second pass fills. */
#include "nos-support/programs/compass/core/assembler.h"

enum { NO_OPERATION = 046000, CPU_ADDRESSES = 0400000, PP_ADDRESSES = 010000 };

int asm_word_bits(Assembler *a) {
    return a->now->kind == PROGRAM_PP ? 12 : 60;
}

Block *asm_block(Assembler *a) {
    return &a->blocks[a->now->block.current];
}

static int nominal_block(Assembler *a) {
    return a->now->kind == PROGRAM_RELOCATABLE ? BLOCK_PROGRAM : BLOCK_ABSOLUTE;
}

static void cancel_loc(Assembler *a) {
    a->now->location_block = a->now->block.current;
    a->now->location_offset = 0;
}

/* Takes -1 for the block that the program started in. */
void asm_use(Assembler *a, int block) {
    asm_change(&a->now->block, block < 0 ? nominal_block(a) : block);
    cancel_loc(a);
}

void asm_location(Assembler *a, Value *value) {
    Pass *p = a->now;
    asm_clear_value(value);
    value->number = asm_from_int(asm_block(a)->counter + p->location_offset);
    value->block = p->location_block;
    value->weight = value->block != BLOCK_ABSOLUTE ? 1 : 0;
    value->is_address = true;
}

static int listed_address(Assembler *a) {
    Pass *p = a->now;
    return a->blocks[p->location_block].origin + asm_block(a)->counter + p->location_offset;
}

static void set_counter(Assembler *a, Block *block, int counter) {
    int limit = a->now->kind == PROGRAM_PP ? PP_ADDRESSES : CPU_ADDRESSES;
    if (counter < 0 || counter > limit) {
        asm_error(a, 'R', "the address is outside the processor's memory");
        return;
    }
    block->counter = counter;
    if (counter > block->length) {
        block->length = counter;
    }
}

/* Replaces `width` bits of a word of the image, `used` bits from its left. */
static void store(Assembler *a, int address, int used, word bits, int width) {
    if (a->pass == 1) {
        return;
    }
    if (a->image == NULL || address < a->origin || address >= a->text_end) {
        asm_error(a, 'R', "code or data lies below the origin that IDENT gives");
        return;
    }
    int index = address - a->origin;
    if (a->final_kind == PROGRAM_PP) {
        used += index % 5 * 12;
        index /= 5;
    }
    int shift = 60 - used - width;
    word mask = rotate_left(mask_left(width), 60 - used);
    a->image[index] = (a->image[index] & word_not(mask)) | bits << shift;
}

/* Adds bits that fit in the current word. */
static void place(Assembler *a, word bits, int width) {
    Pass *p = a->now;
    Block *block = asm_block(a);
    p->started = true;
    store(a, block->origin + block->counter, block->used, bits, width);
    if (block->counter >= block->data_end) {
        block->data_end = block->counter + 1;
    }
    if (p->block.current == BLOCK_ABSOLUTE &&
        (a->lowest_section < 0 || p->section_start < a->lowest_section)) {
        a->lowest_section = p->section_start;
    }
    block->used += width;
    if (block->used == asm_word_bits(a)) {
        block->used = 0;
        set_counter(a, block, block->counter + 1);
    }
}

/* Fills the rest of the word: with zeros to the end of the parcel, and then with passes. */
void asm_force_upper(Assembler *a) {
    Block *block = asm_block(a);
    int parcel = a->now->kind == PROGRAM_PP ? 12 : 15;
    block->force_pending = false;
    if (block->used % parcel != 0) {
        place(a, 0, parcel - block->used % parcel);
    }
    while (block->used != 0) {
        place(a, NO_OPERATION, parcel);
    }
}

/* Deals with the location field of a statement that places something. A name or + there forces
 * upper, and - cancels the forcing that a jump left pending. */
void asm_begin_code(Assembler *a, bool force) {
    Pass *p = a->now;
    int sign = p->label_length == 1 ? (int)p->label[0] : 0;
    p->started = true;
    if (sign == '-') {
        asm_block(a)->force_pending = false;
    }
    if (force || asm_block(a)->force_pending || (p->label_length > 0 && sign != '-')) {
        asm_force_upper(a);
    }
    if (p->label_length > 0 && sign != '+' && sign != '-') {
        asm_define_label(a);
    }
    if (asm_block(a)->used == 0) {
        asm_list_address(a, listed_address(a));
    }
}

/* Places the rightmost `width` bits, running on into further words if need be. */
void asm_emit(Assembler *a, word bits, int width) {
    while (width > 0) {
        int room = asm_word_bits(a) - asm_block(a)->used;
        int count = width < room ? width : room;
        width -= count;
        word part = asm_low_bits(bits >> width, count);
        asm_list_code(a, listed_address(a), part, count);
        place(a, part, count);
    }
}

/* Tells the loader to adjust the 18 bits that end at bit 15 * parcel of the current word. */
static void relocate(Assembler *a, const Value *value, int parcel) {
    int address = asm_block(a)->origin + asm_block(a)->counter;
    if (value->external != NULL) {
        word byte = (word)1 << LINK_BYTE_BIT | (word)parcel << LINK_PARCEL_SHIFT |
                    (word)(RELATIVE_TO_PROGRAM + address);
        asm_add_note(a, &a->now->links, value->external->key, byte);
    } else if (a->relocation != NULL && address < a->text_end) {
        word bits = (word)(value->weight < 0 ? 3 : 2) << parcel;
        a->relocation[address / TEXT_TABLE_WORDS] |= bits << (56 - address % TEXT_TABLE_WORDS * 4);
    }
}

/* Places a late value. */
void asm_emit_value(Assembler *a, const Value *value, int width) {
    int lowest_bit = 60 - asm_block(a)->used - width;
    int mark = 0;
    if (a->pass == 2 && (value->weight != 0 || value->external != NULL)) {
        mark = value->external != NULL ? 'X' : (value->weight < 0 ? '-' : '+');
        if (a->final_kind != PROGRAM_RELOCATABLE) {
            asm_error_about(a, 'U', "% is external, which an absolute program cannot have",
                            value->external->key);
        } else if (width < 18 || (lowest_bit != 0 && lowest_bit != 15 && lowest_bit != 30)) {
            asm_error(a, 'A', "a relocatable address needs 18 bits that end at bit 0, 15 or 30");
        } else if (mark == 'X' && asm_low_bits(value->external->key, 18) != 0) {
            asm_error_about(a, 'A', "the external % is longer than 7 characters",
                            value->external->key);
        } else {
            relocate(a, value, lowest_bit / 15);
        }
    }
    if (!asm_fits(value->number, width)) {
        asm_error(a, '7', "a value is too large for its field, and has been cut");
    }
    asm_emit(a, value->number, width);
    if (mark != 0) {
        a->now->listed.relocation = mark;
    }
}

void asm_reserve(Assembler *a, int count) {
    set_counter(a, asm_block(a), asm_block(a)->counter + count);
}

static bool is_item(const Pass *p, const Literal *literal) {
    const word *words = (const word *)(literal + 1);
    if (literal->count != p->item_words) {
        return false;
    }
    for (int i = 0; i < literal->count; i++) {
        if (words[i] != p->item[i]) {
            return false;
        }
    }
    return true;
}

/* The offset of the last data item in the literal block. Equal items share their words. */
int asm_literal(Assembler *a) {
    Pass *p = a->now;
    Literal **bucket = &a->literals[asm_hash(p->item[0], SMALL_BUCKETS)];
    Literal *literal = *bucket;
    while (literal != NULL && !is_item(p, literal)) {
        literal = literal->next;
    }
    if (literal == NULL) {
        if (a->literal_words > CPU_ADDRESSES) {
            asm_error(a, 'F', "the literals do not fit in memory");
            return 0;
        }
        literal = asm_port_allocate(a->port, sizeof(Literal) + p->item_words * sizeof(word),
                                    ASM_FOR_PROGRAM);
        literal->next = *bucket;
        literal->offset = a->literal_words;
        literal->count = p->item_words;
        *bucket = literal;
        a->literal_words += p->item_words;
    }
    p->started = true;
    word *words = (word *)(literal + 1);
    for (int i = 0; i < literal->count; i++) {
        words[i] = p->item[i];
        store(a, a->blocks[BLOCK_LITERALS].origin + literal->offset + i, 0, words[i],
              asm_word_bits(a));
    }
    return literal->offset;
}

/* Fills out each block's last word, and returns to the top of the block the program started in. */
void asm_close_blocks(Assembler *a) {
    for (int i = 0; i < a->block_count; i++) {
        a->now->block.current = i;
        asm_force_upper(a);
    }
    asm_use(a, -1);
    asm_block(a)->counter = asm_block(a)->length;
}

static void place_block(Assembler *a, Block *block) {
    block->origin = a->program_end;
    if (block->data_end > 0) {
        a->text_end = block->origin + block->data_end;
    }
    a->program_end += block->length;
    block->counter = 0;
    block->length = 0;
    block->used = 0;
    block->force_pending = false;
}

/* Between the passes: gives each block its origin, and resets its counters. */
void asm_place_blocks(Assembler *a) {
    Block *blank_common = NULL;
    a->final_kind = a->now->kind;
    a->blocks[BLOCK_LITERALS].length = a->literal_words;
    a->blocks[BLOCK_LITERALS].data_end = a->literal_words;
    if (a->lowest_section < 0) {
        a->lowest_section = a->now->section_start;
    }
    for (int i = 0; i < a->block_count; i++) {
        if (a->blocks[i].name == NAME("//")) {
            blank_common = &a->blocks[i];
        } else {
            place_block(a, &a->blocks[i]);
        }
    }
    if (blank_common != NULL) {
        place_block(a, blank_common);
    }
}

/* At the start of the second pass. An origin of -1 means that IDENT gave none. */
void asm_start_image(Assembler *a, int origin) {
    if (a->pass == 1) {
        return;
    }
    int limit = a->final_kind == PROGRAM_PP ? PP_ADDRESSES : CPU_ADDRESSES;
    if (a->program_end > limit) {
        asm_error(a, 'F', "the program does not fit in the processor's memory");
        a->text_end = a->text_end > limit ? limit : a->text_end;
    }
    a->origin = origin < 0 ? a->lowest_section : origin;
    if (a->final_kind == PROGRAM_RELOCATABLE) {
        a->origin = 0;
        a->relocation = asm_port_allocate(
            a->port, (a->text_end / TEXT_TABLE_WORDS + 1) * sizeof(word), ASM_FOR_PROGRAM);
    }
    if (a->text_end < a->origin) {
        a->text_end = a->origin;
    }
    a->image =
        asm_port_allocate(a->port, (a->text_end - a->origin + 1) * sizeof(word), ASM_FOR_PROGRAM);
}

static int named_block(Assembler *a, word name) {
    for (int i = BLOCK_FIRST_NAMED; i < a->block_count; i++) {
        if (a->blocks[i].name == name) {
            return i;
        }
    }
    if (a->block_count == BLOCK_LIMIT) {
        asm_error(a, 'F', "there are too many blocks");
        return -1;
    }
    a->blocks[a->block_count].name = name;
    return a->block_count++;
}

/* Makes a name the address after the program's last word, which is the end of blank common. */
void asm_define_end(Assembler *a, word name) {
    Value end;
    asm_clear_value(&end);
    end.block = named_block(a, NAME("//"));
    if (end.block >= 0) {
        end.number = (word)a->blocks[end.block].length;
        end.weight = 1;
        end.is_address = true;
        asm_define(a, name, &end, 0);
    }
}

/* A program is loaded with its own blocks only, so /NAME/ is simply one more of them. */
static void use_pseudo(Assembler *a) {
    Pass *p = a->now;
    const char *name = p->at;
    while (!asm_ends_subfield(*p->at)) {
        p->at++;
    }
    int length = (int)(p->at - name);
    word key = asm_pack(a, name, length);
    asm_expect_end(a);
    p->started = true;
    if (key == NAME("*")) {
        asm_change_back(&p->block, nominal_block(a));
        cancel_loc(a);
    } else if (length == 0 || key == NAME("0")) {
        asm_use(a, -1);
    } else if (key == 0) {
        asm_error(a, 'A', "a block's name is too long");
    } else {
        asm_use(a, named_block(a, key));
    }
}

/* Reads the operand of ORG or LOC. */
static bool scan_address(Assembler *a, Value *value) {
    a->now->started = true;
    asm_force_upper(a);
    bool good = asm_expression(a, EVALUATE_EARLY, 60, value);
    asm_expect_end(a);
    if (good && (value->weight < 0 || value->external != NULL || !asm_fits(value->number, 18) ||
                 asm_to_int(value->number) < 0)) {
        asm_error(a, 'A', "this is not an address within the program");
        return false;
    }
    return good;
}

static void org_pseudo(Assembler *a) {
    Pass *p = a->now;
    Value value;
    if (!scan_address(a, &value)) {
        return;
    }
    if (value.block == BLOCK_LITERALS ||
        (value.block == BLOCK_ABSOLUTE && p->kind == PROGRAM_RELOCATABLE)) {
        asm_error(a, 'R', "ORG must stay within the program; an absolute address needs ABS");
        return;
    }
    if (value.block != p->block.current) {
        asm_use(a, value.block);
        asm_force_upper(a);
    }
    cancel_loc(a);
    set_counter(a, asm_block(a), asm_to_int(value.number));
    if (value.block == BLOCK_ABSOLUTE) {
        p->section_start = asm_block(a)->counter;
    }
    asm_begin_code(a, true);
}

static void loc_pseudo(Assembler *a) {
    Value value;
    if (scan_address(a, &value)) {
        a->now->location_block = value.block;
        a->now->location_offset = asm_to_int(value.number) - asm_block(a)->counter;
        asm_begin_code(a, true);
    }
}

const Pseudo asm_block_pseudos[] = {
    {"USE", use_pseudo},
    {"ORG", org_pseudo},
    {"LOC", loc_pseudo},
    {NULL, NULL},
};
