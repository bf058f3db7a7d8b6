#include "tests/emu/tape/tape_builder.h"

#include "devices/media/charset.h"
#include "devices/media/tape_format.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ALLOCATIONS = 4096 };

/* Kept in a list, so that a sanitizer does not count them as leaks. */
static void *kept(size_t size) {
    static void *volatile allocations[MOST_ALLOCATIONS];
    static size_t count;
    assert(count < MOST_ALLOCATIONS);
    return allocations[count++] = calloc(1, size);
}

CdcFile *new_file(void) {
    return kept(sizeof(CdcFile));
}

Image *new_image(void) {
    return kept(sizeof(Image));
}

/* Files */

void file_add(CdcFile *file, uint64_t item) {
    assert(file->count < MOST_FILE_ITEMS);
    file->items[file->count++] = item;
}

static void add_zeros(CdcFile *file, int count) {
    while (count-- > 0) {
        file_add(file, 0);
    }
}

void numbered_lines(Text *text, const char *name, int lines) {
    for (int number = 1; number <= lines; number++) {
        text_printf(text, "%s %04d\n", name, number);
    }
}

/* Returns the words that it takes, up to its twelve zero bits. */
static int pack_line(uint64_t words[2], const char *name, int number) {
    char line[32] = "";
    int length = snprintf(line, sizeof line, "%s %04d", name, number);
    words[0] = display_word(line);
    words[1] = display_word(line + 10);
    return length <= 8 ? 1 : 2;
}

void file_add_text(CdcFile *file, const char *name, int lines) {
    for (int number = 1; number <= lines; number++) {
        uint64_t words[2];
        for (int i = 0, count = pack_line(words, name, number); i < count; i++) {
            file_add(file, words[i]);
        }
    }
    file_add(file, END_OF_RECORD);
}

static void add_prefix(CdcFile *file, const char *name, uint64_t character_set) {
    file_add(file, 077000016000000000000);
    file_add(file, display_word(name));
    add_zeros(file, 12);
    file_add(file, character_set);
}

void file_add_library(CdcFile *file, const char *const *names, int lines, bool has_directory) {
    uint64_t addresses[16] = {1};
    int decks = 0;
    for (; names[decks]; decks++) {
        size_t start = file->count;
        add_prefix(file, names[decks], 064);
        file_add(file, 07001ULL << 48);
        for (uint64_t number = 1; number <= (uint64_t)lines; number++) {
            uint64_t words[2];
            uint64_t count = pack_line(words, names[decks], (int)number);
            file_add(file, 1ULL << 59 | count << 54 | number << 36 | 0200000ULL << 18);
            for (uint64_t i = 0; i < count; i++) {
                file_add(file, words[i]);
            }
        }
        addresses[decks + 1] = addresses[decks] + (file->count - start) / 64 + 1;
        file_add(file, END_OF_RECORD);
    }
    if (has_directory) {
        add_prefix(file, "OPL", 0);
        file_add(file, 07000ULL << 48 | 2 * decks);
        for (int i = 0; i < decks; i++) {
            file_add(file, display_word(names[i]) | 6);
            file_add(file, addresses[i]);
        }
        file_add(file, END_OF_RECORD);
    }
}

typedef struct Collector {
    RecordSink sink;
    CdcFile *file;
} Collector;

static void collect_words(RecordSink *sink, const uint64_t *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        file_add(((Collector *)sink)->file, words[i]);
    }
}

static void collect_end(RecordSink *sink, int level) {
    file_add(((Collector *)sink)->file, level == LEVEL_FILE ? END_OF_FILE : END_OF_RECORD);
}

void file_read_tape(CdcFile *file, const char *path) {
    Collector collector = {{collect_words, collect_end}, file};
    Problem problem;
    if (!file_to_records(path, CODE_DISPLAY, &collector.sink, NULL, &problem)) {
        fprintf(stderr, "%s\n", problem.text);
        abort();
    }
}

/* The words from `at` up to a mark, at most `most`. *mark is the mark if it is reached, else 0. */
static size_t next_piece(const CdcFile *file, size_t at, size_t most, uint64_t *mark) {
    size_t count = 0;
    while (count < most && file->items[at + count] < END_OF_RECORD) {
        count++;
    }
    *mark = count < most ? file->items[at + count] : 0;
    return count;
}

/* Dumps */

static void add_entry(CdcFile *dump, const char *name, int user_index, int words) {
    file_add(dump, display_word(name) | user_index);
    add_zeros(dump, 2);
    file_add(dump, 0071207ULL << 18); /* 1977-10-07 */
    add_zeros(dump, words - 4);
}

static void add_dump_header(CdcFile *dump, DumpForm form, const char *name, int user_index) {
    if (form == DUMPPF) {
        add_prefix(dump, name, 0);
        file_add(dump, 07400ULL << 48 | 16ULL << 36);
        add_zeros(dump, 8);
        add_entry(dump, name, user_index, 8);
        return;
    }
    file_add(dump, display_word(name) | 011020);
    add_entry(dump, name, user_index, 16);
    if (form == PFDUMP) {
        file_add(dump, display_word(name) | 021002);
        add_zeros(dump, 2);
        file_add(dump, display_word(name) | 034100);
        add_zeros(dump, 64);
    }
}

void file_add_dumped(CdcFile *dump, DumpForm form, const char *name, int user_index,
                     const CdcFile *file) {
    add_dump_header(dump, form, name, user_index);
    for (size_t at = 0; at < file->count;) {
        uint64_t mark;
        size_t count = next_piece(file, at, form == DUMPPF ? 64 : 256, &mark);
        uint64_t flag = (mark == END_OF_RECORD) + 2 * (mark == END_OF_FILE);
        file_add(dump, form == DUMPPF ? 64ULL << 36 | 5 * count
                                      : display_word(name) | 030000 | flag << 9 | count);
        for (size_t i = 0; i < count; i++) {
            file_add(dump, file->items[at++]);
        }
        if (form == DUMPPF) {
            file_add(dump, mark == END_OF_FILE ? 017ULL << 48 : 0);
        }
        at += mark != 0;
    }
    file_add(dump, END_OF_RECORD);
}

void file_add_dump_label(CdcFile *dump) {
    file_add(dump, display_word("PFDUMP") | 01100);
    file_add(dump, display_word("PFDUMP"));
    add_zeros(dump, 63);
    file_add(dump, END_OF_RECORD);
}

void file_add_dump_end(CdcFile *dump) {
    file_add(dump, 077000);
    file_add(dump, END_OF_RECORD);
}

/* Images */

Item *image_insert(Image *image, size_t at, ItemKind kind, uint32_t flags, const void *bytes,
                   size_t length) {
    Item item = {kind, flags, length, {0}};
    assert(image->count < MOST_IMAGE_ITEMS && length <= MOST_BLOCK_BYTES);
    memcpy(item.bytes, bytes, length);
    memmove(&image->items[at + 1], &image->items[at], (image->count++ - at) * sizeof item);
    image->items[at] = item;
    return &image->items[at];
}

void image_remove(Image *image, size_t at, size_t count) {
    image->count -= count;
    memmove(&image->items[at], &image->items[at + count], (image->count - at) * sizeof(Item));
}

void image_add_block(Image *image, const void *bytes, size_t length) {
    image_insert(image, image->count, BLOCK, 0, bytes, length);
}

void image_add_marks(Image *image, int count) {
    while (count-- > 0) {
        image_insert(image, image->count, COUNT_ONLY, 0, "", 0);
    }
}

typedef struct Bits {
    uint8_t bytes[MOST_BLOCK_BYTES];
    size_t count, per_byte;
} Bits;

static void put_bits(Bits *bits, uint64_t value, int count) {
    for (; count-- > 0; bits->count++) {
        bits->bytes[bits->count / bits->per_byte] |=
            (value >> count & 1) << (bits->per_byte - 1 - bits->count % bits->per_byte);
    }
}

void image_add_file(Image *image, const CdcFile *file) {
    for (size_t at = 0; at < file->count;) {
        Bits bits = {.per_byte = image->tracks == NINE_TRACKS ? 8 : 6};
        uint64_t mark;
        size_t count = next_piece(file, at, 512, &mark);
        int level = mark == END_OF_FILE ? 017 : 0;
        for (size_t i = 0; i < count; i++) {
            put_bits(&bits, file->items[at++], 60);
        }
        if (!image->is_si) {
            put_bits(&bits, 5 * count + 4, 12);
            put_bits(&bits, image->block_number++, 24);
            put_bits(&bits, level, 12);
            put_bits(&bits, 0, count % 2 && image->tracks == NINE_TRACKS ? 12 : 0);
        } else if (mark) {
            put_bits(&bits, 05523355227540000 | level, 48);
        }
        size_t length = (bits.count + bits.per_byte - 1) / bits.per_byte;
        for (size_t i = 0; image->tracks == SEVEN_WITH_PARITY && i < length; i++) {
            bits.bytes[i] |= __builtin_parity(bits.bytes[i]) ? 0 : 0100;
        }
        image_add_block(image, bits.bytes, length);
        at += mark != 0;
    }
}

uint8_t bcd_of(char character, bool has_parity) {
    static const char by_code[] =
        ":1234567890=\"@%[ /STUVWXYZ],(_#&-JKLMNOPQR!$*'?>+ABCDEFGHI<.)\\^;";
    uint8_t code = strchr(by_code, character) - by_code;
    return code | (has_parity && __builtin_parity(code) ? 0100 : 0);
}

size_t image_insert_label(Image *image, size_t at, const char *kind, const char *name, int reel,
                          int blocks) {
    char label[128];
    snprintf(label, sizeof label, "%s%-23s%04d%23s%06d%20s", kind, name, reel, "", blocks, "");
    for (int i = 0; image->tracks != NINE_TRACKS && i < 80; i++) {
        label[i] = (char)bcd_of(label[i], image->tracks == SEVEN_WITH_PARITY);
    }
    image_insert(image, at, BLOCK, 0, label, 80);
    return at + 1;
}

void image_add_labels(Image *image, const char *trailer, int reel, int blocks) {
    size_t at = image_insert_label(image, 0, "VOL1", "TAPE01", 0, 0);
    at = image_insert_label(image, at, "HDR1", "SOURCE", reel, 0);
    image_insert(image, at, COUNT_ONLY, 0, "", 0);
    image_add_marks(image, 1);
    image_insert_label(image, image->count, trailer, "SOURCE", reel, blocks);
    image_add_marks(image, 2);
}

void image_bytes(const Image *image, Text *bytes) {
    for (const Item *item = image->items; item < image->items + image->count; item++) {
        uint32_t value = item->flags + (uint32_t)item->length;
        const uint8_t count[4] = {value, value >> 8, value >> 16, value >> 24};
        text_add(bytes, count, item->kind == BARE_BYTES ? 0 : 4);
        text_add(bytes, item->bytes, item->length);
        text_add(bytes, "", item->kind == BLOCK && image->is_padded && item->length % 2);
        text_add(bytes, count, item->kind == BLOCK ? 4 : 0);
    }
}

void image_save(const Image *image, Sandbox *box, const char *name) {
    Text bytes = {0};
    image_bytes(image, &bytes);
    sandbox_write_bytes(box, name, text_string(&bytes), bytes.length);
    text_free(&bytes);
}
