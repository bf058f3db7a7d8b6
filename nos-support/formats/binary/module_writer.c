/* See module_writer.h. Each text table is followed at once by the fill and link tables for it. */
#include "nos-support/formats/binary/module_writer.h"

static void put(ModuleWriter *writer, word value) {
    writer->put(writer->sink, value);
}

static void put_header(ModuleWriter *writer, int type, int count, word rest) {
    put(writer, table_header(type, count, rest));
}

static void put_words(ModuleWriter *writer, const word *words, int count) {
    for (const word *end = words + count; words < end; words++) {
        put(writer, *words);
    }
}

/* A reference takes three bytes, so every other name starts in the middle of a word. */
static void put_links(ModuleWriter *writer) {
    put_header(writer, LOADER_LINKS, (3 * writer->link_count + 1) / 2, 0);
    for (int i = 0; i < writer->link_count; i += 2) {
        bool pair = i + 1 < writer->link_count;
        word next = pair ? writer->link_names[i + 1] : 0;
        put(writer, writer->link_names[i]);
        put(writer, writer->link_bytes[i] << 30 | next >> 30);
        if (pair) {
            put(writer, (next & 07777777777) << 30 | writer->link_bytes[i + 1]);
        }
    }
}

static void flush(ModuleWriter *writer) {
    if (writer->count > 0) {
        put_header(writer, LOADER_TEXT, writer->count + 1, writer->condition | (word)writer->place);
        put(writer, writer->relocation);
        put_words(writer, writer->text, writer->count);
    }
    if (writer->fill_count > 0) {
        put_header(writer, LOADER_FILL, writer->fill_count, 0);
        put_words(writer, writer->fills, writer->fill_count);
    }
    if (writer->link_count > 0) {
        put_links(writer);
    }
    writer->place += writer->count;
    writer->count = writer->fill_count = writer->link_count = 0;
    writer->relocation = 0;
}

void module_begin(ModuleWriter *writer, const ModuleLabel *label) {
    writer->place = writer->count = writer->fill_count = writer->link_count = 0;
    writer->relocation = writer->condition = 0;
    put_header(writer, LOADER_PREFIX, PREFIX_TABLE_WORDS - 1, 0);
    put(writer, label->name);
    put(writer, label->date);
    put(writer, label->time);
    put(writer, NAME("NOS       "));
    put(writer, label->translator);
    put(writer, 0);
    put(writer, 0);
    for (int i = 0; i < PREFIX_COMMENT_WORDS; i++) {
        put(writer, label->comment != NULL ? label->comment[i] : 0);
    }
}

void module_options(ModuleWriter *writer, int option, const word *words, int count) {
    put_header(writer, LOADER_OPTIONS, count + 1, 0);
    put_header(writer, option, count, 0);
    put_words(writer, words, count);
}

void module_blocks(ModuleWriter *writer, word name, int length, const word *commons, int count) {
    put_header(writer, LOADER_PROGRAM, count + 1, 0);
    put(writer, name | (word)length);
    put_words(writer, commons, count);
}

void module_condition(ModuleWriter *writer, bool conditional) {
    if (conditional != (writer->condition != 0)) {
        flush(writer);
        writer->condition = conditional ? CONDITIONAL_TABLE : 0;
    }
}

void module_entry(ModuleWriter *writer, word name, int place) {
    put_header(writer, LOADER_ENTRIES, 2, 0);
    put(writer, name);
    put(writer, (word)place | (writer->condition != 0 ? CONDITIONAL_ENTRY : 0));
}

inline void module_word(ModuleWriter *writer, int place, word value) {
    if (rarely(writer->count == TEXT_TABLE_WORDS || place != writer->place + writer->count)) {
        flush(writer);
        writer->place = place;
    }
    writer->text[writer->count++] = value;
}

void module_program_word(ModuleWriter *writer, int place, word value, int fields) {
    module_word(writer, place, value);
    writer->relocation |= rotate_left((word)fields, 61 - 4 * writer->count);
}

static int last_place(const ModuleWriter *writer) {
    return writer->place + writer->count - 1;
}

static word field_byte(const ModuleWriter *writer, int field) {
    return (word)(1 << LINK_BYTE_BIT | field << LINK_PARCEL_SHIFT | last_place(writer));
}

void module_relocate(ModuleWriter *writer, int field, int base) {
    if (base >= BASE_COMMON) {
        writer->fills[writer->fill_count++] = (word)base << 30 | field_byte(writer, field);
    } else if (base != BASE_ABSOLUTE) {
        word bits = base == BASE_PROGRAM ? 2 : 3;
        writer->relocation |= rotate_left(bits, 60 - 4 * writer->count + field);
    }
}

void module_link(ModuleWriter *writer, int field, word external) {
    writer->link_names[writer->link_count] = external;
    writer->link_bytes[writer->link_count++] = field_byte(writer, field);
}

void module_adjust_bits(ModuleWriter *writer, int lowest_bit, int width, int base, word external) {
    int place = last_place(writer);
    word field =
        (word)(place & ADDRESS_FIELD) << 30 | (word)(lowest_bit << 24 | width << 18 | place >> 18);
    flush(writer);
    if (external == 0) {
        put_header(writer, LOADER_FIELD_FILL, 1, 0);
        put(writer, field | (word)base << 9);
    } else {
        put_header(writer, LOADER_FIELD_LINKS, 3, 0);
        put(writer, external);
        put(writer, field);
        put(writer, 0);
    }
}

void module_replicate(ModuleWriter *writer, const Replication *replication) {
    flush(writer);
    put_header(writer, LOADER_REPLICATE, 2, writer->condition | (replication->deferred ? 0 : 1));
    put(writer, (word)replication->increment << 27 | (word)replication->source);
    put(writer, (word)replication->copies << 42 | (word)replication->words << 27 |
                    (word)replication->destination);
}

void module_end(ModuleWriter *writer, word transfer) {
    flush(writer);
    if (transfer != 0) {
        put_header(writer, LOADER_TRANSFER, 1, 0);
        put(writer, transfer);
    }
}
