/* Sequential files of units: INFILE and OUTFILE, and plain text on them and on the punch file.
 * docs/reference/libmnt.md gives the layouts. */
#ifndef NOS_LIBMNT_SEQUENTIAL_H
#define NOS_LIBMNT_SEQUENTIAL_H

#include "nos-support/programs/libmnt/session.h"

enum { LONGEST_SM_NAME = 30 };

extern word punch_name;

/* An ESSTE, as two digits and a zero. */
void format_hexadecimal(char *to, int value);

/* Finds INFILE's units, the first time. The next six functions need it to have succeeded. */
bool index_infile(void);
int infile_count(void);
void infile_name(int index, char *to);
int infile_prus(int index);
int infile_find(const char *name);

/* Fails for a binary record of the wrong type. */
bool infile_info(int index, const char *name, MemberInfo *info);
void infile_open(int index);

/* Instead opens the whole of INFILE as lines of text. */
bool infile_open_text(void);
bool infile_read(Line *line);

/* A unit goes to OUTFILE as a start, its lines or pieces, and an end. */
void outfile_start(const char *name, const MemberInfo *info);
void outfile_write(Line *line);
void outfile_end(void);

void punch_line(const Line *line);
void close_sequential(void);

#endif
