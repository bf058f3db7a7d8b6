#include "nos-support/lib/containers/match.h"

#include "nos-support/lib/containers/shared_lines.h"

/* Myers's search takes the square of the cost, which is the number of differences from each end. It
 * first gets an allowance that keeps it linear in the lines. If that is not enough, lines that each
 * side has once anchor the rest, and a search between anchors that passes QUICK_COST splits its
 * range where it has got furthest. */
enum { LEAST_COST = 128, MOST_COST = 1000, QUICK_COST = 48, STEPS_A_LINE = 16 };

typedef struct Range {
    int old_start;
    int old_end;
    int new_start;
    int new_end;
} Range;

static const word *old_keys;
static const word *new_keys;
static void (*report)(int, int);
static int cost_limit;

word line_key(const word *text, int length) {
    word hash = (word)length;
    for (int column = 0; column < length; column += 10) {
        word mixed =
            hash ^ (length - column < 10 ? *text & mask_left(6 * (length - column)) : *text);
        long sum = (long)(mixed & 03777777) * 123456791 +
                   (long)(mixed >> 20 & 03777777) * 98765441 + (long)(mixed >> 40) * 31415971;
        hash = rotate_left(mixed, 17) ^ (word)sum;
        text++;
    }
    return (hash ^ rotate_left(hash, 30)) & NAME_BITS;
}

static bool same(int old, int new) {
    return same_key(old_keys[old], new_keys[new]);
}

/* One end's search. On diagonal k, where k more old lines than new have been passed, reach[k] old
 * lines can be passed at the present cost, or it is -1. */
typedef struct Search {
    int *reach;
    int old_first;
    int new_first;
    int step; /* 1 from the start, -1 from the end */
} Search;

static int extend(const Search *search, int diagonal, int cost, int old_count, int new_count) {
    int by_deleting = diagonal > -cost ? search->reach[diagonal - 1] : -1;
    int by_inserting = diagonal < cost ? search->reach[diagonal + 1] : -1;
    int passed = cost == 0 ? 0 : -1;
    if (by_deleting >= 0 && by_deleting < old_count) {
        passed = by_deleting + 1;
    }
    if (by_inserting > passed && by_inserting - diagonal <= new_count) {
        passed = by_inserting;
    }
    while (passed >= 0 && passed < old_count && passed - diagonal < new_count &&
           same(search->old_first + search->step * passed,
                search->new_first + search->step * (passed - diagonal))) {
        passed++;
    }
    search->reach[diagonal] = passed;
    return passed;
}

/* Finds a point on a cheapest path through a range whose first and last lines differ. False if the
 * limit came first, and the point is only a good guess. */
static bool find_middle(const Range *range, int *old_split, int *new_split) {
    static int reaches[2][2 * MOST_COST + 1];
    Search forward = {reaches[0] + MOST_COST, range->old_start, range->new_start, 1};
    Search backward = {reaches[1] + MOST_COST, range->old_end - 1, range->new_end - 1, -1};
    int old_count = range->old_end - range->old_start;
    int new_count = range->new_end - range->new_start;
    int excess = old_count - new_count;
    int odd = (old_count + new_count) & 1;
    int furthest = -1;
    for (int cost = 0; cost <= cost_limit; cost++) {
        /* The paths first meet after equal costs, or with the forward one ahead if the total is
         * odd. */
        int back_cost = cost - odd;
        for (int k = -back_cost; k <= back_cost; k += 2) {
            extend(&backward, k, back_cost, old_count, new_count);
        }
        for (int k = -cost; k <= cost; k += 2) {
            int passed = extend(&forward, k, cost, old_count, new_count);
            int facing = excess - k;
            bool meets = passed >= 0 && facing >= -back_cost && facing <= back_cost &&
                         backward.reach[facing] >= 0 &&
                         passed + backward.reach[facing] >= old_count;
            if (meets || (passed >= 0 && 2 * passed - k > furthest)) {
                furthest = 2 * passed - k;
                *old_split = range->old_start + passed;
                *new_split = range->new_start + passed - k;
            }
            if (meets) {
                return true;
            }
        }
    }
    return false;
}

static void report_pairs(int old, int new, int count) {
    for (int i = 0; i < count; i++) {
        report((int)(old_keys[old + i] & VALUE_BITS), (int)(new_keys[new + i] & VALUE_BITS));
    }
}

static bool has_both(const Range *range) {
    return range->old_start < range->old_end && range->new_start < range->new_end;
}

/* Reports the pairs at the start, takes off those at the end, and returns how many those are. */
static int trim(Range *range) {
    int tail = 0;
    while (has_both(range) && same(range->old_start, range->new_start)) {
        report_pairs(range->old_start++, range->new_start++, 1);
    }
    while (has_both(range) && same(range->old_end - 1, range->new_end - 1)) {
        range->old_end--;
        range->new_end--;
        tail++;
    }
    return tail;
}

static void match_range(Range range) {
    int tail = trim(&range);
    while (has_both(&range)) {
        Range head = range;
        find_middle(&range, &head.old_end, &head.new_end);
        match_range(head);
        range.old_start = head.old_end;
        range.new_start = head.new_end;
        tail += trim(&range);
    }
    report_pairs(range.old_end, range.new_end, tail);
}

static void match_by_anchors(Range range) {
    int count = 0;
    int old_base = range.old_start;
    int new_base = range.new_start;
    word *anchors = find_anchors(old_keys + old_base, range.old_end - old_base, new_keys + new_base,
                                 range.new_end - new_base, &count);
    cost_limit = QUICK_COST;
    for (int i = 0; i < count; i++) {
        Range head = range;
        head.old_end = old_base + ANCHOR_OLD(anchors[i]);
        head.new_end = new_base + ANCHOR_NEW(anchors[i]);
        match_range(head);
        report_pairs(head.old_end, head.new_end, 1);
        range.old_start = head.old_end + 1;
        range.new_start = head.new_end + 1;
    }
    release(anchors);
    match_range(range);
}

static int allowance(int lines) {
    int cost = LEAST_COST;
    while (cost < MOST_COST && cost * cost < LEAST_COST * LEAST_COST + STEPS_A_LINE * lines) {
        cost++;
    }
    return cost;
}

void match_lines(word *old, int old_count, word *new, int new_count, void (*matched)(int, int)) {
    keep_shared(old, &old_count, new, &new_count);
    Range range = {0, old_count, 0, new_count};
    int old_split = 0;
    int new_split = 0;
    old_keys = old;
    new_keys = new;
    report = matched;
    cost_limit = allowance(old_count + new_count);
    int tail = trim(&range);
    if (has_both(&range) && !find_middle(&range, &old_split, &new_split)) {
        match_by_anchors(range);
    } else {
        match_range(range);
    }
    report_pairs(range.old_end, range.new_end, tail);
}
