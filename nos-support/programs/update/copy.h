/* COPY: the active cards of a range, as they are before this run's corrections. */
#ifndef NOS_UPDATE_COPY_H
#define NOS_UPDATE_COPY_H

#include "nos-support/formats/update/directives.h"

void obey_copy(Operands *operands);

/* Copies to one file make one record, until that file or another is used. */
void end_copy_file(void);

#endif
