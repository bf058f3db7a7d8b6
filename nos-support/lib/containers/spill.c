#include "nos-support/lib/containers/spill.h"

/* Pages are small because corrections that come in no order cost a page read each. */
enum { PAGE_SHIFT = 7, PAGE_WORDS = 1 << PAGE_SHIFT, PAGE_PRUS = PAGE_WORDS / PRU_WORDS };
enum { CACHED_PAGES = 32 };

typedef struct Page {
    int number;
    word words[PAGE_WORDS];
} Page;

static File *file;
static int end;
static word last_page[PAGE_WORDS];
static Page *cache[CACHED_PAGES];

int spill_end(void) {
    return end;
}

static void write_last_page(void) {
    if (file == NULL) {
        file_control(SPILL_FILE, CIO_RETURN);
        file = file_open(SPILL_FILE, SMALL_BUFFER);
    }
    write_prus(file, 0, last_page, PAGE_PRUS);
}

void spill_words(const word *from, int count) {
    small used = end & (PAGE_WORDS - 1);
    end += count;
    for (const word *stop = from + count; from < stop; from++) {
        last_page[used++] = *from;
        if (rarely(used == PAGE_WORDS)) {
            write_last_page();
            used = 0;
        }
    }
}

static const word *page_words(int number) {
    if (number == end >> PAGE_SHIFT) {
        return last_page;
    }
    Page *page = cache[number & (CACHED_PAGES - 1)];
    if (page == NULL) {
        page = allocate(sizeof(Page));
        cache[number & (CACHED_PAGES - 1)] = page;
    } else if (page->number == number) {
        return page->words;
    }
    page->number = number;
    read_prus(file, 1 + number * PAGE_PRUS, page->words, PAGE_PRUS);
    return page->words;
}

const word *unspill(int address, int count) {
    static word joined[SPILL_PIECE];
    int number = address >> PAGE_SHIFT;
    int part = PAGE_WORDS - (address & (PAGE_WORDS - 1));
    const word *words = page_words(number) + PAGE_WORDS - part;
    if (count <= part) {
        return words;
    }
    copy_words(joined, words, part);
    copy_words(joined + part, page_words(number + 1), count - part);
    return joined;
}

void spill_line(const word *text, int words) {
    word count = (word)words;
    spill_words(&count, 1);
    spill_words(text, words);
}

int unspill_line(word *to, int *address) {
    int words = (int)*unspill(*address, 1);
    if (words > 0) {
        copy_words(to, unspill(*address + 1, words), words);
    }
    *address += words + 1;
    return words;
}

void spill_clear(void) {
    if (file != NULL) {
        file_return(file);
        file = NULL;
        for (int i = 0; i < CACHED_PAGES; i++) {
            release(cache[i]);
            cache[i] = NULL;
        }
    }
    end = 0;
}
