/* Fills words, a field at a time. The second pass stores each as it is completed: in the image of
 * an absolute program, or in the tables of a relocatable one. */
#include "nos-support/programs/compass/core/assembler.h"

/* What COMPASS puts in parcels that are left over: NO, and SB0 B0+46000B. */
#define SHORT_PASS ((word)046000)
#define LONG_PASS ((word)06100046000)

/* A run of zeros as long as this is left to the loader to copy. */
enum { SHORTEST_REPLICATION = 6 };

static void store_in_image(Assembler *a, Section *section, int address, word value) {
    int index = address - section->origin;
    if (section->image == NULL || index < 0 || address >= section->text_end) {
        return; /* which has been reported */
    }
    if (a->final_kind == PROGRAM_PP) {
        int shift = 60 - index % 5 * 12;
        word *five = &section->image[index / 5];
        *five = (*five & word_not(rotate_left(mask_left(12), shift))) | rotate_left(value, shift);
    } else {
        section->image[index] = value;
    }
}

/* A PP word is in the leftmost 12 bits. */
void asm_store_word(Assembler *a, Section *section, const Block *block, int counter, word value) {
    int address = block->origin + counter;
    if (a->pass == 1) {
        return;
    }
    if (a->final_kind != PROGRAM_RELOCATABLE) {
        store_in_image(a, section, address, value);
    } else if (address >= 0 && address < CPU_ADDRESSES) {
        module_condition(&a->now->writer, block->conditional);
        module_word(&a->now->writer, PLACE(block->base, address), value);
    }
}

/* The writer wants the 18-bit fields first, and takes two of them. */
static void write_fixups(Assembler *a, Block *block) {
    Pass *p = a->now;
    int fields = 0;
    for (Fixup *fixup = block->fixups; fixup != NULL; fixup = fixup->next) {
        if (fixup->width == 0 && ++fields > 2) {
            fixup->width = 18;
        } else if (fixup->width == 0 && fixup->external != 0) {
            module_link(&p->writer, fixup->lowest_bit / 15, fixup->external);
        } else if (fixup->width == 0) {
            module_relocate(&p->writer, fixup->lowest_bit / 15, fixup->base);
        }
    }
    while (block->fixups != NULL) {
        Fixup *fixup = block->fixups;
        if (fixup->width != 0) {
            module_adjust_bits(&p->writer, fixup->lowest_bit, fixup->width, fixup->base,
                               fixup->external);
        }
        block->fixups = fixup->next;
        fixup->next = p->spare_fixups;
        p->spare_fixups = fixup;
    }
}

static void check_address(Assembler *a, const Block *block) {
    int address = block->origin + block->counter;
    if (a->final_kind == PROGRAM_RELOCATABLE && block->base == BASE_ABSOLUTE) {
        asm_error(a, 'R', "code or data at an absolute address needs ABS");
    } else if (address < a->now->section->origin) {
        asm_error(a, 'R', "code or data lies below the origin that IDENT gives");
    } else if (a->final_kind == PROGRAM_PP && address >= PP_ADDRESSES) {
        asm_error(a, 'R', "the address is outside the processor's memory");
    }
}

static void begin_word(Assembler *a, Block *block) {
    Pass *p = a->now;
    Section *section = p->section;
    p->started = true;
    if (block->counter >= block->data_end) {
        block->data_end = block->counter + 1;
    }
    if (a->pass == 2) {
        check_address(a, block);
    } else if (p->block.current == BLOCK_ABSOLUTE &&
               (section->lowest_org < 0 || p->last_org < section->lowest_org)) {
        section->lowest_org = p->last_org;
    }
}

/* Adds bits that fit in the current word. */
static void place(Assembler *a, word bits, int width) {
    Block *block = asm_block(a);
    if (block->used == 0) {
        begin_word(a, block);
    }
    block->used += width;
    block->partial |= rotate_left(bits, 60 - block->used);
    if (block->used == asm_word_bits(a)) {
        asm_store_word(a, a->now->section, block, block->counter, block->partial);
        if (block->fixups != NULL) {
            write_fixups(a, block);
        }
        block->used = 0;
        block->partial = 0;
        asm_set_counter(a, block->counter + 1);
    }
}

/* Fills the rest of the word: with zeros to the end of the parcel, and then with passes. */
void asm_force_upper(Assembler *a) {
    Block *block = asm_block(a);
    block->force_pending = false;
    if (block->used == 0) {
        return;
    }
    int parcel = a->now->kind == PROGRAM_PP ? 12 : 15;
    if (block->used % parcel != 0) {
        place(a, 0, parcel - block->used % parcel);
    }
    if (block->used == 15 || block->used == 45) {
        place(a, SHORT_PASS, 15);
    }
    if (block->used == 30) {
        place(a, LONG_PASS, 30);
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
        asm_list_address(a, asm_listed_address(a));
    }
}

/* Places the rightmost `width` bits, running on into further words if need be. */
void asm_emit(Assembler *a, word bits, int width) {
    while (width > 0) {
        int room = asm_word_bits(a) - asm_block(a)->used;
        int count = width < room ? width : room;
        width -= count;
        word part = asm_low_bits(bits >> width, count);
        if (asm_is_listing(a)) {
            asm_list_code(a, asm_listed_address(a), part, count);
        }
        place(a, part, count);
    }
}

/* A negative sum in a field that is wider than an address needs all its bits adjusted. */
static void add_fixup(Assembler *a, const Value *value, int lowest_bit, int width) {
    Pass *p = a->now;
    Fixup *fixup = p->spare_fixups;
    if (fixup != NULL) {
        p->spare_fixups = fixup->next;
    } else {
        fixup = asm_port_allocate(a->port, sizeof(Fixup), ASM_FOR_PASS);
    }
    bool is_address =
        width == 18 || (width > 18 && value->weight >= 0 && !asm_is_negative(value->number));
    const Symbol *external = value->external;
    fixup->lowest_bit = lowest_bit;
    fixup->width = is_address && lowest_bit % 15 == 0 ? 0 : width;
    fixup->base = value->weight < 0 ? BASE_NEGATIVE_PROGRAM : a->blocks[value->block].base;
    fixup->external = 0;
    if (external != NULL) {
        fixup->external =
            external->key | ((external->flags & SYMBOL_WEAK) != 0 ? WEAK_EXTERNAL : 0);
    }
    fixup->next = asm_block(a)->fixups;
    asm_block(a)->fixups = fixup;
}

/* Tells the loader what to add to the field that is about to be placed, and returns the mark that
 * the listing has for that. */
static int relocate(Assembler *a, const Value *value, int width) {
    int lowest_bit = 60 - asm_block(a)->used - width;
    bool is_common = a->blocks[value->block].base >= BASE_COMMON;
    if (a->final_kind != PROGRAM_RELOCATABLE) {
        asm_error_about(a, 'U', "% is external, which an absolute program cannot have",
                        value->external->key);
    } else if (lowest_bit < 0 || width == 0) {
        asm_error(a, 'A', "a relocatable address must lie within one word");
    } else if (value->external != NULL && asm_low_bits(value->external->key, 18) != 0) {
        asm_error_about(a, 'A', "the external % is longer than 7 characters", value->external->key);
    } else if (is_common && value->weight < 0) {
        asm_error(a, 'A', "the loader cannot subtract an address in a common block");
    } else {
        add_fixup(a, value, lowest_bit, width);
    }
    if (value->external != NULL) {
        return 'X';
    }
    if (is_common) {
        return 'C';
    }
    return value->weight < 0 ? '-' : '+';
}

/* Places a late value. */
void asm_emit_value(Assembler *a, const Value *value, int width) {
    int mark = 0;
    if (a->pass == 2 && (value->weight != 0 || value->external != NULL)) {
        mark = relocate(a, value, width);
    }
    if (!asm_fits(value->number, width)) {
        asm_error(a, '7', "a value is too large for its field, and has been cut");
    }
    asm_emit(a, value->number, width);
    if (mark != 0) {
        a->now->listed.relocation = mark;
    }
}

static void replicate_last_word(Assembler *a, int copies) {
    const Block *block = asm_block(a);
    Replication replication = {0};
    replication.source = PLACE(block->base, block->origin + block->counter - 1);
    replication.copies = copies;
    if (a->pass == 2 && a->errors == 0) {
        module_replicate(&a->now->writer, &replication);
    }
}

/* Whole words, from the top of one. An image starts as zeros, so there only words that may have
 * been set before are stored, and the last. */
void asm_emit_zeros(Assembler *a, int count) {
    Pass *p = a->now;
    bool relocatable = p->kind == PROGRAM_RELOCATABLE;
    int complaints = p->complaints;
    int stored = asm_block(a)->data_end - asm_block(a)->counter;
    if (relocatable) {
        stored = count < SHORTEST_REPLICATION ? count : 1;
    }
    for (; count > 0 && stored > 0 && complaints == p->complaints; stored--) {
        asm_emit(a, 0, asm_word_bits(a));
        count--;
    }
    if (count > 0 && relocatable) {
        replicate_last_word(a, count);
        asm_set_counter(a, asm_block(a)->counter + count);
    } else if (count > 0) {
        asm_set_counter(a, asm_block(a)->counter + count - 1);
        asm_emit(a, 0, asm_word_bits(a));
    }
}
