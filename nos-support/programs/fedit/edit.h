/* What the verbs share: going through a domain, storing and creating lines, and review. */
#ifndef NOS_FEDIT_EDIT_H
#define NOS_FEDIT_EDIT_H

#include "nos-support/programs/fedit/scan.h"
#include "nos-support/programs/fedit/store.h"

/* Room for the line being read and the one being built. */
extern Line old_line, new_line;

/* The lines that this command has changed, created or written. */
extern int affected;

/* The command reads and reviews lines in hexadecimal. */
extern bool hex_data;

/* Ends the scan and starts the work, with #0 and `affected` at 0. Returns false after a diagnostic,
 * which is also given if the domain is a single line that does not exist. It may be NULL. */
bool begin_work(const Domain *domain);

/* Counts a line, sets #0, and reviews it. */
void count_line(int key, const char *text, int length);

/* The last line of a review. `how` is AFFECTED or CREATED. */
void review_total(const char *how);
void review_line(int key, const char *text, int length);

/* Point * at the domain's next line and give it; or NULL and false at its end. next_line passes
 * over lines that do not reach the first column, and unpacks into old_line. */
const word *next_record(Domain *domain);
bool next_line(Domain *domain);

/* The domain's part of old_line, as offsets from 0. The end is exclusive. */
int field_begin(const Domain *domain);
int field_end(const Domain *domain);

/* Stores new_line under the key, and points * at it. A line that is too long is stored cut, and
 * stops the command. save_line also counts it. */
void put_line(int key);
void save_line(int key);

/* A run of new lines, which must stay below the next existing line. */
typedef struct Gap {
    int first, next, increment;
    int limit;
} Gap;

/* With NO_KEY the run starts after the last line. */
bool open_gap(Gap *gap, int key, int increment);

/* Saves new_line as the next of the run. */
void fill_gap(Gap *gap);

bool fail_key_range(void);

#endif
