#include "nos-support/programs/update/batch.h"

#include "nos-support/programs/update/kept.h"
#include "nos-support/programs/update/report.h"

enum { MEMORY_TO_LEAVE = 010000, SMALLEST_BATCH = 16 };

static Event end_of_buckets;
Event *buckets[BUCKETS + 1] = {[BUCKETS] = &end_of_buckets};
Correction *open_ranges;
Correction *inserting;

static Correction *batch;
static int batch_room;
static int batch_count;
static bool befores_in_batch;
static int yank_deck_ends; /* how many insert_at_yank_deck_end has looked at */

static bool is_range(const Correction *correction) {
    return correction->directive == D_DELETE || correction->directive == D_RESTORE;
}

void quote_correction(const Correction *correction) {
    int words;
    quote_kept(correction->kept, &words);
}

void note_overlap(Correction *correction, const char *what, word header) {
    if (!correction->warned) {
        correction->warned = true;
        quote_correction(correction);
        report_overlap(what, header);
    }
}

static void open_range(Correction *correction) {
    Correction **place = &open_ranges;
    while (*place != NULL && *place < correction) {
        place = &(*place)->next;
    }
    correction->next = *place;
    *place = correction;
    correction->state = OPEN;
}

static void close_range(const Correction *correction) {
    Correction **place = &open_ranges;
    while (*place != correction) {
        place = &(*place)->next;
    }
    *place = correction->next;
}

static void start_inserting(Correction *correction) {
    correction->state = DONE;
    if (correction->text != 0) {
        correction->next = inserting;
        inserting = correction;
    }
}

static void add_event(Event *event) {
    if (event->key != 0 && event->key != YANK_DECK_END) {
        Event **bucket = &buckets[BUCKET_OF(event->key)];
        event->next = *bucket;
        *bucket = event;
    }
}

int load_batch(const Deck *deck, int address) {
    word record[KEPT_WORDS];
    for (batch_count = 0; address != 0 && batch_count < batch_room; batch_count++) {
        Correction *correction = &batch[batch_count];
        scratch_read(address, record, KEPT_WORDS);
        correction->first = (Event){record[KEPT_FIRST], NULL, correction};
        correction->last = (Event){record[KEPT_LAST], NULL, correction};
        correction->kept = address;
        correction->directive = (int)record[KEPT_DIRECTIVE];
        correction->set = (int)record[KEPT_SET];
        correction->text = (int)record[KEPT_TEXT];
        correction->state = WAITING;
        correction->warned = false;
        address = address == deck->corrections ? 0 : (int)record[KEPT_NEXT];
    }

    /* Backward, so that each bucket is in input order. */
    befores_in_batch = false;
    yank_deck_ends = 0;
    for (int i = batch_count - 1; i >= 0; i--) {
        Correction *correction = &batch[i];
        if (correction->directive != D_BEFORE) {
            add_event(&correction->last);
        } else {
            befores_in_batch = true;
        }
        if (correction->directive == D_BEFORE || is_range(correction)) {
            add_event(&correction->first);
        }
        if (correction->first.key == 0) {
            open_range(correction);
        }
    }
    return address;
}

void end_batch(const Deck *deck) {
    for (int i = 0; i < batch_count; i++) {
        const Correction *correction = &batch[i];
        if (correction->state == DONE || (correction->state == OPEN && correction->last.key == 0)) {
            continue;
        }
        buckets[BUCKET_OF(correction->first.key)] = NULL;
        buckets[BUCKET_OF(correction->last.key)] = NULL;
        quote_correction(correction);
        report_missing(correction->state == OPEN ? correction->last.key : correction->first.key,
                       deck);
    }
    open_ranges = NULL;
}

enum { BEFORE_EVENT, FIRST_EVENT, LAST_EVENT };

static int kind_of(const Event *event) {
    if (event == &event->correction->last) {
        return LAST_EVENT;
    }
    return event->correction->directive == D_BEFORE ? BEFORE_EVENT : FIRST_EVENT;
}

/* Removes and returns the earliest such event of this card for a correction later than `source`. */
static Correction *take_event(word key, const Correction *source, int kind) {
    for (Event **place = &buckets[BUCKET_OF(key)]; *place != NULL; place = &(*place)->next) {
        Event *event = *place;
        Correction *correction = event->correction;
        if (event->key != key || (source != NULL && correction <= source)) {
            continue;
        }
        if (kind_of(event) == kind) {
            *place = event->next;
            return correction;
        }
    }
    return NULL;
}

void open_ranges_at(word key, const Correction *source) {
    for (Correction *found; (found = take_event(key, source, FIRST_EVENT)) != NULL;) {
        if (found->state == END_SEEN) {
            quote_correction(found);
            report_reversed(found->first.key, found->last.key);
            found->state = DONE;
        } else {
            open_range(found);
        }
    }
}

/* The latest correction goes on the stack last, so its text comes nearest to the card. */
void insert_after(word header, const Correction *source) {
    for (Correction *found; (found = take_event(CARD_KEY(header), source, LAST_EVENT)) != NULL;) {
        if (!is_range(found)) {
            if (!(header & CARD_ACTIVE)) {
                note_overlap(found, "IS INACTIVE", header);
            }
            start_inserting(found);
        } else if (found->state == OPEN) {
            close_range(found);
            start_inserting(found);
        } else {
            found->state = END_SEEN;
        }
    }
}

/* Starts the text of the earliest BEFORE that is still to come ahead of this card. */
bool insert_before(word header, const Correction *source) {
    Correction *found;
    while (befores_in_batch &&
           (found = take_event(CARD_KEY(header), source, BEFORE_EVENT)) != NULL) {
        start_inserting(found);
        if (found == inserting) {
            return true;
        }
    }
    return false;
}

bool insert_at_yank_deck_end(void) {
    while (yank_deck_ends < batch_count) {
        Correction *correction = &batch[yank_deck_ends++];
        if (correction->last.key == YANK_DECK_END) {
            start_inserting(correction);
            return true;
        }
    }
    return false;
}

bool take_inserted_card(word *card) {
    Correction *source = inserting;
    int next = fetch_card(source->text, card);
    if (insert_before(*card, source)) {
        return false;
    }
    source->text = next;
    if (next == 0) {
        inserting = source->next;
    }
    return true;
}

void reserve_batch(int corrections) {
    int fitting = (heap_words_left() - MEMORY_TO_LEAVE) / (int)(sizeof(Correction) / sizeof(word));
    batch_room = corrections < fitting ? corrections : fitting;
    if (batch_room < SMALLEST_BATCH) {
        batch_room = SMALLEST_BATCH;
    }
    batch = allocate(batch_room * sizeof(Correction));
}

void release_batch(void) {
    release(batch);
}
