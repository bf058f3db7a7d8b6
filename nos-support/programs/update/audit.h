/* The listings of the library as the run leaves it: options 5 to 9 and A. */
#ifndef NOS_UPDATE_AUDIT_H
#define NOS_UPDATE_AUDIT_H

void list_library(void);

#endif
