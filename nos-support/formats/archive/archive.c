#include "nos-support/formats/archive/archive.h"

#include "nos-support/lib/name.h"
#include "nos-support/lib/record_type.h"

/* A PFDUMP control word is 42/name, 6/type, 3/flag, 9/number of words that follow. */
enum { TYPE_LABEL, TYPE_CATALOGUE, TYPE_PERMITS, TYPE_DATA, TYPE_REEL_END, TYPE_LAST = 7 };
enum { FLAG_END_OF_RECORD = 1, FLAG_END_OF_FILE = 2, FLAG_SYSTEM_SECTOR = 4 };
enum { LABEL_CONTROL = 01100, END_CONTROL = 077000 };
#define CONTROL_TYPE(control) ((int)((control) >> 12 & 077))
#define CONTROL_FLAG(control) ((int)((control) >> 9 & 7))

/* A catalogue entry starts with 42/name, 18/user index. DUMPPF has one inside its 7400 table. */
enum { ENTRY_MODIFIED = 3, DUMPPF_ENTRY = 8, DUMPPF_TABLE_WORDS = 16 };
enum { LAST_DIGIT = 044, LEVEL_OF_FILE = 017 };

/* Up to seven letters and digits, left-justified. */
static bool is_plain_name(word name) {
    for (word rest = name & NAME_BITS; rest != 0; rest = rotate_left(rest, 6) & NAME_BITS) {
        if (rest >> 54 == 0 || rest >> 54 > LAST_DIGIT) {
            return false;
        }
    }
    return true;
}

bool is_pfdump_control(word control) {
    return CONTROL_TYPE(control) <= TYPE_LAST && (control & VALUE_BITS) != 0 &&
           is_plain_name(control);
}

static bool starts_pfdump_file(const word *head, int count) {
    word name = head[0] & NAME_BITS;
    return count > 1 && CONTROL_TYPE(head[0]) == TYPE_CATALOGUE && CONTROL_FLAG(head[0]) == 1 &&
           PFDUMP_COUNT(head[0]) >= 2 && (head[1] & NAME_BITS) != 0 && is_plain_name(head[1]) &&
           (name == 0 || name == (head[1] & NAME_BITS));
}

bool starts_pfdump_label(const word *head, int count) {
    word name = count > 1 ? head[1] & NAME_BITS : 0;
    return (head[0] & VALUE_BITS) == LABEL_CONTROL &&
           (name == NAME("PFDUMP") || name == NAME("RECLAIM"));
}

bool is_pfdump_end(const word *head, int count) {
    return count == 1 && head[0] == END_CONTROL;
}

int archive_format_of(const word *head, int count, bool in_pfdump) {
    int prefix_words = prefix_words_of(head, count);
    if (prefix_words > 0) {
        bool is_dumped =
            prefix_words < count && TABLE_CODE(head[prefix_words]) == TABLE_DUMPED_FILE;
        return is_dumped ? ARCHIVE_DUMPPF : ARCHIVE_NONE;
    }
    if (count == 0 || !is_pfdump_control(head[0])) {
        return ARCHIVE_NONE;
    }
    /* Text could pass for a control word with a name of seven characters. */
    bool goes_on = in_pfdump && ((head[0] >> 18 & 077) == 0 || CONTROL_TYPE(head[0]) == TYPE_DATA);
    return goes_on || starts_pfdump_file(head, count) || starts_pfdump_label(head, count) ||
                   is_pfdump_end(head, count)
               ? ARCHIVE_PFDUMP
               : ARCHIVE_NONE;
}

void archive_start(ArchiveReader *reader, int format) {
    reader->format = format;
    reader->at_start = true;
}

static bool read_piece(ArchiveReader *reader, int count) {
    reader->count = count <= ARCHIVE_PIECE_WORDS ? reader->read(reader, reader->data, count) : 0;
    return reader->count == count;
}

static int bad(ArchiveReader *reader) {
    reader->count = 0;
    return ARCHIVE_BAD;
}

static void take_entry(ArchiveReader *reader, const word *entry, int count) {
    reader->entry.name = entry[0] & NAME_BITS;
    reader->entry.user_index = (int)(entry[0] & VALUE_BITS);
    reader->entry.modified = count > ENTRY_MODIFIED ? entry[ENTRY_MODIFIED] & 0777777777777 : 0;
}

/* Labels, permits, catalogue images and a direct access file's system sector are passed over. */
static int next_of_pfdump(ArchiveReader *reader) {
    for (word control; reader->read(reader, &control, 1) == 1;) {
        int type = CONTROL_TYPE(control);
        int flag = CONTROL_FLAG(control);
        bool is_data = type == TYPE_DATA && flag < FLAG_SYSTEM_SECTOR;
        if (type > TYPE_LAST) {
            return bad(reader);
        }
        reader->owner = control & NAME_BITS;
        if (!read_piece(reader, PFDUMP_COUNT(control))) {
            return is_data ? ARCHIVE_BAD : bad(reader);
        }
        if (type == TYPE_CATALOGUE && reader->count > 0) {
            take_entry(reader, reader->data, reader->count);
            return ARCHIVE_FILE;
        }
        if (is_data) {
            reader->mark = flag == FLAG_END_OF_RECORD ? ARCHIVE_END_OF_RECORD : ARCHIVE_NO_MARK;
            reader->mark = flag == FLAG_END_OF_FILE ? ARCHIVE_END_OF_FILE : reader->mark;
            return ARCHIVE_DATA;
        }
        if (type == TYPE_REEL_END) {
            return ARCHIVE_REEL_END;
        }
    }
    return ARCHIVE_RECORD_END;
}

static bool read_table(ArchiveReader *reader) {
    word header;
    return reader->read(reader, &header, 1) == 1 && read_piece(reader, TABLE_LENGTH(header));
}

/* The prefix table names the file. */
static int start_of_dumppf(ArchiveReader *reader) {
    if (!read_table(reader) || reader->count == 0) {
        return bad(reader);
    }
    word name = reader->data[PREFIX_NAME - 1] & NAME_BITS;
    if (!read_table(reader)) {
        return bad(reader);
    }
    reader->entry = (ArchiveEntry){0};
    if (reader->count >= DUMPPF_TABLE_WORDS) {
        take_entry(reader, reader->data + DUMPPF_ENTRY, reader->count - DUMPPF_ENTRY);
    }
    reader->entry.name = name;
    return ARCHIVE_FILE;
}

/* Each PRU lies between the two words that CIO's READCW gives it: 6/0, 18/words in a full PRU,
 * 12/0, 24/12-bit bytes in this one; and 12/level, 48/0. */
static int next_of_dumppf(ArchiveReader *reader) {
    word header;
    word trailer;
    if (reader->read(reader, &header, 1) != 1) {
        return ARCHIVE_RECORD_END;
    }
    int full = (int)(header >> 36 & 0777777);
    int bytes = (int)(header & 077777777);
    if (bytes % 5 != 0 || bytes > 5 * full || full == 0) {
        return bad(reader);
    }
    if (!read_piece(reader, bytes / 5) || reader->read(reader, &trailer, 1) != 1) {
        return ARCHIVE_BAD;
    }
    reader->mark = reader->count < full ? ARCHIVE_END_OF_RECORD : ARCHIVE_NO_MARK;
    if (trailer >> 48 == LEVEL_OF_FILE) {
        reader->mark = ARCHIVE_END_OF_FILE;
    }
    return ARCHIVE_DATA;
}

int archive_next(ArchiveReader *reader) {
    bool at_start = reader->at_start;
    reader->at_start = false;
    if (reader->format == ARCHIVE_PFDUMP) {
        return next_of_pfdump(reader);
    }
    return at_start ? start_of_dumppf(reader) : next_of_dumppf(reader);
}

void pfdump_start(word *to, ArchiveEntry entry) {
    for (int i = 0; i < PFDUMP_START_WORDS; i++) {
        to[i] = 0;
    }
    to[0] = entry.name | TYPE_CATALOGUE << 12 | FLAG_END_OF_RECORD << 9 | (PFDUMP_START_WORDS - 1);
    to[1] = entry.name | (word)entry.user_index;
    to[1 + ENTRY_MODIFIED] = entry.modified;
}

word pfdump_control(word name, int count, int mark) {
    int flag = mark == ARCHIVE_END_OF_FILE ? FLAG_END_OF_FILE : mark == ARCHIVE_END_OF_RECORD;
    return name | (word)(TYPE_DATA << 12 | flag << 9 | count);
}
