/* Which members a positional parameter names, and what NEW calls them. */
#ifndef NOS_LIBMNT_SELECT_H
#define NOS_LIBMNT_SELECT_H

#include "nos-support/programs/libmnt/command.h"

/* Calls `action` for each member, until the statement fails. Those of a list come in its order,
 * unless `in_stored_order`. LIB's directory must not change meanwhile. */
void for_each_unit(const Names *names, bool in_stored_order, void (*action)(Unit *));

/* Whether a member may be given this name. */
bool is_valid_name(const char *name);

/* Adds to a list the names that an explicit or indirect list, or one name, spells out. */
bool spell_names(const Names *names, Paged *list);

/* Fails unless `second` is a name and `first` one too, or each has exactly one star. */
bool check_pairing(const Names *first, const char *second);

/* The name that `second` gives to this member of `first`. `to` holds MEMBER_NAME_SIZE. */
bool paired_name(const Names *first, const char *second, const char *name, char *to);

/* The same two for the command's first parameter and its NEW, without which a name is kept. */
bool check_new(void);
bool new_name(const char *name, char *to);

#endif
