/* The stored form of a library (docs/reference/member-libraries.md), and what the module's files
 * share. */
#ifndef NOS_FORMATS_MEMBERS_STORED_H
#define NOS_FORMATS_MEMBERS_STORED_H

#include "nos-support/formats/members/members.h"

#define LIBRARY_MARK NAME("MEMBERLIB.")
enum { FORMAT_VERSION = 1 };

/* The words of PRU 1. The rest are zero. */
enum { HEAD_MARK, HEAD_VERSION, HEAD_TYPE, HEAD_NAMES, HEAD_DIRECTORY, HEAD_CHECKSUM };

/* A member starts a PRU with its length in words, these included, and its attributes. */
enum { INFO_WORDS = 18, MEMBER_HEAD_WORDS = 1 + INFO_WORDS };
_Static_assert(sizeof(MemberInfo) <= INFO_WORDS * sizeof(word), "MemberInfo is a stored format");

/* Then come its pieces, each headed by 30/line number, 30/length in characters. A binary record is
 * pieces of whole words, then an empty one. */
enum { HALF_BITS = 30, HALF_MASK = 07777777777 };

/* A name is kept as EBCDIC ranks, so that comparing words collates. */
enum { KEY_WORDS = 4, ENTRY_SIZE = KEY_WORDS + 1 };
typedef struct Entry {
    word key[KEY_WORDS]; /* the last is 6/character 31, 54/note */
    word place;          /* 1/0, 1/alias, 28/PRUs, 30/first PRU */
} Entry;

#define ALIAS_FLAG ((word)1 << 58)

struct Library {
    File *file;
    word type;
    Entry **entries;
    int count;
    int capacity;
    int end; /* the first PRU not in use */
    int users;
    bool changed;  /* since the last commit */
    bool extended; /* PRUs have been written since it was opened */
    bool writing;
    struct Library *next;
};

static inline int entry_address(const Entry *entry) {
    return (int)(entry->place & HALF_MASK);
}

static inline int entry_prus(const Entry *entry) {
    return (int)((entry->place & ~ALIAS_FLAG) >> HALF_BITS);
}

static inline int prus_for(int words) {
    return (words + PRU_WORDS - 1) >> 6;
}

_Noreturn void library_damaged(word file);
int compare_keys(const word *a, const word *b);

/* Adds an empty entry at this index. */
Entry *open_entry(Library *library, int index);

/* Makes the name point to this place, and returns its index. */
int enter_name(Library *library, const char *name, word place);

#endif
