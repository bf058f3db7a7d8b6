/* Once a unit has an error its steps are only thrown away. */
#include "nos-support/programs/ftn/front/sequence.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/source.h"
#include "nos-support/programs/ftn/middle/generate.h"

/* Words of trees. A unit that fits in one part, about 150 statements, gets slightly better code.
 * One that does not may need the memory for its names. */
enum { FIRST_PART = 8000, LATER_PART = 1500, LOOP_ALLOWANCE = 2500 };

static Step *first_step;
static Step **next_link = &first_step;
static int parts;
static int part_limit;

static void forget_steps(void) {
    first_step = NULL;
    next_link = &first_step;
    parts++;
    arena_empty(&tree_arena);
}

void start_sequence(void) {
    forget_steps();
    part_limit = FIRST_PART;
    start_generating();
}

Step *add_step(int op, Tree *tree, int label) {
    Step *step = arena_take(&tree_arena, WORDS_OF(Step));
    step->op = op;
    step->line = (small)cards[0].origin.line;
    step->label = label;
    step->tree = tree;
    step->loop = NULL;
    step->next = NULL;
    *next_link = step;
    next_link = &step->next;
    return step;
}

void add_action(Tree *action) {
    add_step(S_ACTION, action, NO_PLACE);
}

void add_assignment(Tree *target, Tree *value) {
    add_action(new_tree(T_ASSIGN, target->type, target, value));
}

void add_jump_to(int label) {
    count_use(label);
    add_step(S_JUMP, NULL, label);
}

void add_branch_to(Tree *condition, int label) {
    count_use(label);
    add_step(S_BRANCH, condition, label);
}

static void compile_steps(bool complete) {
    if (unit_errors() == 0 && options.binary != 0) {
        Origin origin = {generate(first_step, complete), {BLANKS, BLANKS}};
        if (origin.line != 0) {
            report(FATAL, &origin, "THE STATEMENT IS TOO COMPLEX");
        }
    }
    forget_steps();
}

void compile_part(bool in_innermost_loop) {
    if (tree_arena.words > part_limit + (in_innermost_loop ? LOOP_ALLOWANCE : 0)) {
        part_limit = LATER_PART;
        compile_steps(false);
    }
}

void compile_last_part(void) {
    compile_steps(true);
}

int part_number(void) {
    return parts;
}
