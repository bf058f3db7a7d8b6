/* What the listing tells after END: where each record and block lies, and the cross-reference. */
#include "nos-support/programs/compass/core/assembler.h"
#include "nos-support/programs/compass/core/row.h"

static void add_octal(Row *row, const char *before, int value) {
    row_add_string(row, before);
    row_add_number(row, (word)value, 8, 0);
    row_add_string(row, "B");
}

/* The totals go on the last record's line. */
static void list_sections(Assembler *a, Row *row) {
    for (const Section *section = a->sections; section != NULL; section = section->next) {
        if (a->sections->next != NULL) {
            row_tab(row, 1);
            row_add_name(row, section->name);
            row_tab(row, 8);
        }
        add_octal(row, " ORIGIN ", section->origin);
        add_octal(row, ", END OF TEXT ", section->text_end);
        if (section->next == NULL) {
            add_octal(row, ", END OF STORAGE ", a->program_end);
            row_add_string(row, ", ERRORS ");
            row_add_number(row, (word)a->errors, 10, 0);
        }
        row_print(a, row);
    }
}

/* The blocks that the assembler makes itself have names that start with a blank. */
static void list_blocks(Assembler *a, Row *row) {
    for (int i = BLOCK_LITERALS; i < a->block_count; i++) {
        const Block *block = &a->blocks[i];
        bool is_named = (block->name & mask_left(6)) != NAME(" ");
        if (is_named || block->length > 0) {
            row_add_string(row, is_named ? " BLOCK " : " BLOCK");
            row_add_name(row, block->name);
            if (block->base >= BASE_COMMON) {
                row_add_string(row, ", COMMON");
            } else {
                add_octal(row, " AT ", block->origin);
            }
            add_octal(row, ", LENGTH ", block->length);
            row_print(a, row);
        }
    }
}

void asm_list_summary(Assembler *a) {
    int needed = LIST_OPTION('L') | LIST_OPTION('R');
    Row row;
    if (!asm_is_listing(a)) {
        return;
    }
    row.length = 0;
    row_print(a, &row);
    list_sections(a, &row);
    list_blocks(a, &row);
    if ((asm_list_options(a) & needed) == needed) {
        asm_list_references(a);
    }
}
