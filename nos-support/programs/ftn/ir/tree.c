/* Constructors for trees. */
#include "nos-support/programs/ftn/ir/tree.h"
#include "nos-support/programs/ftn/back/image.h"

Arena tree_arena;

inline Tree *new_leaf(int op, int type) {
    Tree *tree = arena_take(&tree_arena, WORDS_OF(Tree));
    tree->op = op;
    tree->type = type;
    tree->weight = words_of_type(type);
    tree->height = 0;
    tree->value = 0;
    tree->lower = 0;
    return tree;
}

/* By operation: on values of one word, and of two. */
static const small weights[][2] = {[T_SAME] = {1, 2},
                                   [T_CONVERT] = {4, 4},
                                   [T_NEGATE] = {2, 3},
                                   [T_NOT] = {1, 1},
                                   [T_ABS] = {2, 3},
                                   [T_TRUNCATE] = {3, 3},
                                   [T_CONJUGATE] = {2, 2},
                                   [T_MASK] = {7, 7},
                                   [T_ADDRESS] = {3, 3},
                                   [T_ARGUMENT] = {3, 3},
                                   [T_ELEMENT] = {2, 3},
                                   [T_ADD] = {2, 12},
                                   [T_SUBTRACT] = {2, 12},
                                   [T_MULTIPLY] = {2, 19},
                                   [T_DIVIDE] = {6, 46},
                                   [T_POWER] = {12, 80},
                                   [T_AND] = {1, 1},
                                   [T_OR] = {1, 1},
                                   [T_XOR] = {1, 1},
                                   [T_SHIFT] = {1, 1},
                                   [T_LESS] = {5, 17},
                                   [T_EQUAL] = {5, 17},
                                   [T_MAX] = {7, 21},
                                   [T_MIN] = {7, 21},
                                   [T_MOD] = {10, 10},
                                   [T_SIGN] = {4, 5},
                                   [T_DIM] = {4, 16},
                                   [T_ASSIGN] = {1, 2},
                                   [T_GUARD] = {HEAVY, HEAVY},
                                   [T_CALL] = {HEAVY, HEAVY},
                                   [T_VALUE_CALL] = {HEAVY, HEAVY}};

static inline void set_weight(Tree *tree, small op, const Tree *left, const Tree *right) {
    small weight = left->weight + weights[op][words_of_type(left->type) - 1];
    long height = left->height;
    if (right != NULL) {
        long taller_by = right->height - height;
        weight += right->weight;
        height += taller_by & ~(taller_by >> 59); /* the greater, with no branch */
    }
    tree->weight = rarely(weight > HEAVY) ? HEAVY : weight;
    tree->height = (small)height + 1;
}

void weigh(Tree *tree) {
    set_weight(tree, tree->op, tree->left, tree->op >= FIRST_BINARY ? tree->right : NULL);
}

Tree *new_tree(int op, int type, Tree *left, Tree *right) {
    Tree *tree = arena_take(&tree_arena, WORDS_OF(Tree));
    tree->op = op;
    tree->type = type;
    tree->left = left;
    tree->right = right;
    set_weight(tree, op, left, right);
    return tree;
}

Tree *constant_tree(int type, word value) {
    Tree *tree = new_leaf(T_CONSTANT, type);
    tree->value = value;
    return tree;
}

Tree *integer_tree(long value) {
    return constant_tree(INTEGER, word_of(value));
}

Tree *cell_tree(int type, int place, long offset) {
    Tree *tree = new_leaf(T_CELL, type);
    tree->place = place;
    tree->offset = offset;
    return tree;
}

Tree *place_tree(int place) {
    Tree *tree = new_leaf(T_PLACE, NO_TYPE);
    tree->place = place;
    return tree;
}

Tree *new_cell(int type, int area) {
    return cell_tree(type, area, reserve(area, words_of_type(type)));
}

Tree *copy_tree(Arena *arena, const Tree *tree) {
    Tree *copy = arena_take(arena, WORDS_OF(Tree));
    *copy = *tree;
    if (tree->op == T_STRING) {
        int words = words_for((int)tree->length);
        word *text = arena_take(arena, words + 1);
        copy_words(text, tree->text, words + 1);
        copy->text = text;
    }
    if (tree->op >= FIRST_UNARY) {
        copy->left = copy_tree(arena, tree->left);
    }
    if (tree->op >= FIRST_BINARY && tree->right != NULL) {
        copy->right = copy_tree(arena, tree->right);
    }
    return copy;
}

/* The first link has the height of the tallest item, because a list is walked and not descended. */
void append(TreeList *list, Tree *item) {
    Tree *link = new_tree(T_LIST, NO_TYPE, item, NULL);
    if (list->first == NULL) {
        list->first = link;
    } else {
        list->last->right = link;
    }
    if (link->height > list->first->height) {
        list->first->height = link->height;
    }
    list->last = link;
    list->count++;
}

bool is_integer_constant(const Tree *tree, long *value) {
    if (tree->op != T_CONSTANT || (tree->type != INTEGER && tree->type != BOOLEAN)) {
        return false;
    }
    *value = integer_of(tree->value);
    return true;
}
