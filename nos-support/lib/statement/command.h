/* What the control statement programs share. Positional parameters count from 0, and every
 * function that finds one wrong aborts the step with a message. */
#ifndef NOS_LIB_STATEMENT_COMMAND_H
#define NOS_LIB_STATEMENT_COMMAND_H

#include "nos-support/lib/lib.h"

/* Work files. A statement returns those it uses. */
#define SCRATCH_FILE NAME("ZZZZZC1")
#define SECOND_SCRATCH_FILE NAME("ZZZZZC2")

enum { REQUIRED = -1 };

typedef struct Command {
    word name;
    void (*run)(void);
} Command;

/* Runs the one that the statement names. */
void run_command(const Command *table, int count);
bool called_as(word name);

bool is_among(word name, const word *names, int count);

_Noreturn void bad_parameter(const Parameter *parameter);
_Noreturn void missing_parameter(const char *what);

/* NULL if that parameter is absent or empty. */
const Parameter *parameter_at(int index);
void allow_parameters(int count);
void take_keywords(const Keyword *table, int count, int first);

/* A `fallback` of 0 for a file, or REQUIRED for a number, means that it must be given. */
word file_at(int index, word fallback);
int number_at(int index, int base, int fallback);

/* A parameter's key or value, which must be a file name. */
word checked_name(const Parameter *parameter, word name);

/* The decimal value of KEY=n: `omitted` without the keyword, and `alone` without the value. */
int keyword_number(word key, int omitted, int alone);

/* Aborts unless the job has this file. */
void require_file(word name);
File *open_existing(word name, int size);

/* Two words a file, from the heap: 42/name, then 42/length, 18/FILE_ flags. Returns the count. */
int local_files(word **entries);

/* ENTRY_WORDS a permanent file, from the heap. `user` is 0 for the job's own. Returns the count. */
int read_catalogue(word user, word **entries);

/* find_primary gives 0 if there is none; primary_file aborts. */
word find_primary(void);
word primary_file(void);
void make_primary(word name);

/* The NOS message for a FILE_ code. */
void report_file_error(int error, word name);

/* An LFM request that aborts on an error. */
void local_request(int function, word *table);

/* A PFM request that waits up to 30 seconds for a file that another job has. Returns the FILE_
 * code. */
int patient_request(int function, const word *table);

/* Writes a mark that file_next returned. At MARK_END it only ends an unfinished record. */
void write_mark(File *file, int mark);
void copy_to_end(File *from, File *to);

/* Gives `file` the contents of `work`, which is returned, and rewinds it. Copying back, unlike
 * renaming, keeps a file primary or attached. */
void replace_contents(File *file, File *work);

/* Whether the record about to be read has a prefix table, as programs and Modify decks do. */
bool is_binary(File *file);

/* Warns if reading has cut any lines. */
void report_cut_lines(const File *file);

/* At a terminal only, prints a line. */
void tell_terminal(const char *format, ...);

#endif
