#include "tests/emu/fuzz/tape_seeds.h"

#include "devices/media/charset.h"
#include "devices/media/compression.h"
#include "tests/emu/fuzz/parsers.h"
#include "tests/emu/tape/tape_builder.h"

#include <endian.h>
#include <string.h>

enum { GZIP, BZIP2, XZ, REELS, SEVEN_TRACK_SI, P7B, CARDS, BCD_CARDS, FIRST_OF_WORDS };

static CdcFile *small_library(void) {
    CdcFile *file = new_file();
    file_add_text(file, "NOTE", 2);
    file_add_library(file, (const char *[]){"ONE", "TWO", NULL}, 4, true);
    return file;
}

static void add_compressed(Text *seed, const Text *plain, Compression compression) {
    FILE *in = fmemopen(plain->data, plain->length, "r");
    FILE *out = tmpfile();
    compress_file(in, fileno(out), compression);
    rewind(out);
    for (int byte; (byte = getc(out)) != EOF;) {
        text_add(seed, &(char){(char)byte}, 1);
    }
    fclose(in);
    fclose(out);
}

static void add_cards(Image *image, bool is_bcd) {
    char cards[161];
    snprintf(cards, sizeof cards, "%-80s%-80s", "FIRST CARD", "SECOND CARD");
    for (int i = 0; is_bcd && i < 160; i++) {
        cards[i] = (char)bcd_of(cards[i], true);
    }
    image_add_block(image, cards, 160);
}

static void add_image(Text *seed, int number) {
    Image *image = new_image();
    Text plain = {0};
    image->is_si = number == SEVEN_TRACK_SI;
    image->tracks = number == SEVEN_TRACK_SI || number == P7B ? SEVEN_WITH_PARITY : NINE_TRACKS;
    if (number >= CARDS) {
        add_cards(image, number == BCD_CARDS);
    } else {
        image_add_file(image, small_library());
    }
    for (size_t i = 0; number == P7B && i < image->count; i++) {
        image->items[i].kind = BARE_BYTES;
        image->items[i].bytes[0] |= 0200;
    }
    if (number == REELS) {
        image_add_labels(image, "EOV1", 1, 4);
        image_insert(image, 0, BLOCK, 0xE0000000, "about", 5);
        image_bytes(image, &plain);
        image = new_image();
        image_add_file(image, small_library());
    }
    if (number != P7B) {
        image_add_labels(image, "EOF1", number == REELS ? 2 : 1, (int)image->count);
    }
    image_bytes(image, &plain);
    add_compressed(seed, &plain, number <= XZ ? COMPRESSION_GZIP + number : COMPRESSION_NONE);
    text_free(&plain);
}

/* A random UPDATE library of one deck, and a sequential one's start. */
static void add_update(CdcFile *file) {
    const uint64_t yanks = display_word("YANK$$$");
    const uint64_t words[] = {END_OF_RECORD,
                              060000001000001200001,
                              display_word("*DECK A"),
                              END_OF_RECORD,
                              yanks,
                              1,
                              display_word("A"),
                              2,
                              END_OF_RECORD,
                              yanks,
                              display_word("A"),
                              END_OF_RECORD,
                              070000000040000000003,
                              000000000020000000004,
                              037003147,
                              END_OF_RECORD,
                              display_word("CHECK") | 037003147,
                              02000002,
                              END_OF_RECORD};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        file_add(file, words[i]);
    }
}

void add_tape_seed(Text *seed, int number) {
    CdcFile *file = new_file();
    text_add(seed, &(char){number < FIRST_OF_WORDS ? FUZZ_TAPE : FUZZ_WORDS}, 1);
    if (number < FIRST_OF_WORDS) {
        add_image(seed, number);
    } else if (number == FIRST_OF_WORDS) {
        add_update(file);
    } else {
        file_add_dumped(file, number % 2 ? PFDUMP : DUMPPF, "OPL", 1, small_library());
    }
    for (size_t i = 0; i < file->count; i++) {
        text_add(seed, &(uint64_t){htobe64(file->items[i])}, sizeof(uint64_t));
    }
}
