/* Growing arrays, and the table that finds a name in constant time. */
#ifndef NOS_LIB_CONTAINERS_TABLE_H
#define NOS_LIB_CONTAINERS_TABLE_H

#include "nos-support/lib/lib.h"
#include "nos-support/lib/name.h"

/* Returns `array`, moved if need be, with room for `count` items. It starts as NULL and 0. */
void *with_room(void *array, int *capacity, int count, int item_size);

/* More abort the step, as running out of memory does. */
enum { MOST_NAMES = 077776 };

/* Names of up to ten characters, numbered from 0 in the order added. When one is added twice the
 * later entry is the one found, and name 0 is never found. All zero is an empty list. */
typedef struct NameList {
    word *names;
    int count;
    int capacity;
    word *slots; /* four to a word, each an entry's number plus one, or 0 */
    int slot_count;
    int slots_used;
} NameList;

/* Makes room for `count` names in all, which saves memory when that is known. */
void names_reserve(NameList *table, int count);

/* Returns the new entry's number. */
int names_add(NameList *table, word name);

/* Returns the entry's number, or -1. */
int names_find(const NameList *table, word name);

void names_change(NameList *table, int number, word name);

/* Takes out entry 0, so that every other number falls by one. */
void names_drop_first(NameList *table);

void names_release(NameList *table);

/* A NameList with a value, 0 or more, for each name. All zero is an empty table. */
typedef struct NameTable {
    NameList list;
    int *values;
    int capacity;
} NameTable;

/* Gives -1 for a name that is not there. */
int table_find(const NameTable *table, word name);
void table_put(NameTable *table, word name, int value);
void table_clear(NameTable *table);

#endif
