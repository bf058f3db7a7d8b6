/* UPDATE merges numbered requests into a member. A line numbered 0 is one that was inserted: it
 * matches no request, and goes only when a deleted range surrounds it. */
#include "nos-support/programs/libmnt/layout.h"
#include "nos-support/programs/libmnt/verbs.h"

typedef struct Merge {
    const char *name;
    Line old; /* the member's next line */
    bool more;
    int highest;
    Paged held; /* inserted lines that may yet prove to be inside a deleted range */
} Merge;

static int request_address;

static bool next_request_card(Line *card) {
    return next_line(&command.data, &request_address, card);
}

static void advance(Merge *merge) {
    merge->more = read_unit(&merge->old);
    if (merge->more && merge->old.number != 0 && command.data.length > 0) {
        if (merge->old.number < merge->highest) {
            fail("%s IS OUT OF ORDER: LINE %d COMES AFTER %d", merge->name, merge->old.number,
                 merge->highest);
        }
        merge->highest = merge->old.number;
    }
}

static void copy_below(Merge *merge, int number) {
    Line line;
    for (int at = 0; next_line(&merge->held, &at, &line);) {
        stage_numbered(&line);
    }
    merge->held.length = 0;
    while (merge->more && merge->old.number < number) {
        stage_numbered(&merge->old);
        advance(merge);
    }
}

/* Returns whether there was any line to drop. */
static bool drop_through(Merge *merge, int last) {
    bool dropped = false;
    for (; last > 0 && merge->more && merge->old.number <= last; advance(merge)) {
        if (merge->old.number == 0) {
            add_line(&merge->held, &merge->old);
        } else {
            merge->held.length = 0;
            dropped = true;
        }
    }
    return dropped;
}

/* The last line that a request deletes, or -1 if it is text. The manual's examples have a blank
 * before the $:D. */
static int deletion_end(const Line *request, int number, const char *record) {
    char text[TEXT_SIZE];
    get_text(request, text);
    const char *at = text + (text[0] == ' ');
    if (!starts_with(at, "$:D")) {
        return -1;
    }
    at = after_blanks(at + 3);
    int last = *at ? 0 : number;
    for (; is_digit(*at) && last <= LARGEST_NUMBER; at++) {
        last = last * 10 + (*at - '0');
    }
    if (*after_blanks(at) || last < number) {
        fail("ONLY A LATER LINE NUMBER MAY FOLLOW $:D: %.80s", record);
    }
    return last;
}

static void merge_requests(Merge *merge, Layout *layout) {
    char text[TEXT_SIZE];
    Line request;
    bool joined;
    bool numbered;
    int previous = 0;
    int length;
    while ((length = join_record(layout, next_request_card, true, text, &joined)) >= 0 &&
           parse_record(layout, text, length, joined, &request, &numbered)) {
        int number = numbered ? request.number : previous;
        if (number < previous) {
            fail("REQUEST %d COMES AFTER %d: %.60s", number, previous, text);
        }
        if (number > previous) {
            copy_below(merge, number);
        }
        int last = deletion_end(&request, number, text);
        if (last < 0) {
            drop_through(merge, number > previous ? number : 0);
            stage_numbered(&request);
        } else if (!drop_through(merge, last) && !failed) {
            report_warning("%s HAS NO LINE TO DELETE FOR: %.60s", merge->name, text);
        }
        previous = number;
    }
}

static void update_unit(Unit *unit) {
    Layout layout;
    Merge merge = {.name = unit->name};
    unit->info.type = language_or(unit->info.type);
    if (take_layout(&layout, unit->info.type) && layout.number_start == 0 &&
        command.data.length > 0) {
        fail("THE REQUESTS FOR %s HAVE NO LINE NUMBER FIELD; GIVE FORMAT", unit->name);
    }
    request_address = 0;
    advance(&merge);
    merge_requests(&merge, &layout);
    copy_below(&merge, LARGEST_NUMBER + 1);
    warn_of_cuts(&layout, unit->name);
    paged_clear(&merge.held);
}

void obey_update(void) {
    Line card;
    for (request_address = 0; next_request_card(&card);) {
        report_line("  R: ", &card);
    }
    rewrite_units(LIB, update_unit);
}
