#include "nos-support/programs/bridge/modify_pieces.h"

#include "nos-support/programs/bridge/host.h"
#include "nos-support/programs/bridge/modify_source.h"

enum { ADDRESS_BITS = 07777777777, END_OF_LINE = 07777 };

static int set_count = MAX_SETS; /* of the deck being checked */
static word directory_name = NAME("OPL");

static bool is_deck_type(int type) {
    return type == RECORD_OPL || type == RECORD_OPLC;
}

/* The words up to the history's zero byte, or 0 if a byte names no set of the deck. */
static int history_words(const word *at, int ready) {
    int bytes = 0;
    for (int words = 1; words <= ready; words++) {
        for (int shift = words == 1 ? 18 : 36; shift >= 0; shift -= 18) {
            int byte = (int)(at[words - 1] >> shift & BYTE_BITS);
            if (byte == 0) {
                return bytes > 0 ? words : 0;
            }
            if ((byte & HISTORY_SET) > set_count || ++bytes > MAX_HISTORY) {
                return 0;
            }
        }
    }
    return 0;
}

static int measure(const word *at, int ready, bool strictly) {
    int before_text = history_words(at, ready);
    int words = before_text + LINE_TEXT_WORDS(*at);
    if (before_text == 0 || words == before_text || words > ready ||
        (at[words - 1] & END_OF_LINE) != 0) {
        return 0;
    }
    for (int i = before_text; strictly && i < words - 1; i++) {
        if ((at[i] & END_OF_LINE) == 0) {
            return 0;
        }
    }
    return strictly && (LINE_NUMBER(*at) == 0 || !(*at >> 18 & HISTORY_ACTIVATES)) ? 0 : words;
}

static int active_text_words(const word *line) {
    return *line & LINE_ACTIVE ? LINE_TEXT_WORDS(*line) : -1;
}

static const LineForm modify_lines = {measure, active_text_words};

bool has_true_directory(File *file, int deck_records) {
    NameList names = {0};
    RecordInfo info;
    File *decks_file = file_open(file->name, SMALL_BUFFER);
    int entries = find_directory(file, NULL);
    if (entries > 0) {
        int position = file_position(file); /* so that this File keeps its own place */
        file_seek(file, position);
        peek_record(file, &info);
        file->out += info.prefix_words + 1;
    }
    for (word entry[2]; entries > 0 && read_words(file, entry, 2) == 2; entries--) {
        int address = (int)(entry[1] & ADDRESS_BITS);
        if (!is_deck_type((int)(entry[0] & VALUE_BITS))) {
            continue;
        }
        file_seek(decks_file, address > 0 ? address : 1);
        if (address == 0 || !peek_record(decks_file, &info) || !is_deck_type(info.type) ||
            info.name != (entry[0] & NAME_BITS) || names_find(&names, info.name) >= 0) {
            break;
        }
        names_add(&names, info.name);
    }
    bool is_true = entries == 0 && names.count == deck_records;
    names_release(&names);
    file_close(decks_file);
    return is_true;
}

/* Passes the rest of the record, adding to the piece's length. Returns whether it has any lines. */
static bool pass_damage(PieceMap *map, Piece *piece) {
    bool has_lines = false;
    set_count = MAX_SETS;
    while (!has_lines && file_need(map->file, 1) > 0) {
        has_lines = finds_lines(map);
        map->file->out++;
        piece->words++;
    }
    piece->words += read_words(map->file, NULL, ADDRESS_BITS);
    return has_lines;
}

static void map_deck(PieceMap *map, const RecordInfo *info, int address, int harm) {
    File *file = map->file;
    DeckHeader header = {.common = info->type == RECORD_OPLC};
    copy_words(header.prefix, file->out,
               info->prefix_words < PREFIX_WORDS ? info->prefix_words : PREFIX_WORDS);
    file->out += info->prefix_words;
    set_count = (int)(*file->out++ & MAX_SETS);
    Piece *piece = add_piece(map, info->name, address, info->prefix_words + 1 + set_count);
    bool has_sets = read_words(file, NULL, set_count) == set_count;
    piece->flags = modify_deck_flags(&header);
    piece->has_start = true;
    piece->has_end = !(harm & HARM_CUT);
    for (int words; (words = measure_line(map, false)) > 0; file->out += words) {
        piece->words += words;
    }
    piece->is_sound = has_sets && file_need(file, 1) == 0 && !(harm & (HARM_CUT | HARM_SPOILT));
    pass_damage(map, piece);
}

static void read_directory(PieceMap *map, const RecordInfo *info) {
    directory_name = info->name;
    map->file->out += info->prefix_words + 1;
    for (word entry[2]; read_words(map->file, entry, 2) == 2;) {
        word name = entry[0] & NAME_BITS;
        if (is_deck_type((int)(entry[0] & VALUE_BITS)) && names_find(&map->listed, name) < 0) {
            names_add(&map->listed, name);
        }
    }
}

void map_modify_library(PieceMap *map) {
    RecordInfo info;
    map->form = &modify_lines;
    file_rewind(map->file);
    for (int record = 0; file_has_record(map->file); record++) {
        int address = file_position(map->file);
        int harm = harm_of(map, record);
        peek_record(map->file, &info);
        if (is_deck_type(info.type) && info.name != 0) {
            map_deck(map, &info, address, harm);
        } else if (info.type == RECORD_OPLD && !(harm & HARM_SPOILT)) {
            read_directory(map, &info);
        } else if (harm & HARM_DAMAGED) {
            Piece *piece = add_piece(map, 0, address, 0);
            piece->has_end = !(harm & HARM_CUT);
            map->count -= !pass_damage(map, piece);
        }
        file_next(map->file);
    }
}

/* As in Modify, the last deck of a name counts. */
static void choose_decks(const PieceMap *map, NameTable *chosen) {
    for (int i = 0; i < map->count; i++) {
        word name = map->pieces[i].name;
        if (!map->pieces[i].is_sound) {
            continue;
        }
        if (table_find(chosen, name) >= 0) {
            report_deck(NOTE_REPLACED, name);
        } else if (map->listed.count > 0 && map->harm_count == 0 &&
                   names_find(&map->listed, name) < 0) {
            report_deck(NOTE_UNLISTED, name);
        }
        table_put(chosen, name, i);
    }
}

void write_modify_library(const PieceMap *map, word name) {
    NameTable chosen = {0};
    choose_decks(map, &chosen);
    int count = chosen.list.count;
    int *addresses = allocate((count + 1) * sizeof(int));
    File *file = file_open(name, LARGE_BUFFER);
    for (int i = 0; i < count; i++) {
        addresses[i] = file_position(file);
        file_seek(map->file, map->pieces[table_find(&chosen, chosen.list.names[i])].address);
        copy_rest(map->file, file);
        write_eor(file);
    }
    if (count > 0) {
        start_directory(file, directory_name, count);
    }
    for (int i = 0; i < count; i++) {
        const Piece *piece = &map->pieces[table_find(&chosen, chosen.list.names[i])];
        write_directory_entry(file, piece->name,
                              piece->flags & DECK_IS_COMMON ? RECORD_OPLC : RECORD_OPL,
                              addresses[i]);
    }
    file_rewind(file);
    file_close(file);
}
