/* Values and addresses. An element's address is gathered as a sum, so that its constant terms cost
 * nothing and those that a loop does not change are worked out once. */
#include "nos-support/programs/ftn/middle/lower.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/middle/induction.h"

/* Keeps an address's base within 18 bits, whatever its constant part is. */
enum { LARGEST_OFFSET = 100000, LARGEST_FACTOR = 1000000 };

static void add_node(Terms *terms, Node *node, long scale) {
    Node **sum = node->phase == BEFORE_LOOP ? &terms->steady : &terms->moving;
    if (scale == 1) {
        *sum = sum_of(*sum, node);
    } else if (scale == -1 && *sum != NULL) {
        *sum = difference_of(*sum, node);
    } else {
        *sum = sum_of(*sum, index_product(node, integer(scale)));
    }
}

static inline bool is_factor(long value) {
    return ((LARGEST_FACTOR - value) | (value + LARGEST_FACTOR)) >= 0;
}

static void add_product(Terms *terms, Tree *tree, long scale) {
    long factor = 0;
    if (is_integer_constant(tree->right, &factor) && is_factor(factor) &&
        is_factor(scale * factor)) {
        add_terms(terms, tree->left, scale * factor);
    } else if (is_integer_constant(tree->left, &factor) && is_factor(factor) &&
               is_factor(scale * factor)) {
        add_terms(terms, tree->right, scale * factor);
    } else {
        Node *left = lower_word(tree->left);
        add_node(terms, index_product(left, lower_word(tree->right)), scale);
    }
}

void add_terms(Terms *terms, Tree *tree, long scale) {
    for (; tree->op == T_ADD || tree->op == T_SUBTRACT; tree = tree->left) {
        add_terms(terms, tree->right, tree->op == T_ADD ? scale : 0 - scale);
    }
    if (tree->op == T_MULTIPLY) {
        add_product(terms, tree, scale);
        return;
    }
    Node *node = tree->op == T_CONSTANT ? NULL : lower_word(tree);
    if (node == NULL || is_constant(node)) {
        long value = integer_of(node == NULL ? tree->value : node->value);
        if (is_factor(value)) {
            terms->constant += scale * value;
            return;
        }
        node = integer(value);
    }
    add_node(terms, node, scale);
}

/* Programs of the time give an array one element, or lay it over another, and then index far
 * beyond it. Such an array may reach all of its area or block. */
static Reach array_reach(const Symbol *symbol) {
    long elements = symbol->shape->elements;
    bool overlaid = (symbol->flags & IS_EQUIVALENCED) != 0 && is_common(symbol->place);
    long high = symbol->offset + (is_wide(symbol->type) ? elements + elements : elements) - 1;
    if (elements <= 1 || overlaid || high > LARGEST_ADDRESS) {
        return REACH(symbol->place, 0, LARGEST_ADDRESS);
    }
    return REACH(symbol->place, symbol->offset, high);
}

static inline Reach static_reach(Symbol *symbol) {
    if (rarely(symbol->place == NO_PLACE)) {
        locate(symbol);
    }
    if (symbol->kind == ARRAY) {
        Shape *shape = symbol->shape;
        if (rarely(shape->reach == 0)) {
            shape->reach = array_reach(symbol);
        }
        return shape->reach;
    }
    return REACH(symbol->place, symbol->offset, symbol->offset + words_of_type(symbol->type) - 1);
}

Reach reach_of(const Tree *tree) {
    tree = tree->op == T_ELEMENT ? tree->left : tree;
    if (tree->op != T_VARIABLE) {
        return REACH(tree->place, tree->offset, tree->offset + words_of_type(tree->type) - 1);
    }
    Symbol *symbol = tree->symbol;
    return (symbol->flags & IS_DUMMY) != 0 ? REACH(NO_PLACE, symbol->offset, symbol->offset)
                                           : static_reach(symbol);
}

static void find_variable(const Tree *tree, Address *address) {
    Symbol *symbol = tree->symbol;
    if ((symbol->flags & IS_DUMMY) != 0) {
        address->place = NO_PLACE;
        address->offset = tree->offset;
        address->reach = REACH(NO_PLACE, symbol->offset, symbol->offset);
        address->base = argument_word(symbol->offset);
    } else if (rarely(symbol->kind == EXTERNAL)) {
        *address = (Address){NULL, external_place(symbol->name), 0, 0};
    } else {
        address->reach = static_reach(symbol);
        address->base = NULL;
        address->place = symbol->place;
        address->offset = symbol->offset + tree->offset;
    }
}

static void add_offset(Tree *offset, Address *address) {
    Terms terms = {0, NULL, NULL};
    add_terms(&terms, offset, 1);
    if (address->base != NULL) {
        add_node(&terms, address->base, 1);
    }
    if (terms.constant > LARGEST_OFFSET || terms.constant < -LARGEST_OFFSET) {
        add_node(&terms, integer(terms.constant), 1);
    } else {
        address->offset += terms.constant;
    }
    address->base = sum_of(terms.moving, terms.steady);
}

static void find_element(Tree *tree, Address *address) {
    find_address(tree->left, address);
    if (block.in_loop) {
        if (find_pointer(tree, address)) {
            return;
        }
    } else if (tree->right->op == T_VARIABLE) { /* the commonest case, quickly */
        Node *index = lower_word(tree->right);
        if (!is_constant(index)) {
            address->base = address->base != NULL ? operation(OP_ADD, index, address->base) : index;
            return;
        }
    }
    add_offset(tree->right, address);
}

/* A routine may change its argument, so each constant has words of its own. A Hollerith constant is
 * followed by a zero word, as routines of the time expect. */
static void copy_constant(const Tree *tree, Address *address) {
    word halves[2] = {tree->value, tree->lower};
    const word *words = tree->op == T_STRING ? tree->text : halves;
    int count = words_of_type(tree->type);
    if (tree->op == T_STRING) {
        count = words_for((int)tree->length) + (tree->type == BOOLEAN ? 1 : 0);
    }
    *address = (Address){NULL, AREA_DATA, reserve(AREA_DATA, count), 0};
    for (int i = 0; i < count; i++) {
        put_word(AREA_DATA, (int)address->offset + i, words[i], NO_PLACE);
    }
}

static void find_other(Tree *tree, Address *address) {
    if (tree->op == T_CELL || tree->op == T_PLACE) {
        *address = (Address){NULL, (small)tree->place, tree->offset, reach_of(tree)};
    } else if (tree->op == T_CONSTANT || tree->op == T_STRING) {
        copy_constant(tree, address);
    } else {
        Value value;
        Tree *cell = new_cell(tree->type, AREA_SCRATCH);
        lower(tree, &value);
        assign(cell, &value);
        find_other(cell, address);
    }
}

void find_address(Tree *tree, Address *address) {
    if (tree->op == T_VARIABLE) {
        find_variable(tree, address);
    } else if (tree->op == T_ELEMENT) {
        find_element(tree, address);
    } else {
        find_other(tree, address);
    }
}

/* The two words of a variable are stored apart, so that neither store hides the other. */
static void assign_wide(Address *address, const Value *value, bool is_variable) {
    address->reach -= is_variable ? REACH(0, 0, 1) : 0;
    store(address, value->high);
    address->offset++;
    address->reach = reach_further(address->reach, 1) + (is_variable ? REACH(0, 1, 1) : 0);
    store(address, value->low);
}

void assign(Tree *target, const Value *value) {
    Address address;
    if (block.in_loop && assign_in_register(target, value->high)) {
        return;
    }
    find_address(target, &address);
    if (is_wide(target->type)) {
        assign_wide(&address, value, target->op != T_ELEMENT && address.place != NO_PLACE);
    } else {
        store(&address, value->high);
    }
}

static void lower_storage(Tree *tree, Value *value) {
    Address address;
    if (!block.in_loop && tree->op == T_ELEMENT && !is_wide(tree->type)) {
        find_element(tree, &address);
        value->high = load_word(address.base, address.place, address.offset, address.reach);
        return;
    }
    if (block.in_loop && (value->high = value_in_register(tree)) != NULL) {
        return;
    }
    find_address(tree, &address);
    bool steady = block.in_loop && !loop_stores_in(address.reach);
    if (block.in_loop && may_load_early(&address)) {
        address.reach |= REACH_EARLY;
    }
    value->high = load(&address, steady);
    if (is_wide(tree->type)) {
        address.offset++;
        address.reach = reach_further(address.reach, 1);
        value->low = load(&address, steady);
    }
}

/* As a value, true is -1 and false is 0. */
static Node *truth(int op, Node *test) {
    if (op == T_EQUAL) {
        test = sum_of(operation(OP_XOR, test, sign_of(test)), integer(-1));
    }
    return operation(OP_AND, sign_of(test), integer(-1));
}

static void lower_binary(Tree *tree, Value *value) {
    Value right;
    small op = tree->op;
    lower(tree->left, value);
    if (op == T_POWER) {
        raise_to(tree->type, value, integer_of(tree->right->value));
        return;
    }
    lower(tree->right, &right);
    if (op == T_LESS || op == T_EQUAL) {
        apply_binary(op, tree->left->type, value, &right);
        value->high = truth(op, value->high);
    } else {
        apply_binary(op, tree->type, value, &right);
    }
}

static void lower_unary(Tree *tree, Value *value) {
    lower(tree->left, value);
    if (tree->op == T_CONVERT) {
        convert_value(tree->left->type, tree->type, value);
    } else if (tree->op != T_SAME) {
        apply_unary(tree->op, tree->type, value);
    } else if (!is_wide(tree->type)) {
        value->low = NULL;
    } else if (value->low == NULL) {
        value->low = constant(0);
    }
}

static void lower_other(Tree *tree, Value *value) {
    Address address;
    switch (tree->op) {
    case T_CONSTANT:
        value->high = constant(tree->value);
        value->low = is_wide(tree->type) ? constant(tree->lower) : NULL;
        break;
    case T_STRING:
        value->high = constant(tree->text[0]);
        break;
    case T_CELL:
        lower_storage(tree, value);
        break;
    case T_ARGUMENT_WORD:
        value->high = argument_word(tree->symbol->offset);
        break;
    case T_ADDRESS:
        find_address(tree->left, &address);
        value->high = address_value(&address);
        break;
    case T_LET:
        lower(tree->left->right, value);
        assign(tree->left->left, value);
        lower(tree->right, value);
        break;
    default:
        lower_unary(tree, value);
    }
}

/* Half of all trees are simple variables of one word, so outside loops they have a short cut. */
static inline bool is_plain_variable(const Tree *tree) {
    return tree->op == T_VARIABLE && !block.in_loop && !is_wide(tree->type) &&
           tree->symbol->kind == VARIABLE;
}

static Node *lower_plain_variable(Symbol *symbol) {
    small offset = symbol->offset;
    if (symbol->place != NO_PLACE) {
        return load_word(NULL, symbol->place, offset, REACH(symbol->place, offset, offset));
    }
    if ((symbol->flags & IS_DUMMY) != 0) {
        return load_word(argument_word(offset), NO_PLACE, 0, REACH(NO_PLACE, offset, offset));
    }
    locate(symbol);
    return lower_plain_variable(symbol);
}

void lower(Tree *tree, Value *value) {
    small op = tree->op;
    value->low = NULL;
    if (is_plain_variable(tree)) {
        value->high = lower_plain_variable(tree->symbol);
    } else if (op > T_ELEMENT && op != T_LET) {
        lower_binary(tree, value);
    } else if (op == T_VARIABLE || op == T_ELEMENT) {
        lower_storage(tree, value);
    } else {
        lower_other(tree, value);
    }
}

Node *lower_word(Tree *tree) {
    if (is_plain_variable(tree)) {
        return lower_plain_variable(tree->symbol);
    }
    Value value;
    lower(tree, &value);
    return value.high;
}

void fold_constants(Tree *tree) {
    Value value;
    lower(tree, &value);
    if (is_constant(value.high) && (value.low == NULL || is_constant(value.low))) {
        tree->op = T_CONSTANT;
        tree->value = value.high->value;
        tree->lower = value.low != NULL ? value.low->value : 0;
        tree->weight = 2;
        tree->height = 0;
    }
    discard_block();
}
