/* COMPARE. Equal lines are passed as they come. From a difference, a window of each member is
 * matched in memory, and the matches are followed until near its end. */
#include "nos-support/lib/containers/match.h"
#include "nos-support/programs/libmnt/verbs.h"

/* A small window is much quicker to match, and is trusted if three quarters of it do. */
enum { SMALL_WINDOW = 1000, LARGE_WINDOW = 8000, PLACE_SHIFT = 18, PLACE_MASK = 0777777 };
enum { DEFAULT_LIMIT = 50, HIGHEST_LIMIT = 32767 };

typedef struct Side {
    Paged lines;
    int size;
    Line line; /* the next, if `more` */
    bool more;
    int line_address;
    int next_address;
    int rank; /* of `line`, from 0 */
    int window_start;
} Side;

static Side old;
static Side new;
static int window;
static Paged matches;
static int limit;
static int discrepancies;
static bool within_discrepancy;

static void advance(Side *side) {
    side->line_address = side->next_address;
    side->more = next_line(&side->lines, &side->next_address, &side->line);
    side->rank++;
}

static bool stopped(void) {
    return discrepancies > limit;
}

static void show_until(Side *side, int rank) {
    char prefix[MEMBER_NAME_SIZE];
    for (; side->more && side->rank < rank && !stopped(); advance(side)) {
        if (!within_discrepancy && ++discrepancies <= limit) {
            report("DISCREPANCY %d, AT RANK %d OF THE FIRST AND %d OF THE SECOND", discrepancies,
                   old.rank + 1, new.rank + 1);
        }
        within_discrepancy = true;
        if (stopped()) {
            return;
        }
        format_text(prefix, MEMBER_NAME_SIZE, "  %-8s %8d  ", side == &old ? "DELETED" : "INSERTED",
                    side->line.number);
        report_line(prefix, &side->line);
    }
}

static bool pass_equal_line(void) {
    if (!old.more || !new.more || !same_text(&old.line, &new.line)) {
        return false;
    }
    within_discrepancy = false;
    advance(&old);
    advance(&new);
    return true;
}

static int passed(const Side *side) {
    return side->rank - side->window_start;
}

static bool goes_on(const Side *side) {
    return side->window_start + window < side->size;
}

/* Whether a side has come to where lines beyond its window might have matched better. */
static bool near_edge(const Side *side) {
    return passed(side) >= window - window / 8 && goes_on(side);
}

static bool window_is_spent(void) {
    return stopped() || near_edge(&old) || near_edge(&new);
}

static void note_match(int old_place, int new_place) {
    paged_push(&matches, (word)old_place << PLACE_SHIFT | (word)new_place);
}

static void follow_matches(void) {
    for (int i = 0; i < matches.length && !window_is_spent(); i++) {
        word places = paged_word(&matches, i);
        show_until(&old, old.window_start + (int)(places >> PLACE_SHIFT));
        show_until(&new, new.window_start + (int)(places & PLACE_MASK));
        pass_equal_line();
    }
    paged_clear(&matches);
}

static word *window_keys(Side *side, int *count) {
    Line line;
    int at = side->line_address;
    *count = side->size - side->rank < window ? side->size - side->rank : window;
    word *keys = allocate((*count + 1) * (int)sizeof(word));
    side->window_start = side->rank;
    for (int i = 0; i < *count && next_line(&side->lines, &at, &line); i++) {
        keys[i] = line_key(line.text, line.length) | (word)i;
    }
    return keys;
}

static void match_window(int size) {
    int old_count;
    int new_count;
    window = size;
    matches.length = 0;
    word *old_keys = window_keys(&old, &old_count);
    word *new_keys = window_keys(&new, &new_count);
    match_lines(old_keys, old_count, new_keys, new_count, note_match);
    release(new_keys);
    release(old_keys);
}

static void compare_window(void) {
    match_window(SMALL_WINDOW);
    if (matches.length < SMALL_WINDOW * 3 / 4 && (goes_on(&old) || goes_on(&new))) {
        match_window(LARGE_WINDOW);
    }
    follow_matches();
    /* Nothing more matches here, but it may in a window that starts later. */
    if (!goes_on(&old) && !goes_on(&new)) {
        show_until(&old, old.size);
        show_until(&new, new.size);
    } else if (passed(&old) < window / 8 && passed(&new) < window / 8) {
        show_until(&old, goes_on(&old) ? old.window_start + window / 2 : 0);
        show_until(&new, goes_on(&new) ? new.window_start + window / 2 : 0);
    }
}

static void load_side(Side *side, const Unit *unit) {
    identify_unit(unit);
    load_unit(unit, &side->lines);
    side->size = unit->info.size;
    side->next_address = 0;
    side->rank = -1;
    advance(side);
}

static void compare_unit(Unit *first) {
    const Names *names = &command.names[1];
    char name[MEMBER_NAME_SIZE];
    Unit second;
    int place = names->place == NO_PLACE && names->kind == STAR_NAMES ? LIB : names->place;
    if (!paired_name(&command.names[0], names->text, first->name, name) ||
        !locate_unit(place, name, false, &second) || !check_ssf(first) || !check_ssf(&second)) {
        return;
    }
    load_side(&old, first);
    load_side(&new, &second);
    discrepancies = 0;
    within_discrepancy = false;
    while ((old.more || new.more) && !stopped() && !failed) {
        if (!pass_equal_line()) {
            compare_window();
        }
    }
    if (stopped()) {
        report("COMPARISON STOPPED: MORE THAN %d DISCREPANCIES", limit);
    } else if (discrepancies > 0) {
        report("%d DISCREPANC%s", discrepancies, discrepancies == 1 ? "Y" : "IES");
    } else if (!failed) {
        report("THE UNITS ARE IDENTICAL");
    }
    paged_clear(&old.lines);
    paged_clear(&new.lines);
}

void obey_compare(void) {
    const Names *second = &command.names[1];
    limit = number_value(KEY_LIMIT, 0, DEFAULT_LIMIT, 1, HIGHEST_LIMIT);
    if (second->kind > STAR_NAMES || second->negated) {
        fail("THE SECOND NAME CANNOT BE A LIST OR BE NEGATED");
    }
    check_pairing(&command.names[0], second->text);
    for_each_unit(&command.names[0], false, compare_unit);
}
