/* The user pack's catalogue of accounts, files and permits (docs/reference/user-pack.md). A change
 * writes a whole new catalogue beside the old, and takes effect with one write of the label. */
#ifndef NOS_KERNEL_STORAGE_CATALOG_H
#define NOS_KERNEL_STORAGE_CATALOG_H

#include "nos-support/kernel/base/message.h"
#include "nos-support/kernel/monitor/task.h"
#include "nos-support/lib/requests.h"

typedef enum EntryKind { KIND_ACCOUNT = 1, KIND_FILE, KIND_PERMIT } EntryKind;

enum { DIRECT_ACCESS = 010000 };

typedef struct Entry {
    word owner; /* 42/user, 18/kind */
    word name;  /* as ENTRY_NAME; an account has none, and a permit only the mode */
    word link;  /* a file's first track, or the user that a permit is for */
    word length;
    word created;
    word modified;
    word salt; /* zero if there is no password */
    word hash;
} Entry;

/* Hold this for every call below but catalog_begin, catalog_name_of_chain and catalog_reclaim. */
extern Lock catalog_lock;

/* Calls keep_chain for each open file on the user pack. Returns whether that kept any chain, which
 * the catalogue then no longer names. */
typedef bool (*ChainKeeper)(void);

/* Reads and checks the pack, or finds it blank. Returns false with the reason if it is unusable.
 * With the panel's switch PANEL_REPAIR, a damaged label or catalogue is mended from its copy. */
bool catalog_begin(ChainKeeper keeper, bool *blank, Message *reason);

int catalog_size(void);

/* These two return a FILE_ code. A permit is found by its `link` as well. */
int catalog_read(int index, Entry *entry);
int catalog_find(word owner, word name, word link, Entry *entry);

/* The name of the file that starts at this track, or zero. */
word catalog_name_of_chain(int first_track);

/* May change the entry, or return false to remove it. */
typedef bool (*EntryEdit)(Entry *entry, const Entry *subject);

/* The edits that most changes need. Removing a file removes its permits too. */
bool keep_entry(Entry *entry, const Entry *subject);
bool replace_entry(Entry *entry, const Entry *subject);
bool remove_file(Entry *entry, const Entry *subject);

/* Applies `edit` to each entry, or adds `subject` if there is no edit. Returns a FILE_ code. */
int catalog_commit(EntryEdit edit, const Entry *subject);

/* Frees the tracks that neither the catalogue nor any local file uses. */
void catalog_collect(void);

/* Collects, if a job that has ended may have been the last to use some tracks. */
void catalog_reclaim(void);

#endif
