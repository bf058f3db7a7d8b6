/* The calling sequence is that of formats/fortran/calls.h. An argument list lies in AREA_DATA, and
 * only those of its words that are not known now are stored before the call. */
#include "nos-support/programs/ftn/middle/calls.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/back/pack.h"
#include "nos-support/programs/ftn/middle/induction.h"

/* A taller one is worked out as a value, which takes less of the compiler's stack. */
enum { TALLEST_CONDITION = 60 };

static void store_at(int place, long offset, Node *value) {
    Address address = {NULL, place, offset, REACH(place, offset, offset)};
    store(&address, value);
}

static void set_argument(const Tree *argument, int offset) {
    Tree *operand = argument->left;
    word bits = argument->lower;
    Node *value = NULL;
    if (operand->op == T_ADDRESS) {
        Address address;
        find_address(operand->left, &address);
        if (address.base == NULL) {
            put_word(AREA_DATA, offset, bits | address_field(address.offset), address.place);
            return;
        }
        bool passed_on = address.base->op == N_ARGUMENT && address.offset == 0 && bits == 0;
        value = passed_on ? address.base : address_value(&address);
    } else {
        value = lower_word(operand);
    }
    value = bits != 0 ? operation(OP_OR, value, constant(bits)) : value;
    if (is_constant(value)) {
        put_word(AREA_DATA, offset, value->value, NO_PLACE);
    } else {
        store_at(AREA_DATA, offset, value);
    }
}

/* Returns the list's offset. */
static int build_list(const Tree *arguments) {
    int count = 0;
    for (const Tree *link = arguments; link != NULL; link = link->right) {
        count++;
    }
    int list = reserve(AREA_DATA, count + 1);
    int offset = list;
    for (const Tree *link = arguments; link != NULL; link = link->right) {
        make_room();
        set_argument(link->left, offset++);
    }
    put_word(AREA_DATA, offset, 0, NO_PLACE);
    return list;
}

static void load_registers(const Tree *arguments) {
    Value values[2];
    int count = 0;
    make_room();
    for (const Tree *link = arguments; link != NULL; link = link->right) {
        lower(link->left, &values[count++]);
    }
    for (int i = 0; i < count; i++) {
        set_x(1 + 2 * i, values[i].high);
        if (values[i].low != NULL) {
            set_x(2 + 2 * i, values[i].low);
        }
    }
}

/* RJ takes no register, so the call of a dummy procedure is made up and stored in the code. JP
 * reaches it, because that empties the instruction stack. */
static void call_dummy(const Symbol *symbol, int list, int line) {
    int label = new_label();
    int pattern = reserve(AREA_DATA, 1);
    Address procedure = {argument_word(symbol->offset), NO_PLACE, 0, 0};
    Address call = {NULL, AREA_DATA, pattern, REACH(AREA_DATA, pattern, pattern)};
    put_word(AREA_DATA, pattern, (word)OP_RETURN_JUMP << 54 | trace_bits(line), AREA_CODE);
    Node *target = shifted(OP_LEFT, address_value(&procedure), 30);
    store_at(label, 0, operation(OP_OR, load(&call, false), target));
    finish_block();
    emit_long(OP_SET_A + FROM_B_K, 1, 0, AREA_DATA, list);
    emit_long(OP_JUMP_B, 0, 0, label, 0);
    emit_label(label);
    pack_whole_word(0);
}

static void call(Tree *tree) {
    Tree *routine = tree->left;
    int list = 0;
    for (Tree *link = tree->right; link != NULL; link = link->right) {
        prepare(link->left);
    }
    if (tree->op == T_VALUE_CALL) {
        load_registers(tree->right);
    } else {
        list = build_list(tree->right);
    }
    if (routine->op == T_VARIABLE && (routine->symbol->flags & IS_DUMMY) != 0) {
        call_dummy(routine->symbol, list, block.line);
        return;
    }
    finish_block();
    if (tree->op == T_CALL) {
        emit_long(OP_SET_A + FROM_B_K, 1, 0, AREA_DATA, list);
    }
    flush_window();
    pack_call(routine->op == T_PLACE ? (int)routine->place : external_place(routine->symbol->name),
              block.line);
}

static Node *result_in(int x) {
    Node *node = new_node(N_REGISTER, NULL, NULL);
    node->want = x;
    return node;
}

/* The operands have been prepared, unless it is a call. */
static void evaluate(Tree *tree, Value *value) {
    if (tree->op >= T_CALL) {
        call(tree);
        value->high = result_in(6);
        value->low = is_wide(tree->type) ? result_in(7) : NULL;
    } else {
        make_room();
        lower(tree, value);
    }
}

static void replace_by_cell(Tree *tree) {
    Value value;
    evaluate(tree, &value);
    *tree = *new_cell(tree->type, AREA_SCRATCH);
    assign(tree, &value);
}

void prepare_heavy(Tree *tree) {
    if (tree->op == T_LET) {
        perform(tree->left);
        prepare(tree->right);
        *tree = *tree->right;
        return;
    }
    if (tree->op < T_CALL) {
        prepare(tree->left);
        if (tree->op >= FIRST_BINARY) {
            prepare(tree->right);
        }
        weigh(tree);
    }
    if (tree->op == T_ELEMENT || tree->op == T_ADDRESS || tree->op == T_ARGUMENT) {
        tree->weight = tree->weight < HEAVY ? tree->weight : HEAVY - 1;
    } else if (tree->weight == HEAVY) {
        replace_by_cell(tree);
    }
}

void place_label(int label) {
    add_label(label);
    if (block.in_loop) {
        find_variables_in_registers();
    }
}

void perform(Tree *action) {
    if (action->op == T_ASSIGN) {
        Value value;
        prepare(action->left);
        if (action->right->op < T_CALL) {
            prepare(action->right);
        }
        evaluate(action->right, &value);
        assign(action->left, &value);
    } else if (action->op == T_GUARD) {
        int passed = new_label();
        branch(action->left, false, passed);
        perform(action->right);
        place_label(passed);
    } else {
        call(action);
    }
}

/* The second operand is not looked at if the first decides, as programs of the time expect. */
static void branch_on_both(Tree *tree, bool sense, int label) {
    bool decides = tree->op == T_OR;
    int past = decides == sense ? label : new_label();
    branch(tree->left, decides, past);
    branch(tree->right, sense, label);
    if (past != label) {
        place_label(past);
    }
}

static void branch_on_comparison(Tree *tree, bool sense, int label) {
    Value left;
    Value right;
    prepare(tree->left);
    prepare(tree->right);
    make_room();
    lower(tree->left, &left);
    lower(tree->right, &right);
    apply_binary(tree->op, tree->left->type, &left, &right);
    add_test((tree->op == T_LESS ? IF_NEGATIVE : IF_ZERO) ^ (sense ? 0 : 1), left.high, label);
}

void branch(Tree *tree, bool sense, int label) {
    while (tree->op == T_NOT || tree->op == T_LET ||
           (tree->op == T_SAME && tree->left->type == LOGICAL)) {
        if (tree->op == T_LET) {
            perform(tree->left);
        }
        sense = sense != (tree->op == T_NOT);
        tree = tree->op == T_LET ? tree->right : tree->left;
    }
    if ((tree->op == T_AND || tree->op == T_OR) && tree->type == LOGICAL &&
        tree->height <= TALLEST_CONDITION) {
        branch_on_both(tree, sense, label);
    } else if (tree->op == T_LESS || tree->op == T_EQUAL) {
        branch_on_comparison(tree, sense, label);
    } else {
        prepare(tree);
        make_room();
        add_test(sense ? IF_NEGATIVE : IF_POSITIVE, lower_word(tree), label);
    }
}
