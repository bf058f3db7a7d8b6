#include "nos-support/programs/update/store.h"

#include "nos-support/programs/update/update.h"

enum { PAGE_SHIFT = 8, PAGE_WORDS = 1 << PAGE_SHIFT, PAGE_PRUS = PAGE_WORDS / PRU_WORDS };
enum { FRAMES = 16 };

/* Page n can only be in frame n mod FRAMES. */
typedef struct Frame {
    int tag; /* its page plus one, or 0 before its first use */
    bool dirty;
    word *words;
} Frame;

static Frame frames[FRAMES];
static File *file;
static int pages_on_file;
static int end = 1;

Chain corrections;
Chain compile_directives;
Chain pullmod_directives;
Chain reused_names;

static void write_frame(Frame *frame) {
    if (file == NULL) {
        file_control(NAME("UPDTSCR"), CIO_RETURN);
        file = file_open(NAME("UPDTSCR"), SMALL_BUFFER);
    }
    int page = frame->tag - 1;
    if (page < pages_on_file) {
        write_prus(file, page * PAGE_PRUS + 1, frame->words, PAGE_PRUS);
    }

    /* The file can have no gaps. Pages that were never written are all still in their frames. */
    for (; pages_on_file <= page; pages_on_file++) {
        Frame *next = &frames[pages_on_file % FRAMES];
        write_prus(file, 0, next->words, PAGE_PRUS);
        next->dirty = false;
    }
}

static void load_frame(Frame *frame, int page) {
    if (frame->words == NULL) {
        frame->words = allocate(PAGE_WORDS * sizeof(word));
    } else if (frame->dirty) {
        write_frame(frame);
    }
    frame->tag = page + 1;
    frame->dirty = page >= pages_on_file;
    if (page < pages_on_file) {
        read_prus(file, page * PAGE_PRUS + 1, frame->words, PAGE_PRUS);
    }
}

static inline word *place_of(int address, bool writing) {
    int page = address >> PAGE_SHIFT;
    Frame *frame = &frames[page & (FRAMES - 1)];
    if (rarely(frame->tag != page + 1)) {
        load_frame(frame, page);
    }
    if (writing) {
        frame->dirty = true;
    }
    return frame->words + (address & (PAGE_WORDS - 1));
}

/* How many of `count` words from this address are on its page. */
static int on_page(int address, int count) {
    int room = PAGE_WORDS - (address & (PAGE_WORDS - 1));
    return count < room ? count : room;
}

int store_add(const word *from, int count) {
    int address = end;
    while (count > 0) {
        int part = on_page(end, count);
        if (from == NULL) {
            fill_words(place_of(end, true), 0, part);
        } else {
            copy_words(place_of(end, true), from, part);
            from += part;
        }
        end += part;
        count -= part;
    }
    return address;
}

int store_end(void) {
    return end;
}

void store_read(int address, word *to, int count) {
    while (count > 0) {
        int part = on_page(address, count);
        copy_words(to, place_of(address, false), part);
        to += part;
        address += part;
        count -= part;
    }
}

word store_get(int address) {
    return *place_of(address, false);
}

void store_put(int address, word value) {
    *place_of(address, true) = value;
}

void store_return(void) {
    if (file != NULL) {
        file_return(file);
        file = NULL;
    }
}

void link_record(Chain *chain, int address) {
    if (chain->count++ == 0) {
        chain->first = address;
    } else {
        store_put(chain->last + KEPT_NEXT, (word)address);
    }
    chain->last = address;
}

int keep_directive(Chain *chain, word *record, const word *text, int words) {
    record[KEPT_NEXT] = 0;
    record[KEPT_QUOTE_WORDS] = (word)words;
    int address = store_add(record, KEPT_WORDS);
    store_add(text, words);
    link_record(chain, address);
    return address;
}

int keep_card(int link, word header, const word *text) {
    int words = CARD_TEXT_WORDS(header);
    int address = end;
    if (on_page(address, 2 + words) == 2 + words) {
        word *to = place_of(address, true);
        to[0] = 0;
        to[1] = header;
        end += 2 + words;
        copy_words(to + 2, text, words);
    } else {
        word start[2] = {0, header};
        store_add(start, 2);
        store_add(text, words);
    }
    store_put(link, (word)address);
    return address;
}

int fetch_card(int address, word *card) {
    card[0] = store_get(address + 1);
    store_read(address + 2, card + 1, CARD_TEXT_WORDS(card[0]));
    return (int)store_get(address);
}

const word *quote_kept(int address, int *words) {
    static word text[MAX_CARD_TEXT];
    *words = (int)store_get(address + KEPT_QUOTE_WORDS);
    store_read(address + KEPT_WORDS, text, *words);
    quote(text, *words);
    return text;
}
