#include "nos-support/programs/modify/correct.h"

#include "nos-support/formats/modify/directive.h"
#include "nos-support/formats/modify/vocabulary.h"
#include "nos-support/lib/containers/scratch.h"
#include "nos-support/lib/directives/report.h"
#include "nos-support/programs/modify/options.h"
#include "nos-support/programs/modify/plan.h"

/* A hash table leads from a line to the corrections that start or end there. Each slot is
 * 12/line's set, 18/line number, 12/correction's set, 1/used, 1/ends a range, 16/index in
 * `addresses`. Memory could not hold the slots for a larger index. */
enum { KEY_SHIFT = 30, SET_SHIFT = 18, SLOT_USED = 0400000, SLOT_ENDS = 0200000 };
enum { INDEX_BITS = 0177777, SPARE_SLOTS = 16 };

/* In `addresses`, for a correction that has been applied or reported. */
enum { SETTLED = -1 };

/* A DELETE or RESTORE whose first line has been reached. */
typedef struct Range {
    int address;
    int set;
    bool activates;
    bool ending;
    bool overlaps;
    bool meets_later_yank;
} Range;

/* Text that is due before the deck's next line. */
typedef struct Insertion {
    int address; /* of its next line's words */
    int words;   /* never 0 */
    int set;
    int number;
} Insertion;

bool line_is_new;
bool line_was_active;

static word deck_name;
static bool yanked;
static NameTable set_indexes;
static NameTable yank_times; /* for a set that this run yanks or unyanks, that Yank's address */
static int *addresses;       /* of the deck's corrections, in the order read */
static int correction_count;
static word *slots;
static int slot_count;
static Stops stops;          /* a quick first test for a line that may have a slot */
static Stops range_stops;    /* those of `stops` where a range may start or end */
static int latest_named_set; /* no line of a later set has a slot */

static Range *ranges; /* in the order read */
static int range_count;
static int range_capacity;

static Insertion *insertions; /* a stack */
static int insertion_count;
static int insertion_capacity;

static int directive_of(const word *correction) {
    return (int)(correction[CORRECTION_LINK] & DIRECTIVE_BITS);
}

static int set_of(word name_and_number) {
    word name = name_and_number & NAME_BITS;
    return name == deck_name ? 0 : table_find(&set_indexes, name);
}

/* Makes the directive, as it can be put together again, the line that a message is about. */
static void show_correction(const DeckHeader *header, int address) {
    const word *correction = scratch_view(address, CORRECTION_WORDS);
    word first = correction[CORRECTION_FIRST];
    word last = correction[CORRECTION_LAST];
    const char *verb = correction_verb(directive_of(correction));
    char text[FORMAT_COLUMNS];
    int length = format_text(text, FORMAT_COLUMNS, first == last ? "*%s %N.%d" : "*%s %N.%d,%N.%d",
                             verb, first & NAME_BITS, (int)(first & VALUE_BITS), last & NAME_BITS,
                             (int)(last & VALUE_BITS));
    length += format_text(text + length, FORMAT_COLUMNS - length, "   (IDENT %N, DECK %N)",
                          correction[CORRECTION_SET] & NAME_BITS, header->sets[0]);
    word packed[LINE_WORDS];
    report_line(packed, pack_text(packed, text, length, CODE_DISPLAY), 0);
}

static void correction_error(const DeckHeader *header, int address, const char *text) {
    show_correction(header, address);
    report_error("%s", text);
    report_no_line();
}

/* Applies the yanks from number `next` on that were read before `address`. Returns the next. */
static int apply_yanks(DeckHeader *header, int next, int address) {
    for (; next < yank_count && yanks[next].address <= address; next++) {
        Yank *yank = &yanks[next];
        int first = set_of(yank->name);
        if (first <= 0) {
            continue;
        }
        yank->found = true;
        yanked = true;
        for (int set = first; set <= (yank->and_later ? header->set_count : first); set++) {
            if (((header->sets[set] & SET_YANKED) != 0) != yank->yank) {
                header->sets[set] ^= SET_YANKED;
                table_put(&yank_times, set_name(header, set), yank->address);
            }
        }
    }
    return next;
}

/* Fills `addresses`, and returns the number of slots that the corrections will take. */
static int collect_corrections(int address) {
    int entries = correction_count;
    addresses = allocate(correction_count * sizeof(int));
    for (int i = correction_count - 1; i >= 0; i--) {
        const word *correction = scratch_view(address, CORRECTION_WORDS);
        addresses[i] = address;
        address = (int)(correction[CORRECTION_LINK] >> LINK_SHIFT);
        entries += correction[CORRECTION_FIRST] != correction[CORRECTION_LAST];
    }
    return entries;
}

static word key_of(int set, int number) {
    return (word)set << 18 | (word)number;
}

/* Multiplying by the golden ratio spreads consecutive line numbers evenly. */
static word *first_slot(int set, int number) {
    long hash = (long)(number + (set << 9)) * 648055 & 03777777;
    return slots + (int)(hash * slot_count >> 20);
}

static word *next_slot(word *slot) {
    return slot + 1 == slots + slot_count ? slots : slot + 1;
}

static inline void add_slot(int set, word line_id, int entry, bool of_range) {
    int number = (int)(line_id & VALUE_BITS);
    word *slot = first_slot(set, number);
    while (*slot != 0) {
        slot = next_slot(slot);
    }
    add_stop(&stops, number);
    if (of_range) {
        add_stop(&range_stops, number);
    }
    if (set > latest_named_set) {
        latest_named_set = set;
    }
    *slot = key_of(set, number) << KEY_SHIFT | (word)(entry | SLOT_USED);
}

/* The correction belongs to the deck's latest set. */
static void index_correction(const DeckHeader *header, int index, const word *correction) {
    word first = correction[CORRECTION_FIRST];
    word last = correction[CORRECTION_LAST];
    int first_set = set_of(first);
    int last_set = set_of(last);
    if (rarely(first_set < 0 || last_set < 0)) {
        correction_error(header, addresses[index], "CARD NOT REACHED. UNKNOWN MODIFIER.");
        addresses[index] = SETTLED;
        return;
    }
    int entry = header->set_count << SET_SHIFT | index;
    add_slot(first_set, first, entry, directive_of(correction) != DO_INSERT);
    if (last != first) {
        add_slot(last_set, last, entry | SLOT_ENDS, true);
    }
}

/* Enters a set of this run in the deck's table. Returns false if the name is taken. */
static bool start_set(DeckHeader *header, word name, int address) {
    if (set_of(name) >= 0) {
        correction_error(header, address, "DUPLICATE MODIFIER NAME.");
        return false;
    }
    table_put(&set_indexes, name, add_set(header, name));
    header->prefix[PREFIX_MODIFIED] = system_time(TIM_DATE);
    return true;
}

/* Goes through the corrections and yanks in the order they were read. */
static void index_corrections(DeckHeader *header) {
    int next_yank = 0;
    word set = 0;
    bool accepted = false;
    for (int i = 0; i < correction_count; i++) {
        const word *correction = scratch_view(addresses[i], CORRECTION_WORDS);
        next_yank = apply_yanks(header, next_yank, addresses[i]);
        if ((correction[CORRECTION_SET] & NAME_BITS) != set) {
            set = correction[CORRECTION_SET] & NAME_BITS;
            accepted = start_set(header, set, addresses[i]);
        }
        if (accepted) {
            index_correction(header, i, correction);
        } else {
            addresses[i] = SETTLED;
        }
    }
    apply_yanks(header, next_yank, scratch_end());
}

/* Stacks a correction's text among those from `base` up, which all follow the same line. A later
 * set's text comes first, and one set's comes in the order it was read. `correction` shows its
 * words and the count that follows them. */
static inline void push_insertion(int address, const word *correction, int set, int base) {
    int words = (int)correction[CORRECTION_WORDS];
    int text = address + CORRECTION_WORDS + 1;
    if (words == 0) {
        return;
    }
    if (rarely(insertion_count == insertion_capacity)) {
        insertions =
            with_room(insertions, &insertion_capacity, insertion_count + 1, sizeof(Insertion));
    }
    Insertion *place = &insertions[insertion_count++];
    for (; place > insertions + base; place--) {
        const Insertion *below = place - 1;
        if (below->set < set || (below->set == set && below->address > text)) {
            break;
        }
        *place = *below;
    }
    place->address = text;
    place->words = words;
    place->set = set;
    place->number = (int)(correction[CORRECTION_SET] & VALUE_BITS);
}

static void open_range(int address, int set, const word *correction) {
    if (rarely(range_count == range_capacity)) {
        ranges = with_room(ranges, &range_capacity, range_count + 1, sizeof(Range));
    }
    Range *range = &ranges[range_count++];
    for (; range > ranges && range[-1].address > address; range--) {
        *range = range[-1];
    }
    range->address = address;
    range->set = set;
    range->activates = directive_of(correction) == DO_RESTORE;
    range->overlaps = false;
    range->meets_later_yank = false;
    range->ending = correction[CORRECTION_FIRST] == correction[CORRECTION_LAST];
}

static void reach_first_line(int index, int set, int base) {
    int address = addresses[index];
    const word *correction = scratch_view(address, CORRECTION_WORDS + 1);
    if (correction[CORRECTION_FIRST] == correction[CORRECTION_LAST]) {
        addresses[index] = SETTLED;
    }
    if (directive_of(correction) == DO_INSERT) {
        push_insertion(address, correction, set, base);
    } else {
        open_range(address, set, correction);
    }
}

static void reach_last_line(const DeckHeader *header, int index) {
    int i = 0;
    while (i < range_count && ranges[i].address != addresses[index]) {
        i++;
    }
    if (i < range_count) {
        ranges[i].ending = true;
    } else {
        correction_error(header, addresses[index], "FIRST CARD IS AFTER SECOND CARD.");
    }
    addresses[index] = SETTLED;
}

static void reach_line(const DeckHeader *header, int set, int number) {
    word key = key_of(set, number);
    int base = insertion_count;
    for (word *slot = first_slot(set, number); *slot != 0; slot = next_slot(slot)) {
        int index = (int)(*slot & INDEX_BITS);
        if (*slot >> KEY_SHIFT != key || addresses[index] == SETTLED) {
            continue;
        }
        if (*slot & SLOT_ENDS) {
            reach_last_line(header, index);
        } else {
            reach_first_line(index, (int)(*slot >> SET_SHIFT & MAX_SETS), base);
        }
    }
}

/* One set covering a line twice is an error. Repeating what an earlier set did is only noted,
 * because that is harmless when the sets are applied in separate runs. */
static void report_overlap(const DeckHeader *header, const Line *line, const Range *range,
                           bool same_set) {
    show_correction(header, range->address);
    word name = set_name(header, line->owner);
    if (same_set) {
        report_error("OVERLAPPING MODIFICATION. LINE %N.%d.", name, line->number);
    } else {
        report_warning("OVERLAPPING MODIFICATION. LINE %N.%d.", name, line->number);
    }
    report_no_line();
}

/* Whether the line was active when the correction at this address was read. */
static bool was_active_at(const DeckHeader *header, const Line *line, int address) {
    for (int i = line->history_count - 1; i >= 0; i--) {
        int set = line->history[i] & HISTORY_SET;
        bool changes_later = table_find(&yank_times, set_name(header, set)) > address;
        if (((header->sets[set] & SET_YANKED) != 0) == changes_later) {
            return (line->history[i] & HISTORY_ACTIVATES) != 0;
        }
    }
    return false;
}

/* Warns where the directives, taken one at a time, would have given another library. */
static void check_yank_order(const DeckHeader *header, const Line *line, Range *range) {
    if (!range->meets_later_yank && was_active_at(header, line, range->address) != line->active) {
        range->meets_later_yank = true;
        show_correction(header, range->address);
        report_warning("A LATER YANK OR UNYANK IS APPLIED TO LINE %N.%d FIRST.",
                       set_name(header, line->owner), line->number);
        report_no_line();
    }
}

static void apply_ranges(const DeckHeader *header, Line *line) {
    const Range *previous = NULL;
    for (int i = 0; i < range_count; i++) {
        Range *range = &ranges[i];
        if (range->set <= line->owner) {
            continue;
        }
        if (rarely(yanked)) {
            check_yank_order(header, line, range);
        }
        bool same_set = previous != NULL && previous->set == range->set;
        if (!same_set && range->activates != line->active) {
            add_history(line, range->set, range->activates);
            line->active = yanked ? is_active_after(line, header, MAX_SETS) : range->activates;
        } else if (previous != NULL && !range->overlaps) {
            range->overlaps = true;
            report_overlap(header, line, range, same_set);
        }
        previous = range;
    }
}

static void close_ranges(int base) {
    int kept = 0;
    for (int i = 0; i < range_count; i++) {
        if (ranges[i].ending) {
            int address = ranges[i].address;
            push_insertion(address, scratch_view(address, CORRECTION_WORDS + 1), ranges[i].set,
                           base);
        } else if (kept++ < i) {
            ranges[kept - 1] = ranges[i];
        }
    }
    range_count = kept;
}

int correction_index_words(void) {
    enum { WORDS_EACH = 4 }; /* an address, and three slots for the two ends of a range */
    int most = 0;
    for (int deck = 0; deck < deck_count; deck++) {
        most = plans[deck].correction_count > most ? plans[deck].correction_count : most;
    }
    return WORDS_EACH * most;
}

bool start_corrections(DeckReader *reader, int deck) {
    DeckHeader *header = &reader->header;
    correction_count = plans[deck].correction_count;
    yanked = false;
    if (correction_count == 0 && yank_count == 0) {
        return false;
    }
    deck_name = header->sets[0];
    for (int set = 1; set <= header->set_count; set++) {
        table_put(&set_indexes, set_name(header, set), set);
    }
    if (correction_count > 0) {
        int entries = collect_corrections(plans[deck].last_correction);
        /* A sparse table is faster, so only a large one is made as small as it can usefully be. */
        slot_count = (entries < 1000 ? 3 * entries : entries + entries / 2) + SPARE_SLOTS;
        slots = allocate(slot_count * sizeof(word));
    }
    index_corrections(header);
    if (correction_count > 0) {
        reach_line(header, 0, 0);
    }
    return correction_count > 0 || yanked;
}

/* The text is read with the count after it, so that an insertion ends with its last line. */
static void read_inserted_line(Line *line) {
    Insertion *top = &insertions[insertion_count - 1];
    int words = top->words;
    scratch_read(top->address, line->own_text, words + 1);
    start_line(line, top->set, top->number++, words);
    top->address += words + 1;
    top->words = (int)line->own_text[words];
    insertion_count -= top->words == 0;
}

bool read_corrected_line(DeckReader *reader) {
    Line *line = &reader->line;
    line_is_new = insertion_count > 0;
    if (line_is_new) {
        read_inserted_line(line);
    } else if (!read_deck_line(reader)) {
        return false;
    }
    line_was_active = !line_is_new && line->active;
    if (yanked) {
        line->active = is_active_after(line, &reader->header, MAX_SETS);
    }
    if (correction_count > 0) {
        int base = insertion_count;
        if (is_stop(&stops, line->number)) {
            reach_line(&reader->header, line->owner, line->number);
        }
        if (range_count > 0) {
            apply_ranges(&reader->header, line);
            close_ranges(base);
        }
    }
    return true;
}

bool is_text_due(void) {
    return insertion_count > 0;
}

/* In the store each line follows its count of words, which becomes the line's first word. A line
 * that may be a call ends the run, so that an abort in the call leaves no later line written. */
bool read_inserted_run(PlainRun *run) {
    enum { RUN_WORDS = 128 };
    static word lines[RUN_WORDS + MAX_TEXT_WORDS + 2];
    if (yanked || range_count > 0) {
        return false;
    }
    Insertion *top = &insertions[insertion_count - 1];
    bool may_stop = top->set <= latest_named_set;
    word *at = lines;
    int number = top->number;
    int words = top->words;
    bool may_call = false;
    while (words != 0 && !may_call && at < lines + RUN_WORDS &&
           !(may_stop && is_stop(&stops, number))) {
        *at = ORIGINAL_LINE(words, number++) | (word)top->set << BYTE_WIDTH;
        scratch_read(top->address, at + 1, words + 1);
        may_call = (int)(at[1] >> 54) == options.compile_prefix;
        top->address += words + 1;
        at += words + 1;
        words = (int)*at;
    }
    run->start = lines;
    run->end = at;
    run->lines = number - top->number;
    top->number = number;
    top->words = words;
    insertion_count -= words == 0;
    return at > lines;
}

/* A line that is only to be followed by new text does not change, so it can end the run. */
int unchanged_lines(const DeckReader *reader) {
    const File *file = reader->file;
    if (yanked || range_count > 0 || file->out >= file->in ||
        !is_plain_line(*file->out, &reader->header)) {
        return 0;
    }
    if (correction_count == 0) {
        return ALL_LINES;
    }
    int number = LINE_NUMBER(*file->out);
    int lines = lines_before_stop(&stops, number);
    return is_stop(&range_stops, number + lines) ? lines : lines + 1;
}

void pass_run(const DeckHeader *header, const PlainRun *run) {
    int last = LINE_NUMBER(*run->start) + run->lines - 1;
    if (is_stop(&stops, last)) {
        reach_line(header, LINE_OWNER(*run->start), last);
    }
}

bool read_unchanged_run(DeckReader *reader, PlainRun *run) {
    if (yanked || range_count > 0) {
        return false;
    }
    read_plain_run(reader, correction_count > 0 ? &stops : NULL, run);
    word next = correction_count > 0 ? next_plain_line(reader) : 0;
    if (next != 0 && !is_stop(&range_stops, LINE_NUMBER(next))) {
        extend_run(reader, run);
        reach_line(&reader->header, LINE_OWNER(next), LINE_NUMBER(next));
    }
    return run->lines > 0;
}

void finish_corrections(const DeckReader *reader) {
    for (int i = 0; i < correction_count; i++) {
        if (addresses[i] != SETTLED) {
            correction_error(&reader->header, addresses[i], "CARD NOT REACHED.");
        }
    }
    if (correction_count > 0) {
        fill_words(stops.bits, 0, STOP_WORDS);
        fill_words(range_stops.bits, 0, STOP_WORDS);
    }
    latest_named_set = 0;
    range_count = 0;
    release(slots);
    release(addresses);
    slots = NULL;
    slot_count = 0;
    addresses = NULL;
    table_clear(&set_indexes);
    table_clear(&yank_times);
}
