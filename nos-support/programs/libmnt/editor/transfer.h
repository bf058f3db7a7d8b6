/* The requests that read a member into a workspace and write one from it. */
#ifndef NOS_LIBMNT_EDITOR_TRANSFER_H
#define NOS_LIBMNT_EDITOR_TRANSFER_H

#include "nos-support/programs/libmnt/lines.h"

/* In a global edit, the member being edited and the name that it is to be written under. */
typedef struct GlobalEdit {
    int place;
    char old_name[TEXT_SIZE];
    char new_name[TEXT_SIZE];
} GlobalEdit;

extern GlobalEdit global_edit;

bool read_member(void);
bool write_member(void);
bool overwrite_member(void);

#endif
