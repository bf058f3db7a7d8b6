/* The specification statements, other than COMMON and EQUIVALENCE. Each is parsed from after its
 * keyword. */
#ifndef NOS_FTN_FRONT_DECLARE_H
#define NOS_FTN_FRONT_DECLARE_H

#include "nos-support/programs/ftn/ir/symbols.h"

typedef struct TypeName {
    int type;
    int length;
} TypeName;

/* Reads a type's keyword and any length, or returns false. */
bool read_type(TypeName *name);

/* Gives a type to a name, reading a length of its own if one follows. */
void declare_type(Symbol *symbol, const TypeName *name);

/* Reads a name and any dimensions. */
Symbol *read_declarator(void);

/* From the keyword on. */
void type_statement(void);

void dimension_statement(void);
void implicit_statement(void);
void parameter_statement(void);
void external_statement(void);
void intrinsic_statement(void);

/* SAVE and LEVEL, which change nothing: all storage is static and in central memory. */
void save_statement(void);
void level_statement(void);

#endif
