#include "nos-support/programs/compass/core/shape.h"

#include "nos-support/programs/compass/core/assembler.h"

static void start_shape(Shape *shape, const char *mnemonic) {
    shape->text[0] = mnemonic[0];
    shape->text[1] = mnemonic[1];
    shape->length = 2;
    shape->result = -1;
    shape->register_count = 0;
    shape->arguments = 0;
    shape->expression = -1;
}

static void extend(Shape *shape, int character) {
    if (shape->length < SHAPE_LIMIT) {
        shape->text[shape->length] = (char)character;
    }
    shape->length++;
}

/* After the mnemonic, each character becomes a decimal digit. */
word asm_shape_key(Assembler *a, const Shape *shape) {
    static const char alphabet[] = " XBQA+,-*/";
    word mnemonic = asm_pack(a, shape->text, 2);
    long long digits = 0;
    if (shape->length > SHAPE_LIMIT || mnemonic == 0) {
        return 0;
    }
    for (int i = 2; i < shape->length; i++) {
        int digit = 1;
        while (digit < 10 && alphabet[digit] != shape->text[i]) {
            digit++;
        }
        if (digit == 10) {
            return 0;
        }
        digits = digits * 10 + digit;
    }
    return NAME(" ") | mnemonic >> 6 | (word)digits;
}

word asm_syntax_key(Assembler *a, const char *mnemonic, const char *operands, int length) {
    Shape shape;
    if (length < 0) {
        return 0;
    }
    start_shape(&shape, mnemonic);
    for (int i = 0; i < length; i++) {
        int next = i + 1 < length ? (int)operands[i + 1] : 0;
        if (operands[i] == 'K' || (operands[i] == 'j' && next == 'k')) {
            extend(&shape, 'Q');
        } else if (operands[i] < 'a' && !(operands[i] == '+' && (next == 'K' || next == 'Q'))) {
            extend(&shape, operands[i]);
        }
    }
    return asm_shape_key(a, &shape);
}

static void add_argument_text(Assembler *a, Shape *shape, const char *text, int length) {
    if (shape->arguments + length >= STATEMENT_LIMIT) {
        shape->length += SHAPE_LIMIT; /* so that it matches nothing */
        return;
    }
    asm_copy(a->now->scratch + shape->arguments, text, length);
    shape->arguments += length;
}

/* Passes a register's letter and its digit, or its period and symbol. */
static int scan_register(Assembler *a) {
    Pass *p = a->now;
    p->at += 2;
    if (p->at[-1] != '.') {
        return p->at[-1] - '0';
    }
    int number = -1;
    if (asm_is_digit(*p->at)) {
        number = asm_to_int(asm_constant(a, 60));
    } else {
        const Symbol *symbol = asm_look_up(a, asm_scan_name(a), SYMBOL_DEFINED);
        number = symbol != NULL ? asm_to_int(symbol->value) : -1;
    }
    if (number < 0 || number > 7) {
        asm_error(a, 'A', "a register's number must be 0 to 7, and defined earlier");
        return 0;
    }
    return number;
}

static void take_register(Assembler *a, Shape *shape) {
    extend(shape, *a->now->at);
    int number = scan_register(a);
    if (shape->register_count < SHAPE_LIMIT) {
        shape->registers[shape->register_count++] = number;
    }
}

/* Registers may come anywhere among a subfield's terms. The other terms make one expression. */
static void scan_subfield(Assembler *a, Shape *shape) {
    Pass *p = a->now;
    int first_register = shape->register_count;
    int first_argument = shape->arguments;
    do {
        const char *start = p->at;
        bool negative = asm_scan_sign(a) == '-';
        if (!asm_is_register(p->at)) {
            asm_skip_term(a);
            add_argument_text(a, shape, start, (int)(p->at - start));
            continue;
        }
        if (negative || shape->register_count > first_register) {
            extend(shape, negative ? '-' : '+');
        }
        take_register(a, shape);
        if ((*p->at == '*' || *p->at == '/') && asm_is_register(p->at + 1)) {
            extend(shape, *p->at++);
            take_register(a, shape);
        }
    } while (asm_is_sign(*p->at));
    if (shape->arguments > first_argument) {
        extend(shape, 'Q');
        shape->expression = first_argument;
        char end = ARGUMENT_END;
        add_argument_text(a, shape, &end, 1);
    }
}

static void scan_subfields(Assembler *a, Shape *shape) {
    while (!asm_ends_operand(*a->now->at)) {
        scan_subfield(a, shape);
        if (!asm_accept(a, ',')) {
            break;
        }
        extend(shape, ',');
    }
}

/* The first subfields may be in the operation field: ZR,X1 TAG is ZR X1,TAG. */
bool asm_scan_shape(Assembler *a, Shape *shape) {
    Pass *p = a->now;
    const char *operand = p->at;
    if (p->operation_length < 2) {
        return false;
    }
    start_shape(shape, p->operation);
    p->at = p->operation + 2;
    if (asm_is_register(p->operation + 1)) {
        p->at--;
        shape->result = scan_register(a);
    }
    if (asm_accept(a, ',')) {
        scan_subfields(a, shape);
        if (!asm_ends_operand(*operand)) {
            extend(shape, ',');
        }
    }
    bool is_whole = p->at == p->operation + p->operation_length;
    p->at = operand;
    if (is_whole) {
        scan_subfields(a, shape);
    }
    return is_whole;
}
