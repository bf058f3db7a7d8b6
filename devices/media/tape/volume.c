#include "devices/media/tape/volume.h"

#include "devices/media/tape/ahead.h"

#include <string.h>

/* No system closes a tape with this many marks, so they are zeroed data. */
enum { ZEROED_MARKS = 64 };
enum { LABEL_COUNT_MODULUS = 1000000, LONGEST_I_ITEM = 10 * TAPE_BLOCK_WORDS + 16 };

typedef enum Meaning { MARKS_END_FILE, MARKS_END_REEL, MARKS_ARE_DAMAGE, MARKS_END_TAPE } Meaning;

/* Files */

static void end_cards(Scanner *scanner) {
    if (scanner->in_cards) {
        cards_finish(&scanner->cards);
        scanner->scan->sink->end(scanner->scan->sink, LEVEL_RECORD);
    }
    scanner->in_cards = false;
}

void volume_gap(Scanner *scanner, const char *what) {
    sequence_settle(&scanner->sequence);
    sequence_gap(&scanner->sequence, scanner->place, what);
    end_cards(scanner);
}

static void end_file(Scanner *scanner, const char *if_in_record) {
    if (scanner->file.goes_on) {
        volume_gap(scanner, "an EOV1 label says that the rest of the file is on another reel");
    } else if (scanner->sequence.in_record) {
        volume_gap(scanner, if_in_record);
    }
    end_cards(scanner);
    scanner->owes_end_of_file |= scanner->file.has_data;
    scanner->owes_end_of_file &= !scanner->sequence.at_end_of_file;
    scanner->file = (FileProgress){0};
}

static void begin_file(Scanner *scanner, const char *name) {
    TapeScan *scan = scanner->scan;
    end_file(scanner, "a tape mark stands in the middle of a record");
    snprintf(scan->file_name, sizeof scan->file_name, "%s", name);
    if (scan->on_file) {
        scan->on_file(scan->findings.context, scanner->owes_end_of_file);
        scanner->owes_end_of_file = false;
    }
    scanner->file.is_begun = true;
    scanner->file.damage_before = findings_damage(&scan->findings);
    scanner->sequence.may_restart = true;
    scanner->sequence.surplus = 0;
    if (scanner->sequence.expected == NO_NUMBER && scanner->file.damage_before == 0) {
        scanner->sequence.expected = 0;
    }
}

/* The present file goes on, on another reel. Its block numbers may go on or start again. */
static void change_reel(Scanner *scanner) {
    FileProgress *file = &scanner->file;
    file->earlier_blocks += file->blocks;
    file->blocks = 0;
    file->is_marked = file->is_labelled = file->is_closed = file->goes_on = false;
    file->damage_before = findings_damage(&scanner->scan->findings);
    scanner->sequence.may_restart = true;
    scanner->scan->reels++;
    scanner->scan->is_unusual = true;
}

void volume_before_data(Scanner *scanner) {
    TapeScan *scan = scanner->scan;
    FileProgress *file = &scanner->file;
    if (file->goes_on) {
        change_reel(scanner);
    } else if (!file->is_begun || file->is_marked || file->is_closed) {
        begin_file(scanner, "");
    }
    if (scanner->owes_end_of_file) {
        scan->sink->end(scan->sink, LEVEL_FILE);
        scanner->owes_end_of_file = false;
    }
    if (!file->has_data || scan->recording.format == FORMAT_UNKNOWN) {
        scan->recording = scan->all_raw
                              ? (Recording){.format = FORMAT_RAW}
                              : tape_survey(scanner->reel->file, scanner->block.offset,
                                            scan->recording, file->record_length, &scanner->tables);
        scanner->sequence.at_end_of_file = false;
    }
    if (scan->first_recording.format == FORMAT_UNKNOWN) {
        scan->first_recording = scan->recording;
    }
    scan->is_unusual |= !has_words(scan->recording) || scan->recording.seven_track;
    file->has_data = scanner->has_any_data = true;
    file->blocks++;
}

/* Labels */

/* A file that is lost whole, labels and all, shows only in the next one's number. NOS asks for the
 * end of a tape as file 9999. */
static void check_position(Scanner *scanner, const Label *label) {
    long expected = scanner->position + 1;
    if (label->position > expected && label->position != 9999) {
        findings_add(&scanner->scan->findings, expected > 1 ? FINDING_LOSS : FINDING_NOTE,
                     scanner->place, "its label says file %ld, where file %ld should be",
                     label->position, expected);
    }
    scanner->position = label->position;
}

static void take_header(Scanner *scanner, const Label *label) {
    TapeScan *scan = scanner->scan;
    FileProgress *file = &scanner->file;
    bool is_unfinished =
        file->goes_on || (file->is_labelled && !file->is_closed && label->reel > 1);
    long expected = 1;
    if (is_unfinished && (!scan->file_name[0] || strcmp(label->name, scan->file_name) == 0)) {
        expected = file->reel + 1;
        change_reel(scanner);
    } else {
        check_position(scanner, label);
        begin_file(scanner, label->name);
    }
    file->is_labelled = scan->labelled = true;
    file->reel = label->reel > 0 ? label->reel : expected;
    if (!scan->first_file_name[0]) {
        memcpy(scan->first_file_name, label->name, sizeof label->name);
    }
    if (file->reel != expected) {
        Problem what;
        problem_set(&what, "its label says reel %ld of the file, where reel %ld should be",
                    file->reel, expected);
        volume_gap(scanner, what.text);
    }
}

/* A trailer may count this reel's blocks or the file's, with or without those written twice. */
static bool count_agrees(const Scanner *scanner, long stated) {
    const FileProgress *file = &scanner->file;
    for (long dropped = 0; dropped <= scanner->sequence.surplus; dropped++) {
        if ((file->blocks - dropped) % LABEL_COUNT_MODULUS == stated ||
            (file->earlier_blocks + file->blocks - dropped) % LABEL_COUNT_MODULUS == stated) {
            return true;
        }
    }
    return false;
}

static void take_trailer(Scanner *scanner, const Label *label) {
    FileProgress *file = &scanner->file;
    bool has_been_reported = findings_damage(&scanner->scan->findings) > file->damage_before;
    if (!file->is_begun || file->is_closed) {
        begin_file(scanner, label->name);
    }
    if (label->blocks > 0 && !has_been_reported && !count_agrees(scanner, label->blocks)) {
        Problem what;
        problem_set(&what, "the trailer label counts %ld blocks, but there are %ld", label->blocks,
                    file->blocks);
        volume_gap(scanner, what.text);
    }
    file->is_closed = true;
    file->goes_on = label->kind == LABEL_END_OF_REEL;
    file->reel = file->reel > 0 ? file->reel : 1;
}

void volume_take_label(Scanner *scanner, const Label *label) {
    TapeScan *scan = scanner->scan;
    sequence_settle(&scanner->sequence);
    if (label->kind == LABEL_VOLUME && !scan->labelled) {
        memcpy(scan->vsn, label->name, sizeof scan->vsn - 1);
        scan->labelled = true;
    } else if (label->kind == LABEL_HEADER) {
        take_header(scanner, label);
    } else if (label->kind == LABEL_RECORDS) {
        scanner->file.record_length = label->record_length;
    } else if (label->kind == LABEL_END_OF_FILE || label->kind == LABEL_END_OF_REEL) {
        take_trailer(scanner, label);
    }
}

/* Marks */

/* Whether the I blocks after the marks are later ones of the file before them. Older data on a
 * reused tape has higher numbers too, so there must also be a sign that the file is unfinished. */
static bool numbers_go_on(const Scanner *scanner, const Ahead *ahead) {
    const FileProgress *file = &scanner->file;
    long expected = scanner->sequence.expected == NO_NUMBER ? 0 : scanner->sequence.expected;
    long missing = ahead->number - expected;
    if (missing <= 0 || file->is_closed) {
        return false;
    }
    bool could_fill_gap =
        ahead->offset - ftell(scanner->reel->file) <= (int64_t)missing * LONGEST_I_ITEM;
    return scanner->sequence.in_record || ahead->marks == 0 ||
           (ahead->marks >= ZEROED_MARKS && could_fill_gap) ||
           (!ahead->is_direct && (ahead->marks == 1 || file->is_labelled));
}

/* Whether the data just after the marks is the next reel of an unlabelled tape. */
static bool is_next_reel(const Scanner *scanner, const Ahead *ahead, bool reel_has_ended) {
    const Sequence *sequence = &scanner->sequence;
    bool is_in_order = ahead->number > 0 && ahead->number == sequence->expected;
    bool ends_header = scanner->file.is_labelled && scanner->file.blocks == 0;
    if (!ahead->is_direct || !ahead->is_found || ahead->label != LABEL_NONE || ends_header) {
        return false;
    }
    if (scanner->file.goes_on) { /* a reel like this one follows, and anything else is older */
        return !reel_has_ended ||
               (!scanner->file.is_labelled && (is_in_order || ahead->number <= 0));
    }
    if (sequence->in_record) {
        return is_in_order || (reel_has_ended && ahead->number <= 0 && ahead->marks < ZEROED_MARKS);
    }
    return reel_has_ended && is_in_order && !sequence->at_end_of_file && !scanner->file.is_closed;
}

/* A used tape's first label is always written over, so VOL1 starts another reel. Other labels after
 * two marks are older data, unless the file is unfinished. */
static bool awaits_label(const Scanner *scanner, const Ahead *ahead) {
    const FileProgress *file = &scanner->file;
    return ahead->label == LABEL_VOLUME || file->goes_on || !file->is_begun ||
           (file->is_labelled && !file->is_closed);
}

static Meaning meaning_of(const Scanner *scanner, const Ahead *ahead) {
    const FileProgress *file = &scanner->file;
    bool would_end = ahead->marks >= 2 || ahead->has_end_of_medium;
    bool is_block = ahead->is_direct && ahead->is_found;
    if (!ahead->has_more) {
        return MARKS_END_TAPE;
    }
    if (is_block && ahead->label != LABEL_NONE && (!would_end || awaits_label(scanner, ahead))) {
        return MARKS_END_FILE;
    }
    if (numbers_go_on(scanner, ahead)) {
        return MARKS_ARE_DAMAGE;
    }
    if (is_next_reel(scanner, ahead, would_end)) {
        return MARKS_END_REEL;
    }
    if (!would_end) {
        /* One mark ends I and SI data. But rubbish with a mark after it was once a block. */
        bool ends_words = has_words(scanner->scan->recording) && file->has_data &&
                          !file->is_labelled && !scanner->sequence.in_record && !ahead->is_closed;
        bool is_complete = file->is_closed || scanner->sequence.at_end_of_file || ends_words;
        bool only_rubbish_follows = !ahead->is_found && !ahead->is_cut_block;
        return is_complete && only_rubbish_follows ? MARKS_END_TAPE : MARKS_END_FILE;
    }
    if (ahead->is_found && !file->is_closed &&
        (file->is_labelled || (ahead->marks >= ZEROED_MARKS && ahead->number == NO_NUMBER &&
                               scanner->scan->recording.format != FORMAT_I))) {
        return MARKS_ARE_DAMAGE;
    }
    bool starts_with_marks = !scanner->has_any_data && is_block && ahead->number <= 0;
    return starts_with_marks ? MARKS_END_FILE : MARKS_END_TAPE;
}

static void obey(Scanner *scanner, Meaning meaning, const Ahead *ahead) {
    FileProgress *file = &scanner->file;
    fseek(scanner->reel->file, ahead->resume, SEEK_SET);
    scanner->scan->is_unusual |= ahead->marks > 1 || meaning != MARKS_END_FILE;
    if (meaning == MARKS_END_REEL) {
        change_reel(scanner);
    } else if (meaning == MARKS_END_FILE) {
        file->is_marked |= file->blocks > 0 || !file->is_labelled;
    } else if (ahead->is_direct && ahead->number == NO_NUMBER) {
        scanner->place.block++;
        volume_gap(scanner, "the image has zeros or an end marker where data should be");
        scanner->place.block--;
    }
}

static void note(Scanner *scanner, const char *what) {
    findings_add(&scanner->scan->findings, FINDING_NOTE, (TapePlace){scanner->place.path, 0, 0},
                 "%s", what);
}

static void end_reel(Scanner *scanner, const Ahead *ahead) {
    if (scanner->reel->flaw) {
        findings_add(&scanner->scan->findings, FINDING_SPOILT,
                     (TapePlace){scanner->place.path, 0, 0}, "%s", scanner->reel->flaw);
    }
    if (ahead->has_more) {
        scanner->scan->data_after_end = true;
        note(scanner, "older data follows the end of the tape; only 'cdc6600 tape' reads on");
    }
}

static void begin_next_reel(Scanner *scanner) {
    scanner->reel++;
    scanner->place = (TapePlace){scanner->reel->path, 0, 0};
    Ahead ahead = look_past_marks(scanner->reel->file, scanner->scan->recording, &scanner->tables);
    bool goes_on = is_next_reel(scanner, &ahead, true) ||
                   (ahead.number > 0 && !scanner->file.is_closed); /* perhaps with a reel missing */
    obey(scanner, goes_on ? MARKS_END_REEL : MARKS_END_FILE, &ahead);
    scanner->scan->is_unusual = true;
}

static void end_tape(Scanner *scanner, const Ahead *ahead) {
    const FileProgress *file = &scanner->file;
    bool is_sound = findings_damage(&scanner->scan->findings) == file->damage_before &&
                    !scanner->sequence.in_record && !file->goes_on;
    bool is_open = file->is_labelled && !file->is_closed;
    scanner->scan->is_unusual |= ahead->marks < 2;
    scanner->place.block++;
    if (is_sound && is_open && ahead->marks < (file->blocks == 0 ? 2 : 1)) {
        volume_gap(scanner, "the labelled tape ends with no tape mark");
    } else if (is_sound && is_open && file->has_data) {
        scanner->scan->may_be_cut |= !scanner->scan->findings.in_older_data;
        note(scanner, "the last file has no trailer label, so its blocks cannot be counted");
    } else if (is_sound && file->has_data && !file->is_closed && ahead->marks == 0 &&
               !scanner->sequence.at_end_of_file) {
        scanner->scan->may_be_cut |= !scanner->scan->findings.in_older_data;
        note(scanner, "no tape mark ends the image, so it may have been cut between two records");
    }
    end_file(scanner, "the tape ends in the middle of a record");
    scanner->place.block--;
}

bool volume_pass_marks(Scanner *scanner) {
    TapeScan *scan = scanner->scan;
    FILE *tape = scanner->reel->file;
    sequence_settle(&scanner->sequence);
    Ahead ahead = look_past_marks(tape, scan->recording, &scanner->tables);
    Meaning meaning = meaning_of(scanner, &ahead);
    if (meaning == MARKS_END_REEL && !scanner->file.goes_on && !scanner->sequence.in_record) {
        note(scanner,
             "the block numbers go on after two tape marks, so that is taken for a new reel");
    }
    if (meaning != MARKS_END_TAPE) {
        obey(scanner, meaning, &ahead);
        return true;
    }
    /* Where reels are joined end to end, older data may lie between them. */
    if (scanner->file.goes_on && ahead.has_more && scanner->reel == scanner->last_reel &&
        find_next_header(tape, &scanner->tables)) {
        return true;
    }
    if (scanner->reel < scanner->last_reel) {
        end_reel(scanner, &ahead);
        begin_next_reel(scanner);
        return true;
    }
    if (!scan->findings.in_older_data) {
        end_reel(scanner, &ahead);
    }
    end_tape(scanner, &ahead);
    if (!ahead.has_more || !scan->reads_past_end) {
        return false;
    }
    scan->findings.in_older_data = true;
    fseek(tape, ahead.resume, SEEK_SET);
    return true;
}
