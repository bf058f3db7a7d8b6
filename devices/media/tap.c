#include "devices/media/tap.h"

#include "devices/media/bytes.h"
#include "devices/media/host_file.h"

#include <stddef.h>
#include <string.h>

#define END_OF_MEDIUM 0xFFFFFFFFU
#define ERASE_GAP 0xFFFFFFFEU

/* A block written over a gap may leave half of a gap marker. This is how that half and its
 * neighbour read, going forward and, within the mask, going backward. */
#define HALF_GAP_FORWARD 0xFFFEFFFFU
#define HALF_GAP_BACKWARD 0xFFFF0000U
#define HALF_GAP_MASK 0xFFFF0F00U

enum { CLASS_SHIFT = 28, LENGTH_BITS = (1 << CLASS_SHIFT) - 1 };
enum {
    CLASS_GOOD = 0,
    CLASS_PRIVATE_MARKER = 7,
    CLASS_BAD = 8, /* the original drive could not read it */
    CLASS_DESCRIPTION = 14,
    CLASS_MARKER = 15
};

/* A search for sound data passes over shorter blocks, which chance would imitate too often. */
enum { SHORTEST_BLOCK = 6, SEARCH_STEP = 16384, MOST_MARKS_IN_A_ROW = 4 };

static const char over_limit[] = "its byte count is over the limit of 65536";

bool is_tape_path(const char *path) {
    return has_suffix(path, ".tap") || has_suffix(path, ".tap.gz") ||
           has_suffix(path, ".tap.bz2") || has_suffix(path, ".tap.xz");
}

static bool is_marker(uint32_t count) {
    return count >> CLASS_SHIFT == CLASS_PRIVATE_MARKER || count >> CLASS_SHIFT == CLASS_MARKER;
}

static bool is_data(uint32_t count) {
    return count >> CLASS_SHIFT == CLASS_GOOD || count >> CLASS_SHIFT == CLASS_BAD;
}

static bool is_likely_count(uint32_t count) {
    uint32_t length = count & LENGTH_BITS;
    return is_data(count) && length >= SHORTEST_BLOCK && length <= LIMIT_TAPE_BLOCK_BYTES;
}

static bool read_count(FILE *tape, uint32_t *count) {
    uint8_t bytes[TAP_COUNT_BYTES] = {0};
    bool whole = fread(bytes, 1, TAP_COUNT_BYTES, tape) == TAP_COUNT_BYTES;
    *count = little_endian_read(bytes);
    return whole;
}

static bool read_count_at(FILE *tape, long offset, uint32_t *count) {
    return offset >= 0 && fseek(tape, offset, SEEK_SET) == 0 && read_count(tape, count);
}

static bool has_count_at(FILE *tape, long offset, uint32_t expected) {
    uint32_t count;
    return read_count_at(tape, offset, &count) && count == expected;
}

/* Damage */

static bool starts_block(const uint8_t *bytes, size_t available) {
    uint32_t count = little_endian_read(bytes);
    size_t length = count & LENGTH_BITS;
    size_t end = TAP_COUNT_BYTES + length;
    for (size_t at = end; is_likely_count(count) && at <= end + length % 2; at++) {
        if (at + TAP_COUNT_BYTES <= available && little_endian_read(bytes + at) == count) {
            return true;
        }
    }
    return false;
}

/* Returns the offset of the next sound block, or of the end of the file. */
static long find_sound_block(FILE *tape, long from) {
    uint8_t window[SEARCH_STEP + LIMIT_TAPE_BLOCK_BYTES + 3 * TAP_COUNT_BYTES];
    size_t available;
    for (; fseek(tape, from, SEEK_SET) == 0 && (available = fread(window, 1, sizeof window, tape));
         from += SEARCH_STEP) {
        for (size_t i = 0; i < SEARCH_STEP && i + TAP_COUNT_BYTES <= available; i++) {
            if (starts_block(window + i, available - i)) {
                return from + (long)i;
            }
        }
    }
    fseek(tape, 0, SEEK_END);
    return ftell(tape);
}

/* The damage ends at that block, or before any tape marks that follow a count just in front of it.
 * Sets *last to the word that it ends with. */
static long find_end_of_damage(FILE *tape, long start, uint32_t *last) {
    long sound = find_sound_block(tape, start + 1);
    long end = sound;
    for (int marks = 0; marks <= MOST_MARKS_IN_A_ROW && end > start + TAP_COUNT_BYTES; marks++) {
        if (!read_count_at(tape, end - TAP_COUNT_BYTES, last) || *last != 0) {
            break;
        }
        end -= TAP_COUNT_BYTES;
    }
    return is_likely_count(*last) ? end : sound;
}

/* One of the two counts may still fit the distance to the next sound item. */
static TapItem skip_damage(FILE *tape, TapBlock *block, uint32_t count, const char *damage) {
    uint32_t last = 0;
    long end = find_end_of_damage(tape, block->offset, &last);
    long between = end - block->offset - 2 * TAP_COUNT_BYTES;
    long length = is_likely_count(count) ? count & LENGTH_BITS : 0;
    long by_last = last & LENGTH_BITS;
    if (is_likely_count(last) && (between == by_last || between == by_last + by_last % 2)) {
        length = by_last;
    }
    block->is_framed = length > 0 && (between == length || between == length + length % 2);
    if (length > between + TAP_COUNT_BYTES) {
        length = between > 0 ? between + TAP_COUNT_BYTES : 0;
    }
    fseek(tape, block->offset + TAP_COUNT_BYTES, SEEK_SET);
    block->saved = fread(block->bytes, 1, length, tape);
    block->damage = damage;
    fseek(tape, end, SEEK_SET);
    return TAP_DAMAGE;
}

/* Reading */

/* Reads a record of any class, after its first count. Returns NULL, or what is wrong. */
static const char *read_record(FILE *tape, TapBlock *block, uint32_t count) {
    size_t length = count & LENGTH_BITS;
    size_t kept = length < LIMIT_TAPE_BLOCK_BYTES ? length : LIMIT_TAPE_BLOCK_BYTES;
    long end = block->offset + TAP_COUNT_BYTES + (long)length;
    uint32_t trailer = 0;
    bool whole = fread(block->bytes, 1, kept, tape) == kept &&
                 (kept == length || fseek(tape, end, SEEK_SET) == 0) && read_count(tape, &trailer);
    if (whole && trailer == count) {
        return NULL;
    }
    if (length == 0) { /* some writers give an empty record only one count */
        fseek(tape, end, SEEK_SET);
        return NULL;
    }
    block->padded = length % 2 == 1 && has_count_at(tape, end + 1, count);
    if (block->padded) {
        return NULL;
    }
    if (kept < length || !is_data(count)) {
        return over_limit;
    }
    return whole ? "its two byte counts differ" : "the file ends inside it";
}

static void keep_description(TapBlock *block, size_t length) {
    size_t count = length < sizeof block->description ? length : sizeof block->description - 1;
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = block->bytes[i];
        block->description[i] = (char)(byte > ' ' && byte <= '~' ? byte : ' ');
    }
    block->description[count] = '\0';
}

static TapItem take_data(TapBlock *block, uint32_t count) {
    size_t length = count & LENGTH_BITS;
    size_t kept = length < LIMIT_TAPE_BLOCK_BYTES ? length : LIMIT_TAPE_BLOCK_BYTES;
    if (count >> CLASS_SHIFT == CLASS_BAD) {
        block->damage = "it is flagged as unreadable on the original tape";
        block->saved = kept;
        block->is_framed = true;
        return TAP_DAMAGE;
    }
    block->length = kept;
    block->full_length = length;
    return TAP_BLOCK;
}

TapItem tap_read(FILE *tape, TapBlock *block) {
    memset(block, 0, offsetof(TapBlock, bytes));
    for (long doubtful = 0;;) { /* markers in a row, which may be only the start of damage */
        uint32_t count;
        block->offset = ftell(tape);
        block->padded = false;
        if (!read_count(tape, &count)) {
            return ftell(tape) == block->offset
                       ? TAP_END
                       : skip_damage(tape, block, 0, "the file ends inside a byte count");
        }
        if (count == 0) {
            return TAP_MARK;
        }
        if (count == END_OF_MEDIUM) {
            fseek(tape, block->offset, SEEK_SET);
            return TAP_END;
        }
        if (count == HALF_GAP_FORWARD) {
            fseek(tape, -TAP_COUNT_BYTES / 2, SEEK_CUR);
        }
        const char *damage = is_marker(count) ? NULL : read_record(tape, block, count);
        if (damage) {
            block->offset -= doubtful * TAP_COUNT_BYTES;
            block->passed -= doubtful;
            return doubtful > 0 ? skip_damage(tape, block, 0, over_limit)
                                : skip_damage(tape, block, count, damage);
        }
        if (is_data(count)) {
            return take_data(block, count);
        }
        if (count >> CLASS_SHIFT == CLASS_DESCRIPTION) {
            keep_description(block, count & LENGTH_BITS);
        }
        bool is_gap = count == ERASE_GAP || count == HALF_GAP_FORWARD;
        block->passed += !is_gap;
        doubtful = is_marker(count) && !is_gap ? doubtful + 1 : 0;
    }
}

bool tap_pass_end(FILE *tape) {
    uint32_t count;
    return read_count(tape, &count);
}

/* Where the record that ends at `end` with this count starts, or -1. */
static long start_of_record(FILE *tape, long end, uint32_t count) {
    long length = count & LENGTH_BITS;
    for (long filler = 0; filler <= length % 2; filler++) {
        long start = end - filler - length - 2 * TAP_COUNT_BYTES;
        if (has_count_at(tape, start, count)) {
            return start;
        }
    }
    return -1;
}

TapItem tap_backspace(FILE *tape) {
    long from = ftell(tape);
    uint32_t count;
    long end = from;
    while (end >= TAP_COUNT_BYTES && read_count_at(tape, end - TAP_COUNT_BYTES, &count)) {
        if (count == 0) {
            fseek(tape, end - TAP_COUNT_BYTES, SEEK_SET);
            return TAP_MARK;
        }
        if (is_marker(count)) {
            bool is_half = (count & HALF_GAP_MASK) == HALF_GAP_BACKWARD || count == END_OF_MEDIUM;
            end -= is_half ? TAP_COUNT_BYTES / 2 : TAP_COUNT_BYTES;
            continue;
        }
        end = start_of_record(tape, end, count);
        if (end < 0 || is_data(count)) {
            fseek(tape, end < 0 ? from : end, SEEK_SET);
            return end < 0 ? TAP_DAMAGE : TAP_BLOCK;
        }
    }
    fseek(tape, 0, SEEK_SET);
    return TAP_END;
}

void tap_write(FILE *tape, const uint8_t *bytes, size_t length) {
    uint8_t count[TAP_COUNT_BYTES];
    little_endian_write((uint32_t)length, count);
    fwrite(count, 1, TAP_COUNT_BYTES, tape);
    if (length > 0) {
        fwrite(bytes, 1, length, tape);
        fwrite(count, 1, TAP_COUNT_BYTES, tape);
    }
}
