/* Error reports, the listing and the statements that control it. All of it happens in the second
 * pass. A line is an error flag, an address, up to a word of code, and the statement. */
#include "nos-support/programs/compass/core/assembler.h"

enum {
    ADDRESS_END = 8,
    CODE_COLUMN = 10,
    TEXT_COLUMN = 33,
    ROW_LIMIT = TEXT_COLUMN + MESSAGE_LIMIT,
    PP_ROW_BITS = 48,
    SYMBOLS_ACROSS = 3,
    SYMBOL_COLUMNS = 38
};

typedef struct Row {
    char text[ROW_LIMIT + 1];
    int length;
} Row;

static void add(Row *row, const char *text, int count) {
    for (int i = 0; i < count && text[i] != 0 && row->length < ROW_LIMIT; i++) {
        row->text[row->length++] = text[i];
    }
}

static void add_string(Row *row, const char *text) {
    add(row, text, ROW_LIMIT);
}

static void tab(Row *row, int column) {
    while (row->length < column) {
        row->text[row->length++] = ' ';
    }
}

static void add_name(Row *row, word name) {
    char text[11];
    asm_spell(text, name);
    add_string(row, text);
}

/* Right-justified to end at a column, if there is room. */
static void add_number(Row *row, word value, int base, int end) {
    char digits[21];
    tab(row, end - asm_spell_number(digits, value, base, 1));
    add_string(row, digits);
}

static void add_signed(Row *row, word value, int end) {
    char digits[21];
    if (asm_is_negative(value) && asm_fits(value, 54)) {
        value = word_not(value);
        tab(row, end - asm_spell_number(digits, value, 8, 1) - 1);
        add_string(row, "-");
    }
    add_number(row, value, 8, end);
}

static void print_row(Assembler *a, Row *row) {
    row->text[row->length] = 0;
    asm_port_list(a->port, row->text);
    row->length = 0;
}

static bool is_listing(Assembler *a) {
    return a->pass == 2 && a->options->listing;
}

/* Only a statement's first error is reported, since the rest usually follow from it. */
void asm_error_about(Assembler *a, int flag, const char *message, word name) {
    Pass *p = a->now;
    ListLine *listed = &p->listed;
    bool fatal = !asm_is_digit(flag);
    Row row;
    p->complaints += fatal ? 1 : 0;
    if (a->pass == 1 || p->quiet || (listed->flag != 0 && !(fatal && asm_is_digit(listed->flag)))) {
        return;
    }
    row.length = 0;
    for (; *message != 0; message++) {
        if (*message == '%' && name != 0) {
            add_name(&row, name);
        } else {
            add(&row, message, 1);
        }
    }
    asm_copy(listed->message, row.text, row.length < MESSAGE_LIMIT ? row.length : MESSAGE_LIMIT);
    listed->flag = flag;
    a->errors += fatal ? 1 : 0;
    asm_port_error(p->source, p->line_number, flag, listed->message,
                   listed->is_open && flag != 'E' ? p->line : "");
}

void asm_error(Assembler *a, int flag, const char *message) {
    asm_error_about(a, flag, message, 0);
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

static int list_options(Assembler *a) {
    return a->now->list.current | a->options->list_options;
}

static bool is_shown(Assembler *a) {
    const ListLine *listed = &a->now->listed;
    int options = list_options(a);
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
        tab(row, CODE_COLUMN + digit + (is_pp ? digit / 4 : 0));
        row->text[row->length++] = (char)('0' + (int)(listed->code >> (57 - 3 * digit) & 7));
    }
}

/* The sequence field follows the first 72 columns, and the rest is shown as continuation lines. */
static void print_statement(Assembler *a, Row *row) {
    Pass *p = a->now;
    int length = asm_length(p->line);
    tab(row, TEXT_COLUMN);
    add(row, p->line, ASM_STATEMENT_COLUMNS);
    if (p->sequence[0] != 0) {
        tab(row, TEXT_COLUMN + ASM_STATEMENT_COLUMNS);
        add_string(row, p->sequence);
    }
    print_row(a, row);
    for (int i = ASM_STATEMENT_COLUMNS; i < length; i += ASM_STATEMENT_COLUMNS - 1) {
        tab(row, TEXT_COLUMN);
        add_string(row, ",");
        add(row, p->line + i, ASM_STATEMENT_COLUMNS - 1);
        print_row(a, row);
    }
}

static void flush_row(Assembler *a) {
    ListLine *listed = &a->now->listed;
    Row row;
    if (is_shown(a)) {
        row.length = 0;
        if (listed->flag != 0 && listed->pending) {
            row.text[row.length++] = (char)listed->flag;
        }
        if (listed->address >= 0) {
            add_number(&row, (word)listed->address, 8, ADDRESS_END);
        }
        if (listed->has_value && listed->bits == 0) {
            add_signed(&row, listed->code, CODE_COLUMN + 20);
        } else if (listed->bits > 0) {
            add_code(a, &row);
        }
        if (listed->relocation != 0) {
            tab(&row, CODE_COLUMN + 20);
            row.text[row.length++] = (char)listed->relocation;
        }
        if (listed->pending) {
            print_statement(a, &row);
        } else {
            print_row(a, &row);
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
    if (!is_listing(a)) {
        return;
    }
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
    if (is_listing(a) && listed->is_open && (listed->pending || listed->bits > 0)) {
        flush_row(a);
    }
    if (is_listing(a) && listed->flag != 0) {
        Row row;
        row.length = 0;
        add_string(&row, asm_is_digit(listed->flag) ? "*** WARNING " : "*** ERROR ");
        row.text[row.length++] = (char)listed->flag;
        add_string(&row, " - ");
        add_string(&row, listed->message);
        print_row(a, &row);
    }
    listed->is_open = false;
    listed->flag = 0;
}

static bool comes_before(const Symbol *left, const Symbol *right) {
    if (((left->key ^ right->key) & 07777) != 0) {
        return (left->key & 07777) < (right->key & 07777);
    }
    return left->key >> 12 < right->key >> 12;
}

/* Takes `count` symbols, at least one, off the front of a list and returns them sorted. */
static Symbol *take_sorted(Symbol **list, int count) {
    Symbol *first = *list;
    if (count == 1) {
        *list = first->next;
        first->next = NULL;
        return first;
    }
    Symbol *left = take_sorted(list, count / 2);
    Symbol *right = take_sorted(list, count - count / 2);
    Symbol **link = &first;
    while (left != NULL && right != NULL) {
        Symbol **least = comes_before(left, right) ? &left : &right;
        *link = *least;
        link = &(*least)->next;
        *least = *link;
    }
    *link = left != NULL ? left : right;
    return first;
}

/* Takes the hash table apart. Leaves out the system text's symbols and those that LOCAL made. */
static Symbol *sorted_symbols(Assembler *a) {
    Symbol *list = NULL;
    int count = 0;
    for (int i = 0; i < SYMBOL_BUCKETS; i++) {
        while (a->symbols[i] != NULL) {
            Symbol *symbol = a->symbols[i];
            a->symbols[i] = symbol->next;
            if ((symbol->key & 07777) != QUALIFIER_SYSTEM && (symbol->flags & SYMBOL_KNOWN) != 0 &&
                (symbol->key & mask_left(12)) != NAME("'?")) {
                symbol->next = list;
                list = symbol;
                count++;
            }
        }
    }
    return count == 0 ? NULL : take_sorted(&list, count);
}

static void list_qualifier(Assembler *a, Row *row, word number) {
    const Note *note = a->now->qualifiers.first;
    while (note != NULL && note->value != number) {
        note = note->next;
    }
    print_row(a, row);
    add_string(row, " QUALIFIER ");
    add_name(row, note != NULL ? note->name : 0);
    print_row(a, row);
}

static void add_symbol(Assembler *a, Row *row, const Symbol *symbol, int column) {
    int block = symbol->flags >> SYMBOL_BLOCK_SHIFT;
    int origin = a->blocks[block].origin;
    bool negated = (symbol->flags & SYMBOL_NEGATED) != 0;
    tab(row, column);
    add_name(row, symbol->key & mask_left(48));
    add_signed(row,
               origin == 0 ? symbol->value
                           : asm_add(symbol->value, asm_from_int(negated ? 0 - origin : origin)),
               column + 30);
    if ((symbol->flags & SYMBOL_EXTERNAL) != 0) {
        add_string(row, "X");
    } else if (block != BLOCK_ABSOLUTE && a->final_kind == PROGRAM_RELOCATABLE) {
        add_string(row, negated ? "-" : "+");
    }
}

static void list_symbols(Assembler *a, Row *row) {
    word qualifier = 0;
    int across = 0;
    for (const Symbol *symbol = sorted_symbols(a); symbol != NULL; symbol = symbol->next) {
        bool new_qualifier = (symbol->key & 07777) != qualifier;
        if (across == SYMBOLS_ACROSS || (new_qualifier && across > 0)) {
            print_row(a, row);
            across = 0;
        }
        if (new_qualifier) {
            qualifier = symbol->key & 07777;
            list_qualifier(a, row, qualifier);
        }
        add_symbol(a, row, symbol, 1 + across++ * SYMBOL_COLUMNS);
    }
    if (across > 0) {
        print_row(a, row);
    }
}

void asm_list_summary(Assembler *a) {
    Row row;
    if (!is_listing(a)) {
        return;
    }
    row.length = 0;
    print_row(a, &row);
    add_string(&row, " ORIGIN ");
    add_number(&row, (word)a->origin, 8, 0);
    add_string(&row, "B, END OF TEXT ");
    add_number(&row, (word)a->text_end, 8, 0);
    add_string(&row, "B, END OF STORAGE ");
    add_number(&row, (word)a->program_end, 8, 0);
    add_string(&row, "B, ERRORS ");
    add_number(&row, (word)a->errors, 10, 0);
    print_row(a, &row);
    if ((list_options(a) & LIST_DEFAULT) == LIST_DEFAULT) {
        print_row(a, &row);
        add_string(&row, " SYMBOLS");
        print_row(a, &row);
        list_symbols(a, &row);
    }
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
    bool effective = is_listing(a) && is_shown(a);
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
    if (asm_in_system_text(a)) {
        return;
    }
    copy_title(p->titled ? p->subtitle : a->title, asm_free_text(a));
    if (p->titled && effective) {
        asm_port_page(a->port, a->title, p->subtitle);
    }
    p->titled = true;
}

static void eject_pseudo(Assembler *a) {
    if (shapes_listing(a)) {
        asm_port_page(a->port, a->title, a->now->subtitle);
    }
}

static void space_pseudo(Assembler *a) {
    bool effective = shapes_listing(a);
    int lines = asm_ends_subfield(*a->now->at) ? 1 : asm_count(a, 60);
    for (int i = 0; i < lines && effective; i++) {
        asm_port_list(a->port, "");
    }
}

const Pseudo asm_listing_pseudos[] = {
    {"LIST", list_pseudo},   {"TITLE", title_pseudo}, {"TTL", title_pseudo},
    {"EJECT", eject_pseudo}, {"SPACE", space_pseudo}, {NULL, NULL},
};
