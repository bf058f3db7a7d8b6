/* The listing of statements, and the statements that control it. All of it happens in the second
 * pass. A line is an error flag, an address, up to a word of code, and the statement. */
#include "nos-support/programs/compass/core/assembler.h"
#include "nos-support/programs/compass/core/row.h"

enum { ADDRESS_END = 8, CODE_COLUMN = 10, TEXT_COLUMN = 33, PP_ROW_BITS = 48, MOST_SPACING = 60 };

bool asm_is_listing(Assembler *a) {
    return a->pass == 2 && a->options->listing;
}

void asm_list_begin(Assembler *a, int needs) {
    ListLine *listed = &a->now->listed;
    listed->is_open = true;
    listed->pending = true;
    listed->first_row_only = false;
    listed->has_value = false;
    listed->needs = needs;
    listed->address = -1;
    listed->bits = 0;
    listed->relocation = 0;
}

int asm_list_options(Assembler *a) {
    return a->now->list.current | a->options->list_options;
}

bool asm_is_shown(Assembler *a) {
    const ListLine *listed = &a->now->listed;
    int options = asm_list_options(a);
    if (listed->pending && listed->flag != 0) {
        return true;
    }
    if (asm_in_system_text(a) || (options & LIST_OPTION('L')) == 0) {
        return false;
    }
    if (!listed->pending && listed->first_row_only && (options & LIST_OPTION('D')) == 0) {
        return false;
    }
    return (listed->needs & options) == listed->needs ||
           (listed->bits > 0 && (options & LIST_OPTION('G')) != 0);
}

static void add_code(Assembler *a, Row *row) {
    const ListLine *listed = &a->now->listed;
    bool is_pp = a->now->kind == PROGRAM_PP;
    for (int digit = listed->first_bit / 3; 3 * digit < listed->first_bit + listed->bits; digit++) {
        row_tab(row, CODE_COLUMN + digit + (is_pp ? digit / 4 : 0));
        row->text[row->length++] = (char)('0' + (int)(listed->code >> (57 - 3 * digit) & 7));
    }
}

/* The sequence field follows the first 72 columns, and the rest is shown as continuation lines. */
static void print_statement(Assembler *a, Row *row) {
    Pass *p = a->now;
    int length = asm_length(p->line);
    row_tab(row, TEXT_COLUMN);
    row_add(row, p->line, ASM_STATEMENT_COLUMNS);
    if (p->sequence[0] != 0) {
        row_tab(row, TEXT_COLUMN + ASM_STATEMENT_COLUMNS);
        row_add_string(row, p->sequence);
    }
    row_print(a, row);
    for (int i = ASM_STATEMENT_COLUMNS; i < length; i += ASM_STATEMENT_COLUMNS - 1) {
        row_tab(row, TEXT_COLUMN);
        row_add_string(row, ",");
        row_add(row, p->line + i, ASM_STATEMENT_COLUMNS - 1);
        row_print(a, row);
    }
}

static void flush_row(Assembler *a) {
    ListLine *listed = &a->now->listed;
    Row row;
    if (asm_is_shown(a)) {
        row.length = 0;
        if (listed->flag != 0 && listed->pending) {
            row.text[row.length++] = (char)listed->flag;
        }
        if (listed->address >= 0) {
            row_add_number(&row, (word)listed->address, 8, ADDRESS_END);
        }
        if (listed->has_value && listed->bits == 0) {
            row_add_signed(&row, listed->code, CODE_COLUMN + 20);
        } else if (listed->bits > 0) {
            add_code(a, &row);
        }
        if (listed->relocation != 0) {
            row_tab(&row, CODE_COLUMN + 20);
            row.text[row.length++] = (char)listed->relocation;
        }
        if (listed->pending) {
            a->now->list_position = asm_port_list_position(a->port);
            print_statement(a, &row);
        } else {
            row_print(a, &row);
        }
        listed->pending = false;
    }
    listed->address = -1;
    listed->bits = 0;
    listed->relocation = 0;
}

void asm_list_address(Assembler *a, int address) {
    a->now->listed.address = address;
}

/* Called before the bits are placed in the word at `address`. */
void asm_list_code(Assembler *a, int address, word bits, int width) {
    ListLine *listed = &a->now->listed;
    int used = asm_block(a)->used;
    int row_bits = a->now->kind == PROGRAM_PP ? PP_ROW_BITS : 60;
    if (listed->bits > 0 && listed->first_bit + listed->bits + width > row_bits) {
        flush_row(a);
    }
    if (listed->bits == 0) {
        listed->address = used == 0 ? address : -1;
        listed->first_bit = used;
        listed->code = 0;
    }
    listed->bits += width;
    listed->code |= bits << (60 - listed->first_bit - listed->bits);
}

void asm_list_value(Assembler *a, const Value *value) {
    ListLine *listed = &a->now->listed;
    int origin = a->blocks[value->block].origin;
    listed->has_value = true;
    listed->code = value->number;
    if (value->weight != 0) {
        listed->code =
            asm_add(value->number, asm_from_int(value->weight > 0 ? origin : 0 - origin));
    }
}

void asm_list_end(Assembler *a) {
    ListLine *listed = &a->now->listed;
    if (asm_is_listing(a) && listed->is_open && (listed->pending || listed->bits > 0)) {
        flush_row(a);
    }
    if (asm_is_listing(a) && listed->flag != 0) {
        Row row;
        row.length = 0;
        row_add_string(&row, asm_is_digit(listed->flag) ? "*** WARNING " : "*** ERROR ");
        row.text[row.length++] = (char)listed->flag;
        row_add_string(&row, " - ");
        row_add_string(&row, listed->message);
        row_print(a, &row);
    }
    listed->is_open = false;
    listed->flag = 0;
}

static void list_pseudo(Assembler *a) {
    Pass *p = a->now;
    int options = p->list.current;
    if (asm_accept(a, '*')) {
        asm_change_back(&p->list, LIST_DEFAULT);
        return;
    }
    do {
        bool off = asm_accept(a, '-');
        int chosen = LIST_OPTION('Z') * 2 - 1;
        if (asm_is_letter(*p->at)) {
            chosen = LIST_OPTION(*p->at++);
        } else if (!asm_accept(a, '$')) {
            asm_error(a, 'A', "LIST takes letters, each with a - to turn it off");
            return;
        }
        options = off ? options - (options & chosen) : options | chosen;
    } while (asm_accept(a, ','));
    asm_expect_end(a);
    asm_change(&p->list, options);
}

/* True if a statement that shapes the listing should take effect. It is itself listed under C. */
static bool shapes_listing(Assembler *a) {
    bool effective = asm_is_listing(a) && asm_is_shown(a);
    a->now->listed.needs |= LIST_OPTION('C');
    return effective;
}

static void copy_title(char *to, const char *text) {
    int length = asm_length(text);
    asm_copy(to, text, length < TITLE_LIMIT ? length : TITLE_LIMIT);
}

/* The first TITLE heads every page. Each later one is a subtitle, and starts a page. */
static void title_pseudo(Assembler *a) {
    Pass *p = a->now;
    bool effective = shapes_listing(a);
    if (asm_in_system_text(a) || (p->in_common_text && !effective)) {
        return;
    }
    copy_title(p->titled ? p->subtitle : a->title, asm_free_text(a));
    if (p->titled && effective) {
        asm_port_page(a->port, a->title, p->subtitle);
    }
    p->titled = true;
}

static void ttl_pseudo(Assembler *a) {
    shapes_listing(a);
    if (!asm_in_system_text(a) && (a->pass == 2 || !a->now->titled)) {
        copy_title(a->title, asm_free_text(a));
        a->now->subtitle[0] = 0;
        a->now->titled = true;
    }
}

/* What follows is listed only as XTEXT's lines are. */
static void ctext_pseudo(Assembler *a) {
    a->now->in_common_text = true;
}

static void endx_pseudo(Assembler *a) {
    a->now->in_common_text = false;
}

static void eject_pseudo(Assembler *a) {
    if (shapes_listing(a)) {
        asm_port_page(a->port, a->title, a->now->subtitle);
    }
}

static void space_pseudo(Assembler *a) {
    bool effective = shapes_listing(a);
    int lines = asm_ends_subfield(*a->now->at) ? 1 : asm_count(a, CPU_ADDRESSES);
    for (int i = 0; i < lines && i < MOST_SPACING && effective; i++) {
        asm_port_list(a->port, "");
    }
}

const Pseudo asm_listing_pseudos[] = {
    {"LIST", list_pseudo},   {"TITLE", title_pseudo},
    {"TTL", ttl_pseudo},     {"CTEXT", ctext_pseudo},
    {"ENDX", endx_pseudo},   {"EJECT", eject_pseudo},
    {"SPACE", space_pseudo}, {NULL, NULL},
};
