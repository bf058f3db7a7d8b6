/* The index is open addressing with linear probing. */
#include "nos-support/lib/containers/table.h"

enum { SLOT_BITS = 15, SLOT_MASK = 077777, SLOTS_IN_WORD = 4 };

void *with_room(void *array, int *capacity, int count, int item_size) {
    if (count <= *capacity) {
        return array;
    }
    /* Doubling would waste too much of a field length. */
    *capacity = count + (count >> 2) + 4;
    return reallocate(array, *capacity * item_size);
}

static int slot_value(const NameList *table, int at) {
    return (int)(rotate_left(table->slots[at >> 2], 60 - (at & 3) * SLOT_BITS) & SLOT_MASK);
}

/* The slot that holds this name, or the empty one where it would go. */
static int slot_of(const NameList *table, word name) {
    long folded = (long)((name >> 6 ^ name >> 23 ^ name >> 40) & 077777777);
    int last = table->slot_count - 1;
    int at = (int)((folded * 6700417 >> 14) & last);
    for (int value; (value = slot_value(table, at)) != 0 && table->names[value - 1] != name;) {
        at = (at + 1) & last;
    }
    return at;
}

static void index_entry(NameList *table, int number) {
    if (table->names[number] != 0) {
        int at = slot_of(table, table->names[number]);
        int change = slot_value(table, at) ^ (number + 1);
        table->slots[at >> 2] ^= rotate_left((word)change, (at & 3) * SLOT_BITS);
        table->slots_used++;
    }
}

static void make_index(NameList *table, int size) {
    release(table->slots);
    table->slots = allocate(size / SLOTS_IN_WORD * sizeof(word));
    table->slot_count = size;
    table->slots_used = 0;
    for (int i = 0; i < table->count; i++) {
        index_entry(table, i);
    }
}

/* Keeps a quarter of the slots empty with `count` in use. */
static void reserve_slots(NameList *table, int count) {
    if (count * 4 < table->slot_count * 3) {
        return;
    }
    int size = 16;
    while (count * 4 >= size * 3) {
        size *= 2;
    }
    make_index(table, size);
}

void names_reserve(NameList *table, int count) {
    if (count > table->capacity) {
        table->names = reallocate(table->names, count * sizeof(word));
        table->capacity = count;
    }
    reserve_slots(table, count);
}

int names_add(NameList *table, word name) {
    if (table->count == MOST_NAMES) {
        abort_step(" MEMORY OVERFLOW.");
    }
    if (table->count == table->capacity) {
        names_reserve(table, table->count + table->count / 8 + 16);
    }
    table->names[table->count++] = 0;
    names_change(table, table->count - 1, name);
    return table->count - 1;
}

int names_find(const NameList *table, word name) {
    return table->count == 0 || name == 0 ? -1 : slot_value(table, slot_of(table, name)) - 1;
}

/* The old name's slot stays filled, so that searches still pass over it. */
void names_change(NameList *table, int number, word name) {
    reserve_slots(table, table->slots_used + 1);
    table->names[number] = name;
    index_entry(table, number);
}

void names_drop_first(NameList *table) {
    table->count--;
    for (int i = 0; i < table->count; i++) {
        table->names[i] = table->names[i + 1];
    }
    make_index(table, table->slot_count);
}

void names_release(NameList *table) {
    release(table->names);
    release(table->slots);
    *table = (NameList){0};
}

int table_find(const NameTable *table, word name) {
    int number = names_find(&table->list, name);
    return number < 0 ? -1 : table->values[number];
}

void table_put(NameTable *table, word name, int value) {
    int number = names_find(&table->list, name);
    if (number < 0) {
        number = names_add(&table->list, name);
        table->values = with_room(table->values, &table->capacity, number + 1, sizeof(int));
    }
    table->values[number] = value;
}

void table_clear(NameTable *table) {
    names_release(&table->list);
    release(table->values);
    *table = (NameTable){0};
}
