/* Member libraries: local files of named members, for UPDTX and LIBMNT
 * (docs/reference/member-libraries.md).
 *
 * Members stream, so only the directory is in memory, at seven words a name. Nothing that the
 * directory on the file points to is ever overwritten, and changes reach that directory all at
 * once, in library_commit or library_close. A step that ends any other way changes no member.
 * A damaged library aborts the step with a message that names it.
 *
 * Names are ASCII strings of 1 to MEMBER_NAME_LENGTH characters without blanks; lower case is
 * folded. An index counts the names in EBCDIC order, and lasts until one is added or removed. */
#ifndef NOS_FORMATS_MEMBERS_MEMBERS_H
#define NOS_FORMATS_MEMBERS_MEMBERS_H

#include "nos-support/lib/lib.h"

enum { MEMBER_NAME_LENGTH = 31, MEMBER_NAME_SIZE = 32 };

/* In display codes, which is enough for 320 characters in 6/12. */
enum { MEMBER_LINE_COLUMNS = 640, MEMBER_LINE_WORDS = 64 };
enum { MEMBER_LARGEST_NUMBER = 999999999 };

enum { MEMBER_TEXT, MEMBER_BINARY };

/* A member's attributes, which all its names share. This is also how they are stored. */
typedef struct MemberInfo {
    int form;     /* MEMBER_TEXT or MEMBER_BINARY */
    int size;     /* lines of text, or binary records; counted by the writer */
    int words;    /* of binary data; counted by the writer */
    int code;     /* CODE_DISPLAY or CODE_6_12 */
    word type;    /* such as NAME("COBOL"), or 0 */
    word created; /* as TIM_PACKED, or 0 */
    word modified;
    int version;
    int modifications;
    word ssi;    /* UPDTX's: 0, or SSI_PRESENT and eight hexadecimal digits */
    word own[8]; /* LIBMNT's */
} MemberInfo;

#define SSI_PRESENT ((word)1 << 32)
enum { SSI_DIGITS = 8 };

/* Stores the digits and a zero, or only the zero if there is no SSI. */
void format_ssi(char *to, word ssi);

typedef struct Library Library;
typedef struct MemberWriter MemberWriter;

/* Libraries */

enum { KIND_EMPTY, KIND_LIBRARY, KIND_OTHER };

/* What a local file holds. One that does not exist is empty; INPUT and OUTPUT are other. Any file
 * but those two is left rewound. */
int file_kind(word file);

/* Returns NULL unless the file is a library. Opening one twice gives the same Library, and each
 * open needs a close. */
Library *library_open(word file);

/* Makes the file an empty library and opens it. `type` is NAME("SL") or the like, or 0 for none. */
Library *library_create(word file, word type);

/* Puts the changes so far on the file. It writes the whole directory, so not after each member. */
void library_commit(Library *library);

/* Takes NULL too. The last close commits, and packs a library that is over half dead space, so
 * close its readers first. */
void library_close(Library *library);

word library_file(const Library *library);
word library_type(const Library *library);

/* Names */

bool is_member_name(const char *name);
int library_count(const Library *library);

/* The index of the name, or -1. */
int library_find(const Library *library, const char *name);

/* The index of the first name that is not below this text, or library_count. */
int library_search(const Library *library, const char *name);

/* `to` holds MEMBER_NAME_SIZE. */
void member_name(const Library *library, int index, char *to);
bool member_is_alias(const Library *library, int index);
int member_prus(const Library *library, int index);
bool same_member(const Library *library, int index, int other);

/* The first name of this member that is no alias, or -1 if only aliases are left. */
int member_main_name(const Library *library, int index);

/* 54 bits kept with one name, for UPDTX's version chains. A new or replaced name has 0. */
word member_note(const Library *library, int index);
void member_set_note(Library *library, int index, word note);

/* Both replace any other entry called `name`, and return the index it now has. */
int member_alias(Library *library, int index, const char *name);
int member_rename(Library *library, int index, const char *name);

/* Removing or replacing a name leaves the member's other names with its old contents, as on OS/360.
 * member_remove_aliases drops every alias of the member but `index`, and returns its new index. */
void member_remove(Library *library, int index);
int member_remove_aliases(Library *library, int index);

/* Reading. Any number of readers may be open, and each sees the member as it was when opened. */

typedef struct MemberReader {
    MemberInfo info;
    int number; /* of the line last read; 0 if it has none */

    /* The rest is the module's own. */
    File *file;
    int words_left;
} MemberReader;

void member_info(Library *library, int index, MemberInfo *to);
MemberReader *member_open(Library *library, int index);
void member_close(MemberReader *reader); /* takes NULL too */

/* Points *text at the next line, packed, until the next call. Returns its length, or -1. */
int member_read_line(MemberReader *reader, word **text);

/* The same for a binary member: a count of words, 0 at the end of each record, then -1. */
int member_read_words(MemberReader *reader, word **words);

/* Copies the next record of a binary member, with its mark. False if there is none. */
bool member_record_to_file(MemberReader *reader, File *to);

/* Writing. A library has one writer at a time. */

MemberWriter *member_create(Library *library);

/* Trailing blanks are kept. `number` is 0 to MEMBER_LARGEST_NUMBER. */
void member_write_line(MemberWriter *writer, const word *text, int length, int number);
void member_write_words(MemberWriter *writer, const word *words, int count);
void member_write_eor(MemberWriter *writer);

/* Copies the rest of the file's record as one binary record, and returns the mark passed. */
int member_record_from_file(MemberWriter *writer, File *from);

/* Each ends the writer. member_store fills in info's counts, gives the member this name in place of
 * any other, and returns its index. member_discard, which takes NULL too, changes nothing. */
int member_store(MemberWriter *writer, const char *name, MemberInfo *info);
void member_discard(MemberWriter *writer);

/* EBCDIC */

/* Code page 037. */
int ebcdic_of_ascii(int character);

/* Below, at or above 0 as `a` collates before, with or after `b`. */
int ebcdic_compare(const char *a, const char *b);

/* The place of each display code among the 64 in EBCDIC order. A blank has 0. */
extern const char ebcdic_rank[64];

#endif
