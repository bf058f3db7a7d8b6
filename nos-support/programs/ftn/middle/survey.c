/* One walk over the loop's trees lists the storage that it reads and writes. */
#include "nos-support/programs/ftn/middle/survey.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/middle/lower.h"

enum { MOST_USES = 48, MOST_LABELS = 24, MOST_WEIGHT = 4 * HEAVY };

const small loop_registers[MOST_KEPT] = {0, 5, 4};

/* A variable, array or cell that the loop names. */
typedef struct Use {
    Tree *tree;
    Reach reach;
    bool read_first; /* so its value is carried from pass to pass */
    bool written;
    Tree *element; /* of an array, if it is the only one named and every pass reads it */
} Use;

static Use uses[MOST_USES];
static int use_count;
static bool too_many;
static bool has_branched;

/* The labels in the loop, and how many of the references to each have not been met in it. */
static int labels[MOST_LABELS];
static int unmet[MOST_LABELS];
static int label_count;

static bool same_tree(const Tree *a, const Tree *b) {
    if (a->op != b->op || a->type != b->type) {
        return false;
    }
    if (a->op < FIRST_UNARY) {
        return a->value == b->value && a->lower == b->lower;
    }
    return same_tree(a->left, b->left) && (a->op < FIRST_BINARY || same_tree(a->right, b->right));
}

static void note_use(Tree *storage, bool writes) {
    Tree *element = storage->op == T_ELEMENT ? storage : NULL;
    Tree *tree = element != NULL ? element->left : storage;
    Use *use = uses;
    while (use < uses + use_count &&
           !(use->tree->op == tree->op && use->tree->place == tree->place &&
             (tree->op == T_VARIABLE || use->tree->offset == tree->offset))) {
        use++;
    }
    if (use == uses + MOST_USES) {
        too_many = true;
        return;
    }
    if (use == uses + use_count) {
        use_count++;
        use->tree = tree;
        use->read_first = !writes;
        use->written = false;
        use->element = has_branched ? NULL : element;
        use->reach = reach_of(tree);
    } else if (use->element != NULL && (element == NULL || !same_tree(use->element, element))) {
        use->element = NULL;
    }
    if (writes && !use->written) {
        use->written = true;
        too_many |= facts.store_count == MOST_STORES;
        facts.store_count -= too_many ? facts.store_count : 0;
        facts.stores[facts.store_count++] = use->reach;
    }
}

static void walk(Tree *tree, bool writes) {
    small op = tree->op;
    if (op == T_VARIABLE || op == T_CELL) {
        note_use(tree, writes);
    } else if (op == T_ELEMENT) {
        walk(tree->right, false);
        note_use(tree, writes);
    } else if (op == T_ASSIGN) {
        walk(tree->right, false);
        walk(tree->left, true);
    } else if (op == T_ADDRESS) {
        too_many = true;
    } else if (op >= FIRST_UNARY) {
        facts.has_product |= (op == T_MULTIPLY || op == T_DIVIDE) && tree->type != INTEGER;
        walk(tree->left, false);
        if (op >= FIRST_BINARY) {
            walk(tree->right, false);
        }
    }
}

static void note_jump(int label) {
    for (int i = 0; i < label_count; i++) {
        if (labels[i] == label) {
            unmet[i]--;
            return;
        }
    }
    facts.has_exit = true;
}

static bool find_labels(const Step *top) {
    int weight = 0;
    label_count = 0;
    for (const Step *step = top->next; step != top->loop->increment; step = step->next) {
        weight += step->tree != NULL ? step->tree->weight : 1;
        if (step->op > S_SWITCH || (step->tree != NULL && step->tree->weight >= HEAVY) ||
            weight > MOST_WEIGHT || label_count == MOST_LABELS) {
            return false;
        }
        if (step->op == S_LABEL) {
            labels[label_count] = step->label;
            unmet[label_count++] = label_uses(step->label);
        }
    }
    return true;
}

static void walk_steps(const Step *top) {
    for (const Step *step = top->next; step != top->loop->increment; step = step->next) {
        has_branched |= step->op != S_ACTION && step->op != S_LABEL;
        if (step->tree != NULL) {
            walk(step->tree, false);
        }
        if (step->op == S_JUMP || step->op == S_BRANCH) {
            note_jump(step->label);
        } else if (step->op == S_SIGN || step->op == S_SWITCH) {
            for (const Tree *link = step->labels; link != NULL; link = link->right) {
                note_jump((int)link->left->place);
            }
        }
    }
}

static bool has_one_name(const Use *use) {
    for (const Use *other = uses; other < uses + use_count; other++) {
        if (other != use && reaches_overlap(other->reach, use->reach)) {
            return false;
        }
    }
    return true;
}

static void keep(Tree *variable) {
    Kept *kept = &facts.kept[facts.kept_count];
    kept->variable = variable;
    kept->is_read = false;
    kept->x = NO_X;
    facts.kept_count++;
}

/* The DO variable has the last of the registers, because often it turns out to need none. */
static void choose_variables(void) {
    keep(uses[0].tree);
    for (const Use *use = uses + 1; use < uses + use_count && facts.kept_count < MOST_KEPT; use++) {
        const Tree *tree = use->tree;
        if (!use->written || !use->read_first || tree->op != T_VARIABLE || is_wide(tree->type)) {
            continue;
        }
        bool is_one_word = tree->symbol->kind == VARIABLE ||
                           (use->element != NULL && !varies(use->element->right));
        if (is_one_word && has_one_name(use)) {
            keep(use->element != NULL ? use->element : use->tree);
            facts.kept[facts.kept_count - 1].x = loop_registers[facts.kept_count - 2];
        }
    }
    facts.kept[0].x = loop_registers[facts.kept_count - 1];
}

bool survey_loop(const Step *top, bool complete) {
    if (top->loop == NULL || !find_labels(top)) {
        return false;
    }
    facts.loop = top->loop;
    facts.has_exit = false;
    facts.has_product = false;
    facts.store_count = 0;
    facts.kept_count = 0;
    facts.pointer_count = 0;
    facts.b_registers = 0;
    use_count = 0;
    too_many = false;
    has_branched = false;
    note_use(top->loop->variable, false);
    walk_steps(top);
    if (uses[0].written || !has_one_name(&uses[0])) {
        return false;
    }
    note_use(top->loop->variable, true);
    for (int i = 0; i < label_count; i++) {
        too_many |= unmet[i] != 0;
    }

    /* A later statement may jump back in, as FORTRAN 66 allows once the loop has been left. */
    if (too_many || (facts.has_exit && !complete && label_count > 0)) {
        return false;
    }
    choose_variables();
    return true;
}
