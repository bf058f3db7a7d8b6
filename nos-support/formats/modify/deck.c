#include "nos-support/formats/modify/deck.h"

/* After the two in a line's first word, history bytes come three a word up to a zero byte. */
enum { WORDS_SHIFT = 54, NUMBER_SHIFT = 36 };

/* Any table's first word is 12/type, 12/length of a prefix table, 36/other. */
enum { TYPE_SHIFT = 48, LENGTH_SHIFT = 36, FIELD_BITS = 07777 };

/* In the prefix table's word for the character set. */
enum { ASCII_FIELD = 07700, ASCII_MARK = 0100 };

static NORETURN void damaged(const DeckHeader *header) {
    abort_step(" PL ERROR IN DECK %N.", header->sets[0]);
}

static void start_sets(DeckHeader *header, word name, int count) {
    header->sets = with_room(header->sets, &header->capacity, count + 1, sizeof(word));
    header->sets[0] = name;
    header->set_count = count;
}

static bool read_prefix(File *file, word *prefix) {
    word first;
    if (!read_word(file, &first) || first >> TYPE_SHIFT != TABLE_PREFIX) {
        return false;
    }
    int length = (int)(first >> LENGTH_SHIFT & FIELD_BITS);
    int kept = length < PREFIX_WORDS ? length : PREFIX_WORDS - 1;
    fill_words(prefix, 0, PREFIX_WORDS);
    prefix[0] = (word)TABLE_PREFIX << TYPE_SHIFT | (word)(PREFIX_WORDS - 1) << LENGTH_SHIFT;
    return read_words(file, prefix + 1, kept) + read_words(file, NULL, length - kept) == length;
}

static bool read_header(File *file, DeckHeader *header, word name) {
    word table;
    if (!read_prefix(file, header->prefix) || (header->prefix[PREFIX_NAME] & NAME_BITS) != name ||
        !read_word(file, &table)) {
        return false;
    }
    int type = (int)(table >> TYPE_SHIFT);
    int count = (int)(table & FIELD_BITS);
    header->common = type == TABLE_COMMON;
    start_sets(header, name, count);
    return (type == TABLE_DECK || header->common) &&
           read_words(file, header->sets + 1, count) == count;
}

void open_deck(DeckReader *reader, const Deck *deck) {
    if (reader->file == NULL || reader->file->name != deck->file) {
        file_close(reader->file);
        reader->file = reader->open_file != NULL ? reader->open_file(deck->file)
                                                 : file_open(deck->file, NORMAL_BUFFER * 2);
    }
    file_seek(reader->file, deck->address);
    start_sets(&reader->header, deck->name, 0);
    if (!read_header(reader->file, &reader->header, deck->name)) {
        damaged(&reader->header);
    }
}

void close_deck_reader(DeckReader *reader) {
    if (reader->file != NULL) {
        file_rewind(reader->file);
        file_close(reader->file);
        reader->file = NULL;
    }
}

/* Reads the history from its second byte on, and leaves the text in the buffer. */
static void read_history(DeckReader *reader, int byte) {
    Line *line = &reader->line;
    word bytes = 0;
    int shift = 0;
    while (byte != 0) {
        if (line->history_count == MAX_HISTORY || (byte & HISTORY_SET) > reader->header.set_count) {
            damaged(&reader->header);
        }
        line->history[line->history_count++] = byte;
        if (shift == 0) {
            if (!read_word(reader->file, &bytes)) {
                damaged(&reader->header);
            }
            shift = 3 * BYTE_WIDTH;
        }
        shift -= BYTE_WIDTH;
        byte = (int)(bytes >> shift & BYTE_BITS);
    }
    file_need(reader->file, MAX_TEXT_WORDS);
}

bool read_deck_line(DeckReader *reader) {
    File *file = reader->file;
    if (file->in - file->out <= MAX_TEXT_WORDS && file_need(file, MAX_TEXT_WORDS + 1) == 0) {
        return false;
    }
    Line *line = &reader->line;
    word first = *file->out++;
    int words = LINE_TEXT_WORDS(first);
    int byte = (int)(first >> BYTE_WIDTH & BYTE_BITS);
    line->active = (first & LINE_ACTIVE) != 0;
    line->number = LINE_NUMBER(first);
    line->owner = byte & HISTORY_SET;
    line->words = words;
    line->history[0] = byte;
    line->history_count = 1;
    if ((first & BYTE_BITS) != 0) {
        read_history(reader, (int)(first & BYTE_BITS));
    }
    word *end = file->out + words;
    if (byte == 0 || line->owner > reader->header.set_count || words == 0 || end > file->in ||
        (end[-1] & FIELD_BITS) != 0) {
        damaged(&reader->header);
    }
    line->text = file->out;
    file->out = end;
    return true;
}

/* Passes the plain lines of one set that are numbered on from the one at `at` and lie before `in`.
 * If `limited`, there are at most `most`. Adds their number to *lines. */
static inline word *pass_numbered_lines(word *at, const word *in, bool limited, int most,
                                        int *lines) {
    word start = *at & word_not(LINE_WORDS_BITS);
    word expected = start;
    for (; !limited || most > 0; most--) {
        word words = rotate_left(*at ^ expected, 60 - WORDS_SHIFT);
        word *last = at + (words & MAX_TEXT_WORDS);
        if (rarely(last >= in) || rarely(((((words - 1) | words) & word_not(MAX_TEXT_WORDS)) |
                                          (*last & FIELD_BITS)) != 0)) {
            break;
        }
        expected += (word)1 << NUMBER_SHIFT;
        at = last + 1;
    }
    *lines += (int)((expected - start) >> NUMBER_SHIFT);
    return at;
}

int lines_before_stop(const Stops *stops, int number) {
    enum { FAR_ENOUGH = 100 };
    int lines = 0 - STOP_BIT(number);
    word bits = stops->bits[STOP_WORD(number)] & word_not(rotate_left(1, STOP_BIT(number)) - 1);
    while (bits == 0) {
        lines += STOPS_A_WORD;
        if (lines >= FAR_ENOUGH) {
            return lines;
        }
        bits = stops->bits[STOP_WORD(number + lines)];
    }
    return lines + population((bits - 1) & word_not(bits));
}

void read_plain_run(DeckReader *reader, const Stops *stops, PlainRun *run) {
    File *file = reader->file;
    word *at = file->out;
    run->start = at;
    run->lines = 0;
    /* Damage only ends the run: read_deck_line comes to it next, and reports it. */
    while (at < file->in && is_plain_line(*at, &reader->header)) {
        const word *start = at;
        int number = LINE_NUMBER(*at);
        if (stops == NULL && number + (file->in - at) < MAX_LINE_NUMBER) {
            at = pass_numbered_lines(at, file->in, false, 0, &run->lines);
        } else {
            int most = stops == NULL ? 1 : lines_before_stop(stops, number);
            at = pass_numbered_lines(at, file->in, true, most, &run->lines);
        }
        if (at == start) {
            break;
        }
    }
    run->end = at;
    file->out = at;
}

word next_plain_line(const DeckReader *reader) {
    const File *file = reader->file;
    if (file->in - file->out <= MAX_TEXT_WORDS) {
        return 0;
    }
    word first = *file->out;
    small words = LINE_TEXT_WORDS(first);
    bool sound = words > 0 && (file->out[words] & FIELD_BITS) == 0;
    return sound && is_plain_line(first, &reader->header) ? first : 0;
}

void extend_run(DeckReader *reader, PlainRun *run) {
    File *file = reader->file;
    file->out += 1 + LINE_TEXT_WORDS(*file->out);
    run->end = file->out;
    run->lines++;
}

void start_header(DeckHeader *header, word name, bool common) {
    make_prefix(header->prefix, name);
    header->prefix[PREFIX_MODIFIED] = header->prefix[PREFIX_DATE];
    header->prefix[PREFIX_CHARACTER_SET] = CHARACTERS_64;
    header->common = common;
    start_sets(header, name, 0);
}

void write_deck_header(File *file, const DeckHeader *header) {
    word type = header->common ? TABLE_COMMON : TABLE_DECK;
    write_words(file, header->prefix, PREFIX_WORDS);
    write_word(file, type << TYPE_SHIFT | (word)header->set_count);
    write_words(file, header->sets + 1, header->set_count);
}

word set_name(const DeckHeader *header, int set) {
    return header->sets[set] & NAME_BITS;
}

int find_set(const DeckHeader *header, word name) {
    int set = header->set_count;
    while (set >= 0 && set_name(header, set) != name) {
        set--;
    }
    return set;
}

int add_set(DeckHeader *header, word name) {
    if (header->set_count == MAX_SETS) {
        abort_step(" TOO MANY MODIFIERS IN DECK %N.", header->sets[0]);
    }
    start_sets(header, header->sets[0], header->set_count + 1);
    header->sets[header->set_count] = name;
    return header->set_count;
}

bool is_63_character(const DeckHeader *header) {
    return (header->prefix[PREFIX_CHARACTER_SET] & 077) != CHARACTERS_64;
}

bool is_ascii_deck(const DeckHeader *header) {
    return (header->prefix[PREFIX_CHARACTER_SET] & ASCII_FIELD) == ASCII_MARK;
}

void mark_ascii_deck(DeckHeader *header) {
    word *set = &header->prefix[PREFIX_CHARACTER_SET];
    *set = (*set & word_not(ASCII_FIELD)) | ASCII_MARK;
}

void start_line(Line *line, int owner, int number, int words) {
    line->active = true;
    line->owner = owner;
    line->number = number;
    line->text = line->own_text;
    line->words = words;
    line->history[0] = owner | HISTORY_ACTIVATES;
    line->history_count = 1;
}

void add_history(Line *line, int set, bool activates) {
    if (line->history_count == MAX_HISTORY) {
        abort_step(" A LINE HAS MORE THAN %d CHANGES.", MAX_HISTORY);
    }
    line->history[line->history_count++] = activates ? set | HISTORY_ACTIVATES : set;
}

/* The bytes of the history from this one on, as many as fit a word, and zeros after the last. */
static word history_word(const Line *line, small from) {
    word bytes = 0;
    small shift = 2 * BYTE_WIDTH;
    for (small i = from; i < line->history_count && shift >= 0; i++, shift -= BYTE_WIDTH) {
        bytes |= rotate_left((word)line->history[i], shift);
    }
    return bytes;
}

void write_deck_line(File *file, const Line *line) {
    small words = line->words;
    word head = (word)words << WORDS_SHIFT | (word)line->number << NUMBER_SHIFT |
                (word)line->history[0] << BYTE_WIDTH;
    if (line->active) {
        head |= LINE_ACTIVE;
    }
    if (line->history_count > 1) {
        head |= (word)line->history[1];
        for (small next = 2; next <= line->history_count; next += 3) {
            write_word(file, head);
            head = history_word(line, next);
        }
    }
    word *to = rarely(file->put_end - file->put <= words) ? file_room(file, words + 1) : file->put;
    const word *from = line->text;
    *to++ = head;
    file->put = to + words;
    for (small i = 0; i < words; i++) {
        to[i] = from[i];
    }
}

bool is_active_after(const Line *line, const DeckHeader *header, int last_set) {
    for (int i = line->history_count - 1; i >= 0; i--) {
        int set = line->history[i] & HISTORY_SET;
        if (set <= last_set && (header->sets[set] & SET_YANKED) == 0) {
            return (line->history[i] & HISTORY_ACTIVATES) != 0;
        }
    }
    return false;
}

bool replace_in_line(Line *line, const DeckHeader *header, int from, int to) {
    word text[LINE_WORDS];
    int length = expand_text(text, line->text, line->words);
    int column = 0;
    while (column < length && code_at(text, column) != from) {
        column++;
    }
    if (column == length) {
        return false;
    }
    replace_code(text, length, from, to);
    line->words = compress_text(line->own_text, text, length, STYLE_MODIFY);
    line->text = line->own_text;
    if (line->words > MAX_TEXT_WORDS) {
        damaged(header);
    }
    return true;
}
