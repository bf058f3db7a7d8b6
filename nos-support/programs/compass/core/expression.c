/* Expressions: terms joined by + - and & (exclusive or), each of elements joined by * and /.
 * COMPASS has no parentheses. Arithmetic is 60-bit ones' complement. */
#include "nos-support/programs/compass/core/assembler.h"

/* The blocks whose origins one expression may mention before they cancel. */
enum { SUM_BLOCKS = 4, WEIGHT_LIMIT = 07777 };

typedef struct Sum {
    int count;
    int blocks[SUM_BLOCKS];
    int weights[SUM_BLOCKS];
} Sum;

void asm_clear_value(Value *value) {
    value->number = 0;
    value->block = BLOCK_ABSOLUTE;
    value->weight = 0;
    value->external = NULL;
    value->is_address = false;
}

static bool is_absolute(const Value *value) {
    return value->weight == 0 && value->external == NULL;
}

/* Reads NAME, /QUALIFIER/NAME or //NAME. NULL unless it is a symbol with this flag. */
Symbol *asm_scan_symbol(Assembler *a, int flag, word *name) {
    if (!asm_accept(a, '/')) {
        *name = asm_scan_name(a);
        return flag == 0 ? NULL : asm_look_up(a, *name, flag);
    }
    int qualifier = asm_qualifier_number(a, *a->now->at == '/' ? 0 : asm_scan_name(a));
    if (!asm_accept(a, '/')) {
        asm_error(a, 'A', "a qualified symbol is written /QUALIFIER/NAME");
    }
    *name = asm_scan_name(a);
    Symbol *symbol = asm_find_symbol(a, *name | (word)qualifier);
    return symbol != NULL && (symbol->flags & flag) != 0 ? symbol : NULL;
}

static void report_undefined(Assembler *a, int mode, word name) {
    if ((name & mask_left(6)) == NAME("(")) {
        asm_error(a, 'A', "COMPASS expressions have no parentheses");
    } else if (mode == EVALUATE_EARLY && asm_look_up(a, name, SYMBOL_KNOWN) != NULL) {
        asm_error_about(a, 'U', "% must be defined before this use", name);
    } else {
        asm_error_about(a, 'U', "% is not defined", name);
    }
}

static void take_symbol(Assembler *a, int mode, Symbol *symbol, word name, Value *value) {
    if (mode == EVALUATE_SKIP) {
        return;
    }
    if (symbol == NULL) {
        report_undefined(a, mode, name);
    } else {
        asm_symbol_value(a, symbol, value);
        asm_note_reference(a, symbol, a->now->reference_flag);
    }
}

/* What follows an equals sign: the address of a literal, or =Sname, =Xname or =Yname. */
static void literal_element(Assembler *a, int mode, Value *value) {
    Pass *p = a->now;
    if (*p->at == 'S' || *p->at == 'X' || *p->at == 'Y') {
        int prefix = (int)*p->at++;
        word name = asm_scan_name(a);
        Symbol *symbol = NULL;
        if (mode == EVALUATE_LATE && name != 0) {
            symbol = asm_want(a, name, prefix);
        } else if (mode == EVALUATE_EARLY) {
            symbol = asm_look_up(a, name, SYMBOL_DEFINED);
        }
        take_symbol(a, mode, symbol, name, value);
        return;
    }
    asm_data_item(a);
    if (mode != EVALUATE_SKIP) {
        asm_literal(a, value);
    }
}

/* What follows an asterisk: the location counter, or with O the origin, with P the position
 * and with F the number of the compiler that called COMPASS. */
static void counter_element(Assembler *a, Value *value) {
    Pass *p = a->now;
    if (asm_accept(a, 'F')) {
        value->number = (word)a->options->caller;
    } else if (asm_accept(a, 'P')) {
        value->number = (word)(asm_word_bits(a) - asm_block(a)->used);
    } else if (asm_accept(a, 'O')) {
        value->number = (word)asm_block(a)->counter;
        value->block = p->block.current;
        value->weight = value->block != BLOCK_ABSOLUTE ? 1 : 0;
        value->is_address = true;
    } else {
        asm_accept(a, 'L');
        asm_location(a, value);
    }
}

/* Adds the origin of the element's block, after which only the program's own is unknown, or that
 * of a common block. */
static void make_late(Assembler *a, Value *value) {
    if (value->weight == 0 || a->blocks[value->block].base >= BASE_COMMON) {
        return;
    }
    int origin = a->blocks[value->block].origin;
    value->number = asm_add(value->number, asm_from_int(value->weight < 0 ? 0 - origin : origin));
    value->block = BLOCK_PROGRAM;
    if (a->final_kind != PROGRAM_RELOCATABLE) {
        value->block = BLOCK_ABSOLUTE;
        value->weight = 0;
    }
}

/* A missing element counts as zero, which lets a macro's argument be left out. */
static void element(Assembler *a, int mode, int field, Value *value) {
    Pass *p = a->now;
    int first = (int)*p->at;
    asm_clear_value(value);
    if (asm_is_digit(first)) {
        value->number = asm_constant(a, field);
    } else if (asm_accept(a, '*')) {
        counter_element(a, value);
    } else if (asm_accept(a, '$')) {
        value->number = (word)(asm_word_bits(a) - asm_block(a)->used - 1);
    } else if (asm_accept(a, '=')) {
        literal_element(a, mode, value);
    } else if (first == '/' || !asm_ends_name(first)) {
        word name;
        int flag = mode == EVALUATE_LATE ? SYMBOL_KNOWN : SYMBOL_DEFINED;
        if (p->kind != PROGRAM_PP && asm_is_register(p->at)) {
            asm_error(a, 'A', "a register is not allowed here");
        }
        Symbol *symbol = asm_scan_symbol(a, mode == EVALUATE_SKIP ? 0 : flag, &name);
        take_symbol(a, mode, symbol, name, value);
    }
    if (mode == EVALUATE_LATE) {
        make_late(a, value);
    }
}

/* An address may be multiplied by a number, provided that the expression's addresses then cancel.
 */
static void multiply(Assembler *a, Value *value, const Value *factor) {
    const Value *address = is_absolute(value) ? factor : value;
    int times = asm_to_int(address == value ? factor->number : value->number);
    if ((!is_absolute(value) && !is_absolute(factor)) ||
        (address->external != NULL && times != 0 && times != 1) ||
        (address->weight != 0 && (times > WEIGHT_LIMIT || times < -WEIGHT_LIMIT))) {
        asm_error(a, 'A', "the loader cannot form this product of addresses");
        times = 0;
    }
    int weight = address->weight * times;
    value->external = times == 1 ? address->external : NULL;
    value->weight = weight > WEIGHT_LIMIT || weight < -WEIGHT_LIMIT ? WEIGHT_LIMIT : weight;
    value->block = weight != 0 ? address->block : BLOCK_ABSOLUTE;
    value->number = asm_multiply(value->number, factor->number);
}

static void term(Assembler *a, int mode, int field, Value *value) {
    Pass *p = a->now;
    element(a, mode, field, value);
    while (*p->at == '*' || *p->at == '/') {
        Value factor;
        bool divides = *p->at++ == '/';
        element(a, mode, field, &factor);
        if (mode == EVALUATE_SKIP) {
            continue;
        }
        if (!divides) {
            multiply(a, value, &factor);
        } else if (is_absolute(value) && is_absolute(&factor)) {
            value->number = asm_divide(value->number, factor.number);
        } else {
            asm_error(a, 'A', "a relocatable address cannot take part in a division");
            asm_clear_value(value);
        }
        value->is_address = false;
    }
}

bool asm_is_sign(int character) {
    return character == '+' || character == '-' || character == '&';
}

/* Passes the operators before a term and gives the last, since a zero is taken to lie between any
 * two. Gives + if there is none. */
int asm_scan_sign(Assembler *a) {
    int sign = '+';
    while (asm_is_sign(*a->now->at)) {
        sign = (int)*a->now->at++;
    }
    return sign;
}

void asm_skip_term(Assembler *a) {
    Value unused;
    term(a, EVALUATE_SKIP, 18, &unused);
}

static void add_weight(Assembler *a, Sum *sum, int block, int weight) {
    int i = 0;
    while (i < sum->count && sum->blocks[i] != block) {
        i++;
    }
    if (i == SUM_BLOCKS) {
        asm_error(a, 'A', "an expression has addresses in too many blocks");
        return;
    }
    if (i == sum->count) {
        sum->blocks[i] = block;
        sum->weights[i] = 0;
        sum->count++;
    }
    sum->weights[i] += weight;
}

static void settle_weights(Assembler *a, const Sum *sum, Value *value) {
    for (int i = 0; i < sum->count; i++) {
        int weight = sum->weights[i];
        if (weight == 0) {
            continue;
        }
        if (!is_absolute(value) || weight > 1 || weight < -1) {
            asm_error(a, 'A', "the relocatable addresses in an expression do not cancel");
            return;
        }
        value->block = sum->blocks[i];
        value->weight = weight;
    }
}

/* Reads up to the comma or blank that ends the expression. False if there was an error. */
bool asm_expression(Assembler *a, int mode, int field, Value *value) {
    Pass *p = a->now;
    int complaints = p->complaints;
    bool first = true;
    Sum sum;
    Value next;
    sum.count = 0;
    asm_clear_value(value);
    do {
        int sign = asm_scan_sign(a);
        bool negative = sign == '-';
        bool exclusive_or = sign == '&';
        term(a, mode, field, &next);
        word number = negative ? word_not(next.number) : next.number;
        value->number =
            first || exclusive_or ? value->number ^ number : asm_add(value->number, number);
        value->is_address = value->is_address || next.is_address;
        first = false;
        if ((exclusive_or && !is_absolute(&next)) ||
            (next.external != NULL && (negative || value->external != NULL))) {
            asm_error(a, 'A', "the loader cannot form this combination of addresses");
        } else if (next.external != NULL) {
            value->external = next.external;
        } else if (next.weight != 0) {
            add_weight(a, &sum, next.block, negative ? 0 - next.weight : next.weight);
        }
    } while (asm_is_sign(*p->at));
    settle_weights(a, &sum, value);
    return p->complaints == complaints;
}

/* An expression that must not depend on where the program is loaded. Stores 0 after an error. */
bool asm_absolute(Assembler *a, int mode, int field, word *number) {
    Value value;
    bool good = asm_expression(a, mode, field, &value);
    if (good && !is_absolute(&value)) {
        asm_error(a, 'A', "this must be a number, not a relocatable address");
        good = false;
    }
    *number = good ? value.number : 0;
    return good;
}

/* Gives the address within its block's base, or -1 after an error. */
int asm_late_address(Assembler *a, Value *value) {
    if (!asm_expression(a, EVALUATE_LATE, 18, value)) {
        return -1;
    }
    int address = asm_to_int(value->number);
    if (value->external != NULL || value->weight < 0 || address < 0 || address > ADDRESS_FIELD) {
        asm_error(a, 'A', "this is not an address within the program");
        return -1;
    }
    return address;
}

/* A count of bits, characters or lines, from 0 to `limit`. Gives 0 after an error. */
int asm_count(Assembler *a, int limit) {
    word number;
    asm_absolute(a, EVALUATE_EARLY, 60 + FIELD_IS_COUNT, &number);
    int count = asm_to_int(number);
    if (count < 0 || count > limit) {
        asm_error(a, 'A', "a count is negative or too large");
        return 0;
    }
    return count;
}
