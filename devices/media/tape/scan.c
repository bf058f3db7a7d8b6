#include "devices/media/tape/scan.h"

#include "devices/media/tape/ahead.h"
#include "devices/media/tape/volume.h"

#include <stdlib.h>
#include <string.h>

enum { EMPTY_BLOCK_BYTES = 6, EMPTY_SEVEN_TRACK_BYTES = 8 }; /* a trailer and no words */

static const char bad_parity[] = "some of its characters have bad parity";

/* Call only for a block that has no trailer. If it was a real one, the next number will say so. */
static bool drop_noise(Scanner *scanner, size_t length) {
    Recording recording = scanner->scan->recording;
    bool is_empty = length <= (recording.seven_track ? EMPTY_SEVEN_TRACK_BYTES : EMPTY_BLOCK_BYTES);
    if (!is_noise_length(length, recording.seven_track) && !is_empty) {
        return false;
    }
    findings_add(&scanner->scan->findings, FINDING_NOTE, scanner->place,
                 "a noise block of %zu byte%s is dropped", length, length == 1 ? "" : "s");
    scanner->sequence.surplus++;
    return true;
}

static void take_words(Scanner *scanner, size_t length, const char *flaw) {
    Recording recording = scanner->scan->recording;
    CdcBlock *words = &scanner->words;
    cdc_block_decode(scanner->block.bytes, length, recording.seven_track, recording.format, words);
    if (flaw && !scanner->block.is_framed && words->format == FORMAT_SI) {
        words->format = FORMAT_UNKNOWN; /* with no number, its length alone proves too little */
    }
    if (!flaw && words->format == FORMAT_UNKNOWN) {
        if (drop_noise(scanner, length)) {
            return;
        }
        flaw = recording.format == FORMAT_I ? "it has no I-format trailer"
                                            : "it is not an SI-format block";
    }
    sequence_take(&scanner->sequence, words, !flaw && words->has_bad_parity ? bad_parity : flaw,
                  scanner->place);
}

static void take_cards(Scanner *scanner, size_t length, const char *flaw) {
    Findings *findings = &scanner->scan->findings;
    Recording recording = scanner->scan->recording;
    const uint8_t *bytes = scanner->block.bytes;
    const char *table = frame_table(&scanner->tables, recording.code);
    bool is_whole = !flaw || (scanner->block.is_framed && length > 0 &&
                              (recording.card_length == 0 || length % recording.card_length == 0));
    if (!flaw && length < recording.card_length && drop_noise(scanner, length)) {
        return;
    }
    if (!flaw && scanner->block.full_length > length) {
        flaw = "it is longer than the limit of 65536 bytes";
        is_whole = false;
    }
    if (flaw && is_whole && cards_check_out(bytes, length, recording, table)) {
        findings_add(findings, FINDING_DOUBT, scanner->place, "%s, but its characters check out",
                     flaw);
    } else if (flaw && is_whole) {
        findings_add(findings, FINDING_SPOILT, scanner->place, "%s", flaw);
    } else if (!flaw && recording.seven_track && frames_with_bad_parity(bytes, length) > 0) {
        findings_add(findings, FINDING_SPOILT, scanner->place, "%s", bad_parity);
    }
    if (length > 0) {
        cards_take_block(&scanner->cards, bytes, length, recording, table);
        scanner->in_cards = true;
    }
    if (!is_whole) {
        volume_gap(scanner, flaw);
    }
}

static void take_raw(Scanner *scanner, const char *flaw) {
    TapeScan *scan = scanner->scan;
    if (flaw) {
        volume_gap(scanner, flaw);
    } else if (!scan->on_raw && scanner->file.blocks == 1) { /* the tape itself may be sound */
        findings_add(
            &scan->findings, FINDING_GAP, (TapePlace){scanner->place.path, 0, 0},
            "the file at block %ld is in neither I nor SI format, and holds no card images",
            scanner->place.block);
    }
    if (scan->on_raw && scanner->block.full_length + scanner->block.saved > 0) {
        scan->on_raw(scan->findings.context, scanner->reel->file, &scanner->block);
    }
}

static Ahead look_ahead(Scanner *scanner) {
    return look_past_marks(scanner->reel->file, scanner->scan->recording, &scanner->tables);
}

/* Labels that open a tape are followed by a mark. A card that only looks like one is followed by
 * the next card. */
static bool is_first_card(Scanner *scanner) {
    if (scanner->scan->labelled || scanner->among_labels || scanner->file.is_marked ||
        has_words(scanner->scan->recording)) {
        return false;
    }
    Ahead ahead = look_ahead(scanner);
    return ahead.marks == 0 && ahead.label == LABEL_NONE && ahead.length == scanner->block.length;
}

/* Among cards or raw blocks, one that looks like a label is data. */
static bool take_label(Scanner *scanner, size_t length) {
    const FileProgress *file = &scanner->file;
    bool amid_data = file->blocks > 0 && !file->is_marked && !file->is_closed;
    Label label = label_decode(scanner->block.bytes, length, &scanner->tables);
    if (label.kind == LABEL_NONE || (amid_data && !has_words(scanner->scan->recording)) ||
        is_first_card(scanner)) {
        return false;
    }
    if (scanner->among_labels && memcmp(scanner->label, scanner->block.bytes, LABEL_BYTES) == 0) {
        findings_add(&scanner->scan->findings, FINDING_NOTE, scanner->place,
                     "this label was written twice; the copy is dropped");
    } else {
        volume_take_label(scanner, &label);
    }
    memcpy(scanner->label, scanner->block.bytes, LABEL_BYTES);
    scanner->among_labels = true;
    return true;
}

/* Whether a short block lies where only labels should, so that it starts no file of its own. */
static bool is_noise_between_files(Scanner *scanner, size_t length) {
    const FileProgress *file = &scanner->file;
    if (!is_noise_length(length, scanner->scan->recording.seven_track)) {
        return false;
    }
    if (scanner->among_labels || file->is_closed || (file->is_marked && file->is_labelled)) {
        return true;
    }
    if (file->is_begun && !file->is_marked) {
        return false;
    }
    Ahead ahead = look_ahead(scanner);
    return ahead.marks == 0 && ahead.label != LABEL_NONE;
}

static void take_block(Scanner *scanner, TapItem item) {
    TapeScan *scan = scanner->scan;
    const TapBlock *block = &scanner->block;
    const char *flaw = item == TAP_DAMAGE ? block->damage : NULL;
    size_t length = flaw ? block->saved : block->length;
    scanner->place.block++;
    scan->blocks += !flaw || !scan->findings.in_older_data;
    scan->odd_blocks += block->full_length % 2;
    scan->padded_blocks += block->padded && !flaw;
    if (take_label(scanner, length) ||
        (!flaw && is_noise_between_files(scanner, length) && drop_noise(scanner, length))) {
        scan->is_unusual |= flaw != NULL;
        return;
    }
    scanner->among_labels = false;
    volume_before_data(scanner);
    if (has_words(scan->recording)) {
        take_words(scanner, length, flaw);
    } else if (scan->recording.format == FORMAT_CARDS) {
        take_cards(scanner, length, flaw);
    } else {
        take_raw(scanner, flaw);
    }
}

static void conclude(Scanner *scanner) {
    TapeScan *scan = scanner->scan;
    Findings *findings = &scan->findings;
    findings->in_older_data = false;
    if (scanner->cards.unprintable > 0) {
        findings_add(findings, FINDING_NOTE, (TapePlace){scanner->place.path, 0, 0},
                     "%ld unprintable characters of its cards became question marks",
                     scanner->cards.unprintable);
    }
    findings_close(findings, scanner->place.path);
    scan->unfit_cards = scanner->cards.unfit;
    scan->folded = scanner->cards.folded;
    for (int finding = 0; finding < FINDING_KINDS; finding++) {
        scan->is_unusual |= findings->counts[finding] > 0;
    }
}

void tape_scan_reels(const Reels *reels, TapeScan *scan) {
    Scanner *scanner = allocate_zeroed(sizeof *scanner);
    scanner->scan = scan;
    scanner->reel = reels->images;
    scanner->last_reel = reels->images + reels->count - 1;
    scanner->place.path = reels->images->path;
    scanner->sequence.sink = scanner->cards.sink = scan->sink;
    scanner->sequence.findings = &scan->findings;
    scanner->sequence.keeps_fragments = scan->keeps_fragments;
    scanner->cards.code = scan->card_code;
    frame_tables_fill(&scanner->tables);
    scan->reels = 1;
    for (bool more = true; more;) {
        TapItem item = tap_read(scanner->reel->file, &scanner->block);
        scanner->place.offset = scanner->block.offset;
        scan->passed_records += scanner->block.passed;
        if (!scan->description[0]) {
            memcpy(scan->description, scanner->block.description, sizeof scan->description);
        }
        if (item == TAP_BLOCK || item == TAP_DAMAGE) {
            take_block(scanner, item);
        } else {
            fseek(scanner->reel->file, scanner->block.offset, SEEK_SET);
            scanner->among_labels = false;
            more = volume_pass_marks(scanner);
        }
    }
    conclude(scanner);
    free(scanner);
}

void tape_scan(FILE *tape, TapeScan *scan) {
    tape_scan_reels(&(Reels){&(ReelImage){.path = "tape", .file = tape}, 1}, scan);
}
