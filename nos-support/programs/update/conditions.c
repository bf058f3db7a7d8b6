#include "nos-support/programs/update/conditions.h"

#include "nos-support/programs/update/operands.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/yank.h"

/* Takes `[-]type,name`. Returns 1 or 0, or -1 after an error. */
static int test_name(Operands *operands) {
    word type = next_name(operands);
    bool negated = FIRST_CODE(type) == FIRST_CODE(NAME("-"));
    if (negated) {
        type = rotate_left(type, 6) & mask_left(54);
    }
    if (type != NAME("DECK") && type != NAME("IDENT") && type != NAME("DEF")) {
        report_error("IF TAKES ONLY DECK, IDENT AND DEF");
        return -1;
    }
    word name = need_name(operands);
    if (type == NAME("DEF")) {
        return (names_find(&definitions, name) >= 0) != negated;
    }
    bool known = type == NAME("DECK") ? find_deck(name) != NULL : find_identifier(name) >= 0;
    return known != negated;
}

/* Takes the next operand if it is AND or OR, and returns it. Otherwise returns 0. */
static word take_operator(Operands *operands) {
    Operands ahead = *operands;
    word name = more_operands(operands) ? next_name(&ahead) : 0;
    if (name != NAME("AND") && name != NAME("OR")) {
        return 0;
    }
    *operands = ahead;
    return name;
}

/* AND binds more tightly than OR. Returns as test_name. */
static int evaluate(Operands *operands) {
    bool earlier_term = false;
    bool term = true;
    word joint;
    do {
        int value = test_name(operands);
        if (value < 0) {
            return -1;
        }
        term = term && value;
        joint = take_operator(operands);
        if (joint == NAME("OR")) {
            earlier_term = earlier_term || term;
            term = true;
        }
    } while (joint != 0);
    return earlier_term || term;
}

/* Whether a skipped IF has a count, and so no ENDIF. */
static bool has_count(Operands *operands) {
    do {
        next_name(operands);
        next_name(operands);
    } while (take_operator(operands) != 0);
    return more_operands(operands);
}

/* A blank ends the operands, so `DEF,A OR DEF,B` would test only A. */
static void check_end(const Operands *operands) {
    Operands rest = *operands;
    if (!check_comment(operands, NOTHING_FOLLOWS) || more_operands(operands)) {
        return;
    }
    while (rest.codes[rest.at] == DISPLAY_BLANK) {
        rest.at++;
    }
    rest.separator = CODE_COMMA;
    if (take_operator(&rest) != 0) {
        report_warning("A BLANK ENDS THE PARAMETERS, SO THE REST IS A COMMENT");
    }
}

/* For the IF that is being skipped, or is about to open. */
static word else_bit(const Conditions *conditions) {
    return rotate_left(1, conditions->open % 60);
}

/* A condition that is in error counts as true, so that no text goes missing. */
static void take_if(Conditions *conditions, Operands *operands) {
    int value = evaluate(operands);
    conditions->had_else &= word_not(else_bit(conditions));
    if (value >= 0 && more_operands(operands)) {
        int count = need_number(operands);
        conditions->cards_to_skip = value == 0 && count > 0 ? count : 0;
    } else if (value == 0) {
        conditions->skipped = 1;
        conditions->branch_taken = false;
    } else {
        conditions->open++;
    }
    if (value >= 0) {
        check_end(operands);
    }
}

/* Whether an ELSE or ELSEIF has tests, at which it leaves the operands. ELSE IF is ELSEIF too. */
static bool has_tests(int directive, Operands *operands) {
    if (directive == D_ELSE) {
        Operands ahead = *operands;
        if (next_name(&ahead) != NAME("IF") || ahead.at + 1 >= ahead.length) {
            return false;
        }
        *operands = ahead;
        operands->at += operands->codes[operands->at] == DISPLAY_BLANK;
    }
    return true;
}

static bool branch_holds(bool tested, Operands *operands) {
    if (!tested) {
        operands->separator = DISPLAY_BLANK;
        check_comment(operands, NOTHING_FOLLOWS);
        return true;
    }
    int value = evaluate(operands);
    if (value >= 0) {
        check_end(operands);
    }
    return value != 0;
}

/* An ELSE or ELSEIF of the IF that is being skipped. */
static void take_branch(Conditions *conditions, int directive, Operands *operands) {
    bool tested = has_tests(directive, operands);
    if (conditions->had_else & else_bit(conditions)) {
        report_warning("THIS BRANCH FOLLOWS AN ELSE, SO IT IS NEVER WRITTEN");
    }
    conditions->had_else |= tested ? 0 : else_bit(conditions);
    if (!conditions->branch_taken && branch_holds(tested, operands)) {
        conditions->skipped = 0;
        conditions->open++;
    }
}

static void skip_card(Conditions *conditions, int directive, Operands *operands) {
    if (directive == D_ENDIF) {
        conditions->skipped--;
    } else if (directive == D_IF) {
        conditions->skipped += !has_count(operands);
    } else if ((directive == D_ELSE || directive == D_ELSEIF) && conditions->skipped == 1) {
        take_branch(conditions, directive, operands);
    }
}

bool take_condition(Conditions *conditions, int directive, Operands *operands) {
    if (conditions->cards_to_skip > 0) {
        conditions->cards_to_skip--;
    } else if (conditions->skipped > 0) {
        skip_card(conditions, directive, operands);
    } else if (directive == D_IF) {
        take_if(conditions, operands);
    } else if (directive == D_ENDIF) {
        conditions->open -= conditions->open > 0;
    } else if ((directive == D_ELSE || directive == D_ELSEIF) && conditions->open > 0) {
        conditions->open--;
        conditions->skipped = 1;
        conditions->branch_taken = true;
        take_branch(conditions, directive, operands);
    } else {
        return false;
    }
    return true;
}
