/* Where COMPASS's statements come from: the input record, XTEXT records and system texts. */
#include "nos-support/formats/binary/module_reader.h"
#include "nos-support/formats/binary/text_members.h"
#include "nos-support/lib/name.h"
#include "nos-support/programs/compass/port.h"

/* Besides the SOURCE_ formats of compile files. */
enum { SOURCE_COMMON_DECK = -1 };

struct AsmSource {
    AsmPort *port;
    File *file;
    word name;
    int format;

    /* The input may be a terminal, so the second pass reads a copy made during the first. */
    File *copy;
    int copied;
    bool replaying;
    bool exhausted;

    bool begun;
    bool numbered; /* the first line began with a digit, as a statement cannot */
};

word source_name(const AsmSource *source) {
    return source->name;
}

AsmPort *source_port(const AsmSource *source) {
    return source->port;
}

static AsmSource *new_source(AsmPort *port, word file, int buffer) {
    AsmSource *source = allocate(sizeof(AsmSource));
    source->port = port;
    source->file = file_open(file, buffer);
    source->name = file;
    return source;
}

AsmSource *open_program_source(AsmPort *port, word file) {
    AsmSource *source = new_source(port, file, NORMAL_BUFFER);
    if ((file_flags(file) & FILE_PRIMARY) != 0) {
        file_rewind(source->file);
    }
    if (!source->file->terminal && !file_has_record(source->file)) {
        abort_step(" INPUT FILE %N EMPTY OR MISPOSITIONED.", file);
    }
    source->format = source_format(source->file);
    source->copy = file_open(NAME("ZZZZZRM"), NORMAL_BUFFER);
    return source;
}

void asm_port_close(AsmSource *source) {
    if (source->copy != NULL) {
        if (!source->file->terminal) {
            file_next(source->file);
        }
        file_return(source->copy);
    }
    file_close(source->file);
    release(source);
}

/* A line of a Modify deck is 1/active, 5/text words, 18/number and 18-bit history bytes up to a
 * zero one, and then the compressed text. */
static int read_deck_line(File *file, word *text) {
    word first;
    while (read_word(file, &first)) {
        word history = first;
        while ((history & 0777777) != 0 && read_word(file, &history)) {
        }
        int words = (int)(first >> 54 & 037);
        if (file_need(file, words) < words) {
            break;
        }
        file->out += words;
        if (first >> 59 != 0) {
            return expand_text(text, file->out - words, words);
        }
    }
    return -1;
}

static int read_next(AsmSource *source, word *text) {
    if (source->replaying) {
        return source->copied-- > 0 ? read_source(source->copy, SOURCE_PLAIN, text) : -1;
    }
    if (source->exhausted) {
        return -1;
    }
    int length = source->format == SOURCE_COMMON_DECK
                     ? read_deck_line(source->file, text)
                     : read_source(source->file, source->format, text);
    source->exhausted = length < 0;
    if (length >= 0 && source->copy != NULL) {
        write_line(source->copy, text, length);
        source->copied++;
    }
    return length;
}

/* Column 1 is the one after a teletype line's number, but a comment's * may follow a blank. */
static int drop_line_number(char *card, int length) {
    int start = 0;
    while (start < length && is_digit((int)card[start])) {
        start++;
    }
    if (start > 0 && start + 1 < length && card[start] == ' ' && card[start + 1] == '*') {
        start++;
    }
    for (int i = start; i <= length; i++) {
        card[i - start] = card[i];
    }
    return length - start;
}

int asm_port_read(AsmSource *source, char *card) {
    word text[LINE_WORDS];
    int length = read_next(source, text);
    if (length < 0) {
        return -1;
    }
    length = unpack_text(card, ASM_CARD_COLUMNS + 1, text, length, CODE_DISPLAY);
    if (!source->begun) {
        source->begun = true;
        source->numbered = source->copy != NULL && is_digit((int)card[0]);
    }
    return source->numbered ? drop_line_number(card, length) : length;
}

void asm_port_mark(AsmSource *source) {
    file_rewind(source->copy);
    source->copied = 0;
    source->replaying = false;
}

void asm_port_rewind(AsmSource *source) {
    file_rewind(source->copy);
    source->replaying = true;
}

static bool holds_source(int type) {
    return type == RECORD_TEXT || type == RECORD_OPLC || type == RECORD_OVL;
}

/* The record's random address, from the file's directory if it has one, or 0. */
static int find_record(File *file, word name) {
    word entry[2];
    RecordInfo info;
    for (int left = find_directory(file, entry); left > 0; left--) {
        if (read_words(file, entry, 2) == 2 && (entry[0] & NAME_BITS) == name &&
            holds_source((int)(entry[0] & 0777777))) {
            return (int)(entry[1] & 07777777777);
        }
    }
    file_seek(file, 1);
    while (peek_record(file, &info)) {
        if (info.name == name && holds_source(info.type)) {
            return file_position(file);
        }
        file_next(file);
    }
    return 0;
}

/* As when GTR has taken it from a library. */
static bool starts_with_its_name(File *file) {
    return file_need(file, 1) > 0 && (*file->out & 07777) == 0 &&
           blank_filled(*file->out) == blank_filled(file->name);
}

/* Passes what precedes the text: the tables of a common deck or of STEXT's overlay, or the line
 * that names a text record. */
static bool pass_heading(AsmSource *source, bool named) {
    File *file = source->file;
    RecordInfo info;
    word header;
    word *line;
    if (!peek_record(file, &info) || !holds_source(info.type)) {
        return false;
    }
    if (info.type == RECORD_TEXT) {
        source->format = source_format(file);
        if (source->format == SOURCE_PLAIN && (named || starts_with_its_name(file))) {
            read_line(file, &line);
        }
        return true;
    }
    read_words(file, NULL, info.prefix_words);
    if (!read_word(file, &header)) {
        return false;
    }
    if (info.type == RECORD_OPLC) {
        read_words(file, NULL, (int)(header & 07777));
        source->format = SOURCE_COMMON_DECK;
        return true;
    }
    return header == ((word)LOADER_OVERLAY << 48 | (word)0101 << 36);
}

/* Remembers where the record is, because each pass reads the system texts again. */
static AsmSource *open_text(AsmPort *port, TextName *text) {
    int flags = is_file_name(text->file) ? file_flags(text->file) : 0;
    if (flags == 0 || (flags & FILE_TERMINAL) != 0) {
        return NULL;
    }
    AsmSource *source = new_source(port, text->file, SMALL_BUFFER);
    if (text->record == 0) {
        text->address = 1;
    } else {
        source->name = text->record;
        text->address = text->address > 0 ? text->address : find_record(source->file, text->record);
    }
    if (text->address > 0) {
        file_seek(source->file, text->address);
        if (pass_heading(source, text->record != 0)) {
            return source;
        }
    }
    asm_port_close(source);
    return NULL;
}

AsmSource *asm_port_open(AsmPort *port, const char *file, const char *record) {
    TextName text = {file[0] != 0 ? name_of(file) : port->xtext_file, name_of(record) & NAME_BITS,
                     0};
    return open_text(port, &text);
}

static void read_member_directory(AsmPort *port) {
    File *file = file_open(NAME("SYSTEM"), NORMAL_BUFFER);
    port->members_address = system_record_address(NAME(TEXT_MEMBERS));
    file_seek(file, port->members_address);
    port->member_words = read_whole_record(file, &port->members);
    file_close(file);
}

AsmSource *asm_port_open_member(AsmPort *port, word name) {
    if (port->members == NULL) {
        read_member_directory(port);
    }
    for (int i = 1; i + 1 < port->member_words; i += 2) {
        if (port->members[i] == name) {
            AsmSource *source = new_source(port, NAME("SYSTEM"), SMALL_BUFFER);
            source->name = name;
            source->format = SOURCE_PLAIN;
            file_seek(source->file,
                      port->members_address + (int)(port->members[i + 1] & VALUE_BITS));
            return source;
        }
    }
    return NULL;
}

AsmSource *asm_port_open_system_text(AsmPort *port, int number) {
    if (number >= port->text_count) {
        return NULL;
    }
    TextName *text = &port->texts[number];
    AsmSource *source = open_text(port, text);
    if (source == NULL) {
        abort_step(" SYSTEM TEXT %N NOT FOUND.", text->record != 0 ? text->record : text->file);
    }
    return source;
}
