/* SORT, a stable merge sort. Runs that fit in memory are sorted there, then merged several at a
 * time between two paged arrays. */
#include "nos-support/lib/containers/sort.h"
#include "nos-support/programs/libmnt/verbs.h"

/* Each run being merged needs a page of the cache. */
enum { RUN_WORDS = 12000, RUN_RECORDS = 1500, WAYS = 12 };

/* A record is 30/words in all, 30/words of key, then the key, then the stored line. A key is
 * EBCDIC, seven characters a word, and as if blanks followed it. */
enum { KEY_CHARACTERS = 7, SIZE_SHIFT = 30, KEY_MASK = 0777 };
enum { RECORD_WORDS = 1 + LONGEST_LINE / KEY_CHARACTERS + 1 + STORED_LINE_WORDS };
enum { EBCDIC_BLANK = 0x40, ASCII_CODES = 128 };
#define BLANK_KEY ((word)0x40404040404040)

typedef struct Run {
    int at;
    int end;
    bool has_record;
    word record[RECORD_WORDS];
} Run;

static int key_start;
static int key_length;
static bool descending;
static int ebcdic[ASCII_CODES];

static int record_size(const word *record) {
    return (int)(record[0] >> SIZE_SHIFT);
}

static void make_record(word *record, const Line *line) {
    char text[TEXT_SIZE];
    int end = get_text(line, text);
    if (end > key_start + key_length) {
        end = key_start + key_length;
    }
    word *to = record + 1;
    for (int column = key_start; column < end;) {
        word packed = 0;
        for (int stop = column + KEY_CHARACTERS; column < stop; column++) {
            packed = packed << 8 | (word)(column < end ? ebcdic[(int)text[column]] : EBCDIC_BLANK);
        }
        *to++ = packed;
    }
    int key_words = (int)(to - record) - 1;
    int words = words_for(line->length);
    *to = line_header(line);
    copy_words(to + 1, line->text, words);
    record[0] = (word)(key_words + words + 2) << SIZE_SHIFT | (word)key_words;
}

/* Whether `a` must go before `b`. */
static bool precedes(const word *a, const word *b) {
    int a_words = (int)(a[0] & KEY_MASK);
    int b_words = (int)(b[0] & KEY_MASK);
    for (int i = 1; i <= a_words || i <= b_words; i++) {
        long difference =
            (long)(i <= a_words ? a[i] : BLANK_KEY) - (long)(i <= b_words ? b[i] : BLANK_KEY);
        if (difference != 0) {
            return descending ? difference > 0 : difference < 0;
        }
    }
    return false;
}

static bool address_precedes(word a, word b) {
    return precedes((const word *)a, (const word *)b);
}

/* Sorts the unit in runs, and lists where each ends. */
static void make_runs(Paged *runs, Paged *ends) {
    word *space = allocate((RUN_WORDS + RECORD_WORDS) * sizeof(word));
    word **records = allocate((RUN_RECORDS + RUN_RECORDS / 2) * sizeof(word *));
    Line line;
    for (bool more = read_unit(&line); more;) {
        int count = 0;
        for (int used = 0; more && used < RUN_WORDS && count < RUN_RECORDS; count++) {
            records[count] = space + used;
            make_record(space + used, &line);
            used += record_size(space + used);
            more = read_unit(&line);
        }
        sort_words((word *)records, (word *)(records + RUN_RECORDS), count, address_precedes);
        for (int i = 0; i < count; i++) {
            paged_add(runs, records[i], record_size(records[i]));
        }
        paged_push(ends, (word)runs->length);
    }
    release(records);
    release(space);
}

static void next_record(Paged *from, Run *run) {
    run->has_record = run->at < run->end;
    if (run->has_record) {
        int size = (int)(paged_word(from, run->at) >> SIZE_SHIFT);
        paged_get(from, run->at, run->record, size);
        run->at += size;
    }
}

static void stage_record(const word *record) {
    Line line;
    const word *stored = record + 1 + (record[0] & KEY_MASK);
    copy_words(line.text, stored + 1, take_header(&line, stored[0]));
    stage_numbered(&line);
}

/* Puts a run among the `count` waiting, which are in order with the next to go last. Of two equal
 * records the earlier run's goes first. Returns the new count. */
static int enqueue(Run **waiting, int count, Run *run) {
    if (!run->has_record) {
        return count;
    }
    int low = 0;
    for (int high = count; low < high;) {
        int middle = (low + high) >> 1;
        const Run *other = waiting[middle];
        if (run < other ? !precedes(other->record, run->record)
                        : precedes(run->record, other->record)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    for (int i = count; i > low; i--) {
        waiting[i] = waiting[i - 1];
    }
    waiting[low] = run;
    return count + 1;
}

/* Merges the runs that `first` starts, `width` original runs each. Without `to`, stages them. */
static void merge_runs(Paged *from, Paged *ends, int first, int width, Paged *to) {
    Run *runs = allocate(WAYS * sizeof(Run));
    Run *waiting[WAYS];
    int count = 0;
    for (Run *run = runs; run < runs + WAYS && first < ends->length; run++, first += width) {
        int after = first + width < ends->length ? first + width : ends->length;
        run->at = first == 0 ? 0 : (int)paged_word(ends, first - 1);
        run->end = (int)paged_word(ends, after - 1);
        next_record(from, run);
        count = enqueue(waiting, count, run);
    }
    while (count > 0) {
        Run *run = waiting[count - 1];
        if (to) {
            paged_add(to, run->record, record_size(run->record));
        } else {
            stage_record(run->record);
        }
        next_record(from, run);
        count = enqueue(waiting, count - 1, run);
    }
    release(runs);
}

static void sort_unit(Unit *unit) {
    Paged arrays[2] = {{0}};
    Paged ends = {0};
    int from = 0;
    int width = 1;
    (void)unit;
    make_runs(&arrays[from], &ends);
    for (; width * WAYS < ends.length; width *= WAYS) {
        for (int first = 0; first < ends.length; first += width * WAYS) {
            merge_runs(&arrays[from], &ends, first, width, &arrays[1 - from]);
        }
        paged_clear(&arrays[from]);
        from = 1 - from;
    }
    merge_runs(&arrays[from], &ends, 0, width, NULL);
    paged_clear(&arrays[from]);
    paged_clear(&ends);
}

void obey_sort(void) {
    key_start = number_value(KEY_SORTKEY, 0, 1, 1, LONGEST_LINE) - 1;
    key_length = number_value(KEY_SORTKEY, 1, LONGEST_LINE - key_start, 1, LONGEST_LINE);
    descending = given(KEY_DESC);
    if (descending && given(KEY_ASC)) {
        fail("ASC AND DESC ARE BOTH GIVEN");
    }
    for (int character = 0; character < ASCII_CODES; character++) {
        ebcdic[character] = ebcdic_of_ascii(character);
    }
    rewrite_units(LIB, sort_unit);
}
