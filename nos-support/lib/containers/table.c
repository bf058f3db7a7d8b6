#include "nos-support/lib/containers/table.h"

enum { FIRST_SIZE = 16, HALF_NAME = 07777777 };

void *with_room(void *array, int *capacity, int count, int item_size) {
    if (count <= *capacity) {
        return array;
    }
    /* Doubling would waste too much of a field length. */
    *capacity = count + (count >> 2) + 4;
    return reallocate(array, *capacity * item_size);
}

/* The slot that holds the name, or the empty one where it belongs. */
static word *slot_for(const NameTable *table, word name) {
    /* Each product stays within the 48 bits that the multiply unit keeps. */
    long hash = (long)(name >> 39) * 10368889 + (long)(name >> 18 & HALF_NAME) * 6949403;
    int last = table->size - 1;
    int index = (int)((hash >> 24 ^ hash >> 9) & last);
    while (table->slots[index] != 0 && (table->slots[index] & NAME_BITS) != name) {
        index = (index + 1) & last;
    }
    return &table->slots[index];
}

static void enlarge(NameTable *table) {
    word *old = table->slots;
    int old_size = table->size;
    table->size = old_size == 0 ? FIRST_SIZE : 2 * old_size;
    table->slots = allocate(table->size * sizeof(word));
    for (int i = 0; i < old_size; i++) {
        if (old[i] != 0) {
            *slot_for(table, old[i] & NAME_BITS) = old[i];
        }
    }
    release(old);
}

int table_find(const NameTable *table, word name) {
    if (table->count == 0) {
        return -1;
    }
    word entry = *slot_for(table, name);
    return entry == 0 ? -1 : (int)(entry & VALUE_BITS);
}

void table_put(NameTable *table, word name, int value) {
    if (4 * table->count >= 3 * table->size) {
        enlarge(table);
    }
    word *slot = slot_for(table, name);
    if (*slot == 0) {
        table->count++;
    }
    *slot = name | (word)value;
}

void table_clear(NameTable *table) {
    release(table->slots);
    table->slots = NULL;
    table->size = 0;
    table->count = 0;
}
