/* The default system text (nos-support/programs/compass/texts), divided into the members that the
 * assembler opens by name. The host's port and the system pack both take them from here. */
#ifndef TOOLS_COMPASS_MEMBERS_H
#define TOOLS_COMPASS_MEMBERS_H

#include <stddef.h>

typedef enum MemberKind {
    MEMBER_MACRO,   /* its heading and body, without ENDM */
    MEMBER_ROUTINE, /* the lines between two RMTs */
    MEMBER_DECK     /* the lines after *DECK */
} MemberKind;

typedef struct Member {
    char name[11];
    MemberKind kind;
    const char *start;
    const char *end;
} Member;

typedef struct Members {
    Member *items;
    size_t count;
} Members;

/* Free `items` afterwards. */
Members members_list(void);

/* NULL if there is none. */
const Member *members_find(const Members *members, const char *name);

/* Its lines, with each *CALL expanded, as a string for the caller to free. */
char *member_text(const Members *members, const Member *member);

#endif
