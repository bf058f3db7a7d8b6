#include "devices/media/tape/survey.h"

#include "devices/media/problem.h"
#include "devices/media/tap.h"
#include "devices/media/tape/label.h"

#include <stdlib.h>
#include <string.h>

/* The lengths of cards, compile files and print lines, likeliest first. */
static const size_t card_lengths[] = {80, 84, 90, 72, 81, 132, 133, 136, 137, 120, 121, 140};
enum { CARD_LENGTHS = sizeof card_lengths / sizeof card_lengths[0], LONGEST_LINE = 160 };
enum { SHORTEST_CARD = 60, SAMPLE_BYTES = 4096 };

typedef struct Survey {
    TapBlock block;
    CdcBlock words;

    /* Of the blocks with no I or SI trailer. */
    long blocks;
    long full_si[2], like_i[2];       /* by their length, on nine and on seven tracks */
    long multiples[LONGEST_LINE + 1]; /* of each length of card */
    long short_blocks, six_bit_blocks, parity_blocks;
    size_t longest, total;
    size_t bytes[256];
    uint8_t sample[SAMPLE_BYTES]; /* the start of the longest */
} Survey;

static void count_block(Survey *survey, const uint8_t *bytes, size_t length) {
    survey->blocks++;
    survey->total += length;
    if (length > survey->longest) {
        survey->longest = length;
        memcpy(survey->sample, bytes, length < SAMPLE_BYTES ? length : SAMPLE_BYTES);
    }
    survey->short_blocks += is_noise_length(length, false);
    for (size_t i = 0; i < length; i++) {
        survey->bytes[bytes[i]]++;
    }
    for (size_t card = SHORTEST_CARD; card <= LONGEST_LINE; card++) {
        survey->multiples[card] += length % card == 0;
    }
    if (frames_have_six_bits(bytes, length)) {
        long bad = frames_with_bad_parity(bytes, length);
        survey->six_bit_blocks++;
        survey->parity_blocks += bad >= 0 && (size_t)bad * 100 <= length;
    }
}

/* A trailer settles it. Returns FORMAT_UNKNOWN if the block has none. */
static Recording try_trailers(Survey *survey, size_t length) {
    const uint8_t *bytes = survey->block.bytes;
    for (int seven = 0; seven <= frames_have_six_bits(bytes, length); seven++) {
        CdcBlock *words = &survey->words;
        cdc_block_decode(bytes, length, seven, FORMAT_UNKNOWN, words);
        if (words->format == FORMAT_I || words->ends_record) {
            return (Recording){.format = words->format, .seven_track = seven};
        }
        survey->full_si[seven] += words->format == FORMAT_SI;
        survey->like_i[seven] += is_i_length(length, seven);
    }
    return (Recording){0};
}

static size_t count_characters(const Survey *survey, const char *table, const char *wanted) {
    size_t count = 0;
    for (int byte = 0; byte < 256; byte++) {
        count += table[byte] != 0 && strchr(wanted, table[byte]) ? survey->bytes[byte] : 0;
    }
    return count;
}

/* Zero bytes are let pass, since some systems fill their last block with them. */
static bool is_text_in(const Survey *survey, const char *table) {
    size_t good = count_characters(survey, table, "\t\n\f\r");
    for (int byte = 0; byte < 256; byte++) {
        good += table[byte] >= ' ' ? survey->bytes[byte] : 0;
    }
    return good > survey->total / 2 && good * 100 >= (survey->total - survey->bytes[0]) * 98;
}

/* Every six-bit value is a character, so go by which code makes blanks common and colons rare. */
static FrameCode find_code(const Survey *survey, FrameTables *tables) {
    bool has_parity = survey->parity_blocks * 10 >= survey->blocks * 9 &&
                      survey->bytes[' '] + survey->bytes[0x40] < survey->total / 2;
    for (FrameCode code = FRAMES_ASCII; !has_parity && code <= FRAMES_EBCDIC; code++) {
        if (is_text_in(survey, frame_table(tables, code))) {
            return code;
        }
    }
    FrameCode best = FRAME_CODES;
    size_t most = survey->total / 8;
    for (FrameCode code = FRAMES_EXTERNAL_BCD; code < FRAME_CODES; code++) {
        size_t blanks = count_characters(survey, frame_table(tables, code), " ");
        size_t colons = count_characters(survey, frame_table(tables, code), ":");
        if (survey->six_bit_blocks == survey->blocks && blanks > most &&
            colons * 20 < survey->total) {
            best = code;
            most = blanks;
        }
    }
    return best;
}

static bool fits_blocks(const Survey *survey, size_t card) {
    return survey->multiples[card] > 0 &&
           survey->multiples[card] + survey->short_blocks >= survey->blocks;
}

/* Cards resemble each other column by column. This is whether the text repeats at one distance with
 * under half the differences that it has at another. */
static bool repeats_better(const Survey *survey, size_t distance, size_t other) {
    size_t end = survey->longest < SAMPLE_BYTES ? survey->longest : SAMPLE_BYTES;
    size_t differences = 0;
    size_t other_differences = 0;
    for (size_t i = 0; i + distance < end && i + other < end; i++) {
        differences += survey->sample[i] != survey->sample[i + distance];
        other_differences += survey->sample[i] != survey->sample[i + other];
    }
    return 2 * differences < other_differences;
}

/* A block of 720 bytes holds nine cards of 80 columns, or ten of 72, so the text must decide. */
static size_t find_card_length(const Survey *survey) {
    size_t best = 0;
    for (size_t i = 0; best == 0 && i < CARD_LENGTHS; i++) {
        best = fits_blocks(survey, card_lengths[i]) ? card_lengths[i] : 0;
    }
    for (size_t card = SHORTEST_CARD; card <= LONGEST_LINE; card++) {
        if (fits_blocks(survey, card) && 3 * card <= survey->longest &&
            (best == 0 || card % best != 0) &&
            repeats_better(survey, card, best > 0 ? best : card + card / 2)) {
            best = card;
        }
    }
    if (best > 0) {
        return best;
    }
    /* A few blocks may be damaged, or the last one cut short. */
    bool mostly_cards =
        survey->longest > LONGEST_LINE && survey->multiples[card_lengths[0]] * 2 >= survey->blocks;
    return mostly_cards ? card_lengths[0] : 0;
}

static Recording try_cards(const Survey *survey, long record_length, FrameTables *tables) {
    Recording cards = {.format = FORMAT_CARDS, .code = find_code(survey, tables)};
    if (cards.code == FRAME_CODES) {
        return (Recording){0};
    }
    size_t line_feeds = count_characters(survey, frame_table(tables, cards.code), "\n");
    cards.seven_track = cards.code > FRAMES_EBCDIC;
    cards.has_line_feeds = line_feeds > 0 && line_feeds * LONGEST_LINE >= survey->total;
    if (!cards.has_line_feeds) {
        bool is_stated = record_length > 0 && record_length <= LIMIT_LINE_LENGTH / 2;
        cards.card_length = is_stated ? (size_t)record_length : find_card_length(survey);
    }
    bool has_lines =
        cards.has_line_feeds || cards.card_length > 0 || survey->longest <= LONGEST_LINE;
    return has_lines ? cards : (Recording){0};
}

static Recording conclude(const Survey *survey, Recording before, long record_length,
                          FrameTables *tables) {
    if (survey->blocks == 0 || (has_words(before) && survey->short_blocks == survey->blocks)) {
        return has_words(before) ? before : (Recording){0};
    }
    Recording cards = try_cards(survey, record_length, tables);
    if (cards.format == FORMAT_CARDS) {
        return cards;
    }
    if (before.format == FORMAT_I && survey->like_i[before.seven_track] == survey->blocks) {
        return before; /* with its trailers damaged */
    }
    for (int seven = 0; seven < 2; seven++) {
        if (survey->full_si[seven] == survey->blocks) {
            return (Recording){.format = FORMAT_SI, .seven_track = seven};
        }
    }
    return (Recording){.format = FORMAT_RAW};
}

Recording tape_survey(FILE *tape, long offset, Recording before, long record_length,
                      FrameTables *tables) {
    Survey *survey = allocate_zeroed(sizeof *survey);
    TapBlock *block = &survey->block;
    Recording found = {0};
    long position = ftell(tape);
    fseek(tape, offset, SEEK_SET);
    for (TapItem item; found.format == FORMAT_UNKNOWN &&
                       ((item = tap_read(tape, block)) == TAP_BLOCK || item == TAP_DAMAGE);) {
        size_t length = block->is_framed ? block->saved : block->length;
        if (length > 0 && label_decode(block->bytes, length, tables).kind == LABEL_NONE) {
            found = try_trailers(survey, length);
            count_block(survey, block->bytes, length);
        }
    }
    if (found.format == FORMAT_UNKNOWN) {
        found = conclude(survey, before, record_length, tables);
    }
    fseek(tape, position, SEEK_SET);
    free(survey);
    return found;
}
