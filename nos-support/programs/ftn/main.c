/* The FTN and FTN5 statements (docs/reference/fortran.md; docs/internals/fortran-compiler.md).
 *
 *   base/    options, the listing, memory and the machine's arithmetic
 *   front/   source lines to typed trees and steps
 *   ir/      those trees and steps, and the symbol table
 *   middle/  trees and steps to blocks of one-word operations, with loops optimised
 *   back/    registers, scheduling, packing and the relocatable module */
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/followers.h"
#include "nos-support/programs/ftn/front/control.h"
#include "nos-support/programs/ftn/front/directives.h"
#include "nos-support/programs/ftn/front/scan.h"
#include "nos-support/programs/ftn/front/source.h"
#include "nos-support/programs/ftn/front/statements.h"
#include "nos-support/programs/ftn/front/units.h"
#include "nos-support/programs/ftn/map.h"

enum { DIRECTIVE_COLUMNS = 72 };

static File *binary;
static bool in_higher_overlay;
static int units;

/* The loader refuses a file that has this record. */
static void mark_failure(void) {
    if (binary != NULL) {
        print(binary, "ERRORS IN COMPILATION");
        write_eor(binary);
    }
}

static bool starts_overlay(void) {
    const small *start = cursor;
    bool found = !starts_assignment() && accept_word("OVERLAY(");
    cursor = start;
    return found;
}

/* OVERLAY(file,i,j) goes to the loader as a record of its own. */
static void write_overlay_directive(void) {
    char text[DIRECTIVE_COLUMNS];
    const small *start = cursor;
    accept_word("OVERLAY(");
    if (is_letter_code(*cursor)) {
        read_name();
    }
    accept(',');
    long primary = read_digits();
    expect(',');
    in_higher_overlay = read_digits() + primary != 0;
    int length = failed ? 0 : (int)(cursor - start);
    if (accept(',')) {
        cursor = find_outside(cursor, ')');
    }
    expect(')');
    expect_end();
    if (length >= DIRECTIVE_COLUMNS) {
        fail("THE DIRECTIVE IS TOO LONG");
    }
    if (binary != NULL && !failed) {
        for (int i = 0; i < length; i++) {
            text[i] = (char)start[i];
        }
        text[length] = 0;
        print(binary, "%s)", text);
        write_eor(binary);
    }
}

/* The unit's first line has been opened. */
static void compile_unit(int label) {
    start_unit(in_higher_overlay);
    while (!compile_line(label)) {
        Origin last = cards[0].origin;
        if (read_active_statement(false) == FOUND_END) {
            cards[0].origin = last;
            report(WARNING, &last, "THE LAST UNIT HAS NO END STATEMENT");
            break;
        }
        label = open_line(false);
    }
    end_unit();
    if (unit_errors() > 0) {
        mark_failure();
    } else if (binary != NULL) {
        write_image(binary, unit.name, unit.kind == MAIN_PROGRAM ? unit.name : 0);
    }
    if (options.list_map && the_listing() != NULL && unit_errors() == 0) {
        list_map();
    }
    report_unit_end();
    restart_line_numbers();
    units++;
}

static void compile_source(void) {
    for (int found; (found = read_active_statement(true)) != FOUND_END;) {
        if (found == FOUND_IDENT) {
            set_aside_assembly();
            continue;
        }
        int label = open_line(true);
        if (!starts_overlay()) {
            compile_unit(label);
        } else if (has_assembly()) {
            set_aside_rest();
        } else {
            write_overlay_directive();
        }
    }
    if (unit_errors() > 0) {
        mark_failure();
    }
}

static int milliseconds(void) {
    word time = system_time(TIM_CPU);
    return (int)(time >> 12 & 077777777) * 1000 + (int)(time & 07777);
}

int main(void) {
    int start = milliseconds();
    read_options();
    open_source();
    open_reports();
    binary = options.binary != 0 ? file_open(options.binary, NORMAL_BUFFER) : NULL;
    if (binary != NULL && options.rewind_binary) {
        file_rewind(binary);
    }
    start_unit(false); /* a directive may come before the first unit */
    compile_source();
    close_source();
    if (units == 0 && !has_assembly()) {
        abort_step(" NO FORTRAN STATEMENTS ON %N.", options.input);
    }
    int time = milliseconds() - start;
    char seconds[8] = "";
    if (time >= 1000) {
        format_text(seconds, sizeof seconds, "%d", time / 1000);
    }
    message("%6s.%03d CP SECONDS COMPILATION TIME", seconds, time % 1000);
    if (all_errors() > 0 && (options.abort_on_error || options.go)) {
        abort_step(" FORTRAN ERRORS - JOB ABORTED.");
    }
    arrange_followers();
    return 0;
}
