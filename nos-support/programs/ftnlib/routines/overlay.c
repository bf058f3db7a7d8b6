/* Loads an overlay from the file that the loader wrote. Each is a record: a prefix table, then
 * 12/5000, 6/primary, 6/secondary, 18/the address of this word, 18/entry, then its words. */
#include "nos-support/lib/record_type.h"
#include "nos-support/programs/ftnlib/base/strings.h"
#include "nos-support/programs/ftnlib/files/report.h"
#include "nos-support/programs/ftnlib/files/units.h"

enum { HIGHEST_LEVEL = 077 };

static word loaded[2]; /* the headers of the primary and the secondary in memory */
static word loaded_from[2];

/* Leaves the stream after the header, which it returns; 0 if the file has none before its end. */
static word find_overlay(Stream *stream, word levels) {
    for (;;) {
        word header = 0;
        stream_read(stream, &header, 1);
        if (TABLE_CODE(header) == TABLE_PREFIX) {
            stream_read(stream, NULL, TABLE_LENGTH(header));
            stream_read(stream, &header, 1);
        }
        if (header >> 36 == ((word)TABLE_OVERLAY << 12 | levels)) {
            return header;
        }
        if (stream->mark == NO_MARK) {
            stream_control(stream, CIO_SKIP_FORWARD, 1);
        } else if (stream_pass_mark(stream) == EDGE) {
            return 0;
        }
    }
}

static word load(word file, int primary, int secondary) {
    word levels = (word)(primary << 6 | secondary);
    Stream *stream = &use_unit(find_unit(file, true))->stream;
    word header = find_overlay(stream, levels);
    if (header == 0) {
        stream_control(stream, CIO_REWIND, 0);
        header = find_overlay(stream, levels);
    }
    if (header == 0) {
        fatal(TEXT("OVERLAY (#,#) IS NOT ON FILE %."), primary, secondary, file);
    }
    int origin = (int)(header >> 18 & VALUE_BITS), room = field_length() - origin - 1;
    stream_read(stream, memory_at(origin + 1), room);
    if (room < 0 || stream_ready(stream) > 0) {
        fatal(TEXT("OVERLAY (#,#) DOES NOT FIT THE FIELD LENGTH."), primary, secondary);
    }
    stream_pass_mark(stream);
    return header;
}

/* For OVERLAY, which passes its argument list and its own entry word. */
ENTRY(word, load_overlay, "FT.OVL", (word arguments, word entry)) {
    const word *list = address_in(arguments);
    latest_entry = address_in(entry);
    if (list[0] == 0 || list[1] == 0 || list[2] == 0) {
        fatal(TEXT("OVERLAY NEEDS A FILE AND TWO LEVELS."));
    }
    bool is_string = string_in(list[0]).length > 0;
    word file = unit_name(is_string ? name_in_string(list[0]) : *address_in(list[0]));
    int primary = integer_at(list[1]), secondary = integer_at(list[2]), level = secondary != 0;
    if (file == 0 || primary < 1 || primary > HIGHEST_LEVEL || secondary < 0 ||
        secondary > HIGHEST_LEVEL) {
        fatal(TEXT("OVERLAY HAS A BAD FILE NAME OR LEVEL."));
    }
    if (secondary != 0 && (int)(loaded[0] >> 42 & HIGHEST_LEVEL) != primary) {
        fatal(TEXT("OVERLAY (#,#) NEEDS (#,0) IN MEMORY."), primary, secondary, primary);
    }
    bool recall = list[3] != 0 && (*address_in(list[3]) & mask_left(36)) == NAME("RECALL");
    if (!recall || loaded_from[level] != file ||
        (int)(loaded[level] >> 36 & 07777) != (primary << 6 | secondary)) {
        settle_files();
        loaded[1] = 0;
        loaded[level] = load(file, primary, secondary);
        loaded_from[level] = file;
    }
    return loaded[level] & VALUE_BITS;
}
