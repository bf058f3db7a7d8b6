/* Central processor instructions, which are found by their shapes (shape.h). */
#include "cpu6600/opcodes.h"
#include "nos-support/programs/compass/core/assembler.h"
#include "nos-support/programs/compass/core/shape.h"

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
    {042, -1, "IXi", "Xj*Xk", 15},  {046, -1, "NO", "jk", 15},
    SHIFT_FORMS(022, "LXi"), SHIFT_FORMS(023, "AXi"),
    UNARY_FORMS(024, "NXi"), UNARY_FORMS(025, "ZXi"),
    UNARY_FORMS(026, "UXi"), UNARY_FORMS(027, "PXi"),
    INCREMENT_FORMS(050, "SAi"), INCREMENT_FORMS(060, "SBi"), INCREMENT_FORMS(070, "SXi")
};
/* clang-format on */

/* COMPASS also assembles the 7600's instructions, and sources often have both kinds. */
static const CpuRow rows_of_7600[] = {{"ES", CPOP_FORCE_AFTER, 0000, 0, '7'},
                                      {"ESQ", CPOP_FORCE_AFTER, 0000, 0, '7'},
                                      {"RLQ", CPOP_LONG | CPOP_FORCE_BEFORE, 0011, 0, '7'},
                                      {"RLB", CPOP_LONG | CPOP_FORCE_BEFORE, 0011, 0020, '7'},
                                      {"RLBQ", CPOP_LONG | CPOP_FORCE_BEFORE, 0011, 0020, '7'},
                                      {"WLQ", CPOP_LONG | CPOP_FORCE_BEFORE, 0012, 0, '7'},
                                      {"WLB", CPOP_LONG | CPOP_FORCE_BEFORE, 0012, 0020, '7'},
                                      {"WLBQ", CPOP_LONG | CPOP_FORCE_BEFORE, 0012, 0020, '7'},
                                      {"MJ", CPOP_FORCE_AFTER, 0013, 0, '7'},
                                      {"MJQ", CPOP_LONG | CPOP_FORCE_AFTER, 0013, 0, '7'},
                                      {"MJB", CPOP_LONG | CPOP_FORCE_AFTER, 0013, 0020, '7'},
                                      {"MJBQ", CPOP_LONG | CPOP_FORCE_AFTER, 0013, 0020, '7'},
                                      {"RXX", 0, 0014, 0012, '7'},
                                      {"WXX", 0, 0015, 0012, '7'},
                                      {"RIB", 0, 0016, 0002, '7'},
                                      {"TB", 0, 0016, 0010, '7'},
                                      {"IBB", 0, 0016, 0012, '7'},
                                      {"ROB", 0, 0017, 0002, '7'},
                                      {"OBB", 0, 0017, 0012, '7'}};

static void enter(Assembler *a, const char *mnemonic, const char *operands, int kind,
                  const void *row) {
    word key = asm_syntax_key(a, mnemonic, operands, asm_length(operands));
    Definition *entry = asm_enter(a, a->operations->built_in, key);
    entry->kind = kind;
    entry->row = row;
}

void asm_enter_cpu_operations(Assembler *a) {
    for (int i = 0; i < COUNT_OF(forms); i++) {
        enter(a, forms[i].operation, forms[i].operands, OPERATION_CPU, &forms[i]);
    }
    for (int i = 0; i < COUNT_OF(rows_of_7600); i++) {
        const CpuRow *row = &rows_of_7600[i];
        enter(a, row->syntax, row->syntax + 2, OPERATION_CPOP, row);
    }
}

/* An OPDEF's arguments are the register numbers and the expressions, in the order of its syntax. */
static void call_opdef(Assembler *a, const Definition *opdef, const Shape *shape) {
    Pass *p = a->now;
    char *to = p->opdef_arguments;
    const char *expression = p->scratch;
    const int *number = shape->registers;
    if (shape->result >= 0) {
        *to++ = (char)('0' + shape->result);
        *to++ = ARGUMENT_END;
    }
    for (int i = 2; i < shape->length; i++) {
        if (shape->text[i] == 'Q') {
            do {
                *to++ = *expression;
            } while (*expression++ != ARGUMENT_END);
        } else if (asm_is_letter(shape->text[i])) {
            *to++ = (char)('0' + *number++);
            *to++ = ARGUMENT_END;
        }
    }
    *to = 0;
    asm_call_opdef(a, opdef, p->opdef_arguments);
}

/* The first 15 bits, with the k field clear in a 30-bit instruction. */
static int encode(const Form *form, const Shape *shape) {
    int fields[3];
    int taken = 0;
    fields[0] = shape->result >= 0 ? shape->result : 0;
    fields[0] = form->subcode >= 0 ? form->subcode : fields[0];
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
    asm_absolute(a, EVALUATE_LATE, 6, &number);
    int count = asm_to_int(number);
    count += count < 0 ? 60 : 0;
    if (count < 0 || count > 077) {
        asm_error(a, 'A', "a shift or mask count must be from -60 to 63");
        return 0;
    }
    return count;
}

/* `control` has the CPOP_ flags. */
static void place_instruction(Assembler *a, int parcel, int control, const Shape *shape) {
    Pass *p = a->now;
    bool is_long = (control & CPOP_LONG) != 0;
    bool stays = p->label_length == 1 && p->label[0] == '-';
    asm_begin_code(a, ((control & CPOP_FORCE_BEFORE) != 0 && !stays) ||
                          asm_block(a)->used > (is_long ? 30 : 45));
    if (asm_block(a)->used % 15 != 0) {
        asm_emit(a, 0, 15 - asm_block(a)->used % 15);
    }
    if (shape->expression >= 0) {
        p->scratch[shape->arguments - 1] = 0; /* or =10HAB at a line's end would take the mark */
    }
    p->at = shape->expression >= 0 ? p->scratch + shape->expression : "";
    if (is_long) {
        Value address;
        p->reference_flag = parcel >> 12 == 5 && (parcel >> 6 & 7) >= 6 ? 'S' : ' ';
        asm_expression(a, EVALUATE_LATE, 18, &address);
        if (!asm_fits(address.number, 18)) {
            asm_error(a, 'A', "the operand does not fit in 18 bits");
        }
        asm_emit(a, (word)(parcel >> 3), 12);
        asm_emit_value(a, &address, 18);
    } else {
        asm_emit(a, (word)(parcel | (shape->expression >= 0 ? shift_count(a) : 0)), 15);
    }
    asm_block(a)->force_pending = (control & CPOP_FORCE_AFTER) != 0;
}

static void assemble_form(Assembler *a, const Form *form, const Shape *shape) {
    int parcel = encode(form, shape);
    int control = form->bits == 30 ? CPOP_LONG : 0;
    bool is_transfer = form->code == 001 && (form->subcode == 1 || form->subcode == 2);
    if (form->code == 000 || (form->code == 001 && form->subcode > 0)) {
        control |= CPOP_FORCE_BEFORE;
    }

    /* Control never reaches the rest of the word after these. */
    if ((form->code <= 002 && !is_transfer) ||
        (form->code == 004 && (parcel >> 6 & 7) == (parcel >> 3 & 7))) {
        control |= CPOP_FORCE_AFTER;
    }
    place_instruction(a, parcel, control, shape);
}

/* A source is 1 for the operation field's register, 2 for the operand's second or only one, and 3
 * for its first. */
static int source_register(const Shape *shape, int source) {
    if (source == 1) {
        return shape->result >= 0 ? shape->result : 0;
    }
    if (source == 0 || shape->register_count == 0) {
        return 0;
    }
    return shape->registers[source == 2 && shape->register_count > 1 ? 1 : 0];
}

static void assemble_row(Assembler *a, const CpuRow *row, const Shape *shape) {
    int machine = a->now->machine;
    int parcel = row->code << 6;
    for (int shift = 0; shift < 9; shift += 3) {
        parcel |= source_register(shape, row->sources >> shift & 7) << shift;
    }
    if (row->machine != 0 && row->machine != machine && (machine == '6' || machine == '7')) {
        asm_error(a, 'O', "the computer that MACHINE names does not have this instruction");
    } else if (row->machine == '7' && machine != '7') {
        asm_error(a, '5', "this instruction is the 7600's, and a 6600 cannot obey it");
    }
    place_instruction(a, parcel, row->control, shape);
}

static bool is_mnemonic(const char *operation) {
    for (int i = 0; i < COUNT_OF(forms); i++) {
        if (forms[i].operation[0] == operation[0] && forms[i].operation[1] == operation[1]) {
            return true;
        }
    }
    return false;
}

static const Definition *find_shape(Assembler *a, const Shape *shape) {
    word key = asm_shape_key(a, shape);
    const Definition *found = key != 0 ? asm_find_operation(a, key) : NULL;
    if (found == NULL && key != 0) {
        found = asm_system_macro(a, key, asm_pack(a, shape->text, shape->length));
    }
    return found;
}

/* False if the operation is none of the central processor's. */
bool asm_cpu_instruction(Assembler *a) {
    Pass *p = a->now;
    const char *operand = p->at;
    Shape shape;
    if (!asm_scan_shape(a, &shape)) {
        return false;
    }
    const Definition *found = find_shape(a, &shape);
    if (found == NULL && !is_mnemonic(p->operation)) {
        p->at = operand;
        return false;
    }
    asm_expect_end(a);
    int kind = found != NULL ? found->kind : OPERATION_NONE;
    const Form *form = kind == OPERATION_CPU ? found->row : NULL;
    if (kind == OPERATION_MACRO) {
        call_opdef(a, found, &shape);
    } else if (kind == OPERATION_CPOP) {
        assemble_row(a, found->row, &shape);
    } else if (form != NULL && (form->operation[2] == 'i') == (shape.result >= 0)) {
        assemble_form(a, form, &shape);
    } else {
        asm_error_about(a, 'O', "% cannot take these operands",
                        asm_pack(a, p->operation, shape.result >= 0 ? 3 : 2));
        asm_begin_code(a, false);
    }
    return true;
}

/* The 15-bit operand that gives the same as this expression, or NULL. The system's macros
 * promise not to need B1, and change B7. */
static const char *short_operand(Assembler *a) {
    static const char *const units[2][3] = {{"-B1", "B1", "B1+B1"}, {"-B7", "B7", "B7+B7"}};
    Pass *p = a->now;
    const char *start = p->at;
    word value;
    p->quiet = true;
    bool known = asm_absolute(a, EVALUATE_EARLY, 18, &value) && asm_ends_operand(*p->at);
    p->quiet = false;
    p->at = start;
    int number = asm_to_int(value);
    if (known && value == 0) {
        return "B0";
    }
    bool in_system_macro = (p->frames[p->depth - 1].list_options & LIST_OPTION('S')) != 0;
    if (!known || p->unit_register == 0 || in_system_macro || number < -1 || number == 0 ||
        number > 2) {
        return NULL;
    }
    return units[p->unit_register == 7 ? 1 : 0][number < 0 ? 0 : number];
}

/* R= Xi,operand is SXi operand, left out if the operand is empty or is that register. */
void asm_set_register(Assembler *a) {
    Pass *p = a->now;
    const char *target = p->at;
    const char *written = p->operation;
    int written_length = p->operation_length;
    char operation[4];
    if (p->kind == PROGRAM_PP || !asm_is_register(target) || target[2] != ',') {
        asm_error(a, 'A', "R= needs a register, a comma and what to set it to");
        return;
    }
    p->at += 3;
    if (asm_ends_operand(p->at[0]) ||
        (p->at[0] == target[0] && p->at[1] == target[1] && asm_ends_operand(p->at[2]))) {
        if (p->label_length > 0) {
            asm_begin_code(a, false);
        }
        return;
    }
    const char *shorter = short_operand(a);
    p->at = shorter != NULL ? shorter : p->at;
    operation[0] = 'S';
    asm_copy(operation + 1, target, 2);
    p->operation = operation;
    p->operation_length = 3;
    asm_cpu_instruction(a);
    p->operation = written;
    p->operation_length = written_length;
}
