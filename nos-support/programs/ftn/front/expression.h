/* Parses expressions. references.h has the operands that start with a name. */
#ifndef NOS_FTN_FRONT_EXPRESSION_H
#define NOS_FTN_FRONT_EXPRESSION_H

#include "nos-support/programs/ftn/front/references.h"

/* read_item also takes a whole array or a procedure, as an argument or a list may. */
Tree *read_expression(void);
Tree *read_item(void);

Tree *read_integer_expression(void);
long read_integer_constant(void);

#endif
