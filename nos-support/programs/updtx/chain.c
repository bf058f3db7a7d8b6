#include "nos-support/programs/updtx/chain.h"
#include "nos-support/programs/updtx/options.h"
#include "nos-support/programs/updtx/report.h"

#define ALLOCATOR "@LLOCATR"

/* A member id is a digit or letter and two digits. */
enum { LARGEST_MEMBER_ID = 3599, ID_LENGTH = 5 };

/* The note of a production alias, as four fields of 12 bits. The allocator's has the library's id
 * and the last member id given out. Any other name has zeros. */
typedef struct Chain {
    word library_id;
    int member_id;
    int highest;
    int current;
} Chain;

static Chain chain_at(const Library *library, int index) {
    word note = index < 0 ? 0 : member_note(library, index);
    return (Chain){(note >> 36 & 07777) << 48, (int)(note >> 24 & 07777), (int)(note >> 12 & 07777),
                   (int)(note & 07777)};
}

static Chain chain_of(const Library *library, const char *name) {
    return chain_at(library, library_find(library, name));
}

static void set_chain(Library *library, int index, Chain chain) {
    member_set_note(library, index,
                    chain.library_id >> 12 | (word)chain.member_id << 24 |
                        (word)chain.highest << 12 | (word)chain.current);
}

static void internal_name(char *to, Chain chain, int version) {
    int hundreds = chain.member_id / 100;
    format_text(to, MEMBER_NAME_SIZE, "%N%c%02d%03d", chain.library_id,
                hundreds < 10 ? '0' + hundreds : 'A' + hundreds - 10, chain.member_id % 100,
                version);
}

static int find_internal(const Library *library, Chain chain, int version) {
    char name[MEMBER_NAME_SIZE];
    internal_name(name, chain, version);
    return library_find(library, name);
}

int find_version(const Library *library, const char *name, int version) {
    int index = library_find(library, name);
    Chain chain = chain_at(library, index);
    if (version == NO_NUMBER || chain.library_id == 0) {
        return version > 0 ? -1 : index;
    }
    return find_internal(library, chain, version);
}

int require_version(word dd, const Library *library, const char *name, int version,
                    const Card *quoted) {
    int index = find_version(library, name, version);
    if (index < 0 && library_find(library, name) < 0) {
        report(ERROR, quoted, "MEMBER %s IS NOT IN %N.", name, dd);
    } else if (index < 0) {
        report(ERROR, quoted, "MEMBER %s HAS NO VERSION %d IN %N.", name, version, dd);
    }
    return index;
}

int current_version(const Library *library, int index) {
    Chain chain = chain_at(library, index);
    return chain.library_id == 0 ? NO_NUMBER : chain.current;
}

/* Whether any member's name starts as this chain's internal names do. */
static bool id_is_taken(const Library *library, Chain chain) {
    char start[MEMBER_NAME_SIZE];
    char found[MEMBER_NAME_SIZE];
    internal_name(start, chain, 0);
    start[ID_LENGTH] = 0;
    int index = library_search(library, start);
    if (index == library_count(library)) {
        return false;
    }
    member_name(library, index, found);
    found[ID_LENGTH] = 0;
    return same_string(start, found);
}

static Chain read_allocator(const Library *library) {
    Chain allocator = chain_of(library, ALLOCATOR);
    if (allocator.library_id == 0) {
        allocator.library_id = options.chain_id;
    }
    return allocator;
}

static Chain next_chain(const Library *library) {
    Chain chain = read_allocator(library);
    do {
        chain.member_id++;
    } while (chain.member_id <= LARGEST_MEMBER_ID && id_is_taken(library, chain));
    return chain;
}

int choose_version(const Library *library, const char *name, int version, const Card *quoted) {
    Chain chain = chain_of(library, name);
    if (read_allocator(library).library_id == 0) {
        report(SEVERE, quoted, "%N HAS NO LIBRARY ID YET. GIVE CHAIN=ID.", options.out_dd);
    } else if (same_string(name, ALLOCATOR)) {
        report(ERROR, quoted, "THE ALLOCATOR CANNOT HAVE VERSIONS.");
    } else if (version != 0 && library_find(library, name) < 0) {
        report(ERROR, quoted, "%s IS A NEW MEMBER, SO IT MUST BE VERSION 0.", name);
    } else if (version == NEXT_VERSION && chain.highest == LARGEST_VERSION) {
        report(ERROR, quoted, "%s ALREADY HAS VERSION 999, WHICH IS THE LAST.", name);
    } else if (version != 0 && chain.library_id == 0 &&
               next_chain(library).member_id > LARGEST_MEMBER_ID) {
        report(ERROR, quoted, "THE LIBRARY HAS NO MORE MEMBER IDS.");
    } else {
        return version == NEXT_VERSION ? chain.highest + 1 : version;
    }
    return NO_NUMBER;
}

static void write_allocator(Library *library, Chain allocator) {
    int index = library_find(library, ALLOCATOR);
    if (index < 0) {
        MemberInfo info = {MEMBER_TEXT};
        index = member_store(member_create(library), ALLOCATOR, &info);
    }
    set_chain(library, index, allocator);
}

static void point_alias(Library *library, const char *name, Chain chain) {
    int index = find_internal(library, chain, chain.current);
    set_chain(library, member_alias(library, index, name), chain);
}

void store_version(Library *library, MemberWriter *writer, const char *name, int version,
                   MemberInfo *info) {
    char internal[MEMBER_NAME_SIZE];
    Chain chain = chain_of(library, name);
    Chain allocator = read_allocator(library);
    if (version == NO_NUMBER || (version == 0 && chain.library_id == 0)) {
        /* Keeping any chain means that its versions can still be reached. */
        set_chain(library, member_store(writer, name, info), chain);
    } else {
        if (chain.library_id == 0) {
            chain = next_chain(library);
            allocator = chain;
            internal_name(internal, chain, 0);
            member_rename(library, library_find(library, name), internal);
            point_alias(library, name, chain);
        }
        chain.highest = version > chain.highest ? version : chain.highest;
        internal_name(internal, chain, version);
        member_store(writer, internal, info);
        set_chain(library, library_find(library, name), chain);
        if (version == chain.current) {
            point_alias(library, name, chain);
        }
    }
    if (version != NO_NUMBER) {
        write_allocator(library, allocator);
    }
}

void make_current(Library *library, const char *name, int version) {
    Chain chain = chain_of(library, name);
    if (chain.library_id != 0) {
        chain.current = version;
        point_alias(library, name, chain);
    }
}

/* The highest version from this one down that exists and is not `dropped`, or NO_NUMBER. */
static int version_below(const Library *library, Chain chain, int version, int dropped) {
    while (version >= 0 && (version == dropped || find_internal(library, chain, version) < 0)) {
        version--;
    }
    return version;
}

static void scratch_from_chain(Library *library, const char *name, int version,
                               const Card *quoted) {
    Chain chain = chain_of(library, name);
    chain.highest = version_below(library, chain, chain.highest, version);
    bool repoint = chain.highest >= 0 && version == chain.current;
    if (repoint) {
        int lower = version_below(library, chain, version, version);
        chain.current = lower >= 0 ? lower : chain.highest;
        report(WARNING, quoted, "THAT IS THE CURRENT VERSION, SO VERSION %d TAKES ITS PLACE.",
               chain.current);
    }
    if (command_failed) {
        return;
    }
    member_remove(library, find_internal(library, chain, version));
    if (chain.highest < 0) {
        member_remove(library, library_find(library, name));
    } else if (repoint) {
        point_alias(library, name, chain);
    } else {
        set_chain(library, library_find(library, name), chain);
    }
}

void scratch_version(Library *library, const char *name, int version, const Card *quoted) {
    Chain chain = chain_of(library, name);
    if (chain.library_id != 0 && version != NO_NUMBER) {
        scratch_from_chain(library, name, version, quoted);
        return;
    }
    if (chain.library_id != 0 && !same_string(name, ALLOCATOR)) {
        char internal[MEMBER_NAME_SIZE];
        internal_name(internal, chain, chain.current);
        report(WARNING, quoted, "ONLY THE PRODUCTION ALIAS GOES. THE CURRENT VERSION STAYS AS %s.",
               internal);
    }
    if (!command_failed) {
        member_remove(library, library_find(library, name));
    }
}
