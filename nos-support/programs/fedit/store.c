#include "nos-support/programs/fedit/store.h"

enum {
    FRAMES = 4,
    NO_PAGE = -1,
    AREA_WORDS = 2 * PAGE_WORDS,
    /* Lines added at the end leave a fifth of each page for growth, as on TSOS. */
    FILLED_WORDS = PAGE_WORDS * 4 / 5,
    /* A long command commits after replacing this many pages, so that their slots are reused. */
    MOST_RETIRED = 64
};

/* A page in memory. A new record goes at the top of the area, so a change moves no other text. */
typedef struct Frame {
    int page; /* its place in the index */
    int last_use;
    bool dirty;
    int count;
    int used; /* the words of those `count` records */
    int top;
    word *lines[PAGE_WORDS];
    word area[AREA_WORDS];
} Frame;

Volume principal;

static Frame frames[FRAMES];
static int frames_in_use;
static int use_clock;
static bool uncommitted, written;
static word gathered[PAGE_WORDS];

/* Where the last search ended. The next is usually for that line or the one after. */
static Frame *frame;
static int position;

static int words_of(const word *record) {
    return record_words(record_length(record));
}

static int gather(word *to, const Frame *from, int first, int end) {
    int used = 0;
    for (int i = first; i < end; i++) {
        int words = words_of(from->lines[i]);
        copy_words(to + used, from->lines[i], words);
        used += words;
    }
    return used;
}

/* For an area that holds just `count` records, in order. */
static void find_lines(Frame *in, int count) {
    word *record = in->area;
    for (int i = 0; i < count; i++) {
        in->lines[i] = record;
        record += words_of(record);
    }
    in->count = count;
    in->used = (int)(record - in->area);
    in->top = in->used;
}

static void tidy(Frame *untidy) {
    copy_words(untidy->area, gathered, gather(gathered, untidy, 0, untidy->count));
    find_lines(untidy, untidy->count);
}

static void write_back(Frame *from) {
    if (from->dirty) {
        int used = gather(gathered, from, 0, from->count);
        fill_words(gathered + used, 0, PAGE_WORDS - used);
        volume_write(&principal, from->page, gathered);
        from->dirty = false;
    }
}

static Frame *free_frame(void) {
    Frame *oldest = frames;
    if (frames_in_use < FRAMES) {
        oldest = &frames[frames_in_use++];
        oldest->dirty = false;
    } else {
        for (Frame *other = frames; other < frames + FRAMES; other++) {
            oldest = other->last_use < oldest->last_use ? other : oldest;
        }
        write_back(oldest);
    }
    oldest->page = NO_PAGE;
    oldest->last_use = ++use_clock;
    return oldest;
}

static void forget_frames(void) {
    frames_in_use = 0;
    frame = NULL;
}

static void use_page(int page) {
    for (frame = frames; frame < frames + frames_in_use; frame++) {
        if (frame->page == page) {
            frame->last_use = ++use_clock;
            return;
        }
    }
    frame = free_frame();
    frame->page = page;
    volume_read(&principal, principal.index[page], frame->area);
    find_lines(frame, entry_lines(principal.index[page]));
}

static void shift_pages(int first, int change) {
    for (Frame *other = frames; other < frames + frames_in_use; other++) {
        other->page += other->page >= first ? change : 0;
    }
}

/* The caller must put a line in it before anything else is done. */
static Frame *new_page(int page) {
    Frame *empty = free_frame();
    volume_insert(&principal, page);
    shift_pages(page, 1);
    empty->page = page;
    find_lines(empty, 0);
    return empty;
}

static void note_change(Frame *changed) {
    word *entry = principal.index + changed->page;
    *entry = make_entry(record_key(changed->lines[0]), changed->count, entry_slot(*entry));
    changed->dirty = true;
    uncommitted = true;
}

static bool on_last_page(void) {
    return frame->page == principal.pages - 1;
}

static bool is_at(int key) {
    return position < frame->count && record_key(frame->lines[position]) == key;
}

/* Whether the key belongs at `position` or just after it, where it then leaves `position`. */
static bool is_near(int key) {
    word *const *line = frame->lines + position;
    if (position >= frame->count) {
        return false;
    }
    int here = record_key(line[0]);
    if (key <= here) {
        return key == here || (position > 0 && key > record_key(line[-1]));
    }
    position++;
    return position < frame->count ? key <= record_key(line[1]) : on_last_page();
}

/* Goes to the page that would hold the key, and there to the first line that is not below it. The
 * file must not be empty. */
static void locate(int key) {
    if (frame && is_near(key)) {
        return;
    }
    int page = 0;
    for (int high = principal.pages - 1; page < high;) {
        int middle = (page + high + 1) >> 1;
        if (entry_key(principal.index[middle]) <= key) {
            page = middle;
        } else {
            high = middle - 1;
        }
    }
    use_page(page);
    position = 0;
    for (int high = frame->count; position < high;) {
        int middle = (position + high) >> 1;
        if (record_key(frame->lines[middle]) < key) {
            position = middle + 1;
        } else {
            high = middle;
        }
    }
}

const word *store_from(int key) {
    if (principal.pages == 0) {
        return NULL;
    }
    locate(key);
    if (position == frame->count) {
        if (on_last_page()) {
            return NULL;
        }
        use_page(frame->page + 1);
        position = 0;
    }
    return frame->lines[position];
}

const word *store_at(int key) {
    const word *record = store_from(key);
    return record && record_key(record) == key ? record : NULL;
}

int store_first_key(void) {
    return principal.pages == 0 ? 0 : entry_key(principal.index[0]);
}

int store_last_key(void) {
    if (principal.pages == 0) {
        return 0;
    }
    use_page(principal.pages - 1);
    position = frame->count - 1;
    return record_key(frame->lines[position]);
}

int store_step(int key, int count) {
    locate(key);
    int page = frame->page;
    int place = position + count;
    while (place < 0 && page > 0) {
        place += entry_lines(principal.index[--page]);
    }
    while (page < principal.pages && place >= entry_lines(principal.index[page])) {
        place -= entry_lines(principal.index[page++]);
    }
    if (place < 0 || page == principal.pages) {
        return NO_KEY;
    }
    use_page(page);
    position = place;
    return record_key(frame->lines[place]);
}

int store_line_count(void) {
    int count = 0;
    for (int page = 0; page < principal.pages; page++) {
        count += entry_lines(principal.index[page]);
    }
    return count;
}

static void split_page(void) {
    int kept = frame->count >> 1;
    frame->last_use = ++use_clock; /* or the new page might take its frame */
    Frame *upper = new_page(frame->page + 1);
    frame->used -= gather(upper->area, frame, kept, frame->count);
    find_lines(upper, frame->count - kept);
    frame->count = kept;
    note_change(frame);
    note_change(upper);
}

static void start_page_at(int page) {
    frame = new_page(page);
    position = 0;
}

/* Goes to a place for the key in a page with room for that many words. */
static void make_room(int key, int words) {
    if (principal.pages == 0) {
        start_page_at(0);
        return;
    }
    for (;;) {
        locate(key);
        bool appending = position == frame->count && on_last_page();
        int replaced = is_at(key) ? words_of(frame->lines[position]) : 0;
        if (frame->used - replaced + words <= (appending ? FILLED_WORDS : PAGE_WORDS)) {
            return;
        }
        if (appending || frame->count == 1) {
            start_page_at(frame->page + (position > 0));
            return;
        }
        split_page();
    }
}

static void put_record(const word *record) {
    int words = words_of(record);
    make_room(record_key(record), words);
    if (frame->top + words > AREA_WORDS) {
        tidy(frame);
    }
    word **place = frame->lines + position;
    if (is_at(record_key(record))) {
        frame->used -= words_of(*place);
    } else {
        for (word **line = frame->lines + frame->count++; line > place; line--) {
            line[0] = line[-1];
        }
    }
    *place = frame->area + frame->top;
    copy_words(*place, record, words);
    frame->top += words;
    frame->used += words;
    note_change(frame);
}

void store_put(const Line *line) {
    static word record[RECORD_WORDS];
    pack_record(record, line);
    put_record(record);
    if (principal.retired > MOST_RETIRED) {
        store_commit();
    }
}

void store_delete(int key) {
    locate(key);
    frame->used -= words_of(frame->lines[position]);
    word **end = frame->lines + --frame->count;
    for (word **line = frame->lines + position; line < end; line++) {
        line[0] = line[1];
    }
    if (frame->count > 0) {
        note_change(frame);
        return;
    }
    int page = frame->page;
    frame->page = NO_PAGE;
    frame->dirty = false;
    frame->last_use = 0;
    frame = NULL;
    volume_remove(&principal, page);
    shift_pages(page, -1);
    uncommitted = true;
}

/* The lines are added to an empty file, which also fills the pages evenly again. */
bool store_renumber(int key, int increment, bool (*goes_on)(const word *record)) {
    static word old_page[PAGE_WORDS];
    store_commit();
    forget_frames();
    int pages = principal.pages;
    word *old_index = volume_detach_index(&principal);
    bool going = true;
    for (int page = 0; page < pages && going; page++) {
        const word *end = old_page + volume_read(&principal, old_index[page], old_page);
        for (word *record = old_page; record < end && going; record += words_of(record)) {
            set_record_key(record, key);
            put_record(record);
            key += increment;
            going = goes_on(record);
        }
    }
    release(old_index);
    if (!going) {
        word name = principal.file->name;
        forget_frames();
        uncommitted = false;
        written = true;
        volume_close(&principal);
        volume_open(&principal, name);
    }
    store_commit();
    return going;
}

void store_commit(void) {
    if (uncommitted) {
        for (int i = 0; i < frames_in_use; i++) {
            write_back(&frames[i]);
        }
        volume_commit(&principal);
        uncommitted = false;
        written = true;
    }
}

void store_close(void) {
    store_commit();
    if (written) {
        volume_shrink(&principal);
    }
    written = false;
    forget_frames();
    volume_close(&principal);
}
