/* A hash table with chains. A unit may have thousands of labels, so each is kept small. */
#include "nos-support/programs/ftn/front/labels.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/front/scan.h"
#include "nos-support/programs/ftn/ir/symbols.h"

enum { BUCKETS = 0100, ANY_STATEMENT = 7 };

/* A label's facts are 17/number, 15/place, 3/what it is on or 0, 3/what its uses rule out. */
enum { NUMBER_SHIFT = 21, PLACE_SHIFT = 6, PLACE_MASK = 077777, STATEMENT_SHIFT = 3 };

/* The first use of a label that is not defined yet. */
typedef struct Wanted {
    Origin origin;
    struct Wanted *next_free;
} Wanted;

typedef struct Label {
    struct Label *next;
    long facts;
    Wanted *wanted;
} Label;

static Label *buckets[BUCKETS];
static Wanted *free_wanted;

void start_labels(void) {
    for (small i = 0; i < BUCKETS; i++) {
        buckets[i] = NULL;
    }
    free_wanted = NULL;
}

static int number_of_label(const Label *label) {
    return (int)(label->facts >> NUMBER_SHIFT);
}

static int place_of(const Label *label) {
    return (int)(label->facts >> PLACE_SHIFT & PLACE_MASK);
}

static int statement_of(const Label *label) {
    return (int)(label->facts >> STATEMENT_SHIFT & ANY_STATEMENT);
}

static Label *label_numbered(int number) {
    Label **bucket = &buckets[(number + (number >> 6) + (number >> 12)) & (BUCKETS - 1)];
    Label *label = *bucket;
    while (label != NULL && number_of_label(label) != number) {
        label = label->next;
    }
    if (label == NULL) {
        label = arena_take(&unit_arena, WORDS_OF(Label));
        label->next = *bucket;
        label->facts = (long)number << NUMBER_SHIFT | (long)new_label() << PLACE_SHIFT;
        label->wanted = NULL;
        *bucket = label;
    }
    return label;
}

static void check_use(const Label *label, int ruled_out) {
    if (statement_of(label) == 0 || (statement_of(label) & ~ruled_out) != 0) {
        return;
    }
    fail((ruled_out & ON_EXECUTABLE) != 0
             ? "LABEL %d IS USED AS A FORMAT BUT IS NOT ON ONE"
             : "LABEL %d IS JUMPED TO BUT IS NOT ON AN EXECUTABLE STATEMENT",
         number_of_label(label));
}

int define_label(int number, int statement) {
    Label *label = label_numbered(number);
    if (statement_of(label) != 0) {
        fail("LABEL %d IS ALREADY DEFINED", number);
        return place_of(label);
    }
    label->facts |= (long)statement << STATEMENT_SHIFT;
    if (label->wanted != NULL) {
        label->wanted->next_free = free_wanted;
        free_wanted = label->wanted;
        label->wanted = NULL;
    }
    check_use(label, (int)(label->facts & ANY_STATEMENT));
    return place_of(label);
}

static Wanted *wanted_here(void) {
    Wanted *wanted = free_wanted;
    if (wanted != NULL) {
        free_wanted = wanted->next_free;
    } else {
        wanted = arena_take(&unit_arena, WORDS_OF(Wanted));
    }
    wanted->origin = *here();
    return wanted;
}

int use_label(int number, int allowed) {
    Label *label = label_numbered(number);
    int place = place_of(label);
    if (statement_of(label) != 0) {
        check_use(label, ANY_STATEMENT & ~allowed);
    } else if ((allowed & ~(int)(label->facts & ANY_STATEMENT)) == 0) {
        fail("LABEL %d IS USED BOTH AS A FORMAT AND TO JUMP TO", number);
    } else if (!failed) {
        label->facts |= ANY_STATEMENT & ~allowed;
        label->wanted = label->wanted != NULL ? label->wanted : wanted_here();
    }
    if (is_sealed(place)) {
        fail("LABEL %d IS INSIDE A DO LOOP THAT HAS ENDED", number);
    }
    count_use(place);
    return place;
}

int read_jump_target(void) {
    int number = read_label();
    return failed ? new_label() : use_label(number, ON_EXECUTABLE);
}

bool is_defined(int number) {
    return statement_of(label_numbered(number)) != 0;
}

int detach_label(int number) {
    Label *label = label_numbered(number);
    int place = place_of(label);
    if (label_uses(place) == 0) {
        return NO_PLACE;
    }
    label->facts ^= (long)(place ^ new_label()) << PLACE_SHIFT;
    return place;
}

void check_labels(void) {
    for (small i = 0; i < BUCKETS; i++) {
        for (const Label *label = buckets[i]; label != NULL; label = label->next) {
            if (label->wanted != NULL) {
                report(FATAL, &label->wanted->origin, "LABEL %d IS NOT DEFINED",
                       number_of_label(label));
            }
        }
    }
}
