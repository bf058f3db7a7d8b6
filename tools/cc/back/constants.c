/* The cheapest way to get a number into an X register. */
#include "tools/cc/back/back.h"

static Code rotation(int places) {
    return (Code){.op = LEFT, .number = places};
}

int plan_constant(Bits value, Code plan[2]) {
    int ones = __builtin_popcountll(value);
    if (value == bits_left(ones)) {
        plan[0] = (Code){.op = MASK, .number = ones};
        return 1;
    }
    if (bits_are_small(value)) {
        plan[0] = (Code){.op = SET_X + B_PLUS_K, .number = to_number(value)};
        return 1;
    }
    for (int places = 1; places < 60; places++) {
        if (bits_rotate(bits_left(ones), places) == value) {
            plan[0] = (Code){.op = MASK, .number = ones};
            plan[1] = rotation(places);
            return 2;
        }
    }
    for (int places = 1; places < 60; places++) {
        if (bits_are_small(bits_rotate(value, 60 - places))) {
            plan[0] = (Code){.op = SET_X + B_PLUS_K,
                             .number = to_number(bits_rotate(value, 60 - places))};
            plan[1] = rotation(places);
            return 2;
        }
    }
    return 0;
}

int constant_parcels(Bits value) {
    if (value <= 2 || value == to_bits(-1)) {
        return 1; /* made from B1 */
    }
    Code plan[2];
    int count = plan_constant(value, plan);
    return count == 0 ? 4 : parcels(&plan[0]) + count - 1;
}

bool is_literal(const Inst *constant) {
    Code plan[2];
    return is_number(constant) && plan_constant(constant->value, plan) == 0;
}

Symbol *literal_for(Compiler *cc, Bits value) {
    EACH(Symbol *, literal, cc->literals) {
        if (literal->data->value == value) {
            return literal;
        }
    }
    Symbol *literal = new_literal(cc, 1);
    literal->data->value = value;
    PUSH(cc, cc->literals, literal);
    return literal;
}
