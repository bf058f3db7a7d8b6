#include "devices/media/tape_format.h"

#include "devices/media/host_file.h"

#include <endian.h>
#include <string.h>

enum { PAIR_BYTES = 15, TRAILER_BYTES = 6 };

/* Writing */

/* The trailer is 12/PP words in the block, 24/block number, 8/0, 4/level. After an odd number of
 * words, zeros fill it out to the end of the pair. */
static void write_block(TapeWriter *writer, int level) {
    uint8_t bytes[(TAPE_BLOCK_WORDS / 2 + 1) * PAIR_BYTES];
    size_t count = writer->count;
    uint64_t *words = writer->words;
    words[count] = (uint64_t)(5 * count + 4) << 48 |
                   (uint64_t)(writer->block_number & 077777777) << 24 | (uint64_t)level << 12;
    words[count + 1] = 0;
    for (size_t i = 0; i <= count; i += 2) {
        uint64_t halves[2] = {htobe64(words[i] << 4 | words[i + 1] >> 56),
                              htobe64(words[i + 1] << 8)};
        memcpy(bytes + i / 2 * PAIR_BYTES, halves, PAIR_BYTES);
    }
    tap_write(writer->tape, bytes,
              count / 2 * PAIR_BYTES + (count % 2 ? PAIR_BYTES : TRAILER_BYTES));
    writer->block_number++;
    writer->count = 0;
}

static void write_words(RecordSink *sink, const uint64_t *words, size_t count) {
    TapeWriter *writer = (TapeWriter *)sink;
    for (size_t i = 0; i < count; i++) {
        writer->words[writer->count] = words[i] << 4 >> 4;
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

static void pass_on(const TextContext *context, const char *text) {
    if (text && context && context->note) {
        context->note(context->owner, text);
    }
}

static void pass_on_notes(void *context, Finding finding, const char *text) {
    pass_on(context, finding == FINDING_NOTE ? text : NULL);
}

static bool open_reels(Reels *reels, const char *path, const TextContext *context,
                       Problem *problem) {
    return text_may_open(context, path, problem) && reels_add(reels, path, problem);
}

static bool tape_to_records(const char *path, TextCode code, RecordSink *sink, TextContext *context,
                            Problem *problem) {
    Reels reels = {0};
    TapeScan scan = {
        .sink = sink, .findings = {.hear = pass_on_notes, .context = context}, .card_code = code};
    bool good = open_reels(&reels, path, context, problem);
    if (good) {
        tape_scan_reels(&reels, &scan);
    }
    reels_close(&reels);
    if (context) {
        context->folded |= scan.folded;
    }
    if (findings_flaws(&scan.findings) > 0) {
        return problem_set(problem, "%s; 'cdc6600 tape extract' saves the rest",
                           scan.findings.first_flaw.text);
    }
    return good &&
           (scan.unfit_cards == 0 ||
            problem_set(problem, "%s: display code cannot hold %ld of its cards; use --ascii", path,
                        scan.unfit_cards));
}

bool file_to_records(const char *path, TextCode code, RecordSink *sink, TextContext *context,
                     Problem *problem) {
    return (names_tape(path) ? tape_to_records : text_to_records)(path, code, sink, context,
                                                                  problem);
}

static bool scan_undamaged(FILE *tape, RecordSink *sink, const char *path, Problem *problem) {
    TapeScan scan = {.sink = sink};
    tape_scan(tape, &scan);
    return findings_flaws(&scan.findings) == 0 ||
           problem_set(problem, "%s: %s", path, scan.findings.first_flaw.text);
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

/* For the drive */

/* Each file is written with labels, since only they let one be empty. */
typedef struct Copy {
    TapeWriter writer;
    const TextContext *context;
    bool in_file;
} Copy;

static void write_label(Copy *copy, const char *start) {
    char label[LABEL_BYTES + 1];
    snprintf(label, sizeof label, "%-*s", LABEL_BYTES, start);
    tap_write(copy->writer.tape, (const uint8_t *)label, LABEL_BYTES);
    tap_write(copy->writer.tape, NULL, 0);
}

static void end_copied_file(Copy *copy) {
    if (copy->in_file) {
        tap_write(copy->writer.tape, NULL, 0);
        write_label(copy, "EOF1");
    }
}

static void begin_copied_file(void *context, bool follows_data) {
    Copy *copy = context;
    (void)follows_data;
    end_copied_file(copy);
    write_label(copy, "HDR1");
    tape_writer_start(&copy->writer, copy->writer.tape);
    copy->in_file = true;
}

static void copy_finding(void *context, Finding finding, const char *text) {
    static const uint8_t bad_block[TRAILER_BYTES] = {0};
    Copy *copy = context;
    pass_on(copy->context, text);
    if (finding != FINDING_NOTE && finding != FINDING_LOSS) {
        if (!copy->in_file) {
            begin_copied_file(copy, false);
        }
        tap_write(copy->writer.tape, bad_block, sizeof bad_block);
    }
}

FILE *tape_for_drive(const char *path, TextCode code, const TextContext *context,
                     Problem *problem) {
    Reels reels = {0};
    FILE *spool = open_reels(&reels, path, context, problem) ? spool_create(problem) : NULL;
    if (spool) {
        Copy copy = {.context = context};
        TapeScan scan = {.sink = &copy.writer.sink,
                         .findings = {.hear = copy_finding, .context = &copy},
                         .on_file = begin_copied_file,
                         .card_code = code};
        tape_writer_start(&copy.writer, spool);
        tape_scan_reels(&reels, &scan);
        end_copied_file(&copy);
        tape_writer_finish(&copy.writer);
        if (scan.unfit_cards > 0) {
            text_note(context,
                      "%s: %ld cards have question marks for what display code lacks; "
                      "--ascii keeps it",
                      path, scan.unfit_cards);
        } else if (scan.folded) {
            text_note(context, "lower case in %s was folded to upper; --ascii keeps it", path);
        }
        if (!scan.is_unusual) {
            FILE *original = reels.images->file;
            reels.images->file = spool;
            spool = original;
        }
    }
    reels_close(&reels);
    if (spool && !spool_rewind(spool, problem)) {
        fclose(spool);
        return NULL;
    }
    return spool;
}
