#include "nos-support/programs/bridge/pieces.h"

#include "nos-support/programs/bridge/host.h"
#include "nos-support/programs/bridge/source.h"

/* More than a line with the longest history has. */
enum { LINE_WINDOW = 0600, CONVINCING_LINES = 3 };

int harm_of(const PieceMap *map, int record) {
    return record < map->harm_count ? map->harms[record] : 0;
}

Piece *add_piece(PieceMap *map, word name, int address, int offset) {
    map->pieces = with_room(map->pieces, &map->capacity, map->count + 1, sizeof(Piece));
    Piece *piece = &map->pieces[map->count++];
    *piece = (Piece){.name = name, .address = address, .offset = offset};
    return piece;
}

static int words_ready(File *file, int wanted) {
    int ready = (int)(file->in - file->out);
    return ready >= wanted || file->mark != MARK_NONE ? ready : file_need(file, wanted);
}

int measure_line(const PieceMap *map, bool strictly) {
    int ready = words_ready(map->file, LINE_WINDOW);
    return ready > 0 ? map->form->measure(map->file->out, ready, strictly) : 0;
}

bool finds_lines(const PieceMap *map) {
    int ready = words_ready(map->file, CONVINCING_LINES * LINE_WINDOW);
    const word *at = map->file->out;
    for (int lines = 0; lines < CONVINCING_LINES; lines++) {
        int words = ready > 0 ? map->form->measure(at, ready, true) : 0;
        if (words == 0) {
            return lines > 0 && ready <= 1; /* one word may be a checksum */
        }
        at += words;
        ready -= words;
    }
    return true;
}

void seek_piece(const PieceMap *map, const Piece *piece) {
    file_seek(map->file, piece->address + piece->offset / PRU_WORDS);
    read_words(map->file, NULL, piece->offset % PRU_WORDS);
}

/* A piece that ends its deck belongs to the one listed before the next piece's. Failing that, it
 * goes on from a piece that was cut short. */
static word owner_of(const PieceMap *map, int index) {
    const Piece *piece = &map->pieces[index];
    bool is_last = index + 1 == map->count;
    int next = is_last ? map->listed.count : names_find(&map->listed, piece[1].name);
    if (piece->has_end && next > 0 && (is_last || piece[1].has_start)) {
        word name = map->listed.names[next - 1];
        if (index == 0 || name != piece[-1].name || !piece[-1].has_end) {
            return name;
        }
    }
    return index > 0 && !piece[-1].has_end ? piece[-1].name : 0;
}

static void name_pieces(PieceMap *map) {
    int unknown = 0;
    for (int i = 0; i < map->count; i++) {
        Piece *piece = &map->pieces[i];
        if (piece->name == 0) {
            piece->name = owner_of(map, i);
            piece->flags = i > 0 ? piece[-1].flags : piece->flags;
        }
        if (piece->name == 0) {
            char name[11];
            format_text(name, COUNT_OF(name), "LOST%d", ++unknown);
            piece->name = name_of(name);
        }
    }
}

static void write_gap(void) {
    write_word(report_file(), HISTORY_ITEM(ITEM_GAP, 0, 0));
}

static void write_scraps(const PieceMap *map, const Piece *piece) {
    File *file = map->file;
    bool in_step = piece->has_start;
    seek_piece(map, piece);
    for (int left = piece->words; left > 0;) {
        int words = in_step || finds_lines(map) ? measure_line(map, true) : 0;
        int text_words = words > 0 ? map->form->active_text_words(file->out) : -1;
        if (words == 0 && in_step) {
            write_gap();
        }
        if (text_words > 0) {
            write_plain_item(report_file(), HISTORY_ITEM(ITEM_PLAIN, 0, 0),
                             file->out + words - text_words, text_words);
        }
        in_step = words > 0;
        words += words == 0;
        left -= words;
        file->out += words;
    }
}

static void report_damaged(const PieceMap *map, int index) {
    const Piece *piece = &map->pieces[index];
    if (index == 0 || piece->has_start || piece[-1].is_sound || piece[-1].name != piece->name) {
        report_item(ITEM_DECK, piece->flags | DECK_IS_DAMAGED, 0, piece->name);
    }
    if (!piece->has_start) {
        write_gap();
    }
    write_scraps(map, piece);
    if (!piece->has_end) {
        write_gap();
    }
}

void account_for_damage(PieceMap *map) {
    NameList found = {0};
    name_pieces(map);
    for (int i = 0; i < map->count; i++) {
        names_add(&found, map->pieces[i].name);
        if (!map->pieces[i].is_sound && !map->salvaging) {
            abort_step(" DECK %N IS DAMAGED.", map->pieces[i].name);
        } else if (!map->pieces[i].is_sound) {
            report_damaged(map, i);
        }
    }
    for (int i = 0; i < map->listed.count; i++) {
        word name = map->listed.names[i];
        if (names_find(&found, name) < 0 && !map->salvaging) {
            abort_step(" THE LIBRARY IS DAMAGED - ITS DIRECTORY LISTS %N, WHICH IS MISSING.", name);
        } else if (names_find(&found, name) < 0) {
            report_deck(NOTE_LOST, name);
        }
    }
    names_release(&found);
}
