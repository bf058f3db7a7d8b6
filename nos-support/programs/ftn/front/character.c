/* An argument word is made up now if its position and length are constant, and otherwise by
 * integer arithmetic at run time. */
#include "nos-support/programs/ftn/front/character.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/front/scan.h"

/* FORTRAN 77 forbids joining a string of unknown length except to assign it. Elsewhere the joined
 * value is built in a temporary, which allows this many characters for each such string. */
enum { UNKNOWN_LENGTH = 1500, LONGEST_STRING = 32767 };

/* n * TENTH_FACTOR >> TENTH_SHIFT is n / 10 for any character of memory. */
enum { TENTH_FACTOR = 838861, TENTH_SHIFT = 23 };

Tree *new_string(int type, int length) {
    int words = words_for(length);
    word *text = arena_take(&tree_arena, words + 1);
    fill_words(text, BLANKS, words);
    text[words] = 0;
    Tree *tree = new_leaf(T_STRING, type);
    tree->text = text;
    tree->length = length;
    return tree;
}

static Tree *new_text(Tree *storage, Tree *skip, Tree *length) {
    return new_tree(T_TEXT, CHARACTER, storage, new_tree(T_LIST, NO_TYPE, skip, length));
}

static Tree *shifted_by(Tree *value, int places) {
    return make(T_SHIFT, INTEGER, value, integer_tree(places));
}

static Tree *masked(Tree *value, word mask) {
    return make(T_AND, INTEGER, value, constant_tree(INTEGER, mask));
}

static Tree *passed_word(Symbol *symbol) {
    Tree *tree = new_leaf(T_ARGUMENT_WORD, INTEGER);
    tree->symbol = symbol;
    return tree;
}

static Tree *length_of_variable(Symbol *symbol) {
    if (text_length(symbol) != ASSUMED_LENGTH) {
        return integer_tree(text_length(symbol));
    }
    return masked(shifted_by(passed_word(symbol), -ARG_LENGTH_SHIFT), 0777777);
}

Tree *text_of_variable(Symbol *symbol, Tree *element) {
    Tree *length = length_of_variable(symbol);
    Tree *skip = element != NULL ? times(element, length) : integer_tree(0);
    return new_text(variable_tree(symbol), skip, length);
}

static Tree *temporary_for(long length) {
    return cell_tree(BOOLEAN, AREA_TEMPORARY, reserve(AREA_TEMPORARY, words_for((int)length) + 1));
}

/* An upper limit on its length. */
static long room_for(const Tree *text) {
    long length = 0;
    if (text->op == T_STRING) {
        return text->length;
    }
    if (text->op == T_JOIN) {
        length = room_for(text->left) + room_for(text->right);
        return length < LONGEST_STRING ? length : LONGEST_STRING;
    }
    if (is_integer_constant(text->right->right, &length)) {
        return length > 0 && length <= LARGEST_ADDRESS ? length : 1;
    }
    bool is_known = text->left->op == T_VARIABLE && text_length(text->left->symbol) > 0;
    return is_known ? text_length(text->left->symbol) : UNKNOWN_LENGTH;
}

Tree *length_of_text(Tree *text) {
    if (text->op == T_JOIN) {
        Tree *first = length_of_text(text->left);
        return arithmetic(T_ADD, first, length_of_text(text->right));
    }
    if (text->op == T_VARIABLE) {
        return length_of_variable(text->symbol);
    }
    return text->op == T_STRING ? integer_tree(text->length) : text->right->right;
}

/* As a T_TEXT. */
static Tree *stored_text(Tree *text) {
    if (text->op == T_VARIABLE) {
        return text_of_variable(text->symbol, NULL);
    }
    if (text->op == T_STRING) {
        return new_text(text, integer_tree(0), length_of_text(text));
    }
    if (text->op == T_JOIN) {
        long room = room_for(text);
        Tree *cell = temporary_for(room);
        Tree *length = make(T_MIN, INTEGER, length_of_text(text), integer_tree(room));
        Tree *action = text_assignment(new_text(cell, integer_tree(0), length), text);
        return new_text(new_tree(T_LET, BOOLEAN, action, cell), integer_tree(0), length);
    }
    return text;
}

Tree *substring(Tree *text, Tree *first, Tree *last, word name) {
    long from = 1;
    long to = 1;
    long size = 1;
    text = stored_text(text);
    Tree *length = text->right->right;
    first = first != NULL ? first : integer_tree(1);
    last = last != NULL ? last : length;
    bool constant = is_integer_constant(first, &from);
    if (is_integer_constant(last, &to) && constant &&
        (from < 1 || to < from || (is_integer_constant(length, &size) && to > size))) {
        fail("THE SUBSTRING OF %N IS OUT OF RANGE", name);
        return text;
    }
    Tree *skip = plus(checked(first, integer_tree(1), length, name), -1);
    last = checked(last, skip, length, name);
    return new_text(text->left, arithmetic(T_ADD, text->right->left, skip),
                    arithmetic(T_SUBTRACT, last, skip));
}

static Tree *text_operand(Tree *tree) {
    tree = operand(tree);
    if (tree->type != CHARACTER && tree->op != T_STRING) {
        fail("A VALUE IS %s WHERE CHARACTER IS NEEDED", type_name(tree->type));
        return new_string(CHARACTER, 1);
    }
    tree->type = CHARACTER;
    return tree;
}

Tree *joined(Tree *a, Tree *b) {
    a = text_operand(a);
    b = text_operand(b);
    if (a->op != T_STRING || b->op != T_STRING || a->length + b->length > UNKNOWN_LENGTH) {
        Tree *tree = make(T_JOIN, CHARACTER, a, b);
        return tree->op == T_JOIN ? tree : a;
    }
    Tree *tree = new_string(CHARACTER, (int)(a->length + b->length));
    word *text = (word *)tree->text;
    int length = append_text(text, 0, a->text, 0, (int)a->length);
    length = append_text(text, length, b->text, 0, (int)b->length);
    pad_text(text, length, 10 * words_for(length));
    return tree;
}

Tree *library_call(word entry, int type, const TreeList *arguments) {
    return new_tree(T_CALL, type, place_tree(external_place(entry)), arguments->first);
}

Tree *text_of_call(Tree *routine, const TreeList *arguments, int length) {
    Tree *cell = temporary_for(length);
    Tree *result = argument_for(new_text(cell, integer_tree(0), integer_tree(length)), 0);
    Tree *call =
        new_tree(T_CALL, NO_TYPE, routine, new_tree(T_LIST, NO_TYPE, result, arguments->first));
    return new_text(new_tree(T_LET, BOOLEAN, call, cell), integer_tree(0), integer_tree(length));
}

static void append_pieces(TreeList *list, Tree *text) {
    if (text->op == T_JOIN) {
        append_pieces(list, text->left);
        append_pieces(list, text->right);
    } else {
        append(list, argument_for(text, 0));
    }
}

Tree *text_assignment(Tree *target, Tree *value) {
    TreeList list = {NULL, NULL, 0};
    append(&list, argument_for(target, 0));
    append_pieces(&list, text_operand(value));
    return library_call(NAME("CHMOVE."), NO_TYPE, &list);
}

Tree *compare_texts(word entry, Tree *a, Tree *b) {
    TreeList list = {NULL, NULL, 0};
    append(&list, argument_for(text_operand(a), 0));
    append(&list, argument_for(text_operand(b), 0));
    return library_call(entry, INTEGER, &list);
}

static int weight_at(const Tree *string, int column) {
    int code = column < string->length ? code_at(string->text, column) : DISPLAY_BLANK;
    return options.fixed_collation ? code : (int)ascii_of_display[code];
}

int order_of_strings(const Tree *a, const Tree *b) {
    int order = 0;
    for (int column = 0; order == 0 && (column < a->length || column < b->length); column++) {
        order = weight_at(a, column) - weight_at(b, column);
    }
    return order;
}

static Tree *new_argument(Tree *value, word bits) {
    Tree *tree = new_tree(T_ARGUMENT, NO_TYPE, value, NULL);
    tree->lower = bits;
    return tree;
}

Tree *word_argument(word value) {
    return new_argument(constant_tree(BOOLEAN, value), 0);
}

static Tree *address_in(Tree *storage, Tree *words) {
    return new_tree(T_ADDRESS, INTEGER, new_tree(T_ELEMENT, BOOLEAN, storage, words), NULL);
}

/* The address and first character of the text that lies `skip` characters into the storage. */
static Tree *find_text(Tree *storage, Tree *skip, word *bits) {
    Symbol *symbol = storage->op == T_VARIABLE ? storage->symbol : NULL;
    long count = 0;
    if (symbol != NULL && (symbol->flags & IS_DUMMY) != 0) {
        if (is_integer_constant(skip, &count) && count == 0) {
            return masked(passed_word(symbol), word_not(mask_left(60 - ARG_LENGTH_SHIFT)));
        }
        Tree *first = masked(shifted_by(passed_word(symbol), -ARG_OFFSET_SHIFT), 017);
        skip = arithmetic(T_ADD, skip, first);
    } else if (symbol != NULL) {
        locate(symbol);
        skip = plus(skip, first_character(symbol));
    }
    if (is_integer_constant(skip, &count) && count >= 0 && count <= 10 * LARGEST_ADDRESS) {
        *bits |= (word)(count % 10) << ARG_OFFSET_SHIFT;
        return address_in(storage, integer_tree(count / 10));
    }
    Tree *words = shifted_by(times(skip, integer_tree(TENTH_FACTOR)), -TENTH_SHIFT);
    Tree *rest = arithmetic(T_SUBTRACT, skip, times(words, integer_tree(10)));
    return make(T_OR, INTEGER, address_in(storage, words), shifted_by(rest, ARG_OFFSET_SHIFT));
}

Tree *argument_for(Tree *tree, word bits) {
    long length = 0;
    if (tree->type != CHARACTER || (tree->op == T_VARIABLE && tree->symbol->kind == EXTERNAL)) {
        return new_argument(new_tree(T_ADDRESS, INTEGER, tree, NULL), bits);
    }
    tree = stored_text(tree);
    Tree *value = find_text(tree->left, tree->right->left, &bits);
    Tree *size = tree->right->right;
    if (is_integer_constant(size, &length)) {
        return new_argument(value, bits | address_field(length) << ARG_LENGTH_SHIFT);
    }
    size = make(T_MAX, INTEGER, size, integer_tree(0));
    return new_argument(make(T_OR, INTEGER, value, shifted_by(size, ARG_LENGTH_SHIFT)), bits);
}
