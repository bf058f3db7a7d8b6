#include "nos-support/programs/modify/plan.h"

#include "nos-support/lib/cards/backoff.h"
#include "nos-support/lib/cards/lines.h"
#include "nos-support/lib/containers/scratch.h"
#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/programs/modify/cut.h"
#include "nos-support/programs/modify/options.h"

typedef struct Move {
    word name;
    word after;
} Move;

DeckPlan *plans;
Yank *yanks;
int yank_count;
static int yank_capacity;
static Move *moves;
static int move_count;
static int move_capacity;

/* The deck being corrected, and the line last inserted in any deck. */
static DeckPlan *corrected;
static word last_line;

/* Corrections gather here, up to `put`, and go to the scratch store many at a time. */
enum { BATCH_WORDS = 0400, LINE_ROOM = 1 + MAX_TEXT_WORDS };
static word batch[BATCH_WORDS];
static word *put = batch;

static void store_batch(void) {
    scratch_add(batch, (int)(put - batch));
    put = batch;
}

/* Returns `put`, with room for any line or the start of a correction. */
static inline word *batch_room(void) {
    if (rarely(put >= batch + BATCH_WORDS - LINE_ROOM)) {
        store_batch();
    }
    return put;
}

static int next_address(void) {
    return scratch_end() + (int)(put - batch);
}

static void select_none(void) {
    for (int deck = 0; deck < deck_count; deck++) {
        plans[deck].next = -1;
    }
    plans[deck_count].next = deck_count;
    plans[deck_count].previous = deck_count;
}

void start_plan(void) {
    plans = allocate((deck_count + 1) * sizeof(DeckPlan));
    select_none();
}

bool is_selected(int deck) {
    return plans[deck].next >= 0;
}

static void unlink_deck(int deck) {
    plans[plans[deck].previous].next = plans[deck].next;
    plans[plans[deck].next].previous = plans[deck].previous;
    plans[deck].next = -1;
}

static void link_deck(int deck, int after) {
    plans[deck].previous = after;
    plans[deck].next = plans[after].next;
    plans[plans[after].next].previous = deck;
    plans[after].next = deck;
}

void select_deck(int deck) {
    if (!is_selected(deck)) {
        link_deck(deck, plans[deck_count].previous);
    }
}

void begin_correction(int deck, word set, int directive, word first, word last) {
    corrected = &plans[deck];
    if (!options.like_update) {
        last_line = corrected->last_line;
    }
    if ((last_line & NAME_BITS) != set) {
        last_line = set;
    }
    word *correction = batch_room();
    correction[CORRECTION_SET] = set | ((last_line + 1) & VALUE_BITS);
    correction[CORRECTION_FIRST] = first;
    correction[CORRECTION_LAST] = last;
    correction[CORRECTION_LINK] = (word)corrected->last_correction << LINK_SHIFT | (word)directive;
    corrected->last_correction = next_address();
    corrected->correction_count++;
    put = correction + CORRECTION_WORDS;
}

void add_inserted_line(const word *text, int length, bool ascii_deck) {
    word *line = batch_room();
    int number = (int)(last_line & VALUE_BITS) + 1;
    int words = compress_input(line + 1, text, length, last_line & NAME_BITS, number, ascii_deck);
    *line = (word)words;
    put = line + 1 + words;
    last_line++;
    if (options.ascii && !corrected->gains_pairs) {
        corrected->gains_pairs = columns_in(text, length) < length;
    }
}

void add_inserted_run(File *from, int prefix) {
    static Backoff backoff;
    if (options.ascii || !worth_trying(&backoff) ||
        (int)(last_line & VALUE_BITS) + BATCH_WORDS >= MAX_LINE_NUMBER) {
        return;
    }
    /* After the prefix, only a blank is sure to make the line text. */
    word stops = word_not((word)1 << (59 - DISPLAY_BLANK));
    word *line = batch_room();
    LineRun run = {line, batch + BATCH_WORDS, ORIGINAL_LINE(0, 0), options.input_width, prefix,
                   stops};
    compress_line_run(from, &run);
    note_try(&backoff, run.to != line);
    /* In the store a line starts with its count of words alone. */
    for (put = run.to; line < put; line += 1 + (int)*line) {
        *line = (word)LINE_TEXT_WORDS(*line);
    }
    last_line += (word)LINE_NUMBER(run.header);
}

void end_correction(void) {
    *batch_room() = 0;
    put++;
    corrected->last_line = last_line;
}

void add_yank(word name, bool yank, bool and_later) {
    yanks = with_room(yanks, &yank_capacity, yank_count + 1, sizeof(Yank));
    Yank *added = &yanks[yank_count++];
    added->name = name;
    added->yank = yank;
    added->and_later = and_later;
    added->address = next_address();
}

void add_move(word name, word after) {
    moves = with_room(moves, &move_capacity, move_count + 1, sizeof(Move));
    moves[move_count].name = name;
    moves[move_count++].after = after;
}

/* A move counts only if both decks are being edited. */
static void apply_move(const Move *move) {
    int deck = known_deck(move->name);
    int after = move->after == 0 ? -1 : find_deck(move->after);
    if (deck >= 0 && after >= 0 && deck != after && is_selected(deck) && is_selected(after)) {
        unlink_deck(deck);
        link_deck(deck, after);
    }
}

void finish_plan(void) {
    store_batch();
    for (int place = 0; place < deck_count; place++) {
        if (is_selected(place) && (decks[place].flags & DECK_GONE)) {
            unlink_deck(place);
        }
        int deck = deck_at_place(place);
        if (deck < 0) {
            continue;
        }
        if (options.full_edit) {
            select_deck(deck);
        } else if (options.like_update && is_selected(deck)) {
            unlink_deck(deck);
            select_deck(deck);
        }
    }
    for (int i = 0; i < move_count; i++) {
        apply_move(&moves[i]);
    }
    release(moves);
}

int next_to_edit(int deck) {
    return plans[deck].next == deck_count ? -1 : plans[deck].next;
}

int first_to_edit(void) {
    return next_to_edit(deck_count);
}
