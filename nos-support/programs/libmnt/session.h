/* What the control statement chose: the type of library, and the file in each place. */
#ifndef NOS_LIBMNT_SESSION_H
#define NOS_LIBMNT_SESSION_H

#include "nos-support/programs/libmnt/report.h"

/* The first four are in the order of the search rules. */
enum { INLIB1, INLIB2, INLIB3, LIB, INFILE, COMFILE, OUTFILE, PLACES, NO_PLACE = PLACES };
extern const char *const place_names[PLACES];

/* The local file assigned to each place, or 0. */
extern word place_files[PLACES];

enum { SL = 1, CU = 2, LM = 4, SM = 8 };
extern int session;
extern word session_name;

/* MemberInfo.own, and its flags. With HAS_FORMS, a stored line's number has its form as a ninth
 * digit. */
enum { OWN_FLAGS, OWN_STN, OWN_ESSTE };
enum { IS_SARF = 1, HAS_FORMS = 2, FORM_FACTOR = LARGEST_NUMBER + 1 };

/* OUTFILE if it is assigned, otherwise LIB. */
int output_place(void);

bool is_sarf(const MemberInfo *info);

/* Attributes for a unit that is made now, and for one that is changed now. */
void new_identity(MemberInfo *info);
void mark_modified(MemberInfo *info);

#endif
