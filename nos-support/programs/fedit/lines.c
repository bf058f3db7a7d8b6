/* The verbs that take lines as they are: PRINT, MOVE and RESEQUENCE. */
#include "nos-support/programs/fedit/verbs.h"

/* The last PRINT, which empty commands continue. */
static Domain printed;
static bool numbered, hex;

/* Prints the domain's next line that is not null and reaches both columns, if there is one. */
static bool print_next(void) {
    int last_printed = current;
    while (next_line(&printed)) {
        if (old_line.length > 0 && old_line.length >= printed.to) {
            int length = field_end(&printed) - field_begin(&printed);
            if (numbered) {
                show_heading(old_line.key, length);
            }
            show_text(old_line.text + field_begin(&printed), length, hex);
            return true;
        }
    }
    current = last_printed;
    return false;
}

static void print_one_more(void) {
    printed.last = HIGHEST_KEY;
    if (!print_next()) {
        on_null_command = NULL;
        fail_at_end_of_file();
    }
}

void print_verb(void) {
    take_domain(&printed);
    numbered = take_keyword(NAME("N")) || attributes.review != REVIEW_OFF;
    hex = take_keyword(NAME("X"));
    if (!end_command() || (printed.single && !existing_line(printed.first))) {
        return;
    }
    while (print_next()) {
    }
    if (printed.next == printed.first && !stopped()) {
        say("NO LINE WAS FOUND.");
    }
    on_null_command = stopped() ? NULL : print_one_more;
}

void move_verb(void) {
    Domain domain;
    Gap gap;
    int key = NO_KEY;
    take_domain(&domain);
    take_address(&key);
    int increment = take_increment();
    if (!begin_work(&domain) || !open_gap(&gap, key, increment)) {
        return;
    }
    int last_created = current;
    while (next_line(&domain)) {
        if (old_line.key >= gap.first && old_line.key < gap.limit) {
            domain.next = gap.limit; /* the domain has reached the copies */
        } else if (old_line.length > 0) {
            int begin = field_begin(&domain);
            new_line.length = 0;
            add_text(&new_line, old_line.text + begin, field_end(&domain) - begin);
            current = last_created;
            fill_gap(&gap);
            last_created = current;
        }
    }
    current = last_created;
    review_total("AFFECTED");
}

static bool review_renumbered(const word *record) {
    affected++;
    if (attributes.review == REVIEW_PARTIAL) {
        show_heading(record_key(record), record_length(record));
    } else if (attributes.review == REVIEW_FULL) {
        unpack_record(&old_line, record);
        new_line.length = format_text(new_line.text, LONGEST_LINE, "%9s   <%d>  ",
                                      key_text(old_line.key), old_line.length);
        add_text(&new_line, old_line.text, old_line.length);
        show_text(new_line.text, new_line.length, false);
    }
    return !stopped();
}

void resequence_verb(void) {
    int key = NO_KEY;
    take_address(&key);
    int increment = take_increment();
    key = key != NO_KEY ? key : increment;
    if (!begin_work(NULL)) {
        return;
    }
    int steps = store_line_count() - 1;
    if (steps > 0 && (increment == 0 || increment > (HIGHEST_KEY - key) / steps)) {
        fail_key_range();
    } else if (store_renumber(key, increment, review_renumbered) && affected > 0) {
        counters[0] = 1;
        current = store_last_key();
    }
    review_total("AFFECTED");
}
