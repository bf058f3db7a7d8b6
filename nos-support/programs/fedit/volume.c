#include "nos-support/programs/fedit/volume.h"

/* The name, the version of the format, and four codes that text is unlikely to have there. */
#define SIGNATURE (NAME("FEDIT") | (word)0100000077)

/* Words of the header. From HEADER_INDEX on they are the slots of the index. */
enum { HEADER_SIGNATURE, HEADER_LINE_SIZE, HEADER_PAGES, HEADER_INDEX };
enum { MOST_PAGES = (PRU_WORDS - HEADER_INDEX) * PAGE_WORDS };

/* KEPT and RETIRED slots belong to the committed file, KEPT and FRESH ones to the edited file. */
enum { SLOT_FREE, SLOT_KEPT, SLOT_FRESH, SLOT_RETIRED };

static int slot_address(int slot) {
    return 2 + (slot - 1) * PAGE_PRUS;
}

static int index_parts(int pages) {
    return (pages + PAGE_WORDS - 1) / PAGE_WORDS;
}

static bool read_slot(Volume *volume, int slot, word *to) {
    return read_prus(volume->file, slot_address(slot), to, PAGE_PRUS) == PAGE_WORDS;
}

/* The index grows by whole parts, so that each can be written where it lies. */
static void make_index_room(Volume *volume, int pages) {
    if (pages > volume->index_room) {
        volume->index_room = index_parts(pages) * PAGE_WORDS;
        volume->index = reallocate(volume->index, volume->index_room * (int)sizeof(word));
    }
}

static void set_slot_count(Volume *volume, int slots) {
    volume->slots = slots;
    if (slots >= volume->slot_room) {
        volume->slot_room = slots + PAGE_WORDS;
        volume->slot_uses = reallocate(volume->slot_uses, volume->slot_room);
    }
}

static int write_free_slot(Volume *volume, const word *from) {
    int slot = volume->first_free;
    while (slot <= volume->slots && volume->slot_uses[slot] != SLOT_FREE) {
        slot++;
    }
    if (slot > volume->slots) {
        set_slot_count(volume, slot);
    }
    volume->slot_uses[slot] = SLOT_FRESH;
    volume->first_free = slot + 1;
    write_prus(volume->file, slot_address(slot), from, PAGE_PRUS);
    return slot;
}

static void give_up_slot(Volume *volume, int slot) {
    if (slot == 0) {
        return;
    }
    if (volume->slot_uses[slot] == SLOT_KEPT) {
        volume->slot_uses[slot] = SLOT_RETIRED;
        volume->retired++;
    } else {
        volume->slot_uses[slot] = SLOT_FREE;
        volume->first_free = slot < volume->first_free ? slot : volume->first_free;
    }
}

static bool claim_slot(Volume *volume, word slot) {
    if (slot == 0 || slot > (word)volume->slots || volume->slot_uses[slot] != SLOT_FREE) {
        return false;
    }
    volume->slot_uses[slot] = SLOT_KEPT;
    return true;
}

static bool load_index(Volume *volume, int prus) {
    const word *header = volume->header;
    if (header[HEADER_LINE_SIZE] > LONGEST_LINE || header[HEADER_PAGES] > MOST_PAGES) {
        return false;
    }
    volume->line_size = (int)header[HEADER_LINE_SIZE];
    volume->pages = (int)header[HEADER_PAGES];
    set_slot_count(volume, (prus - 1) / PAGE_PRUS);
    make_index_room(volume, volume->pages);
    for (int part = 0; part < index_parts(volume->pages); part++) {
        word slot = header[HEADER_INDEX + part];
        if (!claim_slot(volume, slot) ||
            !read_slot(volume, (int)slot, volume->index + part * PAGE_WORDS)) {
            return false;
        }
    }
    int last_key = NO_KEY;
    for (int page = 0; page < volume->pages; page++) {
        word entry = volume->index[page];
        if (entry_key(entry) <= last_key || entry_lines(entry) == 0 ||
            !claim_slot(volume, (word)entry_slot(entry))) {
            return false;
        }
        last_key = entry_key(entry);
    }
    return true;
}

static void attach(Volume *volume, word name) {
    *volume = (Volume){.first_free = 1};
    volume->file = file_open(name, SMALL_BUFFER);
}

int volume_open(Volume *volume, word name) {
    int prus = file_prus(name);
    if (prus == 0) {
        return VOLUME_EMPTY;
    }
    attach(volume, name);
    int words = read_prus(volume->file, 1, volume->header, 1);
    int kind = VOLUME_EDITOR;
    if (words == 0 && prus == 1) {
        kind = VOLUME_EMPTY;
    } else if (words < PRU_WORDS || volume->header[HEADER_SIGNATURE] != SIGNATURE) {
        kind = VOLUME_OTHER;
    } else if (!load_index(volume, prus)) {
        kind = VOLUME_DAMAGED;
    }
    if (kind != VOLUME_EDITOR) {
        volume_close(volume);
    }
    return kind;
}

void volume_create(Volume *volume, word name, int line_size) {
    attach(volume, name);
    volume->line_size = line_size;
    volume_commit(volume);
}

void volume_close(Volume *volume) {
    file_rewind(volume->file);
    file_close(volume->file);
    release(volume->index);
    release(volume->slot_uses);
    *volume = (Volume){.file = NULL};
}

/* Returns the words in use, or -1 if the page is not what its entry says. */
static int check_page(word entry, const word *page) {
    int used = 0;
    int last_key = NO_KEY;
    for (int lines = entry_lines(entry); lines > 0; lines--) {
        const word *record = page + used;
        if (used >= PAGE_WORDS || *record >> 12 > HIGHEST_KEY || record_key(record) <= last_key ||
            record_length(record) > LONGEST_LINE) {
            return -1;
        }
        last_key = record_key(record);
        used += record_words(record_length(record));
    }
    return used <= PAGE_WORDS && record_key(page) == entry_key(entry) ? used : -1;
}

int volume_read(Volume *volume, word entry, word *to) {
    int used = read_slot(volume, entry_slot(entry), to) ? check_page(entry, to) : -1;
    if (used < 0) {
        abort_step(" FILE %N IS DAMAGED AT LINE %d.", volume->file->name, entry_key(entry));
    }
    return used;
}

void volume_write(Volume *volume, int page, const word *from) {
    word entry = volume->index[page];
    give_up_slot(volume, entry_slot(entry));
    int slot = write_free_slot(volume, from);
    volume->index[page] = make_entry(entry_key(entry), entry_lines(entry), slot);
}

void volume_insert(Volume *volume, int page) {
    if (volume->pages == MOST_PAGES) {
        abort_step(" FILE %N IS FULL.", volume->file->name);
    }
    make_index_room(volume, volume->pages + 1);
    word *place = volume->index + page;
    for (word *entry = volume->index + volume->pages++; entry > place; entry--) {
        entry[0] = entry[-1];
    }
    *place = 0;
}

void volume_remove(Volume *volume, int page) {
    give_up_slot(volume, entry_slot(volume->index[page]));
    volume->pages--;
    copy_words(volume->index + page, volume->index + page + 1, volume->pages - page);
}

word *volume_detach_index(Volume *volume) {
    word *index = volume->index;
    for (int page = 0; page < volume->pages; page++) {
        give_up_slot(volume, entry_slot(index[page]));
    }
    volume->index = NULL;
    volume->index_room = 0;
    volume->pages = 0;
    return index;
}

void volume_commit(Volume *volume) {
    word *header = volume->header;
    for (int i = HEADER_INDEX; i < HEADER_INDEX + index_parts((int)header[HEADER_PAGES]); i++) {
        give_up_slot(volume, (int)header[i]);
    }
    fill_words(header, 0, PRU_WORDS);
    header[HEADER_SIGNATURE] = SIGNATURE;
    header[HEADER_LINE_SIZE] = (word)volume->line_size;
    header[HEADER_PAGES] = (word)volume->pages;
    for (int part = 0; part < index_parts(volume->pages); part++) {
        header[HEADER_INDEX + part] =
            (word)write_free_slot(volume, volume->index + part * PAGE_WORDS);
    }
    write_prus(volume->file, 1, header, 1);

    for (int slot = 1; slot <= volume->slots; slot++) {
        int use = (int)volume->slot_uses[slot];
        volume->slot_uses[slot] = use == SLOT_KEPT || use == SLOT_FRESH ? SLOT_KEPT : SLOT_FREE;
    }
    volume->first_free = 1;
    volume->retired = 0;
}

void volume_shrink(Volume *volume) {
    static word words[PAGE_WORDS];
    int needed = volume->pages + 2 * index_parts(volume->pages);
    if (volume->slots > needed + needed / 4) {
        for (int page = 0; page < volume->pages; page++) {
            if (entry_slot(volume->index[page]) > needed) {
                volume_read(volume, volume->index[page], words);
                volume_write(volume, page, words);
            }
        }
        volume_commit(volume);
    }
    while (volume->slots > 0 && volume->slot_uses[volume->slots] == SLOT_FREE) {
        volume->slots--;
    }
    /* A write that follows the last PRU in use becomes the end of information. */
    read_prus(volume->file, slot_address(volume->slots + 1) - 1, words, 1);
    write_eor(volume->file);
}
