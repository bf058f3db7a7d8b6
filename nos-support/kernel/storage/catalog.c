#include "nos-support/kernel/storage/catalog.h"

#include "nos-support/kernel/layout/panel.h"
#include "nos-support/kernel/storage/file.h"
#include "nos-support/lib/name.h"
#include "nos-support/lib/text.h"

enum {
    OLDEST_VERSION = 1, /* whose files have no checksums */
    FORMAT_VERSION = 2,
    AREA_TRACKS = 4,
    WORDS_IN_ENTRY = 8,
    SECTOR_ENTRIES = PRU_WORDS / WORDS_IN_ENTRY,
    MOST_ENTRIES = (AREA_TRACKS * TRACK_SECTORS - LINK_SECTORS) * SECTOR_ENTRIES
};

enum { MAGIC, VERSION, GENERATION, ENTRIES, AREA_SUM, LABEL_SUM, LABEL_WORDS };

/* In track 0. The spare label describes a copy of the catalogue, in the area that is not in force.
 */
enum { LABEL_SECTOR, SPARE_LABEL_SECTOR };
enum { FORMATTING = 1 }; /* the generation of a new pack, which has nothing to lose */

Lock catalog_lock;

static word label[PRU_WORDS];
static word cache[PRU_WORDS];
static int cached_sector = -1;

/* After a failed write of the label, nobody knows which area the pack has in force. */
static bool in_doubt;

/* At the last collection, a job was still reading a file that had been replaced or purged. */
static bool tracks_on_loan;
static ChainKeeper keep_open_files;

static word checksum(word sum, const word *words, int count) {
    for (int i = 0; i < count; i++) {
        sum = rotate_left(sum ^ words[i], 7);
    }
    return sum;
}

/* Even generations use the first area, and odd ones the second. */
static int area_track(word generation, int sector) {
    return 1 + (int)(generation & 1) * AREA_TRACKS + sector / TRACK_SECTORS;
}

/* `count` sectors that lie within one track. */
static bool read_area(word generation, int sector, word *words, int count) {
    Sectors run = {count, 0, 0};
    Buffer buffer;
    buffer_over(&buffer, words, count * PRU_WORDS, 0);
    return pack_read(USER_PACK, area_track(generation, sector), sector % TRACK_SECTORS, &run,
                     &buffer) &&
           buffer_used(&buffer) == count * PRU_WORDS;
}

static bool write_area(word generation, int sector, word *words, int count) {
    Sectors run = {count, PRU_WORDS, SECTOR_DATA};
    Buffer buffer;
    buffer_over(&buffer, words, count * PRU_WORDS, count * PRU_WORDS);
    return pack_write(USER_PACK, area_track(generation, sector), sector % TRACK_SECTORS, &run,
                      &buffer);
}

int catalog_size(void) {
    return (int)label[ENTRIES];
}

int catalog_read(int index, Entry *entry) {
    int sector = LINK_SECTORS + index / SECTOR_ENTRIES;
    if (sector != cached_sector) {
        cached_sector = -1;
        if (!read_area(label[GENERATION], sector, cache, 1)) {
            return FILE_DEVICE_ERROR;
        }
        cached_sector = sector;
    }
    copy_words(&entry->owner, cache + index % SECTOR_ENTRIES * WORDS_IN_ENTRY, WORDS_IN_ENTRY);
    return FILE_OK;
}

static EntryKind kind_of(const Entry *entry) {
    return (EntryKind)(entry->owner & 0777777);
}

static bool matches(const Entry *entry, word owner, word name, word link) {
    return entry->owner == owner && ((entry->name ^ name) & NAME_BITS) == 0 &&
           (kind_of(entry) != KIND_PERMIT || entry->link == link);
}

int catalog_find(word owner, word name, word link, Entry *entry) {
    for (int index = 0; index < catalog_size(); index++) {
        int code = catalog_read(index, entry);
        if (code != FILE_OK || matches(entry, owner, name, link)) {
            return code;
        }
    }
    return FILE_NOT_FOUND;
}

/* With a sector of its own, as the caller may be holding the catalogue's lock or not. */
word catalog_name_of_chain(int first_track) {
    static word sector[PRU_WORDS];
    static Lock sector_lock;
    word name = 0;
    lock(&sector_lock);
    for (int index = 0; name == 0 && index < catalog_size(); index++) {
        int slot = index % SECTOR_ENTRIES;
        if (slot == 0 &&
            !read_area(label[GENERATION], LINK_SECTORS + index / SECTOR_ENTRIES, sector, 1)) {
            break;
        }
        const Entry *entry = (const Entry *)(sector + slot * WORDS_IN_ENTRY);
        if (kind_of(entry) == KIND_FILE && entry->link == (word)first_track) {
            name = entry->name & NAME_BITS;
        }
    }
    unlock(&sector_lock);
    return name;
}

bool keep_entry(Entry *entry, const Entry *subject) {
    (void)entry;
    (void)subject;
    return true;
}

bool replace_entry(Entry *entry, const Entry *subject) {
    if (matches(entry, subject->owner, subject->name, subject->link)) {
        *entry = *subject;
    }
    return true;
}

bool remove_file(Entry *entry, const Entry *subject) {
    return (((entry->owner ^ subject->owner) | (entry->name ^ subject->name)) & NAME_BITS) != 0;
}

/* Marks the chains that the catalogue names. Returns a FILE_ code, FILE_NOT_ALLOWED standing for a
 * broken chain, and adds the entries to the checksum. */
static int keep_catalogued(word *sum) {
    int result = FILE_OK;
    for (int index = 0; index < catalog_size(); index++) {
        Entry entry;
        if (catalog_read(index, &entry) != FILE_OK) {
            return FILE_DEVICE_ERROR;
        }
        *sum = checksum(*sum, &entry.owner, WORDS_IN_ENTRY);
        if (kind_of(&entry) == KIND_FILE &&
            !keep_chain((int)(entry.link & 0777777), tracks_for((int)(entry.length & 07777777)))) {
            result = FILE_NOT_ALLOWED;
        }
    }
    return result;
}

void catalog_collect(void) {
    word sum = 0;
    if (in_doubt) {
        return;
    }
    in_doubt = keep_catalogued(&sum) != FILE_OK;
    tracks_on_loan = keep_open_files();
    if (!in_doubt) {
        drop_unkept();
    }
}

void catalog_reclaim(void) {
    if (tracks_on_loan) {
        lock(&catalog_lock);
        catalog_collect();
        unlock(&catalog_lock);
    }
}

/* The catalogue being written. */
typedef struct Draft {
    word label[LABEL_WORDS];
    word sector[PRU_WORDS];
} Draft;

static bool flush_draft(Draft *draft) {
    int last = ((int)draft->label[ENTRIES] - 1) / SECTOR_ENTRIES;
    return write_area(draft->label[GENERATION], LINK_SECTORS + last, draft->sector, 1);
}

static bool add_to_draft(Draft *draft, const Entry *entry) {
    int slot = (int)(draft->label[ENTRIES]++ % SECTOR_ENTRIES);
    if (slot == 0) {
        fill_words(draft->sector, 0, PRU_WORDS);
    }
    copy_words(draft->sector + slot * WORDS_IN_ENTRY, &entry->owner, WORDS_IN_ENTRY);
    draft->label[AREA_SUM] = checksum(draft->label[AREA_SUM], &entry->owner, WORDS_IN_ENTRY);
    return slot < SECTOR_ENTRIES - 1 || flush_draft(draft);
}

static bool write_draft(Draft *draft, EntryEdit edit, const Entry *subject) {
    copy_words(draft->label, label, LABEL_WORDS);
    draft->label[VERSION] = FORMAT_VERSION;
    draft->label[GENERATION]++;
    draft->label[ENTRIES] = 0;
    draft->label[AREA_SUM] = checksum(0, user_links(), LINK_WORDS);
    if (!write_area(draft->label[GENERATION], 0, user_links(), LINK_SECTORS)) {
        return false;
    }
    for (int index = 0; index < catalog_size(); index++) {
        Entry entry;
        if (catalog_read(index, &entry) != FILE_OK ||
            ((!edit || edit(&entry, subject)) && !add_to_draft(draft, &entry))) {
            return false;
        }
    }
    return (edit || add_to_draft(draft, subject)) &&
           (draft->label[ENTRIES] % SECTOR_ENTRIES == 0 || flush_draft(draft));
}

static bool write_label(Draft *draft, int sector) {
    Sectors run = {1, LABEL_WORDS, SECTOR_DATA};
    Buffer buffer;
    draft->label[LABEL_SUM] = checksum(0, draft->label, LABEL_SUM);
    buffer_over(&buffer, draft->label, LABEL_WORDS, LABEL_WORDS);
    return pack_write(USER_PACK, 0, sector, &run, &buffer) && pack_sync();
}

int catalog_commit(EntryEdit edit, const Entry *subject) {
    static Draft draft;
    int code = FILE_DEVICE_ERROR;
    if (!edit && catalog_size() == MOST_ENTRIES) {
        code = FILE_PACK_FULL;
    } else if (!in_doubt && write_draft(&draft, edit, subject) && pack_sync()) {
        in_doubt = !write_label(&draft, LABEL_SECTOR);
        if (!in_doubt) {
            copy_words(label, draft.label, LABEL_WORDS);
            cached_sector = -1;
            code = FILE_OK;
            /* The change stands without its copy, and a copy that is cut short fails its checksum.
             */
            if (label[GENERATION] > FORMATTING && write_draft(&draft, keep_entry, NULL)) {
                write_label(&draft, SPARE_LABEL_SECTOR);
            }
        }
    }
    catalog_collect();
    return code;
}

/* The first commit writes only the second area and then the label. So a pack with no label but
 * something in the first area has lost its label, and must not be formatted. */
static bool is_blank(const Sectors *label_sector) {
    Sectors run = {1, 0, 0};
    return label_sector->last_kind == SECTOR_UNWRITTEN && label_sector->last_words == 0 &&
           pack_read(USER_PACK, area_track(0, 0), 0, &run, NULL) &&
           run.last_kind == SECTOR_UNWRITTEN;
}

static bool read_label(int sector, Sectors *run) {
    Buffer buffer;
    *run = (Sectors){1, 0, 0};
    buffer_over(&buffer, label, PRU_WORDS, 0);
    return pack_read(USER_PACK, 0, sector, run, &buffer);
}

static bool label_adds_up(void) {
    return label[MAGIC] == NAME("USER PACK") && label[LABEL_SUM] == checksum(0, label, LABEL_SUM);
}

static bool load_area(void) {
    cached_sector = -1;
    if (!label_adds_up() || label[ENTRIES] > MOST_ENTRIES ||
        !read_area(label[GENERATION], 0, user_links(), LINK_SECTORS)) {
        return false;
    }
    word sum = checksum(0, user_links(), LINK_WORDS);
    return keep_catalogued(&sum) == FILE_OK && sum == label[AREA_SUM];
}

/* For a pack that is about to be refused. Returns whether it has been repaired from the copy. */
static bool turn_to_copy(Message *reason) {
    Sectors run;
    if (!read_label(SPARE_LABEL_SECTOR, &run) || label[VERSION] != FORMAT_VERSION || !load_area()) {
        return false;
    }
    if (!(low_core[LOW_PANEL] >> 12 & PANEL_REPAIR)) {
        Message fault = *reason;
        compose(reason, PACKED("%L. DISK REPAIR CAN MEND IT."), fault.text, fault.length);
        return false;
    }
    drop_unkept();
    compose(reason, PACKED("THE REPAIR COULD NOT BE WRITTEN"));
    return catalog_commit(keep_entry, NULL) == FILE_OK;
}

bool catalog_begin(ChainKeeper keeper, bool *blank, Message *reason) {
    keep_open_files = keeper;
    Sectors run;
    bool readable = read_label(LABEL_SECTOR, &run);
    *blank = readable && is_blank(&run);
    if (*blank) {
        label[MAGIC] = NAME("USER PACK");
        label[VERSION] = FORMAT_VERSION;
    } else if (!readable || label[MAGIC] != NAME("USER PACK")) {
        compose(reason, PACKED("THE USER PACK HAS NO VALID LABEL"));
        return turn_to_copy(reason);
    } else if (label[VERSION] < OLDEST_VERSION || label[VERSION] > FORMAT_VERSION) {
        compose(reason,
                PACKED("THE USER PACK HAS FORMAT VERSION %D, AND THIS SYSTEM KNOWS ONLY %D TO %D"),
                (int)(label[VERSION] & 0777777), OLDEST_VERSION, FORMAT_VERSION);
        return !label_adds_up() && turn_to_copy(reason);
    } else if (!load_area()) {
        compose(reason, PACKED("THE CATALOGUE OF THE USER PACK IS DAMAGED"));
        return turn_to_copy(reason);
    }
    drop_unkept();
    return true;
}
