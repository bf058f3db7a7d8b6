/* A list of names that only grows, with a hash index. A name keeps its number for good. When one
 * is added twice the later entry is the one found, and name 0 is never found. */
#ifndef NOS_FORMATS_UPDATE_NAMES_H
#define NOS_FORMATS_UPDATE_NAMES_H

#include "nos-support/lib/dialect.h"

/* More abort the step, as running out of memory does. */
enum { MOST_NAMES = 077776 };

/* All zero is an empty table. */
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

#endif
