/* The verbs of section 3 of the manual. Each is called with the scan standing after its name. */
#ifndef NOS_FEDIT_VERBS_H
#define NOS_FEDIT_VERBS_H

#include "nos-support/programs/fedit/edit.h"

/* What a verb needs of the principal file. */
enum { NEEDS_NOTHING, NEEDS_READING, NEEDS_WRITING };

typedef struct Verb {
    word name, abbreviation;
    void (*obey)(void);
    int needs;
    const char *operands; /* these two are for HELP */
    const char *use;
} Verb;

/* The table, which ends with a name of 0. It is set at the start, so that the verbs that consult it
 * do not depend on all the others. */
extern const Verb *verbs;
const Verb *find_verb(word name);

/* What an empty command does next, after PRINT or CHANGE. Any other command clears it. */
extern void (*on_null_command)(void);

/* content.c */
void alter_verb(void);
void delete_verb(void);
void find_string_verb(void);
void search_verb(void);
void update_verb(void);

/* lines.c */
void move_verb(void);
void print_verb(void);
void resequence_verb(void);

/* typing.c */
void change_verb(void);
void input_verb(void);
void text_verb(void);

/* files.c */
void open_verb(void);
void close_verb(void);
void halt_verb(void);
void close_files(void);
extern bool principal_is_writable;

/* secondary.c */
void get_verb(void);
void write_verb(void);

/* procedures.c */
void qualify_verb(void);

/* control.c */
void jump_verb(void);
void loop_verb(void);

/* settings.c */
void reset_verb(void);
void set_verb(void);
void verify_verb(void);

/* help.c */
void help_verb(void);

#endif
