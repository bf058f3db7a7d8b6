#include "nos-support/kernel/requests/pfm.h"

#include "nos-support/kernel/files/permanent.h"
#include "nos-support/kernel/requests/caller.h"
#include "nos-support/kernel/requests/fet.h"
#include "nos-support/kernel/storage/accounts.h"

/* Whether a list of `owner`'s files, or of the accounts, shows the entry. */
static bool is_listed(const Access *access, const Entry *entry, int function) {
    if (function == PFM_LIST_ACCOUNTS) {
        return (entry->owner & 0777777) == KIND_ACCOUNT;
    }
    if (function == PFM_LIST_DAMAGED) {
        return (entry->owner & 0777777) == KIND_FILE;
    }
    bool own = access->owner == access->job->attributes[JOB_USER];
    return entry->owner == (access->owner | KIND_FILE) &&
           (own || (entry->name >> 6 & 077) == CATEGORY_PUBLIC);
}

static bool is_readable(const Entry *entry) {
    File file;
    file_share(&file, USER_PACK, (int)entry->link, (int)entry->length);
    return file_is_sound(&file);
}

static void put_entry(Fet *fet, const Entry *entry, int function) {
    if (function == PFM_CATLIST) {
        word words[ENTRY_WORDS] = {entry->name, entry->length, entry->created, entry->modified};
        fet_put(fet, words, ENTRY_WORDS);
        return;
    }
    word names[2] = {entry->owner & NAME_BITS, entry->name & NAME_BITS};
    if (function == PFM_LIST_ACCOUNTS) {
        fet_put(fet, names, 1);
    } else if (!is_readable(entry)) {
        fet_put(fet, names, 2);
    }
}

static int list_entries(Fet *fet, const Access *access, int function) {
    word *words = fet_words(fet);
    word seen = 0;
    words[FET_STATUS] &= word_not((word)1 << FET_EOI_BIT);
    for (int index = 0; index < catalog_size(); index++) {
        Entry entry;
        if (catalog_read(index, &entry) != FILE_OK) {
            return FILE_DEVICE_ERROR;
        }
        if (!is_listed(access, &entry, function) || seen++ < words[FET_RANDOM]) {
            continue;
        }
        if (fet_room(fet) < ENTRY_WORDS) {
            return FILE_OK;
        }
        put_entry(fet, &entry, function);
        words[FET_RANDOM] = seen;
    }
    words[FET_STATUS] |= (word)1 << FET_EOI_BIT;
    return FILE_OK;
}

/* After a wrong password the job is nobody's, so that what follows EXIT reaches no files. */
static int become_user(const Access *access) {
    int code = account_check(access->user, access->password);
    access->job->attributes[JOB_USER] = code == FILE_OK ? access->user : NAME("*NONE*");
    return code;
}

static int serve_account(const Access *access, int function) {
    word user = access->job->attributes[JOB_USER];
    switch (function) {
    case PFM_USER:
        return become_user(access);
    case PFM_PASSWORD: {
        int code = account_check(user, access->password);
        return code == FILE_OK ? account_add(user, access->new_name, true) : code;
    }
    case PFM_REMOVE_ACCOUNT:
        return account_remove(access->user);
    default:
        return account_add(access->user, access->password, function == PFM_SET_ACCOUNT);
    }
}

static void decode(Access *access, const Fet *fet) {
    const word *words = fet_words(fet);
    access->job = fet->job;
    access->local_name = fet->name;
    access->name = words[FET_PERMANENT_NAME] & NAME_BITS;
    access->name = access->name != 0 ? access->name : fet->name;
    access->user = words[FET_USER] & NAME_BITS;
    access->owner = access->user != 0 ? access->user : fet->job->attributes[JOB_USER];
    access->password = words[FET_PASSWORD] & NAME_BITS;
    access->new_name = words[FET_NEW_NAME] & NAME_BITS;
    access->category = (int)(words[FET_MODE] >> 6 & 077);
    access->mode = (int)(words[FET_MODE] & 077);
}

void serve_pfm(Job *job, int address, int function) {
    Fet fet;
    Access access;
    bool for_files = function >= PFM_SAVE && function <= PFM_SOURCE;
    bool lists = function == PFM_CATLIST || function >= PFM_LIST_ACCOUNTS;
    if (!for_files && (function < PFM_USER || function > PFM_LIST_DAMAGED)) {
        refuse_request(job, "PFM");
        return;
    }
    if (!fet_open(&fet, job, address, FET_WORDS) || (lists && !fet_check_buffer(&fet))) {
        return;
    }
    decode(&access, &fet);
    /* The operator's jobs move files for the host, which cannot know how jobs will ask for them. */
    access.either_kind = job->origin == ORIGIN_SYSTEM || function > PFM_CHANGE;
    int code = FILE_ILLEGAL_USER;
    if (function == PFM_SOURCE) {
        fet_words(&fet)[FET_PERMANENT_NAME] = permanent_source(job, fet.name);
        code = FILE_OK;
    } else if (for_files && !lists) {
        code = permanent_request(&access, function);
    } else if (function <= PFM_PASSWORD || job->origin == ORIGIN_SYSTEM) {
        lock(&catalog_lock);
        code = lists ? list_entries(&fet, &access, function) : serve_account(&access, function);
        unlock(&catalog_lock);
    }
    word subject = code == FILE_NO_LOCAL ? fet.name : access.name;
    fet_complete(&fet, code, for_files ? subject : access.user);
}
