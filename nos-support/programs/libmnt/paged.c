#include "nos-support/programs/libmnt/paged.h"
#include "nos-support/lib/containers/scratch.h"
#include "nos-support/lib/containers/table.h"

/* The cache holds a page for each run of SORT's merge, and as many again. */
enum { PAGE_SHIFT = 9, PAGE_WORDS = 1 << PAGE_SHIFT, CACHED_PAGES = 24 };

/* The addresses of pages that cleared arrays gave back. */
static int *free_pages;
static int free_count;
static int free_capacity;

void paged_start(void) {
    scratch_start(NAME("ZZZZZLM"), PAGE_SHIFT, CACHED_PAGES);
    scratch_add(NULL, PAGE_WORDS - scratch_end()); /* so that our pages are the store's */
}

static int locate(const Paged *array, int address) {
    return array->pages[address >> PAGE_SHIFT] + (address & (PAGE_WORDS - 1));
}

/* Where the next word goes. */
static int locate_end(Paged *array) {
    int page = array->length >> PAGE_SHIFT;
    if (rarely(page >= array->capacity || array->pages[page] == 0)) {
        array->pages = with_room(array->pages, &array->capacity, page + 1, sizeof(int));
        array->pages[page] =
            free_count > 0 ? free_pages[--free_count] : scratch_add(NULL, PAGE_WORDS);
    }
    return locate(array, array->length);
}

static int part_in_page(int address, int count) {
    int left = PAGE_WORDS - (address & (PAGE_WORDS - 1));
    return count < left ? count : left;
}

word paged_word(Paged *array, int address) {
    return scratch_get(locate(array, address));
}

void paged_set(Paged *array, int address, word value) {
    scratch_put(locate(array, address), value);
}

void paged_push(Paged *array, word value) {
    scratch_put(locate_end(array), value);
    array->length++;
}

void paged_get(Paged *array, int address, word *to, int count) {
    while (count > 0) {
        int part = part_in_page(address, count);
        scratch_read(locate(array, address), to, part);
        address += part;
        to += part;
        count -= part;
    }
}

void paged_add(Paged *array, const word *from, int count) {
    while (count > 0) {
        int part = part_in_page(array->length, count);
        scratch_write(locate_end(array), from, part);
        array->length += part;
        from += part;
        count -= part;
    }
}

void paged_clear(Paged *array) {
    for (int page = 0; page < array->capacity && array->pages[page] != 0; page++) {
        free_pages = with_room(free_pages, &free_capacity, free_count + 1, sizeof(int));
        free_pages[free_count++] = array->pages[page];
    }
    release(array->pages);
    *array = (Paged){0};
}

void paged_finish(void) {
    scratch_clear();
}
