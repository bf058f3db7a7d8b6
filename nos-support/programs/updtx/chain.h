/* Version chains (section VI.A of the guide). Each version is a member with an internal name, and
 * the real name, the production alias, points to the current one. A member that has no chain is its
 * own version 0. */
#ifndef NOS_UPDTX_CHAIN_H
#define NOS_UPDTX_CHAIN_H

#include "nos-support/formats/members/members.h"
#include "nos-support/programs/updtx/cards.h"

enum { LARGEST_VERSION = 999, NEXT_VERSION = LARGEST_VERSION + 1 };

/* The index of that version, or -1. Version NO_NUMBER is whatever the name itself points to. */
int find_version(const Library *library, const char *name, int version);

/* The same, but reports one that is not there. */
int require_version(word dd, const Library *library, const char *name, int version,
                    const Card *quoted);

/* The version that the name at this index points to, or NO_NUMBER if it has no chain. */
int current_version(const Library *library, int index);

/* Checks that the version can be stored, and returns its number, or NO_NUMBER after a report. */
int choose_version(const Library *library, const char *name, int version, const Card *quoted);

/* Stores a version that choose_version gave, or with NO_NUMBER an ordinary member. */
void store_version(Library *library, MemberWriter *writer, const char *name, int version,
                   MemberInfo *info);

/* These take a version that exists. */
void make_current(Library *library, const char *name, int version);
void scratch_version(Library *library, const char *name, int version, const Card *quoted);

#endif
