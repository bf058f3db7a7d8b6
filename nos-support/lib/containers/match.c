#include "nos-support/lib/containers/match.h"

/* Past this many differences from each end, a range is split where the search has got furthest. The
 * result is then a little longer than the shortest, but comes in bounded time and space. */
enum { MOST_COST = 1000 };
enum { FILTER_WORDS = 2048, PLACE_BITS = 0777777 };

typedef struct Range {
    int old_start;
    int old_end;
    int new_start;
    int new_end;
} Range;

static const word *old_keys;
static const word *new_keys;
static void (*report)(int, int);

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
    return (hash ^ rotate_left(hash, 30)) & mask_left(42);
}

static bool same(int old, int new) {
    return (old_keys[old] ^ new_keys[new]) >> 18 == 0;
}

/* Drops the keys that are surely not among the others, which makes a rewritten deck quick. */
static int keep_shared(word *keys, int count, const word *others, int other_count) {
    static word filter[FILTER_WORDS];
    int kept = 0;
    fill_words(filter, 0, FILTER_WORDS);
    for (int i = 0; i < other_count; i++) {
        filter[others[i] >> 23 & (FILTER_WORDS - 1)] |=
            rotate_left(1, (int)(others[i] >> 18 & 037));
    }
    for (int i = 0; i < count; i++) {
        if (filter[keys[i] >> 23 & (FILTER_WORDS - 1)] &
            rotate_left(1, (int)(keys[i] >> 18 & 037))) {
            keys[kept++] = keys[i];
        }
    }
    return kept;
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

/* Finds a point on a cheapest path through a range whose first and last lines differ. */
static void find_middle(const Range *range, int *old_split, int *new_split) {
    static int reaches[2][2 * MOST_COST + 1];
    Search forward = {reaches[0] + MOST_COST, range->old_start, range->new_start, 1};
    Search backward = {reaches[1] + MOST_COST, range->old_end - 1, range->new_end - 1, -1};
    int old_count = range->old_end - range->old_start;
    int new_count = range->new_end - range->new_start;
    int excess = old_count - new_count;
    int odd = (old_count + new_count) & 1;
    int furthest = -1;
    for (int cost = 0; cost <= MOST_COST; cost++) {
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
                return;
            }
        }
    }
}

static void report_pairs(int old, int new, int count) {
    for (int i = 0; i < count; i++) {
        report((int)(old_keys[old + i] & PLACE_BITS), (int)(new_keys[new + i] & PLACE_BITS));
    }
}

static bool has_both(const Range *range) {
    return range->old_start < range->old_end && range->new_start < range->new_end;
}

static void match_range(Range range) {
    int tail = 0;
    for (;;) {
        while (has_both(&range) && same(range.old_start, range.new_start)) {
            report_pairs(range.old_start++, range.new_start++, 1);
        }
        while (has_both(&range) && same(range.old_end - 1, range.new_end - 1)) {
            range.old_end--;
            range.new_end--;
            tail++;
        }
        if (!has_both(&range)) {
            break;
        }
        Range head = range;
        find_middle(&range, &head.old_end, &head.new_end);
        match_range(head);
        range.old_start = head.old_end;
        range.new_start = head.new_end;
    }
    report_pairs(range.old_end, range.new_end, tail);
}

void match_lines(word *old, int old_count, word *new, int new_count, void (*matched)(int, int)) {
    old_count = keep_shared(old, old_count, new, new_count);
    new_count = keep_shared(new, new_count, old, old_count);
    old_keys = old;
    new_keys = new;
    report = matched;
    match_range((Range){0, old_count, 0, new_count});
}
