/* NOS/BE's permanent file statements: NAME(LOCAL,PERMANENT,ID=id,CY=n). NOS has statements of the
 * same names, so each is_ function is true only of a form that NOS would not have carried out. */
#ifndef NOS_COMMANDS_NOSBE_FILES_H
#define NOS_COMMANDS_NOSBE_FILES_H

#include "nos-support/lib/dialect.h"

bool is_nosbe_catalog(void);
bool is_nosbe_attach(void);
bool is_nosbe_purge(void);

void nosbe_catalog(void);
void nosbe_attach(void);
void nosbe_purge(void);
void nosbe_extend(void);
void nosbe_audit(void);

/* For --put and --get, an operator's job may give REPLACE(LOCAL=NAME) or GET a long name. */
bool moves_long_name(void);
void store_long_name(void);
void get_long_name(void);

#endif
