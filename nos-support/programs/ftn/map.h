/* The table of a unit's names that the R and LO parameters ask for. */
#ifndef NOS_FTN_MAP_H
#define NOS_FTN_MAP_H

/* Call it when the unit is complete. */
void list_map(void);

#endif
