/* Reading and writing what members hold. */
#include "nos-support/formats/members/stored.h"
#include "nos-support/lib/fields.h"

enum { WRITER_PRUS = 32, WRITER_WORDS = WRITER_PRUS * PRU_WORDS, READER_WORDS = 04000 };

/* Further readers get small buffers, so that many can be open at once. */
enum { LARGE_READERS = 4 };
static int open_readers;

struct MemberWriter {
    Library *library;
    int address; /* of the buffer's first PRU */
    int lines;
    int records;
    int binary_words;
    word *put;
    word buffer[WRITER_WORDS + 2 * PRU_WORDS];
};

static int checked_head(const Library *library, int index, const word *head, MemberInfo *info) {
    if (head[0] < MEMBER_HEAD_WORDS || head[0] > HALF_MASK ||
        prus_for((int)head[0]) != entry_prus(library->entries[index])) {
        library_damaged(library->file->name);
    }
    *info = *(const MemberInfo *)(head + 1);
    return (int)head[0] - MEMBER_HEAD_WORDS;
}

void format_ssi(char *to, word ssi) {
    for (int i = 0; ssi != 0 && i < SSI_DIGITS; i++) {
        *to++ = "0123456789ABCDEF"[ssi >> (28 - 4 * i) & 017];
    }
    *to = 0;
}

void member_info(Library *library, int index, MemberInfo *to) {
    word head[PRU_WORDS];
    head[0] = 0;
    read_prus(library->file, entry_address(library->entries[index]), head, 1);
    checked_head(library, index, head, to);
}

MemberReader *member_open(Library *library, int index) {
    const Entry *entry = library->entries[index];
    int words = entry_prus(entry) * PRU_WORDS;
    MemberReader *reader = allocate(sizeof(MemberReader));
    int most = ++open_readers <= LARGE_READERS ? READER_WORDS : SMALL_BUFFER;
    File *file = file_open(library->file->name, words < most ? words : most);
    reader->file = file;
    file_seek(file, entry_address(entry));
    if (file_need(file, MEMBER_HEAD_WORDS) < MEMBER_HEAD_WORDS) {
        library_damaged(file->name);
    }
    reader->words_left = checked_head(library, index, file->out, &reader->info);
    file->out += MEMBER_HEAD_WORDS;
    return reader;
}

void member_close(MemberReader *reader) {
    if (reader) {
        open_readers--;
        file_close(reader->file);
        release(reader);
    }
}

int member_read_line(MemberReader *reader, word **text) {
    File *file = reader->file;
    int left = reader->words_left;
    if (left == 0) {
        return -1;
    }
    if (file->in - file->out <= MEMBER_LINE_WORDS) {
        int wanted = left <= MEMBER_LINE_WORDS ? left : MEMBER_LINE_WORDS + 1;
        if (file_need(file, wanted) < wanted) {
            library_damaged(file->name);
        }
    }
    word *piece = file->out;
    int length = (int)(*piece & HALF_MASK);
    int words = TENTH(length + 19);
    if (length > MEMBER_LINE_COLUMNS || words > left) {
        library_damaged(file->name);
    }
    reader->number = (int)(*piece >> HALF_BITS);
    reader->words_left = left - words;
    file->out = piece + words;
    *text = piece + 1;
    return length;
}

int member_read_words(MemberReader *reader, word **words) {
    int length = member_read_line(reader, words);
    return length < 0 ? -1 : words_for(length);
}

bool member_record_to_file(MemberReader *reader, File *to) {
    word *words;
    int count;
    while ((count = member_read_words(reader, &words)) > 0) {
        write_words(to, words, count);
    }
    if (count == 0) {
        write_eor(to);
    }
    return count == 0;
}

MemberWriter *member_create(Library *library) {
    if (library->writing) {
        abort_step(" A MEMBER OF %N IS STILL BEING WRITTEN.", library->file->name);
    }
    MemberWriter *writer = allocate(sizeof(MemberWriter));
    writer->library = library;
    writer->address = library->end;
    writer->put = writer->buffer + MEMBER_HEAD_WORDS;
    library->writing = true;
    return writer;
}

static void send(MemberWriter *writer, int prus) {
    write_prus(writer->library->file, writer->address, writer->buffer, prus);
    writer->library->extended = true;
    writer->address += prus;
}

static void write_piece(MemberWriter *writer, const word *text, int length, int number) {
    word *to = writer->put;
    small words = TENTH(length + 9);
    *to = (word)number << HALF_BITS | (word)length;
    for (const word *end = text + words; text < end;) {
        *++to = *text++;
    }
    *to &= mask_left(60 - 6 * (words * 10 - length));
    writer->put = ++to;
    word *full = writer->buffer + WRITER_WORDS;
    if (rarely(to >= full)) {
        send(writer, WRITER_PRUS);
        copy_words(writer->buffer, full, (int)(to - full));
        writer->put -= WRITER_WORDS;
    }
}

void member_write_line(MemberWriter *writer, const word *text, int length, int number) {
    if (length > MEMBER_LINE_COLUMNS) {
        abort_step(" LINE TOO LONG FOR A MEMBER OF %N.", writer->library->file->name);
    }
    writer->lines++;
    write_piece(writer, text, length, number);
}

void member_write_words(MemberWriter *writer, const word *words, int count) {
    writer->binary_words += count;
    while (count > 0) {
        int part = count < MEMBER_LINE_WORDS ? count : MEMBER_LINE_WORDS;
        write_piece(writer, words, part * 10, 0);
        words += part;
        count -= part;
    }
}

void member_write_eor(MemberWriter *writer) {
    writer->records++;
    write_piece(writer, writer->buffer, 0, 0);
}

int member_record_from_file(MemberWriter *writer, File *from) {
    for (int count; (count = file_need(from, 1)) > 0; from->out += count) {
        member_write_words(writer, from->out, count);
    }
    member_write_eor(writer);
    return file_next(from);
}

static void fill_head(word *head, int words, const MemberInfo *info) {
    head[0] = (word)words;
    *(MemberInfo *)(head + 1) = *info;
}

int member_store(MemberWriter *writer, const char *name, MemberInfo *info) {
    Library *library = writer->library;
    int first = library->end;
    int held = (int)(writer->put - writer->buffer);
    int words = (writer->address - first) * PRU_WORDS + held;
    info->size = writer->lines + writer->records;
    info->words = writer->binary_words;
    if (words == held) {
        fill_head(writer->buffer, words, info);
    }
    fill_words(writer->put, 0, prus_for(held) * PRU_WORDS - held);
    send(writer, prus_for(held));
    if (words > held) {
        read_prus(library->file, first, writer->buffer, 1);
        fill_head(writer->buffer, words, info);
        write_prus(library->file, first, writer->buffer, 1);
    }
    library->end = writer->address;
    member_discard(writer);
    return enter_name(library, name, (word)prus_for(words) << HALF_BITS | (word)first);
}

void member_discard(MemberWriter *writer) {
    if (writer) {
        writer->library->writing = false;
        release(writer);
    }
}
