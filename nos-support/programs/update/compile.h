/* The compile file: the active cards of the selected decks, with the compile file directives
 * carried out. */
#ifndef NOS_UPDATE_COMPILE_H
#define NOS_UPDATE_COMPILE_H

void write_compile_file(void);

#endif
