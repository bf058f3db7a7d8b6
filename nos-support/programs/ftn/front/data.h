/* DATA statements. Programs put them before declarations that they depend on, so they are set aside
 * and obeyed at the END statement. */
#ifndef NOS_FTN_FRONT_DATA_H
#define NOS_FTN_FRONT_DATA_H

/* From after the keyword. */
void data_statement(void);

/* This takes over `cards` and the statement's text. */
void obey_data_statements(void);

#endif
