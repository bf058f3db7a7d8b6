/* Blocks and their counters: USE, ORG, LOC and POS, and where each block lies in memory. */
#include "nos-support/programs/compass/core/assembler.h"

#define BLANK_COMMON NAME("//")

/* Where END's symbol lies if there is no blank common. No USE can give a name with a blank. */
#define LAST_BLOCK NAME(" LAST")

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

int asm_listed_address(Assembler *a) {
    Pass *p = a->now;
    return a->blocks[p->location_block].origin + asm_block(a)->counter + p->location_offset;
}

/* A local block's counter may go below its start, into the block before it. */
void asm_set_counter(Assembler *a, int counter) {
    Block *block = asm_block(a);
    bool is_local = a->now->block.current != BLOCK_ABSOLUTE && block->base < BASE_COMMON;
    if (counter < (is_local ? -CPU_ADDRESSES : 0) || counter > CPU_ADDRESSES) {
        asm_error(a, 'R', "the address is outside the processor's memory");
        return;
    }
    block->counter = counter;
    if (counter > block->length) {
        block->length = counter;
    }
}

/* The loader's 9/base, 18/address for a late value. */
int asm_place_of(Assembler *a, const Value *late) {
    int base = late->weight == 0 ? BASE_ABSOLUTE : a->blocks[late->block].base;
    return PLACE(base, (int)asm_low_bits(late->number, 18));
}

static int find_block(Assembler *a, word name) {
    for (int i = BLOCK_PROGRAM; i < a->block_count; i++) {
        if (a->blocks[i].name == name && a->blocks[i].group == a->now->group) {
            return i;
        }
    }
    return -1;
}

static void make_room(Assembler *a) {
    if (a->block_count == a->block_capacity) {
        const Block *old = a->blocks;
        a->block_capacity = a->block_capacity > 0 ? 2 * a->block_capacity : 8;
        a->blocks = asm_port_allocate(a->port, a->block_capacity * sizeof(Block), ASM_FOR_PROGRAM);
        for (int i = 0; i < a->block_count; i++) {
            a->blocks[i] = old[i];
        }
    }
}

static int next_common_base(Assembler *a) {
    int base = BASE_COMMON;
    for (int i = 0; i < a->block_count; i++) {
        base += a->blocks[i].base >= BASE_COMMON ? 1 : 0;
    }
    return base;
}

/* Finds the group's block of that name, or adds it, which may move the others. Gives -1 after an
 * error. In an absolute program /NAME/ is a local block like any other. */
int asm_named_block(Assembler *a, word name) {
    int index = find_block(a, name);
    if (index >= 0) {
        return index;
    }
    bool is_common = (name & mask_left(6)) == NAME("/") && a->now->kind == PROGRAM_RELOCATABLE;
    int base = is_common ? next_common_base(a) : BASE_PROGRAM;
    if (a->block_count == BLOCK_LIMIT || base == BASE_LIMIT) {
        asm_error(a, 'F', "there are too many blocks");
        return -1;
    }
    make_room(a);
    Block *block = &a->blocks[a->block_count];
    block->name = name;
    block->group = a->now->group;
    block->base = a->block_count == BLOCK_ABSOLUTE ? BASE_ABSOLUTE : base;
    return a->block_count++;
}

/* Fills out each block's last word, and returns to the top of the block the program started in. */
void asm_close_blocks(Assembler *a) {
    for (int i = 0; i < a->block_count; i++) {
        if (a->blocks[i].used > 0) {
            a->now->block.current = i;
            asm_force_upper(a);
        }
    }
    asm_use(a, -1);
    asm_block(a)->counter = asm_block(a)->length;
}

static void place_block(Assembler *a, int index) {
    Block *block = index >= 0 ? &a->blocks[index] : NULL;
    if (block != NULL && block->base < BASE_COMMON && a->program_end <= CPU_ADDRESSES) {
        block->origin = a->program_end;
        a->program_end += block->length;
    }
}

/* Gives each block of the group that has ended its origin. Both passes find the same. */
void asm_place_blocks(Assembler *a) {
    bool relocatable = a->now->kind == PROGRAM_RELOCATABLE;
    a->program_end = relocatable ? 0 : a->blocks[BLOCK_ABSOLUTE].length;
    for (int i = BLOCK_PROGRAM; i < a->block_count; i++) {
        const Block *block = &a->blocks[i];
        if (block->group == a->now->group && block->name != BLANK_COMMON &&
            block->name != LAST_BLOCK) {
            place_block(a, i);
        }
    }
    place_block(a, find_block(a, BLANK_COMMON));
    place_block(a, find_block(a, LAST_BLOCK));
}

/* Makes a name the address after the program's last word, or after its blank common. */
void asm_define_end(Assembler *a, word name) {
    Value end;
    asm_clear_value(&end);
    end.block = find_block(a, BLANK_COMMON);
    end.block = end.block >= 0 ? end.block : asm_named_block(a, LAST_BLOCK);
    if (end.block >= 0) {
        end.number = (word)a->blocks[end.block].length;
        end.weight = 1;
        end.is_address = true;
        asm_define(a, name, &end, 0);
    }
}

static void use_pseudo(Assembler *a) {
    Pass *p = a->now;
    const char *name = p->at;
    word key = asm_scan_text(a);
    int length = (int)(p->at - name);
    asm_expect_end(a);
    p->started = true;
    if (key == NAME("*")) {
        asm_change_back(&p->block, nominal_block(a));
        cancel_loc(a);
    } else if (length == 0 || key == NAME("0")) {
        asm_use(a, -1);
    } else if (key == 0) {
        asm_error(a, 'A', "a block's name is too long");
    } else if (*name == '/' && (length < 2 || length > ENTRY_NAME_LIMIT + 2 || p->at[-1] != '/')) {
        asm_error(a, 'A', "a common block's name has up to 7 characters between two slashes");
    } else {
        asm_use(a, asm_named_block(a, key));
    }
}

static void uselcm_pseudo(Assembler *a) {
    asm_error(a, 'O', "USELCM needs extended core storage, which this machine does not have");
}

/* Reads the operand of ORG or LOC. */
static bool scan_address(Assembler *a, Value *value) {
    a->now->started = true;
    asm_force_upper(a);
    bool good = asm_expression(a, EVALUATE_EARLY, 60, value);
    asm_expect_end(a);
    if (good && (value->weight < 0 || value->external != NULL || !asm_fits(value->number, 18) ||
                 (asm_to_int(value->number) < 0 && value->weight == 0))) {
        asm_error(a, 'A', "this is not an address within the program");
        return false;
    }
    return good;
}

static void set_origin(Assembler *a, bool conditional) {
    Pass *p = a->now;
    Value value;
    if (!scan_address(a, &value)) {
        return;
    }
    if (value.block == p->literal_block) {
        asm_error(a, 'R', "ORG cannot go among the literals");
        return;
    }
    asm_use(a, value.block);
    asm_force_upper(a);
    asm_set_counter(a, asm_to_int(value.number));
    asm_block(a)->conditional = conditional && asm_block(a)->base >= BASE_COMMON;
    if (value.block == BLOCK_ABSOLUTE) {
        p->last_org = asm_block(a)->counter;
    }
    asm_begin_code(a, true);
}

static void org_pseudo(Assembler *a) {
    set_origin(a, false);
}

static void orgc_pseudo(Assembler *a) {
    set_origin(a, true);
}

static void loc_pseudo(Assembler *a) {
    Value value;
    if (scan_address(a, &value)) {
        a->now->location_block = value.block;
        a->now->location_offset = asm_to_int(value.number) - asm_block(a)->counter;
        asm_begin_code(a, true);
    }
}

/* Going back keeps what is in the word, and what comes next is merged with it. */
static void pos_pseudo(Assembler *a) {
    word left;
    bool good = asm_absolute(a, EVALUATE_EARLY, 60, &left);
    int used = asm_word_bits(a) - asm_to_int(left);
    asm_expect_end(a);
    if (used < 0 || used > asm_word_bits(a)) {
        asm_error(a, 'A', "POS takes the number of bits that are to be left in the word");
    } else if (good && used > asm_block(a)->used) {
        asm_emit(a, 0, used - asm_block(a)->used);
    } else if (good) {
        asm_block(a)->used = used;
    }
}

const Pseudo asm_block_pseudos[] = {
    {"USE", use_pseudo}, {"USELCM", uselcm_pseudo}, {"ORG", org_pseudo}, {"ORGC", orgc_pseudo},
    {"LOC", loc_pseudo}, {"POS", pos_pseudo},       {NULL, NULL},
};
