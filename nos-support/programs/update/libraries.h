/* The library that the run starts from: an empty one, or the old one and any to merge with it. */
#ifndef NOS_UPDATE_LIBRARIES_H
#define NOS_UPDATE_LIBRARIES_H

#include "nos-support/lib/lib.h"

extern bool creating;
extern bool old_is_sequential;
extern int first_new_identifier; /* those from here on were not in the old libraries */

/* One of these fills the directory and the deck list. */
void start_empty_library(void);
void load_libraries(void);

/* Leaves each old library's file after the library, or rewound if R says so. */
void leave_libraries(void);

#endif
