#include "devices/media/records.h"

#include "devices/media/charset.h"

#include <string.h>

/* Host text to words */

bool text_check_display(TextReader *reader, const TextLine *line, const char *advice) {
    for (size_t i = 0; i < line->trimmed_length; i++) {
        int character = (unsigned char)line->text[i];
        if (character == '\f') {
            return text_reader_fail(reader, i, "a form feed has no display code; %s", advice);
        }
        if (character > 'z' || character == '`') {
            return text_reader_fail(reader, i, "'%c' has no display code; %s", character, advice);
        }
        /* Two 00 codes at the end of a word are what ends a line. */
        if (character == ':' && i % CHARACTERS_PER_WORD == 9 && line->text[i - 1] == ':') {
            return text_reader_fail(reader, i - 1,
                                    "'::' in these columns would end the line in display code; %s",
                                    advice);
        }
    }
    return true;
}

typedef struct LinePacker {
    RecordSink *sink;
    uint64_t word;
    int filled;
} LinePacker;

static void pack_code(LinePacker *packer, int code) {
    packer->word = packer->word << 6 | code;
    if (++packer->filled == CHARACTERS_PER_WORD) {
        packer->sink->words(packer->sink, &packer->word, 1);
        packer->word = 0;
        packer->filled = 0;
    }
}

/* One blank is added where the line's end would be misread or its length is odd; a TextWriter drops
 * one, so even trailing blanks come back exactly in 6/12 code. */
void line_to_words(const TextLine *line, TextCode code, RecordSink *sink) {
    LinePacker packer = {.sink = sink};
    size_t length = code == CODE_6_12 ? line->length : line->trimmed_length;
    int value = NO_CODE;
    for (size_t i = 0; i < length; i++) {
        value = code == CODE_6_12 ? ascii_to_6_12(line->text[i]) : ascii_to_display(line->text[i]);
        if (value > 077) {
            pack_code(&packer, value >> 6);
        }
        pack_code(&packer, value & 077);
    }
    if (value == DISPLAY_COLON || value == DISPLAY_BLANK || packer.filled % 2 != 0) {
        pack_code(&packer, DISPLAY_BLANK);
    }
    for (int zeros = 0; zeros < 2 || packer.filled != 0; zeros++) {
        pack_code(&packer, 0);
    }
}

static bool nothing_follows(TextReader *reader) {
    TextLine line;
    LineKind kind;
    do {
        kind = text_reader_next(reader, &line);
    } while (kind == LINE_EOI || (kind == LINE_TEXT && line.trimmed_length == 0));
    if (kind == LINE_END || kind == LINE_FAILED) {
        return kind == LINE_END;
    }
    return text_reader_fail(reader, 0,
                            "this follows an end of information; to keep that mark as text, "
                            "put " TEXT_ESCAPE " before it");
}

static bool convert_lines(TextReader *reader, TextCode code, RecordSink *sink,
                          TextContext *context) {
    for (bool in_record = false;;) {
        TextLine line;
        LineKind kind = text_reader_next(reader, &line);
        if (kind == LINE_FAILED) {
            return false;
        }
        if (kind == LINE_TEXT) {
            if (code != CODE_6_12 && !text_check_display(reader, &line, "use --ascii")) {
                return false;
            }
            if (code != CODE_6_12 && context && strpbrk(line.text, "abcdefghijklmnopqrstuvwxyz")) {
                context->folded = true;
            }
            line_to_words(&line, code, sink);
        } else if (in_record || kind == LINE_EOR) {
            sink->end(sink, LEVEL_RECORD);
        }
        in_record = kind == LINE_TEXT;
        if (kind == LINE_EOF) {
            sink->end(sink, LEVEL_FILE);
        }
        if (kind == LINE_END || kind == LINE_EOI) {
            return kind == LINE_END || nothing_follows(reader);
        }
    }
}

bool text_to_records(const char *path, TextCode code, RecordSink *sink, TextContext *context,
                     Problem *problem) {
    TextReader *reader = text_reader_open_with(path, false, context, problem);
    if (!reader) {
        return false;
    }
    bool good = convert_lines(reader, code, sink, context);
    text_reader_close(reader);
    return good;
}

/* Words to host text */

/* Other control characters stay as their two codes, so that no file can command a terminal. */
static bool is_harmless(int character) {
    return (character >= ' ' && character <= '~') || character == '\t' || character == '\f';
}

static size_t decode(const uint8_t *codes, size_t count, TextCode code, char *text) {
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        int pair =
            code == CODE_6_12 && i + 1 < count ? ascii_from_6_12(codes[i], codes[i + 1]) : NO_CODE;
        if (is_harmless(pair)) {
            text[length++] = (char)pair;
            i++;
        } else {
            text[length++] = code == CODE_63 && codes[i] == 063 ? ':' : display_to_ascii[codes[i]];
        }
    }
    return length;
}

static void write_line(TextWriter *writer) {
    size_t count = writer->length;
    while (count > 0 && writer->codes[count - 1] == 0) {
        count--;
    }
    char text[sizeof writer->codes];
    size_t length = decode(writer->codes, count, writer->code, text);
    while (length > 0 && text[length - 1] == ' ') {
        length--;
        if (writer->code == CODE_6_12) {
            break;
        }
    }
    if (text_needs_escape(text, length)) {
        fputs(TEXT_ESCAPE, writer->out);
    }
    fwrite(text, 1, length, writer->out);
    putc('\n', writer->out);
    writer->length = 0;
}

static void settle_mark(TextWriter *writer) {
    if (writer->owes_mark) {
        fputs("~eor\n", writer->out);
    }
    writer->owes_mark = false;
}

static void write_words(RecordSink *sink, const uint64_t *words, size_t count) {
    TextWriter *writer = (TextWriter *)sink;
    for (size_t i = 0; i < count; i++) {
        settle_mark(writer);
        writer->in_record = true;
        for (int position = 0; position < CHARACTERS_PER_WORD; position++) {
            writer->codes[writer->length++] = display_code_at(words[i], position);
        }
        bool ended = (words[i] & 07777) == 0;
        if (ended || writer->length == sizeof writer->codes) {
            writer->looks_binary |= !ended;
            write_line(writer);
        }
    }
}

static void write_end(RecordSink *sink, int level) {
    TextWriter *writer = (TextWriter *)sink;
    if (writer->length > 0) {
        writer->looks_binary = true;
        write_line(writer);
    }
    if (level == LEVEL_FILE) {
        fputs("~eof\n", writer->out); /* which ends the record before it too */
    } else if (!writer->in_record) {
        settle_mark(writer);
        fputs("~eor\n", writer->out); /* an empty record is nothing but its mark */
    }
    writer->owes_mark = writer->in_record && level != LEVEL_FILE;
    writer->in_record = false;
}

void text_writer_start(TextWriter *writer, FILE *out, TextCode code) {
    *writer = (TextWriter){.sink = {write_words, write_end}, .out = out, .code = code};
}
