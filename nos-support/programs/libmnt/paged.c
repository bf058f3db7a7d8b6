#include "nos-support/programs/libmnt/paged.h"
#include "nos-support/lib/containers/table.h"

enum { PAGE_SHIFT = 9, PAGE_WORDS = 1 << PAGE_SHIFT, PAGE_PRUS = PAGE_WORDS / PRU_WORDS };

/* An entry of Paged.pages is the page's PRU, or 0 if it has none yet, above six bits that hold its
 * frame's number plus one, or 0. */
enum { FRAMES = 24, FRAME_BITS = 6, FRAME_MASK = 077 };

typedef struct Frame {
    Paged *owner;
    int page;
    int last_use; /* 0 if the frame is free */
    bool changed;
    word *words;
} Frame;

static Frame frames[FRAMES];
static int uses;
static File *file;
static int *free_prus;
static int free_count;
static int free_capacity;

static void evict(Frame *frame) {
    int *entry = &frame->owner->pages[frame->page];
    int pru = *entry >> FRAME_BITS;
    if (frame->changed) {
        if (!file) {
            file_control(PAGED_FILE, CIO_RETURN);
            file = file_open(PAGED_FILE, SMALL_BUFFER);
        }
        if (pru == 0 && free_count > 0) {
            pru = free_prus[--free_count];
        }
        pru = write_prus(file, pru, frame->words, PAGE_PRUS);
    }
    *entry = pru << FRAME_BITS;
}

static Frame *load_page(Paged *array, int page) {
    int oldest = 0;
    for (int i = 1; i < FRAMES; i++) {
        if (frames[i].last_use < frames[oldest].last_use) {
            oldest = i;
        }
    }
    Frame *frame = &frames[oldest];
    if (frame->last_use != 0) {
        evict(frame);
    } else if (!frame->words) {
        frame->words = allocate(PAGE_WORDS * sizeof(word));
    }
    array->pages = with_room(array->pages, &array->capacity, page + 1, sizeof(int));
    if (array->pages[page] != 0) {
        read_prus(file, array->pages[page] >> FRAME_BITS, frame->words, PAGE_PRUS);
    }
    array->pages[page] |= oldest + 1;
    frame->owner = array;
    frame->page = page;
    frame->changed = false;
    return frame;
}

static word *locate(Paged *array, int address, bool changing) {
    int page = address >> PAGE_SHIFT;
    int held = page < array->capacity ? array->pages[page] & FRAME_MASK : 0;
    Frame *frame = rarely(held == 0) ? load_page(array, page) : &frames[held - 1];
    frame->last_use = ++uses;
    if (changing) {
        frame->changed = true;
    }
    return frame->words + (address & (PAGE_WORDS - 1));
}

static int part_in_page(int address, int count) {
    int left = PAGE_WORDS - (address & (PAGE_WORDS - 1));
    return count < left ? count : left;
}

word paged_word(Paged *array, int address) {
    return *locate(array, address, false);
}

void paged_set(Paged *array, int address, word value) {
    *locate(array, address, true) = value;
}

void paged_push(Paged *array, word value) {
    paged_set(array, array->length++, value);
}

void paged_get(Paged *array, int address, word *to, int count) {
    while (count > 0) {
        int part = part_in_page(address, count);
        copy_words(to, locate(array, address, false), part);
        address += part;
        to += part;
        count -= part;
    }
}

void paged_add(Paged *array, const word *from, int count) {
    while (count > 0) {
        int part = part_in_page(array->length, count);
        copy_words(locate(array, array->length, true), from, part);
        array->length += part;
        from += part;
        count -= part;
    }
}

void paged_clear(Paged *array) {
    for (int page = 0; page < array->capacity; page++) {
        int entry = array->pages[page];
        if (entry & FRAME_MASK) {
            frames[(entry & FRAME_MASK) - 1].last_use = 0;
        }
        if (entry >> FRAME_BITS) {
            free_prus = with_room(free_prus, &free_capacity, free_count + 1, sizeof(int));
            free_prus[free_count++] = entry >> FRAME_BITS;
        }
    }
    release(array->pages);
    array->pages = NULL;
    array->capacity = 0;
    array->length = 0;
}

void paged_finish(void) {
    file_return(file);
}
