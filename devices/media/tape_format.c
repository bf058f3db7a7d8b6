#include "devices/media/tape_format.h"

#include "devices/media/bytes.h"
#include "devices/media/host_file.h"
#include "devices/media/tap.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

enum { TRAILER_PP_WORDS = 4, LABEL_BYTES = 80, SI_CODED_WORDS = 128 };

/* Reading */

typedef struct Scanner {
    TapeScan *scan;
    TapBlock block;
    uint16_t pp_words[LIMIT_TAPE_BLOCK_BYTES * 2 / 3 + 1];
    bool in_record;
    bool owes_end_of_file; /* data has come since the last end of file */
    bool after_mark;       /* a tape mark has come since the last data */
    bool in_header;        /* between HDR1 and its tape mark */
    long next_number;      /* of an I block, or -1 if unknown */
} Scanner;

/* What a data block's length and trailer say. */
typedef struct Layout {
    TapeFormat format;
    size_t words;
    bool ends_record;
    int level;
    long number;
} Layout;

static void end_open_record(Scanner *scanner) {
    if (scanner->in_record) {
        scanner->scan->sink->end(scanner->scan->sink, LEVEL_RECORD);
    }
    scanner->in_record = false;
}

static void report_damage(Scanner *scanner, const char *what) {
    TapeScan *scan = scanner->scan;
    if (scan->damage_count++ == 0) {
        problem_set(&scan->first_damage, "block %ld, offset %ld: %s", scan->blocks,
                    scanner->block.offset, what);
    }
    if (scan->on_damage) {
        scan->on_damage(scan->context, scan->blocks, scanner->block.offset, what);
    }
    end_open_record(scanner);
    scanner->next_number = -1;
}

static void copy_label_field(const char *field, size_t length, char *text) {
    while (length > 0 && field[length - 1] == ' ') {
        length--;
    }
    for (size_t i = 0; i < length; i++) {
        text[i] = field[i] >= ' ' && field[i] <= '~' ? field[i] : '?';
    }
    text[length] = '\0';
}

/* Labels are ASCII or, from some nine-track sites, EBCDIC, where letters have the top bit set. */
static void decode_label(uint8_t *bytes, char label[LABEL_BYTES]) {
    memcpy(label, bytes, LABEL_BYTES);
    iconv_t converter = bytes[0] & 0x80 ? iconv_open("ISO-8859-1", "IBM037") : NULL;
    if (converter && (intptr_t)converter != -1) {
        char *in = (char *)bytes;
        size_t in_left = LABEL_BYTES;
        size_t out_left = LABEL_BYTES;
        iconv(converter, &in, &in_left, &label, &out_left);
        iconv_close(converter);
    }
}

static bool take_label(Scanner *scanner) {
    static const char kinds[][4] = {"VOL", "HDR", "EOF", "EOV", "UVL", "UHL", "UTL"};
    /* A label written as whole PP words has a byte or more to spare. */
    if (scanner->block.length < LABEL_BYTES || scanner->block.length > LABEL_BYTES + 4) {
        return false;
    }
    char label[LABEL_BYTES];
    decode_label(scanner->block.bytes, label);
    bool known = false;
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++) {
        known |= memcmp(label, kinds[i], 3) == 0;
    }
    TapeScan *scan = scanner->scan;
    if (memcmp(label, "VOL1", 4) == 0) {
        copy_label_field(label + 4, sizeof scan->vsn - 1, scan->vsn);
        scan->labelled = true;
    } else if (memcmp(label, "HDR1", 4) == 0) {
        if (!scan->file_name[0]) {
            copy_label_field(label + 4, sizeof scan->file_name - 1, scan->file_name);
        }
        scan->labelled = scanner->in_header = true;
    } else if (memcmp(label, "EOV1", 4) == 0) {
        report_damage(scanner, "an EOV1 label says that the rest of the file is on another reel");
    }
    scanner->next_number = known ? -1 : scanner->next_number;
    return known;
}

static Layout find_layout(const uint16_t *pp_words, size_t count, TapeFormat format) {
    if (count >= TRAILER_PP_WORDS) {
        size_t words = (count - TRAILER_PP_WORDS) / 5;
        const uint16_t *trailer = pp_words + 5 * words;
        if (format != FORMAT_SI && trailer[0] == 5 * words + TRAILER_PP_WORDS &&
            words <= TAPE_BLOCK_WORDS && trailer[3] <= LEVEL_FILE) {
            return (Layout){FORMAT_I, words, words < TAPE_BLOCK_WORDS, trailer[3],
                            (long)trailer[1] << 12 | trailer[2]};
        }
        if (format != FORMAT_I && trailer[0] == 05523 && trailer[1] == 03552 &&
            trailer[2] == 02754 && trailer[3] <= 077) {
            return (Layout){FORMAT_SI, words, true, trailer[3] & LEVEL_FILE, -1};
        }
    }
    if (format != FORMAT_I && (count == 5 * TAPE_BLOCK_WORDS || count == 5 * SI_CODED_WORDS)) {
        return (Layout){FORMAT_SI, count / 5, false, 0, -1};
    }
    return (Layout){FORMAT_UNKNOWN, 0, false, 0, -1};
}

static void take_data(Scanner *scanner, const Layout *layout) {
    RecordSink *sink = scanner->scan->sink;
    scanner->scan->format = layout->format;
    if (scanner->after_mark && scanner->owes_end_of_file) {
        sink->end(sink, LEVEL_FILE);
    }
    if (scanner->next_number >= 0 && layout->number > scanner->next_number) {
        report_damage(scanner, "the block numbers show that blocks are missing before it");
    }
    scanner->next_number = layout->number < 0 ? -1 : layout->number + 1;
    scanner->after_mark = false;

    uint64_t words[TAPE_BLOCK_WORDS];
    for (size_t done = 0, count; done < layout->words; done += count) {
        for (count = 0; count < TAPE_BLOCK_WORDS && done + count < layout->words; count++) {
            words[count] = word_from_pp_words(scanner->pp_words + 5 * (done + count));
        }
        sink->words(sink, words, count);
        scanner->in_record = true;
    }
    scanner->owes_end_of_file = !layout->ends_record || layout->level != LEVEL_FILE;
    if (layout->ends_record) {
        if (layout->level == LEVEL_FILE) {
            end_open_record(scanner);
        }
        sink->end(sink, layout->level);
        scanner->in_record = false;
    }
}

static void take_block(Scanner *scanner) {
    TapeScan *scan = scanner->scan;
    const TapBlock *block = &scanner->block;
    scan->odd_blocks += block->length % 2;
    scan->padded_blocks += block->padded;
    size_t count = block->length * 2 / 3;
    pp_words_from_bytes(block->bytes, count, scanner->pp_words);
    Layout layout = find_layout(scanner->pp_words, count, scan->format);
    if (layout.format != FORMAT_UNKNOWN) {
        take_data(scanner, &layout);
    } else if (!take_label(scanner)) {
        report_damage(scanner, scan->format == FORMAT_I    ? "it has no I-format trailer"
                               : scan->format == FORMAT_SI ? "it is not an SI-format block"
                                                           : "it is in neither I nor SI format");
    }
}

void tape_scan(FILE *tape, TapeScan *scan) {
    Scanner *scanner = allocate_zeroed(sizeof *scanner);
    scanner->scan = scan;
    TapItem item;
    for (long marks = 0; (item = tap_read(tape, &scanner->block)) != TAP_END;) {
        if (item == TAP_MARK) {
            /* Two marks end the tape, unless they enclose a labelled file with no data. */
            marks = scanner->in_header ? 0 : marks + 1;
            scanner->in_header = false;
            scanner->after_mark = true;
            scanner->next_number = -1;
            if (scanner->in_record) {
                scan->blocks++;
                report_damage(scanner, "a tape mark stands in the middle of a record");
            }
            continue;
        }
        /* Zeroed data reads as marks too, but what follows it is damage, not a sound block. */
        if (marks >= 2 && item == TAP_BLOCK) {
            scan->data_after_end = true;
            if (!scan->read_past_end) {
                break;
            }
        }
        marks = 0;
        scan->blocks++;
        if (item == TAP_DAMAGE) {
            report_damage(scanner, scanner->block.damage);
        } else {
            take_block(scanner);
        }
    }
    if (scanner->in_record) {
        scan->blocks++;
        report_damage(scanner, "the tape ends in the middle of a record");
    } else if (scan->labelled && scan->format != FORMAT_UNKNOWN &&
               (scanner->in_header || !scanner->after_mark) && scan->damage_count == 0) {
        scan->blocks++;
        report_damage(scanner, "the labelled tape ends with no tape mark");
    }
    free(scanner);
}

/* Writing */

static void write_block(TapeWriter *writer, int level) {
    size_t count = 5 * writer->count + TRAILER_PP_WORDS;
    uint16_t *trailer = writer->pp_words + 5 * writer->count;
    trailer[0] = count;
    trailer[1] = writer->block_number >> 12 & 07777;
    trailer[2] = writer->block_number & 07777;
    trailer[3] = level;
    trailer[4] = 0;
    count += count % 2;
    uint8_t bytes[sizeof writer->pp_words];
    pp_words_to_bytes(writer->pp_words, count, bytes);
    tap_write(writer->tape, bytes, count * 3 / 2);
    writer->block_number++;
    writer->count = 0;
}

static void write_words(RecordSink *sink, const uint64_t *words, size_t count) {
    TapeWriter *writer = (TapeWriter *)sink;
    for (size_t i = 0; i < count; i++) {
        word_to_pp_words(words[i], writer->pp_words + 5 * writer->count);
        if (++writer->count == TAPE_BLOCK_WORDS) {
            write_block(writer, LEVEL_RECORD);
        }
    }
}

static void write_end(RecordSink *sink, int level) {
    write_block((TapeWriter *)sink, level);
}

void tape_writer_start(TapeWriter *writer, FILE *tape) {
    *writer = (TapeWriter){.sink = {write_words, write_end}, .tape = tape};
}

void tape_writer_finish(TapeWriter *writer) {
    tap_write(writer->tape, NULL, 0);
    tap_write(writer->tape, NULL, 0);
}

/* Whole files */

static bool scan_undamaged(FILE *tape, RecordSink *sink, const char *path, Problem *problem) {
    TapeScan scan = {.sink = sink};
    tape_scan(tape, &scan);
    return scan.damage_count == 0 ||
           problem_set(problem, "%s: damaged at %s", path, scan.first_damage.text);
}

bool file_to_records(const char *path, TextCode code, RecordSink *sink, TextContext *context,
                     Problem *problem) {
    if (!is_tape_path(path)) {
        return text_to_records(path, code, sink, context, problem);
    }
    FILE *tape = input_spool(path, NULL, problem);
    if (!tape) {
        return false;
    }
    bool good = scan_undamaged(tape, sink, path, problem) ||
                problem_set(problem, "%s; 'cdc6600 tape extract' saves the rest", problem->text);
    fclose(tape);
    return good;
}

FILE *file_to_tape(const char *path, TextCode code, TextContext *context, Problem *problem) {
    FILE *spool = spool_create(problem);
    if (!spool) {
        return NULL;
    }
    TapeWriter writer;
    tape_writer_start(&writer, spool);
    if (file_to_records(path, code, &writer.sink, context, problem)) {
        tape_writer_finish(&writer);
        if (spool_rewind(spool, problem)) {
            return spool;
        }
    }
    fclose(spool);
    return NULL;
}

bool tape_to_file(FILE *tape, const char *path, TextCode code, bool *looks_binary,
                  Problem *problem) {
    FILE *spool = spool_rewind(tape, problem) ? spool_create(problem) : NULL;
    if (!spool) {
        return false;
    }
    bool good;
    if (is_tape_path(path)) {
        TapeWriter writer;
        tape_writer_start(&writer, spool);
        good = scan_undamaged(tape, &writer.sink, path, problem);
        tape_writer_finish(&writer);
    } else {
        TextWriter writer;
        text_writer_start(&writer, spool, code);
        good = scan_undamaged(tape, &writer.sink, path, problem);
        *looks_binary = writer.looks_binary;
    }
    good = good && file_publish(spool, path, problem);
    fclose(spool);
    return good;
}
