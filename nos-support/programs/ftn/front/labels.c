/* A hash table with chains. */
#include "nos-support/programs/ftn/front/labels.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/front/scan.h"
#include "nos-support/programs/ftn/ir/symbols.h"

enum { BUCKETS = 0200, ANY_STATEMENT = 7 };

/* Labels are mostly used soon before or after they are defined, so the origins of those that are
 * still wanted are kept apart, and used again. */
typedef struct Wanted {
    Origin origin;
    struct Wanted *next_free;
} Wanted;

typedef struct Label {
    struct Label *next;
    small number;
    small place;
    small statement; /* what it is on, or 0 */
    Wanted *wanted;  /* its first use, until it is defined */
    small allowed;   /* by the uses so far */
} Label;

static Label *buckets[BUCKETS];
static Wanted *free_wanted;

void start_labels(void) {
    for (small i = 0; i < BUCKETS; i++) {
        buckets[i] = NULL;
    }
    free_wanted = NULL;
}

static Label *label_numbered(int number) {
    Label **bucket = &buckets[(number + (number >> 7)) & (BUCKETS - 1)];
    Label *label = *bucket;
    while (label != NULL && label->number != number) {
        label = label->next;
    }
    if (label == NULL) {
        label = arena_take(&unit_arena, WORDS_OF(Label));
        label->next = *bucket;
        label->number = number;
        label->place = new_label();
        label->statement = 0;
        label->wanted = NULL;
        label->allowed = ANY_STATEMENT;
        *bucket = label;
    }
    return label;
}

static void check_use(const Label *label) {
    if (label->statement != 0 && (label->statement & label->allowed) == 0) {
        fail(label->allowed == ON_FORMAT
                 ? "LABEL %d IS USED AS A FORMAT BUT IS NOT ON ONE"
                 : "LABEL %d IS JUMPED TO BUT IS NOT ON AN EXECUTABLE STATEMENT",
             label->number);
    }
}

int define_label(int number, int statement) {
    Label *label = label_numbered(number);
    if (label->statement != 0) {
        fail("LABEL %d IS ALREADY DEFINED", number);
        return label->place;
    }
    label->statement = statement;
    if (label->wanted != NULL) {
        label->wanted->next_free = free_wanted;
        free_wanted = label->wanted;
        label->wanted = NULL;
    }
    check_use(label);
    return label->place;
}

int use_label(int number, int allowed) {
    Label *label = label_numbered(number);
    if (label->statement == 0 && label->wanted == NULL) {
        label->wanted =
            free_wanted != NULL ? free_wanted : arena_take_zeroed(&unit_arena, WORDS_OF(Wanted));
        free_wanted = free_wanted != NULL ? free_wanted->next_free : NULL;
        label->wanted->origin = *here();
    }
    small before = label->allowed;
    label->allowed &= allowed;
    if (label->allowed == 0) {
        fail("LABEL %d IS USED BOTH AS A FORMAT AND TO JUMP TO", number);
    }
    check_use(label);
    label->allowed = failed ? before : label->allowed;
    if (is_sealed(label->place)) {
        fail("LABEL %d IS INSIDE A DO LOOP THAT HAS ENDED", number);
    }
    count_use(label->place);
    return label->place;
}

int read_jump_target(void) {
    int number = read_label();
    return failed ? new_label() : use_label(number, ON_EXECUTABLE);
}

bool is_defined(int number) {
    return label_numbered(number)->statement != 0;
}

int detach_label(int number) {
    Label *label = label_numbered(number);
    int place = label->place;
    if (label_uses(place) == 0) {
        return NO_PLACE;
    }
    label->place = new_label();
    return place;
}

void check_labels(void) {
    for (small i = 0; i < BUCKETS; i++) {
        for (const Label *label = buckets[i]; label != NULL; label = label->next) {
            if (label->wanted != NULL) {
                report(FATAL, &label->wanted->origin, "LABEL %d IS NOT DEFINED", label->number);
            }
        }
    }
}
