/* Most decks are unchanged, so one pass only looks for a difference. The next stores a key for each
 * line, the keys are matched a window at a time, and the last pass writes the corrections. */
#include "nos-support/programs/bridge/comparison.h"

#include "nos-support/lib/containers/match.h"
#include "nos-support/lib/containers/scratch.h"
#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/programs/bridge/corrections.h"
#include "nos-support/programs/bridge/texts.h"

#define KEY_FILE NAME("ZZZZKEY")

enum { MOST_WINDOW = 30000, SPARE_WORDS = 2 * LARGE_BUFFER, KEY_PAGE_SHIFT = 9, KEY_PAGES = 4 };
enum { HALF_WIDTH = 30, THE_END = 07777777777 };

/* One side's keys, which lie in the scratch store. */
typedef struct Side {
    int address;
    int count;
    int place; /* of the window, or lines read */
} Side;

static Side old;
static Side new;
static word last_pair; /* 30/old place, 30/new place. The pairs follow the keys in the store */

static SourceLine old_line;
static bool deck_is_6_12;

/* The edited line as it will be inserted, and as it is compared. */
static word *new_text;
static int new_length;
static word compared[LINE_WORDS];
static int compared_length;

/* A deck may hold a colon, @ or ^ as one code, where 6/12 text has two. So that this is no
 * difference, the line is spelled as it would be after `export --ascii` and --put. */
static void respell(SourceLine *line) {
    static char text[LINE_COLUMNS + 1];
    int count = 0;
    unpack_text(text, COUNT_OF(text), line->text, line->length, CODE_DISPLAY);
    for (int i = 0; i < line->length; i++) {
        text[count++] = text[i];
        if ((text[i] == '^' || text[i] == '@') && i + 1 < line->length) {
            char pair[3];
            word codes = 0;
            pack_text(&codes, text + i, 2, CODE_DISPLAY);
            if (unpack_text(pair, COUNT_OF(pair), &codes, 2, CODE_6_12) == 1 && pair[0] >= ' ' &&
                pair[0] <= '~') {
                text[count - 1] = pair[0];
                i++;
            }
        }
    }
    if (2 * count <= LINE_COLUMNS) {
        line->length = pack_text(line->text, text, count, CODE_6_12);
    }
}

static bool is_old_line(void) {
    for (int column = 0; compared_length == old_line.length && column < compared_length;
         column += 10) {
        word differing = compared[column / 10] ^ old_line.text[column / 10];
        int left = compared_length - column;
        if ((left < 10 ? differing & mask_left(6 * left) : differing) != 0) {
            return false;
        }
    }
    return compared_length == old_line.length;
}

/* Respelling is slow, and seldom needed when the lines are equal as they stand. */
static bool lines_are_equal(void) {
    if (!is_old_line() && deck_is_6_12) {
        respell(&old_line);
    }
    return is_old_line();
}

static bool next_old_line(bool correcting) {
    while (source.next_line(&old_line)) {
        if (old_line.active && !old_line.is_hidden) {
            old.place++;
            return true;
        }
        if (correcting) {
            pass_inactive_line();
        }
    }
    return false;
}

static bool next_new_line(void) {
    new_length = compared_length = next_text_line(&new_text);
    if (new_length < 0) {
        return false;
    }
    if (!(source.deck_flags & DECK_IS_MIXED_CASE)) {
        compared_length = trimmed_length(new_text, new_length);
    }
    if (texts.in_6_12 && !deck_is_6_12) {
        compared_length = fold_case(compared, new_text, compared_length);
    } else {
        copy_words(compared, new_text, words_for(compared_length));
    }
    new.place++;
    return true;
}

/* An UPDATE deck keeps its DECK card, whether or not the edited text begins with one. */
static void start_both(int deck, int text, bool ascii) {
    source.open_deck(deck);
    deck_is_6_12 = ascii || (source.deck_flags & DECK_IS_MIXED_CASE) != 0;
    open_text(text);
    begin_deck(source.decks.names[deck]);
    if (source.is_update && source.next_line(&old_line)) {
        keep_line(&old_line);
        bool has_card = next_new_line() && old_line.active &&
                        (old_line.is_hidden ? !texts.in_6_12 && declares_deck(new_text, new_length)
                                            : lines_are_equal());
        if (!has_card) {
            open_text(text);
        }
    }
    old.place = new.place = 0;
}

static bool differs(void) {
    for (;;) {
        bool has_old = next_old_line(false);
        bool has_new = next_new_line();
        if (!has_old || !has_new || !lines_are_equal()) {
            return has_old || has_new;
        }
    }
}

static void store_key(const word *text, int length) {
    word key = line_key(text, length);
    scratch_add(&key, 1);
}

static void store_keys(void) {
    old.address = scratch_end();
    while (next_old_line(false)) {
        if (deck_is_6_12) {
            respell(&old_line);
        }
        store_key(old_line.text, old_line.length);
    }
    new.address = scratch_end();
    while (next_new_line()) {
        store_key(compared, compared_length);
    }
    old.count = old.place;
    new.count = new.place;
}

static int lines_left(const Side *side) {
    return side->count - side->place;
}

static int load_window(const Side *side, word *keys, int window) {
    int count = lines_left(side) < window ? lines_left(side) : window;
    scratch_read(side->address + side->place, keys, count);
    for (int i = 0; i < count; i++) {
        keys[i] |= (word)i;
    }
    return count;
}

static void note_pair(int old_index, int new_index) {
    last_pair = (word)(old.place + old_index) << HALF_WIDTH | (word)(new.place + new_index);
    scratch_add(&last_pair, 1);
}

/* The next window starts after the last pair. If that is little progress, what follows matched
 * nothing, so the side with more lines left skips some, or both do. */
static void move_windows(bool has_pairs, int window) {
    int before = old.place + new.place;
    if (has_pairs) {
        old.place = (int)(last_pair >> HALF_WIDTH) + 1;
        new.place = (int)(last_pair & THE_END) + 1;
    }
    if (old.place + new.place - before < window / 2) {
        int excess = lines_left(&old) - lines_left(&new);
        old.place += excess > -window / 2 ? window / 2 : 0;
        new.place += excess < window / 2 ? window / 2 : 0;
    }
}

static void find_pairs(void) {
    int longer = old.count > new.count ? old.count : new.count;
    int window = (heap_words_left() - SPARE_WORDS) / (2 + MATCH_SPARE_WORDS(100) / 100 + 1);
    window = window < MOST_WINDOW ? window : MOST_WINDOW;
    window = window < longer ? window : longer;
    window = window > PRU_WORDS ? window : PRU_WORDS;
    word *keys = allocate(2 * window * sizeof(word));
    old.place = new.place = 0;
    for (bool more = true; more && lines_left(&old) > 0 && lines_left(&new) > 0;) {
        int pairs_before = scratch_end();
        int old_count = load_window(&old, keys, window);
        int new_count = load_window(&new, keys + window, window);
        more = old_count < lines_left(&old) || new_count < lines_left(&new);
        match_lines(keys, old_count, keys + window, new_count, note_pair);
        move_windows(scratch_end() > pairs_before, window);
    }
    release(keys);
}

/* Deletes and inserts until the two sides have reached these places, or their ends. */
static void correct_up_to(int old_end, int new_end) {
    while (old.place < old_end && next_old_line(true)) {
        delete_line(&old_line);
    }
    while (new.place < new_end && next_new_line()) {
        insert_line(new_text, new_length);
    }
}

static void write_corrections(void) {
    for (int at = new.address + new.count; at < scratch_end(); at++) {
        word pair = scratch_get(at);
        correct_up_to((int)(pair >> HALF_WIDTH), (int)(pair & THE_END));
        next_old_line(true);
        next_new_line();
        if (lines_are_equal()) {
            keep_line(&old_line);
        } else { /* only the hashes were equal */
            delete_line(&old_line);
            insert_line(new_text, new_length);
        }
    }
    correct_up_to(THE_END, THE_END);
    end_deck();
}

bool compare_deck(int deck, int text, bool ascii) {
    static bool has_store;
    start_both(deck, text, ascii);
    if (!differs()) {
        return false;
    }
    if (!has_store) {
        scratch_start(KEY_FILE, KEY_PAGE_SHIFT, KEY_PAGES);
        has_store = true;
    }
    start_both(deck, text, ascii);
    store_keys();
    find_pairs();
    start_both(deck, text, ascii);
    write_corrections();
    scratch_clear();
    return true;
}
