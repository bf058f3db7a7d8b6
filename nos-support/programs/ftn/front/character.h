/* CHARACTER values, and the words of argument lists. The library does all work on characters, so
 * these trees never reach the middle: they become argument words.
 *
 * A CHARACTER tree is a T_STRING; a T_VARIABLE for a whole array; a T_JOIN of two others; or a
 * T_TEXT. That has storage on the left, and on the right a T_LIST whose two sides are the number
 * of characters to skip and the length. */
#ifndef NOS_FTN_FRONT_CHARACTER_H
#define NOS_FTN_FRONT_CHARACTER_H

#include "nos-support/programs/ftn/ir/symbols.h"

/* A T_STRING of blanks, followed by a zero word. */
Tree *new_string(int type, int length);

/* A variable, or the element of an array that lies `element` elements into it. */
Tree *text_of_variable(Symbol *symbol, Tree *element);

/* Either bound may be NULL. */
Tree *substring(Tree *text, Tree *first, Tree *last, word name);

Tree *joined(Tree *a, Tree *b);
Tree *length_of_text(Tree *text);

/* The result of a function, which takes the place for it before its other arguments. */
Tree *text_of_call(Tree *routine, const TreeList *arguments, int length);

/* The action that assigns it. */
Tree *text_assignment(Tree *target, Tree *value);

/* An INTEGER that is negative, zero or positive. `entry` is the library's routine. */
Tree *compare_texts(word entry, Tree *a, Tree *b);

/* The same for two T_STRING trees, in the order with which a program starts. */
int order_of_strings(const Tree *a, const Tree *b);

/* The T_ARGUMENT that passes any tree by name, with `bits` added. */
Tree *argument_for(Tree *tree, word bits);

/* The T_ARGUMENT that is this very word. */
Tree *word_argument(word value);

Tree *library_call(word entry, int type, const TreeList *arguments);

#endif
