/* The file manipulation directives, which position files and read directives and text from them. */
#ifndef NOS_MODIFY_ALTERNATE_H
#define NOS_MODIFY_ALTERNATE_H

/* Acts on the directive being scanned, one of GROUP_FILE. Lines read go to take_input_line. */
void manipulate_file(int directive);

#endif
