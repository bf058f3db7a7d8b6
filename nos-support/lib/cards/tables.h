/* The tables that the COMPASS loops of this folder share. tables.cmp holds them. */
#ifndef NOS_LIB_CARDS_TABLES_H
#define NOS_LIB_CARDS_TABLES_H

/* Does nothing the second time. */
void fill_card_tables(void);

#endif
