/* Constructors for trees. */
#include "nos-support/programs/ftn/ir/tree.h"
#include "nos-support/programs/ftn/back/image.h"

Arena tree_arena;

Tree *new_leaf(int op, int type) {
    Tree *tree = arena_take(&tree_arena, WORDS_OF(Tree));
    tree->op = op;
    tree->type = type;
    tree->weight = is_wide(type) ? 3 : 1;
    tree->height = 0;
    tree->value = 0;
    tree->lower = 0;
    return tree;
}

static small own_weight(const Tree *tree) {
    small op = tree->op;
    if (op >= T_GUARD) {
        return HEAVY;
    }
    bool arithmetic = op > T_ELEMENT && op < T_PAIR;
    if (op == T_POWER) {
        return is_wide(tree->type) ? HEAVY / 2 : 24;
    }
    if (arithmetic && is_wide(tree->left->type)) {
        return op == T_DIVIDE ? 20 : 14;
    }
    if (op >= T_ELEMENT && op <= T_MULTIPLY) {
        return op != T_MULTIPLY && tree->type == INTEGER ? 1 : 2;
    }
    return op == T_DIVIDE || op == T_MOD ? 7 : 4;
}

void weigh(Tree *tree) {
    small weight = own_weight(tree) + tree->left->weight;
    small height = tree->left->height;
    if (tree->op >= FIRST_BINARY && tree->right != NULL) {
        weight += tree->right->weight;
        height = tree->right->height > height ? tree->right->height : height;
    }
    tree->weight = weight < HEAVY ? weight : HEAVY;
    tree->height = height + 1;
}

Tree *new_tree(int op, int type, Tree *left, Tree *right) {
    Tree *tree = arena_take(&tree_arena, WORDS_OF(Tree));
    tree->op = op;
    tree->type = type;
    tree->left = left;
    tree->right = right;
    weigh(tree);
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
