#include "nos-support/kernel/files/permanent.h"

#include "nos-support/kernel/base/clock.h"
#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/files/local.h"
#include "nos-support/kernel/storage/accounts.h"
#include "nos-support/kernel/storage/guests.h"
#include "nos-support/lib/file_errors.h"
#include "nos-support/lib/text.h"

static bool is_own(const Access *access) {
    return access->owner == access->job->attributes[JOB_USER];
}

static bool is_direct(const Entry *entry) {
    return (entry->name & DIRECT_ACCESS) != 0;
}

static int check_kind(const Access *access, const Entry *entry, bool direct) {
    bool fits = is_direct(entry) == direct || (entry->name & EITHER_ACCESS) != 0;
    return fits || (access->either_kind && !direct) ? FILE_OK : FILE_WRONG_ACCESS;
}

/* Another user's file that may not be used in the `wanted` mode looks like no file at all. */
static int find_file(const Access *access, int wanted, Entry *entry) {
    int code = catalog_find(access->owner | KIND_FILE, access->name, 0, entry);
    if (code != FILE_OK || is_own(access)) {
        return code;
    }
    Entry permit;
    int mode = (entry->name >> 6 & 077) == CATEGORY_PRIVATE ? MODE_NONE : (int)(entry->name & 077);
    code = catalog_find(access->owner | KIND_PERMIT, access->name,
                        access->job->attributes[JOB_USER], &permit);
    if (code == FILE_OK) {
        mode = (int)(permit.name & 077);
    } else if (code != FILE_NOT_FOUND) {
        return code;
    }
    bool allowed = mode == MODE_WRITE || mode == wanted;
    return allowed && password_fits(entry, access->password) ? FILE_OK : FILE_NOT_FOUND;
}

static void share_entry(File *file, const Entry *entry) {
    file_share(file, USER_PACK, (int)entry->link, (int)entry->length);
}

static int copy_whole(const File *from, File *to) {
    File source = *from;
    int error = 0;
    file_set_position(&source, 0);
    while (error == 0 && source.position < source.length) {
        error = file_copy(&source, to, TRACK_SECTORS);
        source.position += TRACK_SECTORS;
        jobs_advanced = true;
    }
    return error;
}

/* An entry with tracks has met the guest's limit already, as it took them. */
static int add_entry(const Entry *entry) {
    word user = entry->owner & NAME_BITS;
    if (entry->length == 0 && is_guest(user) && exceeds(account_tracks(user) + 1, LIMIT_GUEST)) {
        this_job()->limit_met = LIMIT_GUEST;
        return FILE_PACK_FULL;
    }
    return catalog_commit(NULL, entry);
}

/* Commits the entry with a new chain that holds `first`, if any, and then `second`. */
static int store(Entry *entry, bool is_new, const File *first, const File *second) {
    File chain = {.flags = USER_PACK};
    int needed = tracks_for((first ? first->length : 0) + second->length);
    if (needed > free_tracks(USER_PACK)) {
        catalog_collect(); /* jobs may have let go of replaced files */
    }
    if (needed > free_tracks(USER_PACK)) {
        return FILE_PACK_FULL;
    }
    int error = first ? copy_whole(first, &chain) : 0;
    if (error == 0 && file_is_mid_record(&chain)) {
        error = file_write_words(&chain, &entry->link, 0, MARK_EOR);
    }
    error = error ? error : copy_whole(second, &chain);
    if (error) {
        file_empty(&chain);
        return file_error_of(error);
    }
    entry->link = (word)chain.first_track;
    entry->length = (word)chain.length;
    entry->modified = clock_packed();
    return is_new ? add_entry(entry) : catalog_commit(replace_entry, entry);
}

static void set_details(Entry *entry, const Access *access) {
    if (access->category <= CATEGORY_PUBLIC) {
        entry->name = (entry->name & word_not(07700)) | (word)access->category << 6;
    }
    if (access->mode <= MODE_NONE) {
        entry->name = (entry->name & word_not(077)) | (word)access->mode;
    }
    if (access->password != 0) {
        set_password(entry, access->password);
    }
}

static int create_file(const Access *access, const File *contents, word kind) {
    Entry entry;
    if (!is_own(access)) {
        return FILE_NOT_FOUND;
    }
    int code = account_find(access->owner, &entry);
    if (code != FILE_OK) {
        return code;
    }
    code = find_file(access, MODE_WRITE, &entry);
    if (code != FILE_NOT_FOUND) {
        return code == FILE_OK ? FILE_ALREADY_PERMANENT : code;
    }
    entry = (Entry){.owner = access->owner | KIND_FILE, .name = access->name | kind};
    entry.created = clock_packed();
    set_details(&entry, access);
    return store(&entry, true, NULL, contents);
}

static bool has_writer(const Access *access) {
    for (const LocalFile *local = local_files; local < local_files + LOCAL_FILES; local++) {
        if (local->name != 0 && (local->flags & (FILE_DIRECT | FILE_READ_ONLY)) == FILE_DIRECT &&
            local->home == access->name && local->owner == access->owner) {
            return true;
        }
    }
    return false;
}

static int replace_file(const Access *access, const File *contents, bool append) {
    Entry entry;
    File old;
    word kind = access->either_kind && !append ? EITHER_ACCESS : 0;
    int code = find_file(access, append ? MODE_APPEND : MODE_WRITE, &entry);
    if (code == FILE_NOT_FOUND && !append) {
        return create_file(access, contents, kind);
    }
    code = code == FILE_OK ? check_kind(access, &entry, false) : code;
    if (code != FILE_OK || has_writer(access)) {
        return code != FILE_OK ? code : FILE_BUSY;
    }
    share_entry(&old, &entry);
    entry.name |= kind;
    return store(&entry, false, append ? &old : NULL, contents);
}

static void write_back(Job *job, LocalFile *local) {
    Entry entry;
    lock(&catalog_lock);
    int code = catalog_find(local->owner | KIND_FILE, local->home, 0, &entry);
    if (code == FILE_OK && local->flags & FILE_DIRECT) {
        code = store(&entry, false, NULL, &local->file);
    }
    unlock(&catalog_lock);
    if (code != FILE_OK) {
        fail_step(job, file_error_format(code), local->home);
    }
}

static void mark_direct(LocalFile *local, const Access *access, int mode) {
    local->home = access->name;
    local->owner = access->owner;
    local->write_back = write_back;
    local->flags = FILE_DIRECT | (local->flags & FILE_ROUTE);
    if (mode != MODE_WRITE) {
        local->flags |= mode == MODE_APPEND ? FILE_APPEND_ONLY : FILE_LOCKED | FILE_READ_ONLY;
    }
}

/* Opens `local`, which is new and empty, on the permanent file. */
static int fetch_file(const Access *access, LocalFile *local, bool attach) {
    Entry entry;
    bool writes = attach && (access->mode == MODE_WRITE || access->mode == MODE_APPEND);
    int mode = writes ? access->mode : MODE_READ;
    int code = find_file(access, mode, &entry);
    if (code != FILE_OK) {
        return code;
    }
    if (check_kind(access, &entry, attach) != FILE_OK) {
        return FILE_WRONG_ACCESS;
    }
    if (writes && has_writer(access)) {
        return FILE_BUSY;
    }
    share_entry(&local->file, &entry);
    if (attach) {
        mark_direct(local, access, mode);
    }
    return FILE_OK;
}

/* A file that is purged while attached stays with its job as an ordinary local file. */
static void disown_attached(const Access *access) {
    for (LocalFile *local = local_files; local < local_files + LOCAL_FILES; local++) {
        if (local->home == access->name && local->owner == access->owner) {
            local->flags &= word_not(FILE_DIRECT | FILE_CATALOGUED);
        }
    }
}

static int purge_file(const Access *access) {
    Entry entry;
    int code = find_file(access, MODE_WRITE, &entry);
    code = code == FILE_OK ? catalog_commit(remove_file, &entry) : code;
    if (code == FILE_OK) {
        disown_attached(access);
    }
    return code;
}

static int permit_file(const Access *access) {
    Entry entry;
    word owner = access->job->attributes[JOB_USER];
    if (!is_file_name(access->user) || access->mode > MODE_NONE) {
        return FILE_NOT_ALLOWED;
    }
    int code = catalog_find(owner | KIND_FILE, access->name, 0, &entry);
    if (code != FILE_OK) {
        return code;
    }
    code = catalog_find(owner | KIND_PERMIT, access->name, access->user, &entry);
    if (code != FILE_OK && code != FILE_NOT_FOUND) {
        return code;
    }
    entry = (Entry){.owner = owner | KIND_PERMIT,
                    .name = access->name | (word)access->mode,
                    .link = access->user};
    return code == FILE_OK ? catalog_commit(replace_entry, &entry) : add_entry(&entry);
}

/* `subject` is the file as it was, followed by the file as it is to be. */
static bool change_entry(Entry *entry, const Entry *subject) {
    if (remove_file(entry, subject)) {
        return true; /* not this file, nor one of its permits */
    }
    if (entry->owner == subject->owner) {
        *entry = subject[1];
    }
    entry->name = (subject[1].name & NAME_BITS) | (entry->name & 0777777);
    return true;
}

/* Copies that NOS/BE's statements made follow their file to its new name. */
static void rename_catalogued(const Access *access, word name) {
    for (LocalFile *local = local_files; local < local_files + LOCAL_FILES; local++) {
        if (local->flags & FILE_CATALOGUED && local->home == access->name &&
            local->owner == access->owner) {
            local->home = name;
        }
    }
}

static int change_file(const Access *access) {
    Entry entries[2];
    int code = is_own(access) ? find_file(access, MODE_WRITE, &entries[0]) : FILE_NOT_FOUND;
    if (code != FILE_OK) {
        return code;
    }
    word name = access->new_name != 0 ? access->new_name : access->name;
    if (name != access->name) {
        if (!is_file_name(name) || has_writer(access)) {
            return is_file_name(name) ? FILE_BUSY : FILE_BAD_NAME;
        }
        code = catalog_find(entries[0].owner, name, 0, &entries[1]);
        if (code != FILE_NOT_FOUND) {
            return code == FILE_OK ? FILE_ALREADY_PERMANENT : code;
        }
    }
    entries[1] = entries[0];
    entries[1].name = name | (entries[0].name & 0777777);
    set_details(&entries[1], access);
    code = catalog_commit(change_entry, entries);
    if (code == FILE_OK) {
        rename_catalogued(access, name);
    }
    return code;
}

/* Passes the code on. A tape or an attached file already has a home, and keeps it. */
static int mark_catalogued(int code, LocalFile *local, const Access *access) {
    if (code == FILE_OK && !(local->flags & (FILE_DIRECT | FILE_TAPE))) {
        local->home = access->name;
        local->owner = access->owner;
        local->flags |= FILE_CATALOGUED;
    }
    return code;
}

static int perform(const Access *access, int function, LocalFile *local) {
    switch (function) {
    case PFM_SAVE:
        return create_file(access, &local->file, 0);
    case PFM_REPLACE:
    case PFM_APPEND:
        return replace_file(access, &local->file, function == PFM_APPEND);
    case PFM_DEFINE: {
        int code = create_file(access, &local->file, DIRECT_ACCESS);
        if (code == FILE_OK) {
            mark_direct(local, access, MODE_WRITE);
        }
        return code;
    }
    case PFM_GET:
    case PFM_ATTACH:
        return fetch_file(access, local, function == PFM_ATTACH);
    case PFM_CATALOG:
        return mark_catalogued(create_file(access, &local->file, EITHER_ACCESS), local, access);
    case PFM_FETCH:
        return mark_catalogued(fetch_file(access, local, false), local, access);
    case PFM_EXTEND:
        return replace_file(access, &local->file, false);
    case PFM_PURGE:
        return purge_file(access);
    case PFM_PERMIT:
        return permit_file(access);
    default:
        return change_file(access);
    }
}

static int perform_locked(const Access *access, int function, LocalFile *local) {
    lock(&catalog_lock);
    int code = perform(access, function, local);
    unlock(&catalog_lock);
    return code;
}

/* The old local file of that name stays if the request fails. */
static int get_or_attach(const Access *access, int function) {
    Job *job = access->job;
    LocalFile *old = local_find(job, access->local_name);
    if (old && old->flags & FILE_DIRECT && old->home == access->name) {
        local_return(job, old); /* or it would be busy, or fetched without its changes */
        old = NULL;
    }
    LocalFile *local = local_replace(job, NAME("*NEW"));
    if (!local) {
        return FILE_OK; /* the step is aborted */
    }
    int code = perform_locked(access, function, local);
    if (code != FILE_OK) {
        local_return(job, local);
        return code;
    }
    if (old) {
        local->flags |= function == PFM_GET ? old->flags & FILE_PRIMARY : 0;
        local_return(job, old);
    }
    local->name = access->local_name;
    return FILE_OK;
}

static int store_local(const Access *access, int function) {
    LocalFile *local = local_find(access->job, access->local_name);
    bool made = !local && function == PFM_DEFINE;
    local = made ? local_open(access->job, access->local_name) : local;
    if (!local) {
        return FILE_NO_LOCAL;
    }
    word fixed = FILE_DIRECT | FILE_TAPE | FILE_READ_ONLY;
    if (local->flags & FILE_TERMINAL || (function == PFM_DEFINE && local->flags & fixed)) {
        return FILE_NOT_ALLOWED;
    }
    int code = perform_locked(access, function, local);
    if (code != FILE_OK && made) {
        local_return(access->job, local);
    } else if (code == FILE_OK && function <= PFM_APPEND) {
        file_set_position(&local->file, 0);
    }
    return code;
}

int permanent_request(const Access *access, int function) {
    bool by_name = function == PFM_PURGE || function == PFM_PERMIT || function == PFM_CHANGE;
    if (!is_file_name(access->name) || (!by_name && !is_file_name(access->local_name))) {
        return FILE_BAD_NAME;
    }
    if (by_name) {
        return perform_locked(access, function, NULL);
    }
    bool fetches = function == PFM_GET || function == PFM_ATTACH || function == PFM_FETCH;
    return fetches ? get_or_attach(access, function) : store_local(access, function);
}

word permanent_source(Job *job, word local_name) {
    const LocalFile *local = local_find(job, local_name);
    bool is_copy = local && local->flags & FILE_CATALOGUED;
    return is_copy && local->owner == job->attributes[JOB_USER] ? local->home : 0;
}
