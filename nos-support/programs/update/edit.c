/* Applying corrections to a deck as it streams to the work file.
 *
 * The result is as if they had been applied one at a time, in input order: each sees the cards that
 * earlier ones inserted. As many as fit in memory are applied in one round, indexed by the cards
 * they name. Yanks, purges and resequencing are settled in a deck's last round. */
#include "nos-support/programs/update/store.h"
#include "nos-support/programs/update/update.h"

typedef struct Correction Correction;

/* A correction waiting for its first or last card. */
typedef struct Event {
    word key;
    struct Event *next;
    Correction *correction;
} Event;

enum { WAITING, OPEN, DONE, END_SEEN };

/* They are in an array, so their addresses give their order. */
struct Correction {
    Event first;
    Event last;
    int kept; /* its record in the store */
    int directive;
    int set;
    int text; /* the next card to insert */
    int state;
    bool overlap_reported;
    Correction *next; /* among the open ranges, then among those inserting text */
};

enum { BUCKETS = 01000, MEMORY_TO_LEAVE = 010000, SMALLEST_BATCH = 16 };
#define BUCKET_OF(key) (((int)((key) >> 18) + CARD_IDENTIFIER(key) * 37) & (BUCKETS - 1))

static Correction *batch;
static int batch_room;
static int batch_count;
static bool befores_in_batch;
static Event end_of_buckets;
static Event *buckets[BUCKETS + 1] = {[BUCKETS] = &end_of_buckets};
static Correction *open_ranges; /* earliest first */
static Correction *inserting;   /* a stack */

static Deck *deck;
static bool settling;
static bool resequencing;
static int cards_written;
static bool needs_reshaping;
static History history;

static bool is_range(const Correction *correction) {
    return correction->directive == D_DELETE || correction->directive == D_RESTORE;
}

static void quote_correction(const Correction *correction) {
    int words;
    quote_kept(correction->kept, &words);
}

static void note_overlap(Correction *correction, const char *what, word header) {
    if (!correction->overlap_reported) {
        correction->overlap_reported = true;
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

/* Takes corrections from the deck's ring, starting at `address`. Returns the next, or 0. */
static int load_batch(int address) {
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
        correction->overlap_reported = false;
        address = address == deck->corrections ? 0 : (int)record[KEPT_NEXT];
    }

    /* Backward, so that each bucket is in input order. */
    befores_in_batch = false;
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

static void end_batch(void) {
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

/* Removes and returns the earliest event of this card for a correction later than its `source`:
 * of a BEFORE, or else the first or last card of any other. */
enum { BEFORE_EVENT, FIRST_EVENT, LAST_EVENT };
static Correction *take_event(word key, const Correction *source, int kind) {
    for (Event **place = &buckets[BUCKET_OF(key)]; *place != NULL; place = &(*place)->next) {
        Event *event = *place;
        Correction *correction = event->correction;
        if (event->key != key || (source != NULL && correction <= source)) {
            continue;
        }
        if (kind == (event == &correction->last          ? LAST_EVENT
                     : correction->directive == D_BEFORE ? BEFORE_EVENT
                                                         : FIRST_EVENT)) {
            *place = event->next;
            return correction;
        }
    }
    return NULL;
}

static void open_ranges_at(word key, const Correction *source) {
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
static void insert_after(word header, const Correction *source) {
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

/* Only a set that changes the card's status gets a byte (Instant, "Compressed Text Format"). */
static void add_to_history(Correction *correction, word header) {
    bool restores = correction->directive == D_RESTORE;
    int byte = correction->set | (restores ? BYTE_ACTIVATES : 0);
    int last = history.bytes[history.count - 1];

    /* What a set of this run did counts even if the run goes on to yank it. */
    bool reverses = (last & BYTE_IDENTIFIER) >= first_new_identifier &&
                    ((last & BYTE_ACTIVATES) != 0) != restores;
    if (!reverses && is_active_after_yanks(&history) == restores) {
        note_overlap(correction, restores ? "IS ALREADY ACTIVE" : "IS ALREADY INACTIVE", header);
        return;
    }
    if ((last & (BYTE_ACTIVATES | BYTE_IDENTIFIER)) == byte) {
        return;
    }
    if ((last & BYTE_IDENTIFIER) == correction->set) {
        note_overlap(correction, "CHANGES TWICE IN ONE SET", header);
    }
    if (history.count == MAX_CARD_HISTORY) {
        quote_correction(correction);
        report_fatal("A CARD HAS TOO LONG A HISTORY - RESEQUENCE DECK %N", DECK_NAME(deck));
    }
    history.bytes[history.count++] = byte;
}

/* Whether a yank or purge bears on any byte of the history from this one on. */
static bool may_be_removed(int first) {
    int flags = 0;
    for (int i = first; i < history.count; i++) {
        flags |= entry_of(history.bytes[i] & BYTE_IDENTIFIER)->flags;
    }
    return (flags & SET_REMOVED) || (deck->flags & DECK_YANKED);
}

static void note_change(const word *card, word note) {
    deck->flags |= DECK_CHANGED;
    if (options.list & LIST_CHANGES) {
        list_card(deck, card, note);
    }
}

/* E clears YANK$$$ of everything but yanks. */
static bool is_edited_out(const word *card) {
    if (deck != yank_deck || !options.edit) {
        return false;
    }
    word first = *card_text(card);
    int directive = FIRST_CODE(first) == options.master ? directive_named(first, true) : 0;
    return directive != D_YANK && directive != D_SELYANK && directive != D_YANKDECK;
}

static void write_card(const word *card, bool active) {
    if (!resequencing) {
        work_advance(rebuild_card(work_room(), card, &history, active));
    } else if (active) {
        if (cards_written == MAX_CARD_NUMBER) {
            report_fatal("MORE THAN 262143 CARDS IN %N", DECK_NAME(deck));
        }
        int words = CARD_TEXT_WORDS(*card);
        word header = NEW_HEADER(MAKE_KEY(deck->identifier, ++cards_written), words);
        work_add(&header, 1);
        work_add(card_text(card), words);
    }
}

/* Writes a card of the old deck, or one that `source` inserts, with all that happens to it. */
static void edit_card(const word *card, const Correction *source) {
    word header = *card;
    bool was_active = source == NULL && (header & CARD_ACTIVE);
    bool named = buckets[BUCKET_OF(CARD_KEY(header))] != NULL;
    if (named) {
        open_ranges_at(CARD_KEY(header), source);
    }
    read_history(&history, card);
    bool kept = !settling || (settle_history(&history, deck) && !is_edited_out(card));
    if (settling) {
        header =
            history_is_active(&history) ? header | CARD_ACTIVE : header & word_not(CARD_ACTIVE);
    }
    int old_count = history.count;
    for (Correction *range = open_ranges; range != NULL && kept; range = range->next) {
        if (source == NULL || range > source) {
            add_to_history(range, header);
        }
    }
    if (settling && history.count > old_count && may_be_removed(old_count)) {
        settle_history(&history, deck);
    }
    bool active = kept && history_is_active(&history);
    if (!kept) {
        note_change(card, NAME("PURGED"));
    } else if (source != NULL) {
        note_change(card, active ? NAME("INSERTED") : NAME("INACTIVE"));
    } else if (active != was_active) {
        note_change(card, active ? NAME("RESTORED") : NAME("DELETED"));
    }
    if (kept) {
        write_card(card, active);
    }
    int kind;
    if ((source != NULL || !kept || active != was_active) &&
        deck_declared_by(card_text(card), CARD_TEXT_WORDS(header), &kind) != 0) {
        needs_reshaping = true;
    }
    if (named) {
        insert_after(header, source);
    }
}

/* Starts the text of the earliest BEFORE that is still to come ahead of this card. */
static inline bool insert_before(word header, const Correction *source) {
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

static void write_inserted_text(void) {
    word card[MAX_CARD_WORDS];
    while (inserting != NULL) {
        Correction *source = inserting;
        int next = fetch_card(source->text, card);
        if (!insert_before(*card, source)) {
            source->text = next;
            if (next == 0) {
                inserting = source->next;
            }
            edit_card(card, source);
        }
    }
}

/* An active card with no history, whose set is neither yanked nor purged. */
#define PLAIN_BITS (CARD_LAST_HISTORY | CARD_ACTIVE | BYTE_ACTIVATES)

/* Copies the plain card just read, and with it the run of its successors that no correction names.
 */
static void copy_plain_cards(CardReader *reader, const word *first) {
    word expected = NEW_HEADER(CARD_KEY(*first), 0);
    Event *const *bucket = &buckets[BUCKET_OF(CARD_KEY(expected))];
    const word *end = reader->end;
    word *card = reader->out;
    for (word *next; *++bucket == NULL; card = next) {
        expected += MAKE_KEY(0, 1);
        next = after_plain_card(card, end, expected);
        if (next == NULL) {
            break;
        }
    }
    reader->out = card;
    work_add(first, (int)(card - first));
}

static void edit_round(void) {
    CardReader *reader = main_reader;
    bool whole_deck = resequencing || (deck->flags & DECK_YANKED) || deck == yank_deck;
    start_deck(reader, deck);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        word header = *card;
        if (((header & (PLAIN_BITS | BYTE_YANKED)) ^ PLAIN_BITS) == 0 && open_ranges == NULL &&
            buckets[BUCKET_OF(CARD_KEY(header))] == NULL && !whole_deck &&
            !(entry_of(CARD_IDENTIFIER(header))->flags & SET_REMOVED)) {
            copy_plain_cards(reader, card);
            continue;
        }
        while (insert_before(header, NULL)) {
            if (cards_position(reader) - (reader->out - card) == deck->span.start) {
                needs_reshaping = true; /* this text is ahead of the DECK card */
            }
            write_inserted_text();
        }
        edit_card(card, NULL);
        write_inserted_text();
    }
    for (int i = 0; i < batch_count; i++) {
        if (batch[i].last.key == YANK_DECK_END) {
            start_inserting(&batch[i]);
            write_inserted_text();
        }
    }
    deck->span = work_finish();
    end_batch();
}

static void edit_deck(Deck *edited, bool settle) {
    deck = edited;
    survey_deck(deck);
    mark_selections(deck, true);
    int address = deck->corrections != 0 ? (int)scratch_get(deck->corrections + KEPT_NEXT) : 0;
    cards_written = 0;
    do {
        address = load_batch(address);
        settling = settle && address == 0;
        resequencing = settling && (deck->flags & DECK_RESEQUENCE);
        edit_round();
    } while (address != 0);
    deck->corrections = 0;
    mark_selections(deck, false);
    if (resequencing) {
        deck->flags |= DECK_CHANGED;
        needs_reshaping = true;
    }
}

static void reserve_batch(void) {
    int fitting = (heap_words_left() - MEMORY_TO_LEAVE) / (int)(sizeof(Correction) / sizeof(word));
    batch_room = corrections.count < fitting ? corrections.count : fitting;
    if (batch_room < SMALLEST_BATCH) {
        batch_room = SMALLEST_BATCH;
    }
    batch = allocate(batch_room * sizeof(Correction));
}

static bool may_change(const Deck *candidate) {
    const Selection *selection = candidate->selections;
    while (selection != NULL && selection->flag != SET_PURGED_HERE) {
        selection = selection->next;
    }
    int flags = candidate->flags;
    return yanks_changed || candidate->corrections != 0 || selection != NULL ||
           (flags & DECK_RESEQUENCE) || ((flags & DECK_ADDED) && (flags & DECK_YANKED));
}

void edit_library(void) {
    reserve_batch();
    for (Deck *each = yank_deck; each != NULL; each = each->next) {
        if (each->flags & DECK_PURGED) {
            unlink_deck(each);
        }
    }

    /* YANK$$$ is corrected first, as it says what is yanked, in itself too. */
    bool yank_deck_edited = yank_deck->corrections != 0 || yanks_changed || options.edit;
    if (yank_deck->corrections != 0) {
        edit_deck(yank_deck, false);
    }
    read_yank_deck();
    for (Deck *each = yank_deck, *next; each != NULL; each = next) {
        next = each->next;
        if (each == yank_deck ? yank_deck_edited : may_change(each)) {
            edit_deck(each, true);
            if (needs_reshaping) {
                reshape_deck(each);
            }
            needs_reshaping = false;
        }
    }
    release(batch);
}
