#include "nos-support/programs/modify/conditions.h"

#include "nos-support/lib/report/diagnostics.h"
#include "nos-support/programs/modify/options.h"

enum { MAX_TESTED_VALUE = 9999999 };

/* The part of an IF range that the file is in. An IF may follow an ELSE. Where that ELSE part is
 * being skipped, the new range is skipped whole, as an "else if" would be. */
enum { OUTSIDE_IF, FIRST_PART, SECOND_PART };
static int if_part;
static bool skipping;
static bool skipping_whole_range;
static int lines_skipped; /* since the last IF, ELSE or ENDIF */

bool is_skipping(void) {
    return skipping;
}

void count_skipped_line(void) {
    lines_skipped++;
}

static void end_range(void) {
    if_part = OUTSIDE_IF;
    skipping = false;
    skipping_whole_range = false;
}

/* A condition that is in error counts as true, so that no text goes missing. */
static bool take_condition(void) {
    word attribute = take_name();
    bool compares = attribute == NAME("EQ") || attribute == NAME("NE");
    if (!compares && attribute != NAME("DEF") && attribute != NAME("UNDEF")) {
        if (attribute != 0) {
            report_error("INVALID ATTRIBUTE.");
        }
        return true;
    }
    word name = take_name();
    if (name == 0) {
        return true;
    }
    int value = table_find(&options.defined, name);
    if (!compares) {
        return (value >= 0) == (attribute == NAME("DEF"));
    }
    int tested = next_separator(NEXT_NUMBER) == 0 ? 0 : take_number(MAX_TESTED_VALUE);
    return tested < 0 || (value >= 0 && (value == tested) == (attribute == NAME("EQ")));
}

static void take_if(void) {
    if (if_part == FIRST_PART) {
        report_error("RECURSIVE *IF,S ILLEGAL.");
        abort_step(" MODIFICATION ERRORS.");
    }
    if_part = FIRST_PART;
    skipping_whole_range = skipping;
    int errors = errors_reported();
    skipping = !take_condition() || skipping_whole_range;
    if (errors_reported() == errors) {
        finish_directive(true);
    }
}

void take_range_directive(word name) {
    lines_skipped = 0;
    if (name == NAME("IF")) {
        take_if();
    } else if (if_part == OUTSIDE_IF) {
        report_error("NO *IF IN PROGRESS.");
    } else if (name == NAME("ELSE")) {
        if_part = SECOND_PART;
        skipping = !skipping || skipping_whole_range;
    } else {
        end_range();
    }
}

void end_conditions(word name) {
    static Loss skipped = LOSS_WARNING("%d LINE(S) IN ALL WERE SKIPPED FOR WANT OF AN *ENDIF.");
    if (skipping) {
        count_loss(&skipped, lines_skipped);
        report_warning("NO *ENDIF, SO THE END OF DECK %N WAS SKIPPED.", name);
    }
    end_range();
}
