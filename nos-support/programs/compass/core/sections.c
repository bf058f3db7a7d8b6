/* IDENT, SEGMENT and SEG. An absolute or PP program is a series of sections, each of which becomes
 * a record. IDENT also starts a new group of blocks, while SEGMENT goes on with the same ones. */
#include "nos-support/lib/name.h"
#include "nos-support/programs/compass/core/assembler.h"

enum { FIRST_OVERLAY_LEVEL = 0100 };

/* The second pass takes up the sections that the first made. */
static void next_section(Assembler *a) {
    Pass *p = a->now;
    Section **link = p->section != NULL ? &p->section->next : &a->sections;
    if (*link == NULL) {
        *link = asm_port_allocate(a->port, sizeof(Section), ASM_FOR_PROGRAM);
        (*link)->lowest_org = -1;
    }
    Section *section = *link;
    section->level = p->section != NULL ? FIRST_OVERLAY_LEVEL : 0;
    section->transfer_name = 0;
    section->transfer_address = -1;
    section->entries.first = section->entries.last = NULL;
    section->entries.count = section->comment_words = 0;
    p->section = section;
}

/* No USE can give a name with a blank. */
static void begin_group(Assembler *a) {
    Pass *p = a->now;
    int zero_block = asm_named_block(a, NAME(" PROGRAM"));
    int literal_block = asm_named_block(a, NAME(" LITERALS"));
    if (literal_block < 0) {
        p->ended = true;
        return;
    }
    p->zero_block = zero_block;
    p->literal_block = literal_block;
    p->literal_section = p->section;
    asm_use(a, -1);
    p->block.count = 0;
}

static void reset_counters(Block *block) {
    block->counter = block->length = block->data_end = block->used = 0;
    block->partial = 0;
    block->fixups = NULL;
    block->force_pending = block->conditional = false;
}

void asm_begin_pass(Assembler *a) {
    Pass *p = a->now;
    if (a->pass == 1) {
        asm_named_block(a, NAME(" ABSOLUTE"));
    }
    for (int i = 0; i < a->block_count; i++) {
        reset_counters(&a->blocks[i]);
    }
    p->writer.put = asm_keep_output;
    p->writer.sink = a;
    next_section(a);
    begin_group(a);
}

static void add_extent(Assembler *a, Section *section, int block, int data_end) {
    Extent *extent = asm_port_allocate(a->port, sizeof(Extent), ASM_FOR_PASS);
    extent->section = section;
    extent->block = block;
    extent->data_end = data_end;
    extent->next = a->now->extents;
    a->now->extents = extent;
}

/* The literals go with the last section that has data in the absolute block, which they follow. */
static void note_extents(Assembler *a) {
    Pass *p = a->now;
    if (a->blocks[BLOCK_ABSOLUTE].data_end > 0) {
        p->literal_section = p->section;
    }
    if (p->section->lowest_org < 0) {
        p->section->lowest_org = p->last_org;
    }
    for (int i = 0; i < a->block_count; i++) {
        if (a->blocks[i].data_end > 0 && a->blocks[i].base < BASE_COMMON) {
            add_extent(a, p->section, i, a->blocks[i].data_end);
        }
        a->blocks[i].data_end = 0;
    }
}

void asm_end_group(Assembler *a) {
    Pass *p = a->now;
    asm_close_blocks(a);
    note_extents(a);
    if (p->first_literal != NULL) {
        add_extent(a, p->literal_section, p->literal_block, a->blocks[p->literal_block].length);
    }
    asm_store_literals(a);
    asm_place_blocks(a);
    for (; p->extents != NULL; p->extents = p->extents->next) {
        Section *section = p->extents->section;
        int end = a->blocks[p->extents->block].origin + p->extents->data_end;
        if (a->pass == 1 && end > section->text_end) {
            section->text_end = end;
        }
    }
}

/* Called where a section ends, while there is still a statement to blame. */
void asm_check_section(Assembler *a) {
    Pass *p = a->now;
    const Section *section = p->section;
    bool needs_header = p->kind == PROGRAM_ABSOLUTE && !p->is_system_text &&
                        (p->omitted & OMIT_HEADER) == 0 && section->text_end > section->origin;
    int entries = section->entries.count;
    if (needs_header && section->origin <= (entries > 0 ? entries + 1 : 0)) {
        asm_error(a, 'R', "the header and entries go below the origin, so start with ORG 110B");
    } else if (entries > 01000) {
        asm_error(a, 'F', "there are more than 512 entry points");
    }
}

/* An origin of -1 means that none was given. */
static void start_image(Assembler *a, int origin) {
    Section *section = a->now->section;
    int limit = a->final_kind == PROGRAM_PP ? PP_ADDRESSES : CPU_ADDRESSES;
    if (a->pass == 1) {
        return;
    }
    if (section->text_end > limit || (section == a->sections && a->program_end > CPU_ADDRESSES)) {
        asm_error(a, 'F', "the program does not fit in the processor's memory");
        section->text_end = section->text_end > limit ? limit : section->text_end;
    }
    if (a->final_kind == PROGRAM_RELOCATABLE) {
        return;
    }
    section->origin = origin < 0 ? section->lowest_org : origin;
    if (section->text_end < section->origin) {
        section->text_end = section->origin;
    }
    int words = section->text_end - section->origin;
    words = a->final_kind == PROGRAM_PP ? words / 5 : words;
    section->image = asm_port_allocate(a->port, (words + 1) * sizeof(word), ASM_FOR_PROGRAM);
}

void asm_missing_ident(Assembler *a) {
    asm_error(a, 'O', "a program must begin with IDENT");
    a->now->identified = true;
    start_image(a, -1);
}

/* Gives -1 if the subfield is empty, or means nothing in this kind of program. */
static int optional_address(Assembler *a, bool matters) {
    Value value;
    if (!matters || asm_ends_subfield(*a->now->at)) {
        asm_skip_subfield(a);
        return -1;
    }
    return asm_late_address(a, &value);
}

static int level_number(Assembler *a, int otherwise) {
    word number = (word)otherwise;
    if (asm_accept(a, ',') && !asm_ends_subfield(*a->now->at)) {
        asm_absolute(a, EVALUATE_LATE, 18, &number);
    }
    if (number > 077) {
        asm_error(a, 'A', "an overlay's level is from 0 to 77B");
        return 0;
    }
    return (int)number;
}

/* origin,entry,primary level,secondary level. The first IDENT comes before the program's kind is
 * known, so only the second pass reads them. */
static void read_section_operands(Assembler *a) {
    Section *section = a->now->section;
    bool absolute = a->pass == 2 && a->final_kind != PROGRAM_RELOCATABLE;
    int origin = optional_address(a, absolute);
    if (asm_accept(a, ',')) {
        section->transfer_address = optional_address(a, absolute && a->final_kind != PROGRAM_PP);
    }
    if (absolute) {
        int primary = level_number(a, section->level >> 6);
        section->level = primary << 6 | level_number(a, 0);
        asm_expect_end(a);
    }
    start_image(a, origin);
}

/* With no name, the same record goes on from where the last group of blocks ended. */
static void later_ident(Assembler *a) {
    Pass *p = a->now;
    bool is_partial = asm_ends_operand(*p->at);
    if (!is_partial) {
        asm_check_section(a);
    }
    asm_end_group(a);
    if (!is_partial) {
        next_section(a);
    }
    p->group++;
    begin_group(a);
    reset_counters(asm_block(a));
    p->last_org = is_partial ? a->program_end : 0;
    asm_set_counter(a, p->last_org);
}

static void ident_pseudo(Assembler *a) {
    Pass *p = a->now;
    if (asm_in_system_text(a)) {
        return;
    }
    if (p->identified && p->kind == PROGRAM_RELOCATABLE) {
        asm_error(a, 'O', "END must come before another IDENT; only ABS and PERIPH allow overlays");
        return;
    }
    if (p->identified) {
        later_ident(a);
        if (asm_ends_operand(*p->at)) {
            return;
        }
    }
    p->identified = true;
    p->section->name = asm_scan_text(a) & NAME_BITS;
    if (p->section->name == 0) {
        asm_error(a, 'A', "IDENT needs a name of up to 7 characters");
    }
    if (a->pass == 1 && p->section == a->sections) {
        asm_spell(a->title, p->section->name);
    }
    asm_accept(a, ',');
    read_section_operands(a);
}

/* In a relocatable program it only makes CDC's assembler write some tables early. */
static void segment_pseudo(Assembler *a) {
    asm_force_upper(a);
    if (a->now->kind != PROGRAM_RELOCATABLE) {
        word name = asm_required_label(a) & NAME_BITS;
        asm_check_section(a);
        note_extents(a);
        next_section(a);
        a->now->section->name = name;
        a->now->last_org = asm_listed_address(a) - a->now->location_offset;
        read_section_operands(a);
    }
}

/* It lets CDC's assembler write part of a record early, which does not change the record. */
static void seg_pseudo(Assembler *a) {
    if (a->now->kind != PROGRAM_ABSOLUTE) {
        asm_error(a, 'O', "SEG needs an absolute CPU program");
    }
    asm_force_upper(a);
}

const Pseudo asm_section_pseudos[] = {
    {"IDENT", ident_pseudo},
    {"SEGMENT", segment_pseudo},
    {"SEG", seg_pseudo},
    {NULL, NULL},
};
