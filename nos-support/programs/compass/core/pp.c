/* Peripheral processor instructions. An operand that does not fit is a fatal error here, where
 * COMPASS only warns, because the result could never be what was meant. */
#include "nos-support/programs/compass/core/assembler.h"
#include "ppu/opcodes.h"

#define ROW(code, operation, form, time) {code, operation, form},

static const PpRow rows[] = {PP_OPCODES(ROW)};

void asm_enter_pp_operations(Assembler *a) {
    for (int i = 0; i < COUNT_OF(rows); i++) {
        if (rows[i].code != 00000 && rows[i].code != 02500) { /* the other two PSNs */
            Definition *entry =
                asm_enter(a, a->operations->built_in, asm_name(a, rows[i].operation));
            entry->kind = OPERATION_PP;
            entry->row = &rows[i];
        }
    }
}

static void operand(Assembler *a, int field, Value *value) {
    if (asm_ends_subfield(*a->now->at)) {
        asm_error(a, '8', "an operand is missing, and is taken as 0");
    }
    asm_expression(a, EVALUATE_LATE, field, value);
    if (value->external != NULL) {
        asm_error(a, 'A', "a PP program cannot have external symbols");
    }
}

static int six_bits(Assembler *a, int value, int lowest, int highest, const char *complaint) {
    if (value < lowest || value > highest) {
        asm_error(a, 'A', complaint);
        return 0;
    }
    return value < 0 ? 077 + value : value;
}

static int d_field(Assembler *a) {
    Value value;
    operand(a, 6, &value);
    int number = asm_to_int(value.number);
    if (number < 0 && number >= -077) {
        asm_error(a, '7', "the operand is negative, so its complement's last six bits are used");
    }
    return six_bits(a, number, -077, 077, "the operand must be from 0 to 77B");
}

static int shift_field(Assembler *a) {
    Value value;
    operand(a, 6, &value);
    return six_bits(a, asm_to_int(value.number), -037, 077, "a shift must be from -31 to 31");
}

/* A small number that comes from no label is the distance itself, unless PERIPH has a J. */
static int relative_field(Assembler *a) {
    Value target;
    Value here;
    operand(a, 18, &target);
    asm_location(a, &here);
    int distance = asm_to_int(target.number);
    if (target.is_address || a->now->jumps_are_addresses || distance > 037) {
        distance -= a->blocks[here.block].origin + asm_to_int(here.number);
    }
    return six_bits(a, distance, -037, 037, "the jump is more than 31 words away");
}

static word wide_field(Assembler *a, int width) {
    Value value;
    operand(a, width, &value);
    if (!asm_fits(value.number, width)) {
        asm_error(a, 'A',
                  width == 12 ? "the operand does not fit in 12 bits"
                              : "the operand does not fit in 18 bits");
    }
    return asm_low_bits(value.number, width);
}

static word two_words(Assembler *a, const PpRow *row) {
    if (row->form == PP_FORM_CONSTANT) {
        return wide_field(a, 18);
    }
    word m = wide_field(a, 12);
    a->now->reference_flag = ' ';
    bool has_d = row->form == PP_FORM_M_D ? asm_expect_comma(a) : asm_accept(a, ',');
    if (row->form == PP_FORM_INDEXED && asm_ends_operand(*a->now->at)) {
        has_d = false;
    }
    return (word)(has_d ? d_field(a) : 0) << 12 | m;
}

static int one_word(Assembler *a, const PpRow *row) {
    if (row->form == PP_FORM_SHIFT) {
        return shift_field(a);
    }
    if (row->form == PP_FORM_RELATIVE) {
        return relative_field(a);
    }
    return row->form == PP_FORM_NONE && asm_ends_operand(*a->now->at) ? 0 : d_field(a);
}

/* How the cross-reference marks the operand: S if it is stored into, and I if it is stored through.
 */
static int reference_flag(int code) {
    int operation = code >> 6;
    if (operation >= 044 && operation <= 047) {
        return 'I';
    }
    bool stores = (operation >= 034 && operation <= 037) ||
                  (operation >= 054 && operation <= 061) || operation == 071;
    return stores ? 'S' : ' ';
}

void asm_pp_instruction(Assembler *a, const PpRow *row) {
    asm_begin_code(a, true);
    a->now->reference_flag = reference_flag(row->code);
    if (row->form >= PP_FORM_CONSTANT) {
        asm_emit(a, (word)row->code << 12 | two_words(a, row), 24);
    } else {
        asm_emit(a, (word)(row->code | one_word(a, row)), 12);
    }
    asm_expect_end(a);
}
