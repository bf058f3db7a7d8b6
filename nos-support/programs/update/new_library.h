/* Writing the new library (docs/reference/update.md has the layouts). */
#ifndef NOS_UPDATE_NEW_LIBRARY_H
#define NOS_UPDATE_NEW_LIBRARY_H

void write_new_library(void);

#endif
