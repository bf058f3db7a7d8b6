/* The principal file as lines in key order. A few of its pages are kept in memory, so a command
 * costs what it touches, whatever the size of the file.
 *
 * A record that is returned lasts until the next call of any function here. */
#ifndef NOS_FEDIT_STORE_H
#define NOS_FEDIT_STORE_H

#include "nos-support/programs/fedit/volume.h"

/* Open it through volume.h. With none open the store reads as empty. */
extern Volume principal;

/* The first line with this key or a higher one, and the line with this key; or NULL. */
const word *store_from(int key);
const word *store_at(int key);

/* 0 in an empty file. */
int store_first_key(void);
int store_last_key(void);

/* The key `count` lines after an existing line, or before it; NO_KEY if the file ends first. */
int store_step(int key, int count);
int store_line_count(void);

/* Adds a line or replaces it, and removes one that exists. */
void store_put(const Line *line);
void store_delete(int key);

/* Gives every line a new key. `goes_on` sees each new record, and if it returns false the file is
 * left as it was. */
bool store_renumber(int key, int increment, bool (*goes_on)(const word *record));

/* Makes the file on disk what it is in memory. */
void store_commit(void);
void store_close(void);

#endif
