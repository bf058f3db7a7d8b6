/* Strength reduction. A subscript that is linear in the DO variable has a slope, and its value on
 * the first pass comes from lowering it with the variable's first value. */
#include "nos-support/programs/ftn/middle/induction.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/middle/lower.h"

/* The library leaves spare words above a program, into which an early load may stray. */
enum { LARGEST_EARLY_STEP = 8, LARGEST_START = 50000 };

LoopFacts facts;

/* The stride of an adjustable array that slope_of met last in this subscript. It cannot be zero. */
static const Node *last_stride;

bool loop_stores_in(Reach reach) {
    for (int i = 0; i < facts.store_count; i++) {
        if (reaches_overlap(facts.stores[i], reach)) {
            return true;
        }
    }
    return false;
}

void find_variables_in_registers(void) {
    for (int i = 0; i < facts.kept_count; i++) {
        facts.kept[i].value = new_node(N_REGISTER, NULL, NULL);
        facts.kept[i].value->want = facts.kept[i].x;
    }
}

Symbol *symbol_of(const Tree *tree) {
    tree = tree->op == T_ELEMENT ? tree->left : tree;
    return tree->op == T_VARIABLE ? tree->symbol : NULL;
}

static Kept *kept_for(const Tree *tree) {
    const Symbol *symbol = symbol_of(tree);
    if (symbol == NULL || (symbol->flags & IS_IN_REGISTER) == 0) {
        return NULL;
    }
    Kept *kept = facts.kept;
    while (symbol_of(kept->variable) != symbol) {
        kept++;
    }
    return kept;
}

Node *value_in_register(const Tree *tree) {
    Kept *kept = kept_for(tree);
    if (kept == NULL) {
        return NULL;
    }
    kept->is_read |= kept->value != facts.start;
    return kept->value;
}

/* A loop that can be left at any point keeps memory up to date as well. */
bool assign_in_register(const Tree *target, Node *value) {
    Kept *kept = kept_for(target);
    if (kept == NULL) {
        return false;
    }
    set_x(kept->x, value);
    block.last_transfer = block.end;
    kept->value = value;
    return !facts.has_exit;
}

bool varies(const Tree *tree) {
    if (tree->op == T_VARIABLE || tree->op == T_CELL || tree->op == T_ELEMENT) {
        return loop_stores_in(reach_of(tree)) || (tree->op == T_ELEMENT && varies(tree->right));
    }
    return tree->op == T_LET || (tree->op >= FIRST_UNARY && varies(tree->left)) ||
           (tree->op >= FIRST_BINARY && varies(tree->right));
}

static Node *slope_of(Tree *tree);

static Node *slope_of_product(Tree *moving, Tree *factor) {
    Node *slope = slope_of(moving);
    if (slope == NULL) {
        return NULL;
    }
    Node *multiplier = lower_word(factor);
    last_stride = factor->op == T_CELL ? multiplier : last_stride;
    return index_product(slope, multiplier);
}

/* How much the tree grows when the DO variable grows by one, or NULL if that is not fixed. */
static Node *slope_of(Tree *tree) {
    if (!varies(tree)) {
        return constant(0);
    }
    if (tree->type != INTEGER) {
        return NULL;
    }
    if (tree->op == T_ADD || tree->op == T_SUBTRACT) {
        Node *left = slope_of(tree->left);
        Node *right = left != NULL ? slope_of(tree->right) : NULL;
        if (right == NULL) {
            return NULL;
        }
        return tree->op == T_ADD ? sum_of(left, right) : difference_of(left, right);
    }
    if (tree->op == T_MULTIPLY && !varies(tree->right)) {
        return slope_of_product(tree->left, tree->right);
    }
    if (tree->op == T_MULTIPLY && !varies(tree->left)) {
        return slope_of_product(tree->right, tree->left);
    }
    if (tree->op == T_SAME) {
        return slope_of(tree->left);
    }
    return kept_for(tree) == facts.kept ? constant(1) : NULL;
}

/* NULL if there is no B register for a new one. One register is held back for the limit. */
static Pointer *pointer_for(Node *start, long offset, Node *step) {
    int needed = is_constant(step) ? 1 : 2;
    for (int i = 0; i < facts.pointer_count; i++) {
        Pointer *pointer = &facts.pointers[i];
        if (pointer->step == step && pointer->start == start) {
            return pointer;
        }
        needed = pointer->step == step ? 1 : needed;
    }
    if (facts.b_registers + needed >= B_REGISTERS) {
        return NULL;
    }
    Pointer *pointer = &facts.pointers[facts.pointer_count++];
    facts.b_registers += needed;
    pointer->node = new_node(N_POINTER, NULL, NULL);
    pointer->node->phase = ON_DEMAND;
    pointer->node->want = facts.pointer_count;
    pointer->start = start;
    pointer->offset = offset;
    pointer->step = step;
    pointer->counts = false;
    return pointer;
}

bool find_pointer(const Tree *element, Address *address) {
    Tree *offset = element->right;
    long bias = element->left->op == T_VARIABLE ? element->left->offset : 0;
    Terms terms = {0, address->base, NULL};
    last_stride = NULL;
    Node *slope = slope_of(offset);
    if (slope == NULL || is_zero(slope)) {
        return false;
    }
    bool moves = is_constant(slope) || slope == last_stride;
    Node *step = index_product(slope, lower_word(facts.loop->step));
    Node *variable = facts.kept[0].value;
    facts.kept[0].value = facts.start;
    add_terms(&terms, offset, 1);
    facts.kept[0].value = variable;
    if (terms.moving != NULL || step->phase != BEFORE_LOOP || terms.constant > LARGEST_START ||
        terms.constant < -LARGEST_START ||
        (is_constant(step) && !fits_address(integer_of(step->value)))) {
        return false;
    }
    long offset_in_pointer = terms.constant + (address->base != NULL ? address->offset : 0);
    Pointer *pointer = pointer_for(terms.steady, offset_in_pointer, step);
    if (pointer == NULL) {
        return false;
    }
    pointer->counts |= moves && !block.conditional;
    address->base = pointer->node;
    address->reach = reach_further(address->reach, terms.constant + bias);
    address->offset += terms.constant - pointer->offset;
    return true;
}

/* A loop that only moves or adds is what programs use to spread a value through overlapping
 * arguments, so it has to wait for OPT=2. */
bool may_assume_no_overlap(void) {
    return options.level >= 2 || facts.has_product;
}

bool may_load_early(const Address *address) {
    if (address->base == NULL || address->base->op != N_POINTER) {
        return false;
    }
    const Node *step = facts.pointers[address->base->want - 1].step;
    if (!is_constant(step) || integer_of(step->value) > LARGEST_EARLY_STEP ||
        integer_of(step->value) < -LARGEST_EARLY_STEP) {
        return false;
    }
    if (may_assume_no_overlap()) {
        return !loop_stores_in(address->reach);
    }
    for (int i = 0; i < facts.store_count; i++) {
        if (may_alias(facts.stores[i], address->reach)) {
            return false;
        }
    }
    return true;
}
