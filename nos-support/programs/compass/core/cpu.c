/* Central processor instructions.
 *
 * A statement is reduced to its shape, which is the key of an instruction's form or of an OPDEF:
 * the mnemonic, each register's letter, the operators between registers, and Q for an expression.
 * `SA1 TABLE+B2-1` has the shape SABQ. */
#include "cpu6600/opcodes.h"
#include "nos-support/programs/compass/core/assembler.h"

typedef struct Form {
    int code;
    int subcode;
    const char *operation;
    const char *operands;
    int bits;
} Form;

#define FULL_FORM(code, subcode, operation, operands, bits, unit, time, results, inputs)           \
    {code, subcode, operation, operands, bits},

/* clang-format off */
#define SHIFT_FORMS(code, operation) \
    {code, -1, operation, "Xk,Bj", 15}, {code, -1, operation, "Xk", 15}, \
    {code, -1, operation, "Bj", 15}
#define UNARY_FORMS(code, operation) SHIFT_FORMS(code, operation), {code, -1, operation, "", 15}
#define INCREMENT_FORMS(code, operation) \
    {(code) + 1, -1, operation, "K", 30},     {(code) + 3, -1, operation, "Xj", 15}, \
    {(code) + 3, -1, operation, "Bk+Xj", 15}, {(code) + 4, -1, operation, "Aj", 15}, \
    {(code) + 4, -1, operation, "Bk+Aj", 15}, {(code) + 5, -1, operation, "-Bk+Aj", 15}, \
    {(code) + 6, -1, operation, "Bj", 15},    {(code) + 7, -1, operation, "-Bk", 15}, \
    {(code) + 7, -1, operation, "-Bk+Bj", 15}

/* After the full forms come COMPASS's other ways of writing them. */
static const Form forms[] = {
    CPU_OPCODES(FULL_FORM)
    {000, -1, "PS", "", 30},
    {001,  1, "RE", "K", 30},       {001,  1, "RE", "Bj", 30},
    {001,  2, "WE", "K", 30},       {001,  2, "WE", "Bj", 30},
    {001,  3, "XJ", "K", 30},       {001,  3, "XJ", "Bj", 30},      {001, 3, "XJ", "", 30},
    {002, -1, "JP", "K", 30},       {002, -1, "JP", "Bi", 30},
    {003,  3, "MI", "Xj,K", 30},
    {004, -1, "EQ", "K", 30},       {004, -1, "EQ", "Bi,K", 30},
    {004, -1, "ZR", "K", 30},       {004, -1, "ZR", "Bi,K", 30},
    {005, -1, "NE", "Bi,K", 30},    {005, -1, "NZ", "Bi,K", 30},
    {006, -1, "GE", "Bi,K", 30},    {006, -1, "PL", "Bi,K", 30},
    {006, -1, "LE", "Bj,Bi,K", 30}, {006, -1, "LE", "Bj,K", 30},
    {007, -1, "LT", "Bi,K", 30},    {007, -1, "NG", "Bi,K", 30},    {007, -1, "MI", "Bi,K", 30},
    {007, -1, "GT", "Bj,Bi,K", 30}, {007, -1, "GT", "Bj,K", 30},
    {042, -1, "IXi", "Xj*Xk", 15},
    SHIFT_FORMS(022, "LXi"), SHIFT_FORMS(023, "AXi"),
    UNARY_FORMS(024, "NXi"), UNARY_FORMS(025, "ZXi"),
    UNARY_FORMS(026, "UXi"), UNARY_FORMS(027, "PXi"),
    INCREMENT_FORMS(050, "SAi"), INCREMENT_FORMS(060, "SBi"), INCREMENT_FORMS(070, "SXi")
};
/* clang-format on */

enum { SHAPE_LIMIT = 9 };

typedef struct Shape {
    char text[SHAPE_LIMIT + 1]; /* text[0] is a blank, which no other operation's key has */
    int length;
    int result; /* the operation field's register number, or -1 */
    int registers[SHAPE_LIMIT];
    int register_count;
    int arguments;  /* characters in scratch: each subfield's expression and a comma */
    int expression; /* where the last expression starts among them */
} Shape;

static void start_shape(Shape *shape) {
    shape->text[0] = ' ';
    shape->length = 1;
    shape->result = -1;
    shape->register_count = 0;
    shape->arguments = 0;
    shape->expression = -1;
}

static void extend(Shape *shape, int character) {
    if (shape->length <= SHAPE_LIMIT) {
        shape->text[shape->length] = (char)character;
    }
    shape->length++;
}

/* Takes a row's notation or an OPDEF's. */
static void extend_by_notation(Shape *shape, const char *text, int length) {
    for (int i = 0; i < length; i++) {
        if (text[i] == 'K' || (text[i] == 'j' && text[i + 1] == 'k')) {
            extend(shape, 'Q');
        } else if (text[i] < 'a' &&
                   !(text[i] == '+' && (text[i + 1] == 'K' || text[i + 1] == 'Q'))) {
            extend(shape, text[i]);
        }
    }
}

word asm_opdef_key(Assembler *a, const char *syntax, int length) {
    Shape shape;
    start_shape(&shape);
    extend_by_notation(&shape, syntax, length);
    return length < 2 ? 0 : asm_pack(a, shape.text, shape.length);
}

void asm_enter_cpu_operations(Assembler *a) {
    for (int i = 0; i < COUNT_OF(forms); i++) {
        Shape shape;
        start_shape(&shape);
        extend_by_notation(&shape, forms[i].operation, 2);
        extend_by_notation(&shape, forms[i].operands, asm_length(forms[i].operands));
        Definition *entry = asm_enter(a, a->built_in, asm_pack(a, shape.text, shape.length));
        entry->kind = OPERATION_CPU;
        entry->row = &forms[i];
    }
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
        bool negative = false;
        for (; *p->at == '+' || *p->at == '-' || *p->at == '&'; p->at++) {
            negative = negative != (*p->at == '-');
        }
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
    } while (*p->at == '+' || *p->at == '-' || *p->at == '&');
    if (shape->arguments > first_argument) {
        extend(shape, 'Q');
        shape->expression = first_argument;
        add_argument_text(a, shape, ",", 1);
    }
}

/* False if the operation field is not two letters, with or without a register number. */
static bool scan_operation(Assembler *a, Shape *shape) {
    Pass *p = a->now;
    if (p->operation_length < 2) {
        return false;
    }
    extend_by_notation(shape, p->operation, 2);
    if (p->operation_length == 2) {
        return true;
    }
    if (!asm_is_register(p->operation + 1)) {
        return false;
    }
    const char *operand = p->at;
    p->at = p->operation + 1;
    shape->result = scan_register(a);
    bool whole = p->at == p->operation + p->operation_length;
    p->at = operand;
    return whole;
}

/* An OPDEF's arguments are the register numbers in order, and then the expressions. */
static void call_opdef(Assembler *a, const Definition *opdef, const Shape *shape) {
    Pass *p = a->now;
    char *to = p->opdef_arguments;
    for (int i = shape->result >= 0 ? -1 : 0; i < shape->register_count; i++) {
        *to++ = (char)('0' + (i < 0 ? shape->result : shape->registers[i]));
        *to++ = ',';
    }
    asm_copy(to, p->scratch, shape->arguments);
    asm_call_opdef(a, opdef, p->opdef_arguments);
}

/* The first 15 bits, with the k field clear in a 30-bit instruction. */
static int encode(const Form *form, const Shape *shape) {
    int fields[3];
    int taken = 0;
    fields[0] = form->subcode >= 0 ? form->subcode : (shape->result >= 0 ? shape->result : 0);
    fields[1] = 0;
    fields[2] = form->code >= 022 && form->code <= 027 ? fields[0] : 0;
    for (const char *c = form->operands; *c != 0 && taken < shape->register_count; c++) {
        if (*c >= 'i' && *c <= 'k') {
            fields[*c - 'i'] = shape->registers[taken++];
        }
    }
    if (form->code == 002) {
        fields[1] = fields[0];
    } else if (form->code == 010) {
        fields[2] = fields[1];
    } else if (form->code == 014 || form->code == 047) {
        fields[1] = fields[2];
    }
    return form->code << 9 | fields[0] << 6 | fields[1] << 3 | fields[2];
}

/* A negative count is taken from 60. */
static int shift_count(Assembler *a) {
    word number;
    asm_absolute(a, EVALUATE_LATE, 6 + FIELD_IS_COUNT, &number);
    int count = asm_to_int(number);
    count += count < 0 ? 60 : 0;
    if (count < 0 || count > 077) {
        asm_error(a, 'A', "a shift or mask count must be from -60 to 63");
        return 0;
    }
    return count;
}

static void assemble(Assembler *a, const Form *form, const Shape *shape) {
    Pass *p = a->now;
    int parcel = encode(form, shape);
    int used = asm_block(a)->used;
    bool needs_word = form->code == 000 || (form->code == 001 && form->subcode > 0);
    asm_begin_code(a, needs_word || used + form->bits > 60);
    if (asm_block(a)->used % 15 != 0) {
        asm_emit(a, 0, 15 - asm_block(a)->used % 15);
    }
    if (shape->expression >= 0) {
        p->scratch[shape->arguments - 1] = 0; /* or =10HAB at a line's end would take the comma */
    }
    p->at = shape->expression >= 0 ? p->scratch + shape->expression : "";
    if (form->bits == 15) {
        parcel += shape->expression >= 0 ? shift_count(a) : 0;
        asm_emit(a, (word)parcel, 15);
        return;
    }
    Value address;
    asm_expression(a, EVALUATE_LATE, 18, &address);
    if (!asm_fits(address.number, 18)) {
        asm_error(a, 'A', "the operand does not fit in 18 bits");
    }
    asm_emit(a, (word)(parcel >> 3), 12);
    asm_emit_value(a, &address, 18);

    /* Control never reaches the rest of the word after these. */
    bool always = form->code == 004 && (parcel >> 6 & 7) == (parcel >> 3 & 7);
    asm_block(a)->force_pending =
        always || (form->code <= 002 && form->subcode != 1 && form->subcode != 2);
}

static bool is_mnemonic(const char *operation) {
    for (int i = 0; i < COUNT_OF(forms); i++) {
        if (forms[i].operation[0] == operation[0] && forms[i].operation[1] == operation[1]) {
            return true;
        }
    }
    return false;
}

/* False if the operation is none of the central processor's. */
bool asm_cpu_instruction(Assembler *a) {
    Pass *p = a->now;
    Shape shape;
    start_shape(&shape);
    if (!scan_operation(a, &shape)) {
        return false;
    }
    while (!asm_ends_operand(*p->at)) {
        scan_subfield(a, &shape);
        if (!asm_accept(a, ',')) {
            break;
        }
        extend(&shape, ',');
    }
    const Definition *found = asm_find_operation(a, asm_pack(a, shape.text, shape.length));
    if (found == NULL && !is_mnemonic(p->operation)) {
        return false;
    }
    asm_expect_end(a);
    const Form *form = found != NULL && found->kind == OPERATION_CPU ? found->row : NULL;
    if (found != NULL && found->kind == OPERATION_MACRO) {
        call_opdef(a, found, &shape);
    } else if (form != NULL && (form->operation[2] == 'i') == (shape.result >= 0)) {
        assemble(a, form, &shape);
    } else {
        asm_error_about(a, 'O', "% cannot take these operands", p->operation_name);
        asm_begin_code(a, false);
    }
    return true;
}

/* R= Xi,operand is SXi operand, left out if the operand is empty or is that register. */
void asm_set_register(Assembler *a) {
    Pass *p = a->now;
    const char *target = p->at;
    char operation[4];
    if (p->kind == PROGRAM_PP || !asm_is_register(target) || target[2] != ',') {
        asm_error(a, 'A', "R= needs a register, a comma and what to set it to");
        return;
    }
    p->at += 3;
    if (asm_ends_operand(p->at[0]) ||
        (p->at[0] == target[0] && p->at[1] == target[1] && asm_ends_operand(p->at[2]))) {
        asm_begin_code(a, false);
        return;
    }
    operation[0] = 'S';
    asm_copy(operation + 1, target, 2);
    p->operation = operation;
    p->operation_length = 3;
    asm_cpu_instruction(a);
    p->operation = "";
    p->operation_length = 0;
}
