/* Precedence climbing. */
#include "nos-support/programs/ftn/front/expression.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/character.h"
#include "nos-support/programs/ftn/front/constants.h"
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/front/scan.h"

/* In units of about 12 words of the compiler's stack. */
enum { DEEPEST_NESTING = 280, ARGUMENT_NESTING = 6 };

/* From the loosest to the tightest. */
enum {
    NO_LEVEL,
    EQUIVALENCE,
    DISJUNCTION,
    CONJUNCTION,
    NEGATION,
    RELATION,
    JOINING,
    SUM,
    TERM,
    POWER
};

typedef struct Operator {
    word name;
    small level;
    small op;
    bool swaps;   /* its operands */
    bool negates; /* its result */
} Operator;

static const Operator dotted[] = {{NAME("EQ"), RELATION, T_EQUAL, false, false},
                                  {NAME("NE"), RELATION, T_EQUAL, false, true},
                                  {NAME("LT"), RELATION, T_LESS, false, false},
                                  {NAME("GT"), RELATION, T_LESS, true, false},
                                  {NAME("LE"), RELATION, T_LESS, true, true},
                                  {NAME("GE"), RELATION, T_LESS, false, true},
                                  {NAME("AND"), CONJUNCTION, T_AND, false, false},
                                  {NAME("OR"), DISJUNCTION, T_OR, false, false},
                                  {NAME("A"), CONJUNCTION, T_AND, false, false},
                                  {NAME("O"), DISJUNCTION, T_OR, false, false},
                                  {NAME("EQV"), EQUIVALENCE, T_XOR, false, true},
                                  {NAME("NEQV"), EQUIVALENCE, T_XOR, false, false},
                                  {NAME("XOR"), EQUIVALENCE, T_XOR, false, false},
                                  {NAME("X"), EQUIVALENCE, T_XOR, false, false}};
static const Operator addition = {0, SUM, T_ADD, false, false};
static const Operator subtraction = {0, SUM, T_SUBTRACT, false, false};
static const Operator multiplication = {0, TERM, T_MULTIPLY, false, false};
static const Operator division = {0, TERM, T_DIVIDE, false, false};
static const Operator raising = {0, POWER, T_POWER, false, false};
static const Operator joining = {0, JOINING, T_JOIN, false, false};
static const Operator no_operator = {0, NO_LEVEL, 0, false, false};

static int nesting;

/* The operator after the operand that was read last, and where it ends. */
static const Operator *following;
static const small *following_end;

static Tree *read_level(small level);

/* A variable in parentheses is a value, and no longer one that a routine can change. */
static Tree *read_parenthesised(void) {
    Tree *tree = operand(read_level(EQUIVALENCE));
    if (accept(',')) {
        tree = converted(tree, REAL);
        tree = make(T_PAIR, COMPLEX, tree, converted(read_expression(), REAL));
    } else if (tree->op == T_VARIABLE || tree->op == T_ELEMENT) {
        tree = make(T_SAME, tree->type, tree, NULL);
    }
    expect(')');
    return tree;
}

/* Any operand that starts with neither a name nor a digit. */
static Tree *read_other_operand(small level) {
    small c = *cursor;
    if (accept('(')) {
        return read_parenthesised();
    }
    if (c == '+' || c == '-') {
        cursor++;
        Tree *tree = read_level(level > TERM ? level : TERM);
        return c == '-' ? negation(tree) : tree;
    }
    if (c == '.' && (accept_word(".NOT.") || accept_word(".N."))) {
        return complement(read_level(NEGATION));
    }
    Tree *constant = read_constant();
    if (constant == NULL) {
        fail_expecting("AN OPERAND");
        return integer_tree(1);
    }
    return constant;
}

static const Operator *find_dotted(void) {
    const small *at = cursor + 1;
    word name = 0;
    for (small shift = 54; is_letter_code(*at) && shift > 24; shift -= 6) {
        name |= rotate_left((word)*at++ - 'A' + 1, shift);
    }
    following_end = at + 1;
    for (const Operator *it = dotted; it < dotted + COUNT_OF(dotted) && *at == '.'; it++) {
        if ((long)it->name == (long)name) {
            return it;
        }
    }
    return &no_operator;
}

/* The six characters from * to / are neighbours in ASCII. */
static inline const Operator *find_operator(void) {
    static const Operator *const single[] = {&multiplication, &addition, &no_operator,
                                             &subtraction,    NULL,      &division};
    small c = *cursor;
    if (((c - '*') | ('/' - c)) < 0) {
        return &no_operator;
    }
    following_end = cursor + 1;
    if (rarely(cursor[1] == c) && (c == '*' || c == '/')) {
        following_end++;
        return c == '*' ? &raising : &joining;
    }
    return c == '.' ? find_dotted() : single[c - '*'];
}

/* Also finds the operator that follows it. */
static Tree *read_operand(small level) {
    Tree *tree;
    if (starts_name()) {
        tree = read_reference(level == EQUIVALENCE);
    } else {
        tree = is_digit_character(*cursor) ? read_number() : read_other_operand(level);
    }
    following = find_operator();
    return tree;
}

/* For the operators that are looser than those of arithmetic. */
static Tree *apply(const Operator *it, Tree *left, Tree *right) {
    if (it->level == JOINING) {
        return joined(left, right);
    }
    Tree *tree;
    if (it->level == RELATION) {
        tree = it->swaps ? comparison(it->op, right, left) : comparison(it->op, left, right);
    } else {
        tree = logical(it->op, left, right);
    }
    return it->negates ? complement(tree) : tree;
}

static inline void nest(void) {
    if (rarely(++nesting > DEEPEST_NESTING)) {
        fail("THE EXPRESSION IS NESTED TOO DEEPLY");
    }
}

/* Goes on from an operand, through the operators of this level and tighter. A**B**C groups to the
 * right in FORTRAN 77 only. */
static Tree *read_operations(Tree *tree, small level) {
    nest();
    while (following->level >= level && !failed) {
        const Operator *it = following;
        small tighter = rarely(it == &raising) && options.ftn5 ? POWER : it->level + 1;
        cursor = following_end;
        Tree *right = read_operand(tighter);
        if (following->level >= tighter) {
            right = read_operations(right, tighter);
        }
        tree = it->level >= SUM ? arithmetic(it->op, tree, right) : apply(it, tree, right);
    }
    nesting--;
    return tree;
}

static Tree *read_level(small level) {
    nest();
    Tree *tree = read_operand(level);
    if (following->level >= level) {
        tree = read_operations(tree, level);
    }
    nesting--;
    return tree;
}

Tree *read_item(void) {
    nesting += ARGUMENT_NESTING;
    Tree *tree = read_level(EQUIVALENCE);
    nesting -= ARGUMENT_NESTING;
    return tree;
}

Tree *read_expression(void) {
    return operand(read_item());
}

Tree *read_integer_expression(void) {
    return converted(read_expression(), INTEGER);
}

long read_integer_constant(void) {
    long value = 1;
    if (!is_integer_constant(read_integer_expression(), &value)) {
        fail("AN INTEGER CONSTANT IS NEEDED");
    }
    return value;
}
