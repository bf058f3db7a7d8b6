#include "nos-support/kernel/storage/upgrade.h"

#include "nos-support/kernel/storage/catalog.h"
#include "nos-support/kernel/storage/file.h"
#include "nos-support/lib/name.h"

static bool is_sealed(const Entry *entry) {
    for (int track = (int)entry->link; track >= FIRST_TRACK; track = next_track(USER_PACK, track)) {
        if (!track_is_sealed(track)) {
            return false;
        }
    }
    return true;
}

int upgrade_files(bool seal, int *unsealed) {
    /* The label must say format 2 before any sector has a head that format 1 would misread. */
    int code = seal ? catalog_commit(keep_entry, NULL) : FILE_OK;
    *unsealed = 0;
    for (int index = 0; code == FILE_OK && index < catalog_size(); index++) {
        Entry entry;
        File file;
        code = catalog_read(index, &entry);
        if (code == FILE_OK && (entry.owner & VALUE_BITS) == KIND_FILE && !is_sealed(&entry)) {
            file_share(&file, USER_PACK, (int)entry.link, (int)entry.length);
            *unsealed += !(seal && file_seal(&file));
        }
    }
    return seal && code == FILE_OK ? catalog_commit(keep_entry, NULL) : code;
}
