/* The body is lowered first, which sorts its nodes into those before the loop and those within it.
 * Each value that crosses from the one to the other is then given an X register for the whole loop
 * or, when those run out, a word of memory. The loop ends when a pointer reaches its limit, if one
 * can serve, and otherwise by the DO variable. */
#include "nos-support/programs/ftn/middle/loops.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/middle/lower.h"
#include "nos-support/programs/ftn/middle/survey.h"

/* A body with more loads than this needs a register more for them. */
enum { FEW_LOADS = 3 };

static int b_used;

static Node *before_loop(int op, Node *a, Node *b) {
    Node *node = new_node(op, a, b);
    node->phase = BEFORE_LOOP;
    return node;
}

static int set_b(int b, Node *value, long offset) {
    if (value != NULL && is_constant(value) && fits_address(integer_of(value->value))) {
        offset += integer_of(value->value);
        value = NULL;
    }
    Node *node = before_loop(N_SET_POINTER, value, NULL);
    node->want = b;
    node->offset = offset;
    return b;
}

static void store_before_loop(const Address *address, Node *value) {
    Node *node = before_loop(N_STORE, address->base, value);
    node->place = address->place;
    node->offset = address->offset;
    node->reach = address->reach;
    node->end = node;
    value->want = FOR_STORING;
}

/* What a variable holds as the loop starts. It is loaded at once, because it is going to change. */
static Node *first_value(const Kept *kept) {
    Node *node = before_loop(N_LOAD, kept->address.base, NULL);
    node->place = kept->address.place;
    node->offset = kept->address.offset;
    node->reach = kept->address.reach;
    node->end = node;
    return node;
}

/* A pointer can end the loop only if the array bounds the number of passes, since it has 18 bits.
 */
static const Pointer *counting_pointer(void) {
    long step = 0;
    if (facts.has_exit || !is_integer_constant(facts.loop->step, &step) || !fits_address(step) ||
        lower_word(facts.loop->limit)->phase != BEFORE_LOOP) {
        return NULL;
    }
    for (int i = 0; i < facts.pointer_count; i++) {
        if (facts.pointers[i].counts) {
            return &facts.pointers[i];
        }
    }
    return NULL;
}

static Node *count_passes(void) {
    Node *limit = lower_word(facts.loop->limit);
    long step = integer_of(facts.loop->step->value);
    bool upward = step > 0;
    Node *more = upward ? difference_of(limit, facts.start) : difference_of(facts.start, limit);
    if (facts.loop->one_trip) {
        more = operation(OP_AND_NOT, more, sign_of(more));
    }
    Value quotient = {more, NULL};
    if (step != 1 && step != -1) {
        Value divisor = {integer(upward ? step : -step), NULL};
        apply_binary(T_DIVIDE, INTEGER, &quotient, &divisor);
    }
    return sum_of(quotient.high, integer(1));
}

/* Constant steps get the B registers that are left over, which makes shorter instructions. */
static void advance_pointers(void) {
    int step_registers[B_REGISTERS];
    int spare = B_REGISTERS - 1 - facts.b_registers;
    for (int i = 0; i < facts.pointer_count; i++) {
        const Pointer *pointer = &facts.pointers[i];
        int same = 0;
        while (facts.pointers[same].step != pointer->step) {
            same++;
        }
        step_registers[i] = same < i ? step_registers[same] : 0;
        if (same == i && (!is_constant(pointer->step) || spare-- > 0)) {
            step_registers[i] = set_b(++b_used, pointer->step, 0);
        }
        set_b(i + 1, pointer->start, pointer->offset);
        Node *node = new_node(N_ADVANCE, NULL, NULL);
        node->want = i + 1;
        node->offset = step_registers[i];
        node->place = step_registers[i] == 0 ? (small)integer_of(pointer->step->value) : 0;
    }
}

static void end_by_pointer(const Pointer *pointer, int top) {
    Node *passes = count_passes();
    Node *limit = sum_of(pointer->start, product_of(passes, pointer->step));
    if (!facts.kept[0].is_read) {
        store_before_loop(&facts.kept[0].address,
                          sum_of(facts.start, product_of(passes, lower_word(facts.loop->step))));
    }
    int b = set_b(++b_used, limit, pointer->offset);
    Node *node = new_node(N_REPEAT, NULL, NULL);
    node->want = pointer->node->want;
    node->offset = b;
    node->place = top;
}

static void end_loop(const Step *top, void (*lower_step)(const Step *step)) {
    const Pointer *counter = counting_pointer();
    const Step *increment = facts.loop->increment;
    b_used = facts.pointer_count;
    facts.kept[0].is_read |= counter == NULL;
    if (facts.kept[0].is_read) {
        lower_step(increment);
    }
    advance_pointers();
    if (counter != NULL) {
        end_by_pointer(counter, top->label);
    } else {
        lower_step(increment->next);
    }
    find_variables_in_registers();
    for (int i = facts.kept[0].is_read ? 0 : 1; i < facts.kept_count && !facts.has_exit; i++) {
        store(&facts.kept[i].address, facts.kept[i].value);
    }
}

static bool crosses(const Node *operand) {
    return operand != NULL && operand->phase == BEFORE_LOOP;
}

/* Leaves in `spill` how much each value that crosses into the body would gain from a register.
 * Returns the number of loads in the body. */
static int weigh_crossings(const Node *end) {
    int loads = 0;
    for (Node *node = block.first; node < end; node++) {
        if (node->phase != IN_SEQUENCE || (node->last_use == NULL && node->op < N_STORE)) {
            continue;
        }
        loads += node->op == N_LOAD ? 1 : 0;
        for (int side = 0; side < 2; side++) {
            Node *operand = side == 0 ? node->a : node->b;
            if (crosses(operand)) {
                operand->spill += is_constant(operand) && is_quick_constant(operand->value) ? 1 : 3;
            }
        }
    }
    return loads;
}

/* A stand-in for a value within the body, which `sibling` of the value then points to. */
static Node *stand_in(Node *value) {
    Node *node = new_node(N_LOAD, NULL, NULL);
    node->phase = ON_DEMAND;
    node->end = NULL;
    value->spill = 0;
    value->sibling = node;
    return node;
}

static void pin_best(const Node *end, int x) {
    Node *best = NULL;
    for (Node *node = block.first; node < end; node++) {
        if (node->spill > (best != NULL ? best->spill : 0)) {
            best = node;
        }
    }
    if (best != NULL) {
        Node *pinned = stand_in(best);
        pinned->op = N_REGISTER;
        pinned->x = x;
        best->want = x;
        before_loop(N_SET, best, NULL)->want = x;
    }
}

static void keep_in_memory(Node *value) {
    Node *node = stand_in(value);
    if (value->op == N_CONSTANT || value->op == N_ARGUMENT) {
        node->op = value->op;
        node->value = value->value;
        return;
    }
    Address address = {NULL, value->place, value->offset, value->reach};
    if (value->op != N_LOAD || value->a != NULL || value->end != NULL) {
        small offset = reserve(AREA_DATA, 1);
        address = (Address){NULL, AREA_DATA, offset, REACH(AREA_DATA, offset, offset)};
        store_before_loop(&address, value);
    }
    node->place = address.place;
    node->offset = address.offset;
    node->reach = address.reach;
    node->home = node;
}

static void settle_crossings(void) {
    Node *end = block.end;
    find_last_uses(block.first, end, IN_SEQUENCE);
    int registers = weigh_crossings(end) <= FEW_LOADS ? MOST_KEPT : MOST_KEPT - 1;
    for (int i = facts.kept_count - (facts.kept[0].is_read ? 0 : 1); i < registers; i++) {
        pin_best(end, loop_registers[i]);
    }
    for (Node *node = block.first; node < end; node++) {
        if (node->spill != 0) {
            keep_in_memory(node);
        }
    }
    for (Node *node = block.first; node < end; node++) {
        if (node->phase == IN_SEQUENCE && (node->last_use != NULL || node->op >= N_STORE)) {
            node->a = crosses(node->a) ? node->a->sibling : node->a;
            node->b = crosses(node->b) ? node->b->sibling : node->b;
        }
    }
}

static void mark_kept(bool in_register) {
    for (int i = 0; i < facts.kept_count; i++) {
        Symbol *symbol = symbol_of(facts.kept[i].variable);
        symbol->flags = (symbol->flags & ~IS_IN_REGISTER) | (in_register ? IS_IN_REGISTER : 0);
    }
}

bool compile_loop(const Step *top, void (*lower_step)(const Step *step)) {
    const Loop *loop = top->loop;
    finish_block();
    int line = block.line;
    block.in_loop = true;
    for (int i = 0; i < facts.kept_count; i++) {
        find_address(facts.kept[i].variable, &facts.kept[i].address);
    }
    facts.start =
        loop->start->op == T_CONSTANT ? constant(loop->start->value) : first_value(&facts.kept[0]);
    mark_kept(true);
    new_node(N_LOOP_TOP, NULL, NULL)->place = top->label;
    find_variables_in_registers();
    for (const Step *step = top->next; step != loop->increment; step = step->next) {
        lower_step(step);
    }
    block.conditional = false;
    end_loop(top, lower_step);
    mark_kept(false);
    for (int i = facts.kept[0].is_read ? 0 : 1; i < facts.kept_count; i++) {
        Node *value = i == 0 ? facts.start : first_value(&facts.kept[i]);
        before_loop(N_SET, value, NULL)->want = facts.kept[i].x;
    }
    if (!block.overflowed) {
        settle_crossings();
    }
    if (block.overflowed) {
        block.overflowed = false;
        block.line = line;
        discard_block();
        return false;
    }
    find_last_uses(block.first, block.end, BEFORE_LOOP | IN_SEQUENCE);
    allocate_registers(block.first, block.end, BEFORE_LOOP);
    set_window(WINDOW_WIDE);
    assume_no_overlap(may_assume_no_overlap());
    finish_block();
    return true;
}
