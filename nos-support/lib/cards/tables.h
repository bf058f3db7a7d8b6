/* The tables of the card loop that are made at run time. tables.cmp holds them. */
#ifndef NOS_LIB_CARDS_TABLES_H
#define NOS_LIB_CARDS_TABLES_H

/* Does nothing the second time. */
void fill_card_tables(void);

#endif
