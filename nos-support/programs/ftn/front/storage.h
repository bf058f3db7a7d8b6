/* COMMON and EQUIVALENCE. They are only noted until the last specification has been read. */
#ifndef NOS_FTN_FRONT_STORAGE_H
#define NOS_FTN_FRONT_STORAGE_H

void start_storage(void);
void common_statement(void);
void equivalence_statement(void);

/* Gives their storage to the names that those statements have. */
void lay_out_storage(void);

#endif
