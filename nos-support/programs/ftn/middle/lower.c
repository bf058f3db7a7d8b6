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

static inline void find_dummy_reach(const Symbol *symbol, Reach *reach) {
    reach->place = NO_PLACE;
    reach->low = symbol->offset;
    reach->high = symbol->offset;
}

/* Programs of the time give an array one element, or lay it over another, and then index far
 * beyond it. Such an array may reach all of its area or block. */
static void find_array_reach(const Symbol *symbol, Reach *reach) {
    long elements = symbol->shape->elements;
    bool overlaid = (symbol->flags & IS_EQUIVALENCED) != 0 && is_common(symbol->place);
    long high = symbol->offset + (is_wide(symbol->type) ? elements + elements : elements) - 1;
    if (elements == 1 || overlaid || high > LARGEST_ADDRESS) {
        reach->low = 0;
        high = LARGEST_ADDRESS;
    }
    reach->high = (small)high;
}

static inline void find_static_reach(Symbol *symbol, Reach *reach) {
    if (rarely(symbol->place == NO_PLACE)) {
        locate(symbol);
    }
    reach->place = symbol->place;
    reach->low = symbol->offset;
    reach->high = symbol->offset + words_of_type(symbol->type) - 1;
    if (symbol->kind == ARRAY) {
        find_array_reach(symbol, reach);
    }
}

void find_reach(const Tree *tree, Reach *reach) {
    tree = tree->op == T_ELEMENT ? tree->left : tree;
    reach->early = false;
    if (tree->op == T_VARIABLE && (tree->symbol->flags & IS_DUMMY) != 0) {
        find_dummy_reach(tree->symbol, reach);
    } else if (tree->op == T_VARIABLE) {
        find_static_reach(tree->symbol, reach);
    } else {
        reach->place = (small)tree->place;
        reach->low = (small)tree->offset;
        reach->high = reach->low + words_of_type(tree->type) - 1;
    }
}

static void find_variable(const Tree *tree, Address *address) {
    Symbol *symbol = tree->symbol;
    address->reach.early = false;
    if ((symbol->flags & IS_DUMMY) != 0) {
        address->base = argument_word(symbol->offset);
        find_dummy_reach(symbol, &address->reach);
    } else if (rarely(symbol->kind == EXTERNAL)) {
        address->place = external_place(symbol->name);
    } else {
        find_static_reach(symbol, &address->reach);
        address->place = symbol->place;
        address->offset = symbol->offset;
    }
}

static void find_element(Tree *tree, Address *address) {
    Terms terms = {0, NULL, NULL};
    find_address(tree->left, address);
    if (block.in_loop && find_pointer(tree->right, address)) {
        return;
    }
    add_terms(&terms, tree->right, 1);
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

/* A routine may change its argument, so each constant has words of its own. A Hollerith constant is
 * followed by a zero word, as routines of the time expect. */
static void copy_constant(const Tree *tree, Address *address) {
    word halves[2] = {tree->value, tree->lower};
    const word *words = tree->op == T_STRING ? tree->text : halves;
    int count = words_of_type(tree->type);
    if (tree->op == T_STRING) {
        count = words_for((int)tree->length) + (tree->type == BOOLEAN ? 1 : 0);
    }
    address->place = AREA_DATA;
    address->offset = reserve(AREA_DATA, count);
    for (int i = 0; i < count; i++) {
        put_word(AREA_DATA, (int)address->offset + i, words[i], NO_PLACE);
    }
}

void find_address(Tree *tree, Address *address) {
    address->base = NULL;
    address->place = NO_PLACE;
    address->offset = 0;
    address->reach.element = 0;
    switch (tree->op) {
    case T_VARIABLE:
        find_variable(tree, address);
        break;
    case T_ELEMENT:
        find_element(tree, address);
        break;
    case T_CELL:
    case T_PLACE:
        address->place = (small)tree->place;
        address->offset = tree->offset;
        find_reach(tree, &address->reach);
        break;
    case T_CONSTANT:
    case T_STRING:
        copy_constant(tree, address);
        break;
    default: {
        Value value;
        Tree *cell = new_cell(tree->type, AREA_SCRATCH);
        lower(tree, &value);
        assign(cell, &value);
        find_address(cell, address);
    }
    }
}

void assign(Tree *target, const Value *value) {
    Address address;
    if (block.in_loop && assign_in_register(target, value->high)) {
        return;
    }
    find_address(target, &address);
    bool wide = is_wide(target->type);
    bool exact = wide && target->op != T_ELEMENT && address.place != NO_PLACE;
    address.reach.high -= exact ? 1 : 0;
    store(&address, value->high);
    if (wide) {
        address.offset++;
        address.reach.element++;
        address.reach.low += exact ? 1 : 0;
        address.reach.high += exact ? 1 : 0;
        store(&address, value->low);
    }
}

static void lower_storage(Tree *tree, Value *value) {
    Address address;
    bool steady = false;
    if (!block.in_loop) {
        find_address(tree, &address);
    } else if ((value->high = value_in_register(tree)) != NULL) {
        return;
    } else {
        find_address(tree, &address);
        steady = !loop_stores_in(&address.reach);
        address.reach.early = may_load_early(&address);
    }
    value->high = load(&address, steady);
    if (is_wide(tree->type)) {
        address.offset++;
        address.reach.element++;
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

void lower(Tree *tree, Value *value) {
    small op = tree->op;
    value->low = NULL;
    if (op == T_VARIABLE || op == T_ELEMENT) {
        lower_storage(tree, value);
    } else if (op > T_ELEMENT && op != T_LET) {
        lower_binary(tree, value);
    } else {
        lower_other(tree, value);
    }
}

Node *lower_word(Tree *tree) {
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
