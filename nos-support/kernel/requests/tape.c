#include "nos-support/kernel/requests/tape.h"

#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/files/local.h"
#include "nos-support/kernel/requests/fet.h"
#include "nos-support/lib/text.h"

/* 669 functions and status bits. */
enum { REWIND = 010, WRITE = 050, WRITE_MARK = 051, WRITE_ODD = 0250 };
enum { ALERT = 04000, WRITE_RING = 0200, TAPE_MARK = 020 };

/* Lengths are in 12-bit bytes unless they say words. */
enum { BLOCK_WORDS = 512, CODED_WORDS = 128, TRAILER = 4 };
enum { SHORTEST_LABEL = 53, LONGEST_LABEL = 56 };
#define SI_TRAILER ((word)055233552275400000000)

static Lock drive_lock;
static word *block; /* borrowed for one block at a time */
_Static_assert((int)TAPE_WORDS <= (int)PASSING_WORDS, "a block must fit");

static bool failed(word reply) {
    return reply_fault(reply) != DRIVER_OK || (reply_result(reply, 1) & ALERT) != 0;
}

static word tape_function(int function) {
    return drive(TAPE, TAPE_FUNCTION, NULL, (word)function << 48, 0);
}

/* Takes the drive, which unload gives back. */
static int mount(const Job *job, word vsn, bool write) {
    lock(&drive_lock);
    log_line(PACKED("MOUNT %N %N %C"), job->id, vsn, write ? 'W' : 'R');
    word reply = tape_function(REWIND);
    if (failed(reply)) {
        return FILE_NO_TAPE;
    }
    return write && !(reply_result(reply, 1) & WRITE_RING) ? FILE_NOT_ALLOWED : FILE_OK;
}

static int unload(const Job *job, word vsn, int code) {
    log_line(PACKED("UNLOAD %N %N %S"), job->id, vsn, code == FILE_OK ? "OK" : "FAILED");
    unlock(&drive_lock);
    return code;
}

typedef enum Label { VOL, UVL, HDR, UHL, EOF_LABEL, EOV, UTL, NO_LABEL } Label;

/* How far a tape has been read. Its files are what tape marks and labels divide it into. */
typedef struct Progress {
    int file;         /* from 1 */
    int marks;        /* in a row */
    bool past_wanted; /* a block of a later file has come */
    int next_number;  /* of an I block, or -1 if unknown */
    bool in_file;
    bool in_header;
    bool in_record;
} Progress;

static Label label_of_block(int length) {
    static const word ascii[] = {0x564F4C, 0x55564C, 0x484452, 0x55484C,
                                 0x454F46, 0x454F56, 0x55544C};
    static const word ebcdic[] = {0xE5D6D3, 0xE4E5D3, 0xC8C4D9, 0xE4C8D3,
                                  0xC5D6C6, 0xC5D6E5, 0xE4E3D3};
    for (int i = 0; length >= SHORTEST_LABEL && length <= LONGEST_LABEL && i < NO_LABEL; i++) {
        if (block[0] >> 36 == ascii[i] || block[0] >> 36 == ebcdic[i]) {
            return (Label)i;
        }
    }
    return NO_LABEL;
}

/* Finds the words of an I or SI block, its number or -1, and the mark that ends it. */
static Mark decode_block(int length, int *words, int *number) {
    if (length < TRAILER || length > 5 * BLOCK_WORDS + TRAILER + 2) {
        return MARK_ERROR;
    }
    *words = (length - TRAILER) / 5;
    word trailer = block[*words];
    bool internal = (int)(trailer >> 48) == 5 * *words + TRAILER;
    *number = internal ? (int)(trailer >> 24 & 077777777) : -1;
    if (!internal && (trailer & mask_left(42)) != SI_TRAILER) {
        *words = length / 5; /* a full SI block has no trailer */
        return length == 5 * BLOCK_WORDS || length == 5 * CODED_WORDS ? MARK_NONE : MARK_ERROR;
    }
    if (*words == BLOCK_WORDS) {
        return MARK_NONE;
    }
    return (trailer >> 12 & 017) == LEVEL_EOF ? MARK_EOF : MARK_EOR;
}

static void pass_mark(Progress *tape) {
    /* Two marks end the tape, unless they enclose a labelled file with no data. */
    tape->marks = tape->in_header ? 0 : tape->marks + 1;
    tape->in_file = tape->in_header;
    tape->in_header = false;
}

static void pass_block(Progress *tape, Label label) {
    if (!tape->in_file && (label < EOF_LABEL || label == NO_LABEL)) {
        tape->in_file = true;
        tape->next_number = tape->file == 0 && tape->marks == 0 && label == NO_LABEL ? 0 : -1;
        tape->file++;
    }
    tape->marks = 0;
    tape->in_header = label < EOF_LABEL;
}

static int copy_block(Progress *tape, File *file, Mark mark, int words, int number) {
    if (mark == MARK_ERROR || (tape->next_number >= 0 && number > tape->next_number)) {
        return FILE_BAD_TAPE;
    }
    tape->next_number = number < 0 ? -1 : number + 1;
    tape->in_record = mark == MARK_NONE;
    return file_error_of(file_write_words(file, block, words, mark));
}

/* Passes a block or a tape mark, and copies it if it is data of the `wanted`th file. */
static int read_block(const Job *job, Progress *tape, File *file, int wanted) {
    word reply = drive(TAPE, TAPE_READ, block, 0, 0);
    int length = reply_result(reply, 2);
    int words = 0;
    int number = 0;
    jobs_advanced = true;
    if (reply_fault(reply) == DRIVER_OK && reply_result(reply, 1) & TAPE_MARK) {
        pass_mark(tape);
        return FILE_OK;
    }
    Mark mark = failed(reply) ? MARK_ERROR : decode_block(length, &words, &number);
    Label label = mark == MARK_ERROR && !failed(reply) ? label_of_block(length) : NO_LABEL;
    pass_block(tape, label);
    tape->past_wanted = tape->file > wanted;
    if (tape->past_wanted) {
        return FILE_OK;
    }
    /* EOV says that the rest of the file is on another reel. */
    if (failed(reply) || job->order >= ORDER_DROP || (label == EOV && tape->file == wanted)) {
        return FILE_BAD_TAPE;
    }
    bool is_data = tape->file == wanted && label == NO_LABEL;
    return is_data ? copy_block(tape, file, mark, words, number) : FILE_OK;
}

/* Copies the `wanted`th file, and reads on far enough to know that it is whole. Sets *more if
 * another follows. */
static int read_tape(const Job *job, File *file, int wanted, bool *more) {
    Progress tape = {0};
    int code = FILE_OK;
    while (code == FILE_OK && tape.marks < 2 && !tape.past_wanted) {
        block = passing_borrow();
        code = read_block(job, &tape, file, wanted);
        passing_return();
    }
    *more = tape.past_wanted;
    if (code == FILE_OK && tape.in_record) {
        return FILE_BAD_TAPE;
    }
    return wanted > 1 && tape.file < wanted ? FILE_TOO_FEW_FILES : code;
}

/* A `sequence` of 0 is the first file, with a note if that is not all. */
static int stage_in(Job *job, File *file, word vsn, int sequence) {
    bool more = false;
    int code = mount(job, vsn, false);
    if (code == FILE_OK) {
        code = read_tape(job, file, sequence > 0 ? sequence : 1, &more);
    }
    unload(job, vsn, code); /* first, as a message may wait for a stalled terminal */
    if (code == FILE_OK && more && sequence == 0) {
        Message note;
        compose(&note, PACKED(" TAPE %N HAS MORE FILES. THIS IS THE FIRST, AND QN=2 IS THE NEXT."),
                vsn);
        dayfile_message(job, &note);
    }
    return code;
}

static bool write_block(int words, int number, int level) {
    int length = 5 * words + TRAILER;
    block[words] = (word)length << 48 | (word)number << 24 | (word)level << 12;
    length += words % 2; /* to a whole number of 8-bit frames */
    /* A plain write drops the last frame of an odd number. */
    int function = length % 4 == 0 ? WRITE : WRITE_ODD;
    jobs_advanced = true;
    return !failed(drive(TAPE, TAPE_WRITE, block, (word)function << 48 | (word)length, 0));
}

static int write_tape(File *file) {
    Mark mark = MARK_EOR;
    file_set_position(file, 0);
    for (int number = 0; mark != MARK_EOI; number++) {
        Buffer buffer;
        bool mid_record = mark == MARK_NONE;
        block = passing_borrow();
        buffer_over(&buffer, block, BLOCK_WORDS, 0);
        mark = file_read(file, &buffer, ALL_PRUS);
        int words = buffer_used(&buffer);
        if (mark == MARK_EOI && words == BLOCK_WORDS) {
            mark = MARK_NONE;
        }
        bool has_block = mark != MARK_EOI || words > 0 || mid_record;
        bool good = mark != MARK_ERROR &&
                    (!has_block || write_block(words, number, mark == MARK_EOF ? LEVEL_EOF : 0));
        passing_return();
        if (!good) {
            return FILE_DEVICE_ERROR;
        }
    }
    for (int marks = 0; marks < 2; marks++) {
        if (failed(tape_function(WRITE_MARK))) {
            return FILE_DEVICE_ERROR;
        }
    }
    return FILE_OK;
}

static void write_back(Job *job, LocalFile *local) {
    int code = mount(job, local->home, true);
    code = unload(job, local->home, code == FILE_OK ? write_tape(&local->file) : code);
    if (code != FILE_OK) {
        fail_step(job, file_error_format(code), local->home);
    }
}

int tape_request(Job *job, word name, word vsn, int sequence, bool write) {
    if (!is_file_name(vsn)) {
        return FILE_BAD_NAME;
    }
    File file;
    file_create(&file, false);
    int code = write ? FILE_OK : stage_in(job, &file, vsn, sequence);
    LocalFile *local = code == FILE_OK ? local_replace(job, name) : NULL;
    if (!local) {
        file_empty(&file);
        return code;
    }
    file_set_position(&file, 0);
    local->file = file;
    local->home = vsn;
    local->write_back = write_back;
    /* A tape for writing counts as written, so that an empty file gives an empty tape. */
    local->flags = FILE_TAPE | (write ? FILE_WRITTEN : FILE_LOCKED | FILE_READ_ONLY);
    return FILE_OK;
}
