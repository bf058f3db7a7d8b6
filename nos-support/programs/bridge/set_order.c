/* A system library has thousands of sets, so the decks are read twice: first to count, and then to
 * fill tables of just the right size. */
#include "nos-support/programs/bridge/set_order.h"

enum { HALF_WIDTH = 30, HALF_BITS = 07777777777 };

/* In a node, one more set to wait for, and the flag of a set that is ready or placed. */
#define ONE_WAIT ((word)1 << HALF_WIDTH)
#define TAKEN ((word)1 << 57)

static NameList found;
static word *keys; /* for the order by name */

/* For each set, TAKEN, the number of sets that some deck has just before it, and 30/first link. */
static word *nodes;

/* 30/a set that follows, 30/next link. Link 0 ends a list. */
static word *links;
static int link_count;

/* A heap of the sets that wait for nothing, with the first by name at the top. The names of the
 * placed sets fill the same array from its other end. */
static word *ready;
static int ready_count;

/* Sorts MOD2 before MOD10: the name without its final digits, and then their value. */
static word sort_key(word name) {
    int length = name_length(name);
    int value = 0;
    for (int scale = 1; length > 0 && is_digit(ascii_of_display[code_at(&name, length - 1)]);
         scale *= 10) {
        value += scale * (code_at(&name, --length) - DISPLAY_ZERO);
    }
    return (name & mask_left(6 * length)) | (word)value;
}

static void note_names(const DeckHeader *header) {
    for (int i = 1; i <= header->set_count; i++) {
        if (names_find(&found, set_name(header, i)) < 0) {
            names_add(&found, set_name(header, i));
        }
    }
    link_count += header->set_count > 0 ? header->set_count - 1 : 0;
}

static void note_links(const DeckHeader *header) {
    for (int i = 1; i < header->set_count; i++) {
        word *earlier = &nodes[names_find(&found, set_name(header, i))];
        int later = names_find(&found, set_name(header, i + 1));
        links[++link_count] = (word)later << HALF_WIDTH | (*earlier & HALF_BITS);
        *earlier = (*earlier & mask_left(HALF_WIDTH)) | (word)link_count;
        nodes[later] += ONE_WAIT;
    }
}

static bool sorts_before(word set, word other) {
    return keys[(int)set] < keys[(int)other];
}

static void make_ready(int set) {
    int at = ready_count++;
    for (; at > 0 && sorts_before((word)set, ready[(at - 1) >> 1]); at = (at - 1) >> 1) {
        ready[at] = ready[(at - 1) >> 1];
    }
    ready[at] = (word)set;
    nodes[set] |= TAKEN;
}

static int take_ready(void) {
    int first = (int)ready[0];
    word moved = ready[--ready_count];
    int at = 0;
    for (int child = 1; child < ready_count; child = 2 * at + 1) {
        child += child + 1 < ready_count && sorts_before(ready[child + 1], ready[child]);
        if (!sorts_before(ready[child], moved)) {
            break;
        }
        ready[at] = ready[child];
        at = child;
    }
    ready[at] = moved;
    return first;
}

static int waits_of(int set) {
    return (int)(nodes[set] >> HALF_WIDTH);
}

/* When decks disagree, all that are left wait. TAKEN makes the others seem to wait longest. */
static int least_waiting(void) {
    int best = 0;
    for (int set = 1; set < found.count; set++) {
        if (waits_of(set) < waits_of(best) ||
            (waits_of(set) == waits_of(best) && keys[set] < keys[best])) {
            best = set;
        }
    }
    return best;
}

static void place_sets(void) {
    for (int set = 0; set < found.count; set++) {
        keys[set] = sort_key(found.names[set]);
        if (waits_of(set) == 0) {
            make_ready(set);
        }
    }
    for (int left = found.count; left > 0;) {
        if (ready_count == 0) {
            make_ready(least_waiting());
        }
        int set = take_ready();
        ready[--left] = found.names[set];
        for (int link = (int)(nodes[set] & HALF_BITS); link != 0;
             link = (int)(links[link] & HALF_BITS)) {
            int later = (int)(links[link] >> HALF_WIDTH);
            nodes[later] -= ONE_WAIT;
            if (waits_of(later) == 0) {
                make_ready(later);
            }
        }
    }
}

void order_sets(NameList *sets, int count, const DeckHeader *(*header_of)(int deck)) {
    for (int deck = 0; deck < count; deck++) {
        note_names(header_of(deck));
    }
    int set_count = found.count;
    links = allocate((link_count + 1) * sizeof(word));
    ready = allocate(set_count * sizeof(word));
    keys = allocate(set_count * sizeof(word));
    nodes = allocate(set_count * sizeof(word));
    bool has_links = link_count > 0;
    link_count = 0;
    for (int deck = 0; has_links && deck < count; deck++) {
        note_links(header_of(deck));
    }
    place_sets();
    names_release(&found);
    release(links);
    release(keys);
    release(nodes);
    names_reserve(sets, sets->count + set_count);
    while (set_count > 0) {
        names_add(sets, ready[--set_count]);
    }
    release(ready);
}
