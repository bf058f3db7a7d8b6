/* Reading the input stream: tells text from directives, and decides between a creation and a
 * correction run. */
#ifndef NOS_UPDATE_INPUT_H
#define NOS_UPDATE_INPUT_H

void read_input(void);

#endif
