/* The last phase: correcting the selected decks and writing them to the new library, the compile
 * and source files and the listing. */
#ifndef NOS_MODIFY_EDIT_H
#define NOS_MODIFY_EDIT_H

void edit_library(void);

#endif
