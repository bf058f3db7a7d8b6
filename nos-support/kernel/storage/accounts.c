#include "nos-support/kernel/storage/accounts.h"

#include "nos-support/kernel/base/clock.h"
#include "nos-support/kernel/storage/file.h"
#include "nos-support/kernel/storage/password.h"
#include "nos-support/lib/name.h"
#include "nos-support/lib/text.h"

void set_password(Entry *entry, word password) {
    /* The machine has no source of chance, so the salt is made unique rather than random. */
    word moment = clock_packed() << 20 | (word)(now_ms() & 03777777);
    entry->salt = password ? password_hash(moment, entry->owner ^ (entry->name >> 18)) | 1 : 0;
    entry->hash = password ? password_hash(entry->salt, password) : 0;
}

bool password_fits(const Entry *entry, word password) {
    return entry->salt == 0 || entry->hash == password_hash(entry->salt, password);
}

int account_find(word user, Entry *account) {
    int code = catalog_find(user | KIND_ACCOUNT, 0, 0, account);
    return code == FILE_NOT_FOUND ? FILE_ILLEGAL_USER : code;
}

int account_check(word user, word password) {
    Entry account;
    int code = account_find(user, &account);
    return code == FILE_OK && !password_fits(&account, password) ? FILE_ILLEGAL_USER : code;
}

int account_add(word user, word password, bool reset) {
    Entry account;
    if (!is_file_name(user) || password == 0) {
        return FILE_BAD_NAME;
    }
    int code = account_find(user, &account);
    bool is_new = code == FILE_ILLEGAL_USER;
    if (is_new) {
        account = (Entry){.owner = user | KIND_ACCOUNT, .created = clock_packed()};
    } else if (code != FILE_OK || !reset) {
        return code;
    }
    account.name = 0; /* a guest whom the operator gives a password is there to stay */
    account.modified = clock_packed();
    set_password(&account, password);
    return catalog_commit(is_new ? NULL : replace_entry, &account);
}

/* Permits for the user go too, or a later user of the same name would inherit them. */
static bool remove_owned(Entry *entry, const Entry *account) {
    word user = account->owner & NAME_BITS;
    return (entry->owner & NAME_BITS) != user && entry->link != user;
}

int account_remove(word user) {
    Entry account;
    int code = account_find(user, &account);
    return code == FILE_OK ? catalog_commit(remove_owned, &account) : code;
}

int account_tracks(word user) {
    int tracks = 0;
    for (int index = 0; index < catalog_size(); index++) {
        Entry entry;
        if (catalog_read(index, &entry) == FILE_OK &&
            (entry.owner == (user | KIND_FILE) || entry.owner == (user | KIND_PERMIT))) {
            tracks += entry.length > 0 ? tracks_for((int)entry.length) : 1;
        }
    }
    return tracks;
}
