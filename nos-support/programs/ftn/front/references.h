/* Parses what starts with a name: variables, elements, substrings and calls of functions. */
#ifndef NOS_FTN_FRONT_REFERENCES_H
#define NOS_FTN_FRONT_REFERENCES_H

#include "nos-support/programs/ftn/ir/symbols.h"

/* An operand. If it `is_first` in an item, and also last, it may be a whole array or a procedure.
 */
Tree *read_reference(bool is_first);

/* A dimension bound, in which a name that has no type yet is taken for an INTEGER. */
Tree *read_bound(void);

/* A variable, array, element or substring. */
Tree *read_designator(void);
bool is_designator(const Tree *tree);

/* A name that must be a simple variable. */
Symbol *read_variable(void);

/* Makes an UNDECIDED name a variable, and fails unless it is then a variable or an array. */
void require_storage(Symbol *symbol);

/* Programs pass a dummy procedure on, without EXTERNAL, before a call shows what it is. */
bool may_become_procedure(const Symbol *symbol);

/* The arguments of a call, from after its parenthesis to after the closing one. `labels`, unless
 * NULL, takes the alternate returns. */
void read_arguments(TreeList *arguments, TreeList *labels);

/* Names that stand for trees: the dummies of a statement function, or DATA's DO variables. */
typedef struct Binding {
    word name;
    Tree *value;
    const struct Binding *next;
} Binding;
extern const Binding *bindings;

#endif
