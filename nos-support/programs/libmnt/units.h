/* The session's libraries and sequential files, and reading the members ("units") in them. */
#ifndef NOS_LIBMNT_UNITS_H
#define NOS_LIBMNT_UNITS_H

#include "nos-support/programs/libmnt/session.h"

typedef struct Unit {
    int place;
    int index; /* lasts until LIB is changed */
    char name[MEMBER_NAME_SIZE];
    MemberInfo info;
} Unit;

/* Aborts the step if a file is no library, or one of the wrong type. */
void open_places(void);
void close_places(void);
Library *library_at(int place);

/* Fails unless the place is assigned, and holds units of the session's type or, if `for_exec`,
 * source units. The functions that follow take a place that has passed. */
bool check_place(int place, bool for_exec);

int unit_count(int place);
void unit_name(int place, int index, char *to);

/* Only compile units have aliases here: UPDTX's are members in their own right. */
bool is_alias(int place, int index);

/* The unit's index, or -1. An alias finds its compile unit. */
int find_unit(int place, const char *name);
bool get_unit(int place, int index, Unit *unit);

/* Finds a unit by name; with NO_PLACE by the search rules. Fails if there is none. */
bool locate_unit(int place, const char *name, bool for_exec, Unit *unit);

/* Fails for a SARF unit. */
bool check_ssf(const Unit *unit);

/* One unit is read at a time. read_unit is false at the end, and once the statement has failed. */
void open_unit(const Unit *unit);
bool read_unit(Line *line);
bool load_unit(const Unit *unit, Paged *list);

/* Prints "NAME verb: FILE" and the identification. */
void identify(const char *name, const char *verb, int place, const MemberInfo *info);
void identify_unit(const Unit *unit);

#endif
