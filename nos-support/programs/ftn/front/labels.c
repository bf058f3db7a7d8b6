/* A hash table with chains. A unit may have thousands of labels, so each is kept small. */
#include "nos-support/programs/ftn/front/labels.h"
#include "nos-support/lib/containers/table.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/front/scan.h"
#include "nos-support/programs/ftn/ir/symbols.h"

enum { BUCKETS = 0400, ANY_STATEMENT = 7, SPARE_USES = 32 };

/* A label's facts are 17/number, 15/place, 3/what it is on or 0, 3/what its uses rule out. The last
 * field is not zero once it has been used. */
enum { NUMBER_SHIFT = 21, PLACE_SHIFT = 6, PLACE_MASK = 077777, STATEMENT_SHIFT = 3 };

typedef struct Label {
    struct Label *next;
    long facts;
} Label;

/* The first use of a label that was not defined then. */
typedef struct Wanted {
    Origin origin;
    const Label *label;
} Wanted;

static Label *buckets[BUCKETS];
static Wanted *wanted;
static int wanted_count;
static int wanted_capacity;

void start_labels(void) {
    for (small i = 0; i < BUCKETS; i++) {
        buckets[i] = NULL;
    }
    wanted_count = 0;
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
    Label **bucket = &buckets[(number + (number >> 8)) & (BUCKETS - 1)];
    Label *label = *bucket;
    while (label != NULL && number_of_label(label) != number) {
        label = label->next;
    }
    if (label == NULL) {
        label = arena_take(&unit_arena, WORDS_OF(Label));
        label->next = *bucket;
        label->facts = (long)number << NUMBER_SHIFT | (long)new_label() << PLACE_SHIFT;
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
    check_use(label, (int)(label->facts & ANY_STATEMENT));
    return place_of(label);
}

static void drop_defined(void) {
    int kept = 0;
    for (int i = 0; i < wanted_count; i++) {
        if (statement_of(wanted[i].label) == 0) {
            wanted[kept++] = wanted[i];
        }
    }
    wanted_count = kept;
}

static void note_first_use(const Label *label) {
    if (wanted_count == wanted_capacity) {
        drop_defined();
        wanted = with_room(wanted, &wanted_capacity, wanted_count + SPARE_USES, sizeof(Wanted));
    }
    wanted[wanted_count].origin = *here();
    wanted[wanted_count++].label = label;
}

int use_label(int number, int allowed) {
    Label *label = label_numbered(number);
    int place = place_of(label);
    if (statement_of(label) != 0) {
        check_use(label, ANY_STATEMENT & ~allowed);
    } else if ((allowed & ~(int)(label->facts & ANY_STATEMENT)) == 0) {
        fail("LABEL %d IS USED BOTH AS A FORMAT AND TO JUMP TO", number);
    } else if (!failed) {
        if ((label->facts & ANY_STATEMENT) == 0) {
            note_first_use(label);
        }
        label->facts |= ANY_STATEMENT & ~allowed;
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
    drop_defined();
    for (int i = 0; i < wanted_count; i++) {
        report(FATAL, &wanted[i].origin, "LABEL %d IS NOT DEFINED",
               number_of_label(wanted[i].label));
    }
}
