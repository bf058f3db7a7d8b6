/* Growing arrays, and tables that find a name in constant time. */
#ifndef NOS_LIB_CONTAINERS_TABLE_H
#define NOS_LIB_CONTAINERS_TABLE_H

#include "nos-support/lib/lib.h"
#include "nos-support/lib/name.h"

/* Returns `array`, moved if need be, with room for `count` items. It starts as NULL and 0. */
void *with_room(void *array, int *capacity, int count, int item_size);

/* Maps names of up to seven characters to values of up to 18 bits. All zero is an empty table. */
typedef struct NameTable {
    word *slots;
    int size;
    int count;
} NameTable;

/* Gives -1 for a name that is not there. */
int table_find(const NameTable *table, word name);
void table_put(NameTable *table, word name, int value);
void table_clear(NameTable *table);

#endif
