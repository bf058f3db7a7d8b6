/* Items gather in one argument list until code must run between two of them. */
#include "nos-support/programs/ftn/front/transfer.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/character.h"
#include "nos-support/programs/ftn/front/expression.h"
#include "nos-support/programs/ftn/front/nesting.h"
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/front/scan.h"
#include "nos-support/programs/ftn/front/sequence.h"

enum { DEEPEST_LIST = 30 };

void pass(Transfer *transfer, int tag, Tree *tree) {
    long value = 0;
    if (tag >= IO_COUNT && is_integer_constant(tree, &value) && value >= 0 && fits_address(value)) {
        word flags = (word)ARG_IMMEDIATE << ARG_FLAGS_SHIFT;
        append(&transfer->words, word_argument(tag_bits(tag) | flags | (word)value));
    } else {
        append(&transfer->words, argument_for(tree, tag_bits(tag)));
    }
}

static void make_call(Transfer *transfer) {
    if (transfer->options != 0) {
        TreeList rest = transfer->words;
        transfer->words = (TreeList){NULL, NULL, 0};
        pass(transfer, IO_OPTIONS, integer_tree(transfer->options));
        transfer->words.first->right = rest.first;
    }
    Tree *call = library_call(transfer->entry, INTEGER, &transfer->words);
    if (transfer->outcome == NULL &&
        (transfer->on_end != NO_PLACE || transfer->on_error != NO_PLACE || transfer->has_status)) {
        transfer->outcome = new_cell(INTEGER, AREA_TEMPORARY);
    }
    if (transfer->outcome != NULL) {
        add_assignment(transfer->outcome, call);
    } else {
        add_action(call);
    }
    transfer->entry = NAME("IOMORE.");
    transfer->words = (TreeList){NULL, NULL, 0};
    transfer->options = 0;
    transfer->has_items = false;
}

/* Has the library deal with all so far, so that other code can run. */
static void pause_transfer(Transfer *transfer) {
    if (transfer->words.count == 0 && transfer->entry == NAME("IOMORE.")) {
        return;
    }
    append(&transfer->words, word_argument(tag_bits(IO_MORE)));
    make_call(transfer);
    if (transfer->outcome != NULL) {
        transfer->done = transfer->done != NO_PLACE ? transfer->done : new_label();
        add_branch_to(complement(comparison(T_EQUAL, transfer->outcome, integer_tree(0))),
                      transfer->done);
    }
}

void finish_transfer(Transfer *transfer) {
    make_call(transfer);
    if (transfer->done != NO_PLACE) {
        add_step(S_LABEL, NULL, transfer->done);
    }
    if (transfer->on_end != NO_PLACE) {
        add_step(S_BRANCH, sign_test(transfer->outcome), transfer->on_end);
    }
    if (transfer->on_error != NO_PLACE) {
        add_step(S_BRANCH, comparison(T_LESS, integer_tree(0), transfer->outcome),
                 transfer->on_error);
    }
}

Tree *count_elements(const Symbol *array) {
    Shape *shape = array->shape;
    const Dimension *last = &shape->dimensions[shape->rank - 1];
    if (shape->assumed) {
        fail("THE SIZE OF %N IS NOT KNOWN", array->name);
    }
    shape->size_needed = true;
    Tree *extent =
        plus(arithmetic(T_SUBTRACT, bound_tree(&last->upper), bound_tree(&last->lower)), 1);
    return times(bound_tree(&last->stride), extent);
}

static bool has_fixed_address(const Tree *item) {
    if (item->op == T_TEXT) {
        return item->right->left->op == T_CONSTANT && item->right->right->op == T_CONSTANT;
    }
    return item->op != T_ELEMENT || item->right->op == T_CONSTANT;
}

/* Hollerith data is text in a list-directed statement, and otherwise goes a word at a time. */
static void add_item(Transfer *transfer, Tree *item) {
    if (transfer->reads && !is_designator(item)) {
        fail("ONLY VARIABLES AND ARRAYS CAN BE READ");
    } else if (transfer->reads && transfer->has_items && !has_fixed_address(item)) {
        pause_transfer(transfer);
    }
    if (item->op == T_VARIABLE && item->symbol->kind == ARRAY) {
        pass(transfer, IO_COUNT, count_elements(item->symbol));
    } else if (item->op == T_STRING && transfer->is_list_directed) {
        item->type = CHARACTER;
    } else if (item->op == T_STRING && item->type == BOOLEAN && item->length > 10) {
        pass(transfer, IO_COUNT, integer_tree(words_for((int)item->length)));
    } else {
        item = operand(item);
    }
    pass(transfer, item->type, item);
    transfer->has_items = true;
}

static bool mentions(const Tree *tree, const Symbol *symbol) {
    if (tree->op == T_VARIABLE) {
        return tree->symbol == symbol;
    }
    return tree->op >= FIRST_UNARY && (mentions(tree->left, symbol) ||
                                       (tree->op >= FIRST_BINARY && mentions(tree->right, symbol)));
}

/* Whether the loop only walks through successive elements, as (A(I,J),I=1,N) does. */
static bool is_run(const Tree *item, const Control *control) {
    long step = 0;
    if (item->op != T_ELEMENT || item->weight >= HEAVY || control->variable->type != INTEGER ||
        !is_integer_constant(control->step, &step) || step != 1) {
        return false;
    }
    const Tree *offset = item->right;
    if (is_wide(item->type) && offset->op == T_MULTIPLY) {
        offset = offset->left;
    }
    while ((offset->op == T_ADD || offset->op == T_SUBTRACT) &&
           !mentions(offset->right, control->variable)) {
        offset = offset->left;
    }
    return offset->op == T_VARIABLE && offset->symbol == control->variable;
}

static void add_run(Transfer *transfer, Tree *item, const Control *control) {
    Tree *variable = variable_tree(control->variable);
    Tree *count = new_cell(INTEGER, AREA_TEMPORARY);
    add_assignment(count, control->limit);
    add_assignment(variable, control->start);
    Tree *passes = plus(arithmetic(T_SUBTRACT, count, variable), 1);
    add_assignment(count, make(T_MAX, INTEGER, passes, integer_tree(options.one_trip ? 1 : 0)));
    pass(transfer, IO_COUNT, count);
    pass(transfer, item->type, item);
    pause_transfer(transfer);
    add_assignment(variable, arithmetic(T_ADD, variable, count));
}

static void read_items_until(Transfer *transfer, const small *end, int depth);

/* At the parenthesis. `equals` is in the loop's control, which is read first. A program may look at
 * the variable after an end of file, so a statement that expects one keeps its loops. */
static void read_implied_loop(Transfer *transfer, const small *equals, int depth) {
    Control control;
    const small *items = cursor + 1;
    const small *end = equals;
    while (end > items && *end != ',') {
        end--;
    }
    cursor = end + 1;
    read_control(&control);
    expect(')');
    const small *after = cursor;
    if (failed) {
        return;
    }
    pause_transfer(transfer);
    cursor = items;
    if (find_outside(items, ',') == end && is_letter_code(*items) && transfer->outcome == NULL) {
        Tree *item = read_item();
        if (cursor == end && is_run(item, &control)) {
            add_run(transfer, item, &control);
            cursor = after;
            return;
        }
        cursor = failed ? cursor : items;
    }
    open_loop(&control);
    read_items_until(transfer, end, depth + 1);
    pause_transfer(transfer);
    close_loop();
    cursor = failed ? cursor : after;
}

/* FORTRAN 66 lets a list stand in parentheses, but (1.,2.) is a constant. */
static bool starts_inner_list(const Transfer *transfer) {
    const small *after = after_parentheses(cursor);
    if (after[-1] != ')' || (*after != ',' && *after != ')' && *after != 0)) {
        return false;
    }
    bool is_list = transfer->reads || !options.ftn5 || *find_outside(cursor + 1, ',') == ',';
    return is_list && (is_letter_code(cursor[1]) || cursor[1] == '(');
}

static void read_items_until(Transfer *transfer, const small *end, int depth) {
    if (depth > DEEPEST_LIST) {
        fail("THE LIST IS NESTED TOO DEEPLY");
    }
    do {
        const small *equals = *cursor == '(' ? find_outside(cursor + 1, '=') : cursor;
        if (*cursor == '(' && *equals == '=') {
            read_implied_loop(transfer, equals, depth);
        } else if (*cursor == '(' && starts_inner_list(transfer)) {
            cursor++;
            read_items_until(transfer, equals, depth + 1);
            expect(')');
        } else {
            add_item(transfer, read_item());
        }
    } while (cursor != end && accept(','));
    if (end != NULL && cursor != end) {
        fail_expecting("A COMMA");
    }
}

void read_items(Transfer *transfer) {
    if (*cursor != 0) {
        read_items_until(transfer, NULL, 0);
    }
}
