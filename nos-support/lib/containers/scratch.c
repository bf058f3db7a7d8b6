/* Page n lies at a fixed place on the file, so no page table grows with the store. Any page may be
 * in any frame, and frames are reused by the clock rule: one that was used since the hand last
 * passed gets another round. */
#include "nos-support/lib/containers/scratch.h"

#include "nos-support/lib/file.h"
#include "nos-support/lib/heap.h"
#include "nos-support/lib/text.h"

enum { HINTS = 64, NO_PAGE = -1 };

typedef struct Frame {
    int page;
    bool used;
    bool changed;
    word *words;
} Frame;

static word name;
static small shift;
static small page_words;
static int frame_limit;

static File *file;
static int pages_on_file;
static int end;
static Frame *frames;
static int frame_count;
static int hand;

/* By page number, the frame that last held such a page. */
static Frame *hints[HINTS];
static Frame no_frame = {.page = NO_PAGE};

static void forget_pages(void) {
    for (small i = 0; i < HINTS; i++) {
        hints[i] = &no_frame;
    }
    frame_count = 0;
    hand = 0;
    pages_on_file = 0;
    end = 1;
}

void scratch_start(word file_name, int page_shift, int pages) {
    name = file_name;
    shift = page_shift;
    page_words = 1 << page_shift;
    frame_limit = pages;
    frames = allocate(pages * sizeof(Frame));
    forget_pages();
}

void scratch_clear(void) {
    for (int i = 0; i < frame_count; i++) {
        release(frames[i].words);
    }
    file_return(file);
    file = NULL;
    forget_pages();
}

static Frame *frame_holding(int page) {
    for (Frame *frame = frames; frame < frames + frame_count; frame++) {
        if (frame->page == page) {
            return frame;
        }
    }
    return NULL;
}

static void write_frame(Frame *frame) {
    int prus = page_words / PRU_WORDS;
    if (file == NULL) {
        file_control(name, CIO_RETURN);
        file = file_open(name, SMALL_BUFFER);
    }
    if (frame->page < pages_on_file) {
        write_prus(file, 1 + frame->page * prus, frame->words, prus);
    }
    /* The file can have no gaps. Pages that were never written are all still in their frames. */
    for (; pages_on_file <= frame->page; pages_on_file++) {
        Frame *next = frame_holding(pages_on_file);
        write_prus(file, 0, next->words, prus);
        next->changed = false;
    }
}

static Frame *free_frame(void) {
    if (frame_count < frame_limit) {
        frames[frame_count].words = allocate(page_words * sizeof(word));
        return &frames[frame_count++];
    }
    for (;;) {
        Frame *frame = &frames[hand];
        hand = hand + 1 < frame_count ? hand + 1 : 0;
        if (!frame->used) {
            if (frame->changed) {
                write_frame(frame);
            }
            return frame;
        }
        frame->used = false;
    }
}

static Frame *find_page(int page) {
    Frame *frame = frame_holding(page);
    if (frame == NULL) {
        frame = free_frame();
        frame->page = page;
        frame->changed = page >= pages_on_file;
        if (page < pages_on_file) {
            int prus = page_words / PRU_WORDS;
            read_prus(file, 1 + page * prus, frame->words, prus);
        }
    }
    hints[page & (HINTS - 1)] = frame;
    return frame;
}

static inline word *place_of(int address, bool changing) {
    int page = address >> shift;
    Frame *frame = hints[page & (HINTS - 1)];
    if (rarely(frame->page != page)) {
        frame = find_page(page);
    }
    frame->used = true;
    if (changing) {
        frame->changed = true;
    }
    return frame->words + (address & (page_words - 1));
}

/* The words from this address to the end of its page. */
static int left_on_page(int address) {
    return page_words - (address & (page_words - 1));
}

static inline void copy_few(word *to, const word *from, small count) {
    for (small i = 0; i < count; i++) {
        to[i] = from[i];
    }
}

word scratch_get(int address) {
    return *place_of(address, false);
}

void scratch_put(int address, word value) {
    *place_of(address, true) = value;
}

void scratch_read(int address, word *to, int count) {
    for (int part; rarely(count > (part = left_on_page(address))); count -= part) {
        copy_words(to, place_of(address, false), part);
        to += part;
        address += part;
    }
    if (count > 0) {
        copy_few(to, place_of(address, false), count);
    }
}

void scratch_write(int address, const word *from, int count) {
    while (count > 0) {
        small part = count < left_on_page(address) ? count : left_on_page(address);
        word *to = place_of(address, true);
        if (rarely(from == NULL)) {
            fill_words(to, 0, part);
        } else {
            copy_words(to, from, part);
            from += part;
        }
        address += part;
        count -= part;
    }
}

int scratch_add(const word *from, int count) {
    int address = end;
    end += count;
    if (rarely(from == NULL || count == 0 || count > left_on_page(address))) {
        scratch_write(address, from, count);
    } else {
        copy_few(place_of(address, true), from, count);
    }
    return address;
}

int scratch_end(void) {
    return end;
}

const word *scratch_view(int address, int count) {
    static word joined[VIEW_WORDS];
    if (rarely(count > left_on_page(address))) {
        scratch_read(address, joined, count);
        return joined;
    }
    return place_of(address, false);
}

void scratch_add_line(const word *text, int words) {
    int address = end;
    word *to = place_of(address, true);
    *to = (word)words;
    end += 1 + words;
    if (rarely(words >= left_on_page(address))) {
        scratch_write(address + 1, text, words);
    } else {
        copy_few(to + 1, text, words);
    }
}

int scratch_read_line(word *to, int *address) {
    int words = (int)scratch_get(*address);
    scratch_read(*address + 1, to, words);
    *address += words + 1;
    return words;
}
