/* PFDUMP(T=file) writes the user's permanent files as a dump. */
#ifndef NOS_PFLOAD_PFDUMP_H
#define NOS_PFLOAD_PFDUMP_H

void pfdump(void);

#endif
