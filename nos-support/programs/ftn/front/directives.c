/* IF, ELSE and ENDIF choose the lines to compile, LIST the ones to list, COLLATE the order of
 * characters, and DO whether loops have at least one pass. */
#include "nos-support/programs/ftn/front/directives.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/expression.h"
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/front/scan.h"
#include "nos-support/programs/ftn/front/source.h"

static int open_conditions;

/* How many of the innermost of those are being passed over. */
static int skipped_conditions;

static void if_directive(void) {
    open_conditions++;
    if (skipped_conditions > 0) {
        skipped_conditions++;
        return;
    }
    const Tree *condition = converted(read_expression(), LOGICAL);
    expect(')');
    if (condition->op != T_CONSTANT) {
        fail("THE CONDITION OF C$ IF MUST BE CONSTANT");
    } else if (!is_negative(condition->value)) {
        skipped_conditions = 1;
    }
}

static void end_branch(bool is_else) {
    if (open_conditions == 0) {
        fail("C$ ELSE OR C$ ENDIF HAS NO C$ IF");
    } else if (!is_else) {
        open_conditions--;
        skipped_conditions -= skipped_conditions > 0 ? 1 : 0;
    } else if (skipped_conditions <= 1) {
        skipped_conditions = 1 - skipped_conditions;
    }
}

/* Reads (NAME=value,NAME...), in which a name alone has the value 1. */
static void read_settings(word name, word synonym, bool *setting) {
    do {
        word found = read_name();
        bool value = !accept('=') || read_integer_constant() != 0;
        *setting = found == name || found == synonym ? value : *setting;
    } while (accept(','));
    expect(')');
}

static void obey_directive(void) {
    start_statement(false);
    if (accept_word("IF(")) {
        if_directive();
    } else if (accept_word("ELSE")) {
        end_branch(true);
    } else if (accept_word("ENDIF")) {
        end_branch(false);
    } else if (skipped_conditions > 0) {
        return;
    } else if (accept_word("LIST(")) {
        read_settings(NAME("S"), NAME("ALL"), &options.list_source);
    } else if (accept_word("COLLATE(")) {
        options.fixed_collation = read_name() == NAME("FIXED");
        expect(')');
    } else if (accept_word("DO(")) {
        read_settings(NAME("OT"), 0, &options.one_trip);
    } else {
        warn("THE DIRECTIVE IS IGNORED");
    }
}

int read_active_statement(bool between_units) {
    for (;;) {
        int found = read_statement(between_units && skipped_conditions == 0);
        if (found == FOUND_DIRECTIVE) {
            obey_directive();
        } else if (found == FOUND_END && open_conditions > 0) {
            report(FATAL, &cards[0].origin, "A C$ IF HAS NO C$ ENDIF");
            open_conditions = 0;
            skipped_conditions = 0;
        } else if (found != FOUND_STATEMENT || skipped_conditions == 0) {
            return found;
        }
    }
}
