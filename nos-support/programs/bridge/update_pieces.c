#include "nos-support/programs/bridge/update_pieces.h"

#include "nos-support/formats/update/directives.h"
#include "nos-support/formats/update/library.h"
#include "nos-support/programs/bridge/host.h"

#define NAME_FIELD mask_left(54)
#define ATTRIBUTE_BITS ((word)077777777)

/* What the tables said, as far as they are left. The defaults are those of a new library. */
static word attributes = 037003147;
static word case_mark;
static word *directory; /* as on the file */
static int directory_count;
static int directory_capacity;
static int base = -1; /* the identifier of the directory's first entry, once a deck has shown it */

/* The cards before the first deck are YANK$$$'s. */
static Piece yanks;

/* The decks found, with the identifiers of their DECK cards. */
static NameTable declared;

static int measure(const word *at, int ready, bool strictly) {
    int text_words = CARD_TEXT_WORDS(*at);
    int words = 1;
    for (; !(at[words - 1] & CARD_LAST_HISTORY); words++) {
        if (words == ready || words > (MAX_CARD_HISTORY - 1) / 3) {
            return 0;
        }
    }
    bool is_likely = text_words > 0 && CARD_NUMBER(*at) > 0 && (*at & BYTE_ACTIVATES) != 0;
    bool is_legal = (*at >> 54 & 017) == 0 && text_words <= MAX_CARD_TEXT &&
                    (base < 0 || CARD_IDENTIFIER(*at) < MOST_NAMES);
    return is_legal && words + text_words <= ready && (is_likely || !strictly) ? words + text_words
                                                                               : 0;
}

static int active_text_words(const word *card) {
    return *card & CARD_ACTIVE ? CARD_TEXT_WORDS(*card) : -1;
}

static const LineForm update_cards = {measure, active_text_words};

/* Tables */

static void read_directory(File *file, int count) {
    for (word entry; directory_count < count && read_word(file, &entry);) {
        directory = with_room(directory, &directory_capacity, directory_count + 1, sizeof(word));
        directory[directory_count++] = entry;
    }
}

/* A list that is cut short could not say which deck comes last. */
static void read_deck_list(PieceMap *map, int count, int step, bool is_whole) {
    word entry[2];
    for (int i = 0; i < count && read_words(map->file, entry, step) == step; i++) {
        word name = entry[0] & NAME_FIELD;
        if (is_whole && i > 0 && name != 0) {
            names_add(&map->listed, name);
        }
    }
}

/* Reads the tables that a record starts with, if `map` is given. Returns the words that they take,
 * or -1 if that is all of it. */
static int pass_tables(File *file, PieceMap *map, int harm) {
    int ready = file_need(file, 3);
    const word *at = file->out;
    if (ready >= 2 && (at[0] & mask_left(30)) == SEQUENTIAL_MARK) {
        int identifiers = (int)(at[1] >> 18 & VALUE_BITS);
        int decks = (int)(at[1] & VALUE_BITS);
        if (map && !(harm & HARM_SPOILT)) {
            attributes = at[0] & ATTRIBUTE_BITS;
            case_mark = at[1] & mask_left(12);
            file->out += 2;
            read_directory(file, identifiers < MOST_NAMES ? identifiers : 0);
            read_deck_list(map, directory_count == identifiers ? decks : 0, 1, true);
        }
        return 2 + identifiers + decks;
    }
    bool is_index = ready >= 3 && at[0] >> 48 == RANDOM_INDEX_MARK;
    bool is_list = ready >= 1 && (at[0] & NAME_FIELD) == YANK_DECK_NAME;
    if (map && !(harm & HARM_SPOILT) && is_index) {
        attributes = at[2] & ATTRIBUTE_BITS;
        case_mark = at[1] & mask_left(12);
    } else if (map && !(harm & HARM_SPOILT) && is_list && ready >= 2 && at[1] >> 30 == 0 &&
               at[1] != PURGED_ENTRY) {
        read_deck_list(map, MOST_NAMES, 2, !(harm & HARM_CUT));
    } else if (map && !(harm & HARM_SPOILT) && is_list) {
        read_directory(file, MOST_NAMES - 1);
    }
    return is_index || is_list ? -1 : 0;
}

/* Decks */

static int deck_flags(void) {
    int set = (int)(attributes >> 18 & 077);
    return (set == DISPLAY_ZERO + 3 || set == 3 ? DECK_IS_63 : 0) |
           (case_mark == MIXED_CASE_MARK ? DECK_IS_MIXED_CASE : 0);
}

/* The deck that a card starts, or 0. One that is not its deck's first card may be mere text. */
static word deck_started(const PieceMap *map, const word *card, int words) {
    Syntax syntax = {(int)(attributes & 077), true, case_mark == MIXED_CASE_MARK};
    const word *text = card + words - CARD_TEXT_WORDS(*card);
    if (text == card + words || !card_may_be_directive(&syntax, *text)) {
        return 0;
    }
    word name = card_declaration(&syntax, text, CARD_TEXT_WORDS(*card)).name;
    if (name == 0 || table_find(&declared, name) >= 0 ||
        (map->listed.count > 0 ? names_find(&map->listed, name) < 0 : CARD_NUMBER(*card) != 1)) {
        return 0;
    }
    table_put(&declared, name, CARD_NUMBER(*card) == 1 ? CARD_IDENTIFIER(*card) : 0);
    for (int first = 0; base < 0 && first <= 1; first++) {
        int entry = CARD_IDENTIFIER(*card) - first;
        base = entry > 0 && entry < directory_count && (directory[entry] & NAME_FIELD) == name
                   ? first
                   : -1;
    }
    return name;
}

/* A stretch with no deck card and no lines is no piece. */
static void end_piece(PieceMap *map, Piece *piece, bool has_lines) {
    if (piece->name == YANK_DECK_NAME) {
        yanks = *piece;
    } else if (piece->name != 0 || has_lines) {
        *add_piece(map, 0, 0, 0) = *piece;
    }
}

static void map_cards(PieceMap *map, int address, int offset, int harm, bool is_first) {
    File *file = map->file;
    bool in_step = !(harm & HARM_AFTER_GAP);
    bool is_whole = !(harm & HARM_SPOILT);
    bool has_lines = false;
    Piece piece = {.address = address, .offset = offset, .flags = deck_flags()};
    piece.name = is_first && in_step ? YANK_DECK_NAME : 0;
    piece.is_sound = piece.name != 0 && is_whole;
    for (int ready; (ready = file_need(file, 2)) > 0;) {
        if (ready == 1 && *file->out >> 30 == 0 && !(harm & HARM_CUT)) {
            break; /* the checksum */
        }
        int words = in_step || finds_lines(map) ? measure_line(map, !in_step) : 0;
        word name = words > 0 ? deck_started(map, file->out, words) : 0;
        if (name != 0) {
            piece.has_end = true;
            end_piece(map, &piece, has_lines);
            piece = (Piece){name, address, offset, 0, is_whole, true, false, piece.flags};
        }
        in_step = words > 0;
        has_lines |= in_step;
        piece.is_sound = piece.is_sound && in_step;
        words += words == 0;
        piece.words += words;
        offset += words;
        file->out += words;
    }
    piece.has_end = !(harm & HARM_CUT);
    piece.is_sound = piece.is_sound && piece.has_end;
    end_piece(map, &piece, has_lines);
}

void map_update_library(PieceMap *map) {
    File *file = map->file;
    map->form = &update_cards;
    file_rewind(file);
    for (int record = 0; file_has_record(file); record++) {
        pass_tables(file, map, harm_of(map, record));
        file_next(file);
    }
    file_rewind(file);
    for (int record = 0; file_has_record(file); record++) {
        int address = file_position(file);
        int harm = harm_of(map, record);
        int offset = pass_tables(file, NULL, harm);
        if (offset >= 0) {
            read_words(file, NULL, offset);
            map_cards(map, address, offset, offset > 0 ? harm & ~HARM_AFTER_GAP : harm,
                      record == 0);
        }
        file_next(file);
    }
}

/* The new library */

/* Gives each identifier that a piece's cards use a name, if it has none. */
static void name_identifiers(const PieceMap *map, const Piece *piece, const NameList *known,
                             NameList *names) {
    static History history;
    seek_piece(map, piece);
    for (int left = piece->words, words; left > 0; left -= words, map->file->out += words) {
        words = measure_line(map, false);
        read_history(&history, map->file->out);
        for (int i = 0; i < history.count; i++) {
            int identifier = history.bytes[i] & BYTE_IDENTIFIER;
            char made[11];
            while (names->count <= identifier) {
                names_add(names, 0);
            }
            if (names->names[identifier] != 0) {
                continue;
            }
            if (identifier < known->count && known->names[identifier] != 0) {
                names_change(names, identifier, known->names[identifier]);
            } else {
                format_text(made, COUNT_OF(made), "SET%d", identifier);
                names_change(names, identifier, name_of(made));
                report_deck(NOTE_NO_SET_NAMES, 0);
            }
        }
    }
}

/* By identifier: the directory's names, or if it is lost the decks' own. */
static void find_known_names(NameList *known) {
    for (int i = -base; base >= 0 && i < directory_count; i++) {
        names_add(known, i >= 0 ? directory[i] & NAME_FIELD : 0);
    }
    for (int i = 0; i < declared.list.count; i++) {
        int identifier = table_find(&declared, declared.list.names[i]);
        while (known->count <= identifier) {
            names_add(known, 0);
        }
        if (identifier > 0 && known->names[identifier] == 0) {
            names_change(known, identifier, declared.list.names[i]);
        }
    }
}

/* The names of decks that are not sound are purged, so that they can be added again. */
static void make_directory(const PieceMap *map, NameList *names) {
    NameList known = {0};
    find_known_names(&known);
    for (int i = 0; i < known.count || i <= base || i == 0; i++) {
        word name = i < known.count ? known.names[i] : 0;
        bool is_deck = table_find(&declared, name) >= 0 || names_find(&map->listed, name) >= 0;
        names_add(names, is_deck ? 0 : name);
    }
    names_change(names, base > 0, YANK_DECK_NAME);
    for (int i = -1; i < map->count; i++) {
        const Piece *piece = i < 0 ? &yanks : &map->pieces[i];
        if (piece->is_sound) {
            name_identifiers(map, piece, &known, names);
        }
    }
    names_release(&known);
}

static void write_summed(File *file, word value, word *sum) {
    write_word(file, value);
    *sum = checksum_add(*sum, &value, 1);
}

static void copy_piece(const PieceMap *map, const Piece *piece, File *file, word *sum) {
    word value;
    seek_piece(map, piece);
    for (int i = 0; i < piece->words && read_word(map->file, &value); i++) {
        write_summed(file, value, sum);
    }
}

void write_update_library(const PieceMap *map, word name) {
    NameList names = {0};
    File *file = file_open(name, LARGE_BUFFER);
    int first = base > 0;
    int decks = 0;
    word sum = 0;
    for (int i = 0; i < map->count; i++) {
        decks += map->pieces[i].is_sound;
    }
    if (!yanks.is_sound) {
        report_deck(NOTE_LOST, YANK_DECK_NAME);
    }
    if (decks > 0) {
        make_directory(map, &names);
        write_summed(file, SEQUENTIAL_MARK | attributes, &sum);
        write_summed(file, case_mark | (word)(names.count - first) << 18 | (word)(decks + 1), &sum);
        for (int i = first; i < names.count; i++) {
            write_summed(file, names.names[i] != 0 ? names.names[i] : PURGED_ENTRY, &sum);
        }
        write_summed(file, YANK_DECK_NAME, &sum);
        for (int i = 0; i < map->count; i++) {
            if (map->pieces[i].is_sound) {
                write_summed(file, map->pieces[i].name, &sum);
            }
        }
        for (int i = -1; i < map->count; i++) {
            const Piece *piece = i < 0 ? &yanks : &map->pieces[i];
            if (piece->is_sound) {
                copy_piece(map, piece, file, &sum);
            }
        }
        write_word(file, library_checksum(sum));
    }
    file_rewind(file);
    file_close(file);
}
