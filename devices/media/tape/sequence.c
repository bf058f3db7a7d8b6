#include "devices/media/tape/sequence.h"

#include <string.h>

static uint64_t hash_of(const CdcBlock *block) {
    uint64_t hash = 1 + ((uint64_t)block->number << 24 | block->count << 4 | block->level);
    for (size_t i = 0; i < block->count; i++) {
        hash = ((hash << 29 | hash >> 35) ^ block->words[i]) * 0x9E3779B97F4A7C15;
    }
    return hash;
}

static void end_record(Sequence *sequence) {
    if (sequence->in_record) {
        sequence->sink->end(sequence->sink, LEVEL_RECORD);
    }
    sequence->in_record = false;
}

void sequence_gap(Sequence *sequence, TapePlace place, const char *what) {
    findings_add(sequence->findings, FINDING_GAP, place, "%s", what);
    end_record(sequence);
    sequence->expected = NO_NUMBER;
}

static void send_words(Sequence *sequence, const CdcBlock *block) {
    if (block->count > 0) {
        sequence->sink->words(sequence->sink, block->words, block->count);
        sequence->in_record = true;
    }
}

static void send_block(Sequence *sequence, const CdcBlock *block) {
    send_words(sequence, block);
    sequence->at_end_of_file = block->ends_record && block->level == LEVEL_FILE;
    if (sequence->at_end_of_file) {
        end_record(sequence);
    }
    if (block->ends_record) {
        sequence->sink->end(sequence->sink, block->level);
        sequence->in_record = false;
    }
    if (block->number != NO_NUMBER) {
        sequence->hashes[block->number % REMEMBERED_BLOCKS] = hash_of(block);
    }
    sequence->is_unnumbered =
        block->number == 0 && sequence->expected == 1 && !sequence->may_restart;
    sequence->expected = block->number == NO_NUMBER ? NO_NUMBER : block->number + 1;
    sequence->may_restart = false;
}

/* Whether a block's number proves that nothing is missing before it. */
static bool comes_next(const Sequence *sequence, const CdcBlock *block) {
    return block->number != NO_NUMBER &&
           (block->number == sequence->expected || (block->number == 0 && sequence->may_restart));
}

static bool is_repeat(const Sequence *sequence, const CdcBlock *block) {
    return block->number != NO_NUMBER && !comes_next(sequence, block) && !sequence->is_unnumbered &&
           sequence->hashes[block->number % REMEMBERED_BLOCKS] == hash_of(block);
}

void sequence_settle(Sequence *sequence) {
    const CdcBlock *held = &sequence->held;
    const char *flaw = sequence->held_flaw;
    sequence->held_flaw = NULL;
    if (!flaw) {
        return;
    }
    if (held->format == FORMAT_UNKNOWN) {
        Problem what;
        problem_set(&what, sequence->held_count > 1 ? "%s; %ld blocks in a row are bad" : "%s",
                    flaw, sequence->held_count);
        if (sequence->keeps_fragments) {
            send_words(sequence, held);
        }
        sequence_gap(sequence, sequence->held_place, what.text);
        return;
    }
    if (held->has_bad_parity) {
        findings_add(sequence->findings, FINDING_SPOILT, sequence->held_place, "%s", flaw);
    } else {
        findings_add(sequence->findings, FINDING_DOUBT, sequence->held_place, "%s, but its %s out",
                     flaw, held->format == FORMAT_I ? "trailer and number check" : "length checks");
    }
    send_block(sequence, held);
}

/* Whether this block is the one that the held block failed to be. */
static bool replaces_held(const Sequence *sequence, const CdcBlock *block) {
    const CdcBlock *held = &sequence->held;
    if (held->format == FORMAT_UNKNOWN) {
        return comes_next(sequence, block);
    }
    return block->number == NO_NUMBER ? hash_of(block) == hash_of(held)
                                      : block->number == held->number;
}

static void hold(Sequence *sequence, const CdcBlock *block, const char *flaw, TapePlace place) {
    sequence->held_flaw = flaw;
    sequence->held_place = place;
    sequence->held_count = 1;
    memcpy(&sequence->held, block, offsetof(CdcBlock, words) + block->count * sizeof(uint64_t));
}

static void check_number(Sequence *sequence, const CdcBlock *block, TapePlace place) {
    if (block->number == NO_NUMBER || sequence->expected == NO_NUMBER ||
        comes_next(sequence, block)) {
        return;
    }
    if (block->number > sequence->expected || sequence->may_restart) {
        sequence_gap(sequence, place, "the block numbers show that blocks are missing before it");
    } else if (block->number != 0 || (sequence->in_record && sequence->expected > 1)) {
        sequence_gap(sequence, place, "its number is that of an earlier block with other data");
    }
}

void sequence_take(Sequence *sequence, const CdcBlock *block, const char *flaw, TapePlace place) {
    if (block->format == FORMAT_UNKNOWN) {
        if (sequence->held_flaw && sequence->held.format == FORMAT_UNKNOWN) {
            sequence->held_count++;
        } else {
            sequence_settle(sequence);
            hold(sequence, block, flaw, place);
        }
        return;
    }
    if (is_repeat(sequence, block)) {
        findings_add(sequence->findings, FINDING_NOTE, place,
                     "it was written twice, with the same number; the copy is dropped");
        sequence->surplus++;
        return;
    }
    if (sequence->held_flaw && replaces_held(sequence, block)) {
        findings_add(sequence->findings, FINDING_NOTE, sequence->held_place,
                     "%s, but the next block shows that nothing is missing", sequence->held_flaw);
        sequence->surplus += sequence->held_count;
        sequence->held_flaw = NULL;
    }
    sequence_settle(sequence);
    check_number(sequence, block, place);
    if (flaw) {
        hold(sequence, block, flaw, place);
    } else {
        send_block(sequence, block);
    }
}
