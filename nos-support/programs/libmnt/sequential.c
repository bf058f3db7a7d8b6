#include "nos-support/programs/libmnt/sequential.h"
#include "nos-support/lib/containers/table.h"
#include "nos-support/lib/name.h"

/* A source unit's record is this mark, the name, then the words below and the stored lines. */
#define SSF_MARK NAME("SSF UNIT.")
enum { NAME_WORDS = 4 };
enum { SSF_TYPE = 1 + NAME_WORDS, SSF_CREATED, SSF_MODIFIED, SSF_CHANGES, SSF_LINES, SSF_HEAD };

/* A name too long for a prefix table goes in its comment, after this mark. */
#define LONG_NAME_MARK NAME("MEMBER =")

typedef struct InfileEntry {
    word name[NAME_WORDS];
    int address;
} InfileEntry;

word punch_name;

static File *infile;
static InfileEntry *entries;
static int entry_count;
static int entry_capacity;
static bool indexed;
static bool reading_text;
static bool within_record;
static int records_left; /* of a binary unit; an SM runs to the next record that is text */
static int lines_left;

static File *outfile;
static File *punch;
static const char *written_name;
static bool writing_text;
static bool first_piece;
static int uncoded_lines;

static void pack_name(word *to, const char *name) {
    fill_words(to, 0, NAME_WORDS);
    pack_text(to, name, string_length(name), CODE_DISPLAY);
}

static void unpack_name(char *to, const word *name) {
    unpack_text(to, MEMBER_NAME_SIZE, name, MEMBER_NAME_LENGTH, CODE_DISPLAY);
    int end = place_in(to, ':');
    if (end >= 0) {
        to[end] = 0;
    }
}

static void rewind_infile(void) {
    if (!infile) {
        infile = file_open(place_files[INFILE], NORMAL_BUFFER);
        infile->code = code_of_file(infile->name);
    }
    file_rewind(infile);
}

static bool infile_exists(void) {
    return file_flags(place_files[INFILE]) != 0 ||
           fail("THERE IS NO LOCAL FILE %N", place_files[INFILE]);
}

/* Reads the first line of an SM's heading record. */
static bool read_sm_name(char *to) {
    char text[TEXT_SIZE];
    read_text(infile, text, TEXT_SIZE);
    if (!is_member_name(text) || string_length(text) > LONGEST_SM_NAME) {
        return fail("INFILE HAS A TEXT RECORD THAT NAMES NO SM: %.40s", text);
    }
    copy_string(to, text);
    return true;
}

/* Whether a record of this RECORD_ type belongs in this session's libraries. */
static bool fits_session(int record_type) {
    bool linked = record_type == RECORD_ABS || record_type == RECORD_OVL ||
                  record_type == RECORD_PP || record_type == RECORD_PPU ||
                  record_type == RECORD_CAP;
    return (session != CU && linked) || (session != LM && record_type == RECORD_REL);
}

void format_hexadecimal(char *to, int value) {
    static const char digits[] = "0123456789ABCDEF";
    to[0] = digits[value >> 4 & 017];
    to[1] = digits[value & 017];
    to[2] = 0;
}

static bool is_directory(const RecordInfo *record) {
    return record->type == RECORD_OPLD || record->type == RECORD_ULIB;
}

/* Gives the name of the unit that starts with this record, or leaves it empty. */
static bool name_record(const RecordInfo *record, char *name) {
    const word *at = infile->out;
    int ready = (int)(infile->in - at);
    if (session == SL) {
        if (ready < SSF_HEAD || at[0] != SSF_MARK) {
            return fail("INFILE IS NOT IN SSF; FOR PLAIN TEXT USE MOVE WITH INFORM = SARF");
        }
        unpack_name(name, at + 1);
    } else if (session == SM && record->type == RECORD_TEXT) {
        return read_sm_name(name);
    } else if (is_directory(record) || (session == SM && entry_count > 0)) {
        return true;
    } else if (record->prefix_words == PREFIX_WORDS && at[PREFIX_COMMENT] == LONG_NAME_MARK) {
        unpack_name(name, at + PREFIX_COMMENT + 1);
    } else {
        format_text(name, MEMBER_NAME_SIZE, "%N", record->name);
    }
    return is_member_name(name) || fail("INFILE HAS A RECORD WITHOUT A VALID NAME");
}

bool index_infile(void) {
    if (indexed || !infile_exists()) {
        return indexed;
    }
    if (file_kind(place_files[INFILE]) == KIND_LIBRARY) {
        return fail("INFILE IS A LIBRARY; ASSIGN IT TO INLIB1");
    }
    rewind_infile();
    entry_count = 0;
    do {
        RecordInfo record;
        char name[MEMBER_NAME_SIZE];
        name[0] = 0;
        if (peek_record(infile, &record) && infile->in > infile->out &&
            !name_record(&record, name)) {
            return false;
        }
        if (name[0]) {
            entries = with_room(entries, &entry_capacity, entry_count + 1, sizeof(InfileEntry));
            pack_name(entries[entry_count].name, name);
            entries[entry_count++].address = file_position(infile);
        }
    } while (file_next(infile) != MARK_END);
    indexed = true;
    return true;
}

int infile_count(void) {
    return entry_count;
}

void infile_name(int index, char *to) {
    unpack_name(to, entries[index].name);
}

int infile_prus(int index) {
    int end = index + 1 < entry_count ? entries[index + 1].address : file_prus(infile->name) + 1;
    return end - entries[index].address;
}

int infile_find(const char *name) {
    word packed[NAME_WORDS];
    pack_name(packed, name);
    for (int i = 0; i < entry_count; i++) {
        const word *other = entries[i].name;
        if (other[0] == packed[0] && other[1] == packed[1] && other[2] == packed[2] &&
            other[3] == packed[3]) {
            return i;
        }
    }
    return -1;
}

/* The three two-digit numbers of a date or time, as 6-bit fields, or -1. */
static int three_numbers(word chars) {
    int column = code_at(&chars, 0) == DISPLAY_BLANK ? 1 : 0;
    int value = 0;
    for (int i = 0; i < 3; i++, column += 3) {
        int tens = code_at(&chars, column) - DISPLAY_ZERO;
        int ones = code_at(&chars, column + 1) - DISPLAY_ZERO;
        if (tens < 0 || tens > 9 || ones < 0 || ones > 9) {
            return -1;
        }
        value = value * 64 + tens * 10 + ones;
    }
    return value;
}

/* A binary unit was created when it was assembled. */
static void date_from_prefix(const word *prefix, MemberInfo *info) {
    int date = three_numbers(prefix[PREFIX_DATE]);
    int time = three_numbers(prefix[PREFIX_DATE + 1]);
    if (date >= 0) {
        int year = ((date >> 12) + 30) % 100;
        info->created = (word)(year << 12 | (date & 07777)) << 18 | (word)(time < 0 ? 0 : time);
        info->modified = info->created;
    }
}

/* The second line of an SM's heading, if any, is as STN=F ESSTE=09. */
static bool read_sm_heading(const char *name, MemberInfo *info) {
    char text[TEXT_SIZE];
    read_text(infile, text, TEXT_SIZE);
    if (read_text(infile, text, TEXT_SIZE) < 0) {
        return true;
    }
    if (string_length(text) != 14 || !starts_with(text, "STN=") || place_in("EF", text[4]) < 0 ||
        !starts_with(text + 5, " ESSTE=") || hexadecimal_pair(text[12], text[13]) < 0) {
        return fail("THE HEADING OF SM %s IS NOT AS STN=F ESSTE=09: %.40s", name, text);
    }
    info->own[OWN_STN] = (word)text[4];
    info->own[OWN_ESSTE] = (word)hexadecimal_pair(text[12], text[13]);
    return true;
}

bool infile_info(int index, const char *name, MemberInfo *info) {
    RecordInfo record;
    Line piece;
    new_identity(info);
    file_seek(infile, entries[index].address);
    peek_record(infile, &record);
    const word *at = infile->out;
    if (session == SL) {
        info->type = at[SSF_TYPE];
        info->created = at[SSF_CREATED];
        info->modified = at[SSF_MODIFIED];
        info->modifications = (int)(at[SSF_CHANGES] & 07777777777);
        info->size = (int)(at[SSF_LINES] & 07777777777);
        return true;
    }
    if (record.prefix_words > PREFIX_DATE + 1) {
        date_from_prefix(at, info);
    }
    if (session == SM && record.type == RECORD_TEXT && !read_sm_heading(name, info)) {
        return false;
    }
    infile_open(index);
    while (infile_read(&piece)) {
        info->words += words_for(piece.length);
        info->size += piece.form == FORM_RECORD_END;
    }
    return !failed;
}

void infile_open(int index) {
    RecordInfo record;
    reading_text = false;
    within_record = false;
    records_left = session == SM ? LARGEST_NUMBER : 1;
    file_seek(infile, entries[index].address);
    peek_record(infile, &record);
    if (session == SL) {
        lines_left = (int)(infile->out[SSF_LINES] & 07777777777);
        infile->out += SSF_HEAD;
    } else if (session == SM && record.type == RECORD_TEXT) {
        file_next(infile);
    }
}

bool infile_open_text(void) {
    if (place_files[INFILE] == 0) {
        return fail("INFILE IS NOT ASSIGNED");
    }
    if (!infile_exists()) {
        return false;
    }
    RecordInfo record;
    bool is_library = file_kind(place_files[INFILE]) == KIND_LIBRARY;
    rewind_infile();
    reading_text = true;
    infile->lines_cut = 0;
    peek_record(infile, &record);
    if (is_library || record.prefix_words > 0 ||
        (infile->in > infile->out && *infile->out == SSF_MARK)) {
        return fail("INFILE IS NOT PLAIN TEXT");
    }
    return true;
}

static bool read_plain(Line *line) {
    word *text;
    int length;
    while ((length = read_line(infile, &text)) < 0) {
        if (file_next(infile) == MARK_END) {
            return false;
        }
    }
    line->number = 0;
    line->form = FORM_SINGLE;
    set_packed(line, text, length, infile->code);
    return infile->lines_cut == 0 || fail("INFILE HAS A LINE OF OVER %d COLUMNS", LINE_COLUMNS);
}

static bool read_stored(Line *line) {
    word header;
    word text[MEMBER_LINE_WORDS];
    bool more = read_word(infile, &header);
    if (!more && lines_left == 0) {
        return false;
    }
    int words = more ? take_header(line, header) : 0;
    return (more && lines_left-- > 0 && words <= MEMBER_LINE_WORDS && line->form <= FORM_PAGE &&
            line->number <= LARGEST_NUMBER && read_words(infile, text, words) == words &&
            set_packed(line, text, line->length, line->code)) ||
           fail("INFILE IS DAMAGED");
}

/* Comes to the unit's next record, if it has one. */
static bool start_record(void) {
    RecordInfo record;
    if (records_left-- <= 0) {
        return false;
    }
    while (!peek_record(infile, &record) || infile->in == infile->out || is_directory(&record)) {
        if (file_next(infile) == MARK_END) {
            return false;
        }
    }
    if (session == SM && record.type == RECORD_TEXT) {
        return false;
    }
    return fits_session(record.type) ||
           fail("RECORD %N IS OF TYPE %N, WHICH IS NO %N", record.name,
                record_type_name(record.type), session == SM ? NAME("LKU") : session_name);
}

bool infile_read(Line *line) {
    if (reading_text) {
        return read_plain(line);
    }
    if (session == SL) {
        return read_stored(line);
    }
    if (!within_record && !start_record()) {
        return false;
    }
    word words[MEMBER_LINE_WORDS];
    int count = read_words(infile, words, MEMBER_LINE_WORDS);
    set_words(line, words, count);
    within_record = count > 0;
    if (!within_record) {
        file_next(infile);
    }
    return true;
}

static void write_plain(File *file, const Line *line) {
    if (line->code == CODE_DISPLAY && file->code == CODE_DISPLAY) {
        write_line(file, line->text, line->length);
        return;
    }
    char text[TEXT_SIZE];
    int count = get_text(line, text);
    for (int i = 0; i < count && file->code == CODE_DISPLAY; i++) {
        if (text[i] != ' ' && display_of_ascii(text[i]) == DISPLAY_BLANK) {
            uncoded_lines++;
            break;
        }
    }
    write_text(file, text, count);
}

void outfile_start(const char *name, const MemberInfo *info) {
    if (!outfile) {
        outfile = file_open(place_files[OUTFILE], NORMAL_BUFFER);
        outfile->code = code_of_file(outfile->name);
        if (outfile->name != NAME("OUTPUT")) {
            file_rewind(outfile);
        }
    }
    written_name = name;
    writing_text = is_sarf(info);
    first_piece = session == LM || session == CU;
    if (session == SL && !writing_text) {
        word head[SSF_HEAD];
        head[0] = SSF_MARK;
        pack_name(head + 1, name);
        head[SSF_TYPE] = info->type;
        head[SSF_CREATED] = info->created;
        head[SSF_MODIFIED] = info->modified;
        head[SSF_CHANGES] = (word)info->modifications;
        head[SSF_LINES] = (word)info->size;
        write_words(outfile, head, SSF_HEAD);
    } else if (session == SM) {
        print(outfile, "%s", name);
        if (info->own[OWN_STN] != 0) {
            char esste[3];
            format_hexadecimal(esste, (int)info->own[OWN_ESSTE]);
            print(outfile, "STN=%c ESSTE=%s", (int)info->own[OWN_STN], esste);
        }
        write_eor(outfile);
    }
}

/* A record is known by the name in its prefix table. */
static void rename_record(Line *piece) {
    word *prefix = piece->text;
    if (words_for(piece->length) < PREFIX_WORDS ||
        prefix[0] >> 36 != (TABLE_PREFIX << 12 | (PREFIX_WORDS - 1))) {
        return;
    }
    word name = name_of(written_name);
    if (blank_filled(prefix[PREFIX_NAME]) != blank_filled(name)) {
        prefix[PREFIX_NAME] = name & NAME_BITS;
    }
    if (string_length(written_name) > 7) {
        prefix[PREFIX_COMMENT] = LONG_NAME_MARK;
        pack_name(prefix + PREFIX_COMMENT + 1, written_name);
    } else if (prefix[PREFIX_COMMENT] == LONG_NAME_MARK) {
        fill_words(prefix + PREFIX_COMMENT, 0, 1 + NAME_WORDS);
    }
}

void outfile_write(Line *line) {
    if (writing_text) {
        write_plain(outfile, line);
    } else if (line->form == FORM_RECORD_END) {
        write_eor(outfile);
    } else {
        if (session == SL) {
            write_word(outfile, line_header(line));
        } else if (first_piece) {
            rename_record(line);
            first_piece = false;
        }
        write_words(outfile, line->text, words_for(line->length));
    }
}

void outfile_end(void) {
    if (session == SL) {
        write_eor(outfile);
    }
}

void punch_line(const Line *line) {
    if (!punch) {
        punch = file_open(punch_name, NORMAL_BUFFER);
        punch->code = code_of_file(punch_name);
    }
    write_plain(punch, line);
}

void close_sequential(void) {
    if (uncoded_lines > 0) {
        message(" %d LINES HAD CHARACTERS THAT NEED THE ASCII OPTION.", uncoded_lines);
    }
    if (outfile && outfile->name != NAME("OUTPUT")) {
        file_rewind(outfile);
    }
    file_close(outfile);
    file_close(punch);
}
