/* The commands. Each obeys `command`, and stages what it writes (changes.h). */
#ifndef NOS_LIBMNT_VERBS_H
#define NOS_LIBMNT_VERBS_H

#include "nos-support/programs/libmnt/changes.h"
#include "nos-support/programs/libmnt/select.h"

/* Has `change` stage the lines of each selected SSF member, and stores them in `place` as NEW and
 * REPLACE say. `change` may alter the unit's attributes. */
void rewrite_units(int place, void (*change)(Unit *));

/* Has lines numbered as NUMBER says, if it is given. */
void take_numbering(void);

/* directory.c */
void obey_crlist(void);
void obey_delete(void);
void obey_list(void);
void obey_rename(void);

/* rewrite.c */
void obey_code(void);
void obey_decode(void);
void obey_lower(void);
void obey_renumber(void);
void obey_upper(void);

/* move.c */
void obey_move(void);
void obey_print(void);
void obey_punch(void);

/* binary.c */
void obey_move_binary(void);
void obey_punch_binary(void);

/* sharable.c */
void obey_delete_sm(void);
void obey_init_sm(void);
void obey_list_sm(void);
void obey_load_sm(void);
void obey_move_sm(void);

/* Each in the file of its name. */
void obey_compare(void);
void obey_indent(void);
void obey_sort(void);
void obey_update(void);

/* editor/session.c. skip_requests passes those of an EDIT that is not obeyed. */
void obey_edit(void);
void skip_requests(void);

#endif
