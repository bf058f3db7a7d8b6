/* A CPU statement is reduced to its shape, which is the key of an instruction's form or of an
 * OPDEF: the mnemonic, each register's letter, the operators between registers, and Q for an
 * expression. `SA1 TABLE+B2-1` has the shape SABQ. */
#ifndef NOS_COMPASS_CORE_SHAPE_H
#define NOS_COMPASS_CORE_SHAPE_H

#include "nos-support/programs/compass/core/state.h"

enum { SHAPE_LIMIT = 14 };

typedef struct Shape {
    char text[SHAPE_LIMIT + 1];
    int length;
    int result; /* the operation field's register number, or -1 */
    int registers[SHAPE_LIMIT];
    int register_count;
    int arguments;  /* characters in scratch: each subfield's expression and ARGUMENT_END */
    int expression; /* where the last expression starts among them, or -1 */
} Shape;

/* Reads the current statement. False if its operation is not two characters, with or without a
 * register number and further subfields. */
bool asm_scan_shape(Assembler *a, Shape *shape);

/* These give 0 for what can be no shape. A key starts with a blank, as no other operation's does.
 */
word asm_shape_key(Assembler *a, const Shape *shape);

/* Takes the notation of the opcode table, such as SAi and Bj+K, or that of OPDEF. */
word asm_syntax_key(Assembler *a, const char *mnemonic, const char *operands, int length);

#endif
