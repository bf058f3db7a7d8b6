#include "nos-support/lib/containers/shared_lines.h"

/* A slot is 1/repeated in either list, 18/first old place + 1, 18/first new place + 1. */
#define REPEATED ((word)1 << 36)

typedef struct KeyTable {
    const word *old;
    word *slots;
    int size;
} KeyTable;

static word *slot_of(const KeyTable *table, word key) {
    int at = (int)((long)(key >> 40) * table->size >> 20);
    while (table->slots[at] != 0 && !same_key(table->old[ANCHOR_OLD(table->slots[at]) - 1], key)) {
        at = at + 1 < table->size ? at + 1 : 0;
    }
    return &table->slots[at];
}

static bool fill_table(KeyTable *table, const word *old, int old_count, const word *new,
                       int new_count) {
    table->old = old;
    table->size = old_count + old_count / 2 + 1;
    table->slots = try_allocate(table->size * sizeof(word));
    for (int i = 0; table->slots && i < old_count; i++) {
        word *slot = slot_of(table, old[i]);
        *slot |= *slot == 0 ? (word)(i + 1) << 18 : REPEATED;
    }
    for (int i = 0; table->slots && i < new_count; i++) {
        word *slot = slot_of(table, new[i]);
        if (*slot != 0) {
            *slot |= ANCHOR_NEW(*slot) == 0 ? (word)(i + 1) : REPEATED;
        }
    }
    return table->slots != NULL;
}

void keep_shared(word *old, int *old_count, word *new, int *new_count) {
    KeyTable table;
    int kept = 0;
    if (!fill_table(&table, old, *old_count, new, *new_count)) {
        return;
    }
    for (int i = 0; i < *new_count; i++) {
        if (*slot_of(&table, new[i]) != 0) {
            new[kept++] = new[i];
        }
    }
    *new_count = kept;
    /* The table reads the old keys, so they are flagged by their places before any is moved. */
    for (int i = 0; i < *old_count; i++) {
        old[i] |= ANCHOR_NEW(*slot_of(&table, old[i])) == 0 ? VALUE_BITS : 0;
    }
    kept = 0;
    for (int i = 0; i < *old_count; i++) {
        if ((old[i] & VALUE_BITS) != VALUE_BITS) {
            old[kept++] = old[i];
        }
    }
    *old_count = kept;
    release(table.slots);
}

/* Patience sorting. ends[k] is the pair that ends the best run of k + 1, and each pair gets the
 * number, from 1, of the one before it in its run above its two places. */
static int longest_run(word *pairs, int count, word *ends) {
    int longest = 0;
    for (int i = 0; i < count; i++) {
        int low = 0;
        for (int high = longest; low < high;) {
            int middle = (low + high) >> 1;
            if (ANCHOR_NEW(pairs[(int)ends[middle]]) < ANCHOR_NEW(pairs[i])) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        pairs[i] |= low > 0 ? (ends[low - 1] + 1) << 36 : 0;
        ends[low] = (word)i;
        longest += low == longest;
    }
    int pair = longest > 0 ? (int)ends[longest - 1] : 0;
    for (int k = longest - 1; k >= 0; k--) {
        ends[k] = pairs[pair];
        pair = (int)(pairs[pair] >> 36) - 1;
    }
    return longest;
}

word *find_anchors(const word *old, int old_count, const word *new, int new_count, int *count) {
    KeyTable table;
    int found = 0;
    word *pairs = try_allocate(old_count * sizeof(word));
    *count = 0;
    if (!pairs || !fill_table(&table, old, old_count, new, new_count)) {
        return pairs;
    }
    for (int i = 0; i < old_count; i++) {
        word slot = *slot_of(&table, old[i]);
        if (!(slot & REPEATED) && ANCHOR_NEW(slot) != 0) {
            pairs[found++] = (word)i << 18 | (word)(ANCHOR_NEW(slot) - 1);
        }
    }
    *count = longest_run(pairs, found, table.slots);
    release(pairs);
    return table.slots;
}
