/* MODSET(library,file) writes the set that turns decks into edited texts. INPUT has a card
 * "IDENT name", then "ASCII" if the texts are in 6/12 code, then a card "DECK name" for each deck.
 * The text of the nth is permanent file Fn. */
#include "nos-support/lib/containers/match.h"
#include "nos-support/programs/bridge/bridge.h"
#include "nos-support/programs/bridge/corrections.h"

#define TEXT_FILE NAME("ZZZZTXT")
#define PAIR_FILE NAME("ZZZZPRS")

enum { MOST_WINDOW = 30000, SPARE_WORDS = 3 * LARGE_BUFFER };

/* The deck and its edited text, read side by side. */
static SourceLine old_line;
static File *new_text;
static int old_place; /* lines read */
static int new_place;

/* Matched places: 30/old, 30/new. */
static File *pairs;
static int old_base;
static int new_base;

static bool ascii;
static char card[LINE_COLUMNS + 1];

/* A deck may hold a colon, @ or ^ as one code, where 6/12 text has two. So that this is no
 * difference, the line is spelled as it would be after `export --ascii` and --put. */
static void respell(SourceLine *line) {
    static char text[LINE_COLUMNS + 1];
    int count = 0;
    unpack_text(text, COUNT_OF(text), line->text, line->length, CODE_DISPLAY);
    for (int i = 0; i < line->length; i++) {
        text[count++] = text[i];
        if ((text[i] == '^' || text[i] == '@') && i + 1 < line->length) {
            char pair[3];
            word codes = 0;
            pack_text(&codes, text + i, 2, CODE_DISPLAY);
            if (unpack_text(pair, COUNT_OF(pair), &codes, 2, CODE_6_12) == 1 && pair[0] >= ' ' &&
                pair[0] <= '~') {
                text[count - 1] = pair[0];
                i++;
            }
        }
    }
    if (2 * count <= LINE_COLUMNS) {
        line->length = pack_text(line->text, text, count, CODE_6_12);
    }
}

static bool next_old_line(void) {
    bool found = source.next_line(&old_line);
    if (found && ascii) {
        respell(&old_line);
    }
    return found;
}

static bool next_active_line(void) {
    while (next_old_line()) {
        if (old_line.active) {
            old_place++;
            return true;
        }
        pass_inactive_line();
    }
    return false;
}

static int next_new_line(word **text) {
    int length = read_line(new_text, text);
    new_place += length >= 0;
    return length;
}

static bool is_old_line(const word *text, int length) {
    for (int column = 0; length == old_line.length && column < length; column += 10) {
        int count = length - column < 10 ? length - column : 10;
        if (chars_at(text, column, count) != chars_at(old_line.text, column, count)) {
            return false;
        }
    }
    return length == old_line.length;
}

/* An UPDATE deck keeps its DECK card, whether or not the edited text begins with it. */
static void start_both(int deck) {
    source.open_deck(deck);
    file_rewind(new_text);
    begin_deck(source.decks.names[deck]);
    new_place = 0;
    if (source.is_update && next_old_line()) {
        word *text = NULL;
        int length = next_new_line(&text);
        keep_line(&old_line);
        if (!old_line.active || length < 0 || !is_old_line(text, length)) {
            file_rewind(new_text);
            new_place = 0;
        }
    }
    old_place = 0;
}

static void note_pair(int old, int new) {
    write_word(pairs, (word)(old_base + old) << 30 | (word)(new_base + new));
}

/* A deck too long for memory is matched a window at a time. */
static void find_pairs(void) {
    int window = (heap_words_left() - SPARE_WORDS) / 2;
    window = window < MOST_WINDOW ? window : MOST_WINDOW;
    window = window > PRU_WORDS ? window : PRU_WORDS;
    word *old = allocate(2 * window * sizeof(word));
    word *new = old + window;
    for (bool more = true; more;) {
        int old_count = 0;
        int new_count = 0;
        word *text = NULL;
        old_base = old_place;
        new_base = new_place;
        for (; old_count < window && next_active_line(); old_count++) {
            old[old_count] = line_key(old_line.text, old_line.length) | (word)old_count;
        }
        for (int length; new_count < window && (length = next_new_line(&text)) >= 0; new_count++) {
            new[new_count] = line_key(text, length) | (word)new_count;
        }
        match_lines(old, old_count, new, new_count, note_pair);
        more = old_count == window && new_count == window;
    }
    release(old);
}

/* Deletes and inserts until the two sides have reached these places, or their ends. */
static void correct_up_to(int old_end, int new_end) {
    word *text = NULL;
    while (old_place < old_end && next_active_line()) {
        delete_line(&old_line);
    }
    for (int length; new_place < new_end && (length = next_new_line(&text)) >= 0;) {
        insert_line(text, length, new_place);
    }
}

static void write_corrections(void) {
    const int the_end = 07777777777;
    for (word pair; read_word(pairs, &pair);) {
        word *text = NULL;
        correct_up_to((int)(pair >> 30), (int)(pair & the_end));
        next_active_line();
        int length = next_new_line(&text);
        if (is_old_line(text, length)) {
            keep_line(&old_line);
        } else { /* only the hashes were equal */
            delete_line(&old_line);
            insert_line(text, length, new_place);
        }
    }
    correct_up_to(the_end, the_end);
    end_deck();
}

static void get_text(int number) {
    char name[11];
    word table[FET_WORDS];
    format_text(name, COUNT_OF(name), "F%d", number);
    fet_start(table, TEXT_FILE);
    table[FET_PERMANENT_NAME] = name_of(name);
    if (file_request(NAME("PFM"), PFM_GET, table) != FILE_OK) {
        abort_step(" %s NOT FOUND.", name);
    }
}

static void compare_deck(const char *name, int number) {
    int deck = string_length(name) <= 9 ? names_find(&source.decks, name_of(name)) : -1;
    if (deck < 0) {
        abort_step(" THE LIBRARY HAS NO DECK %s.", name);
    }
    get_text(number);
    new_text = file_open(TEXT_FILE, NORMAL_BUFFER);
    pairs = file_open(PAIR_FILE, NORMAL_BUFFER);
    start_both(deck);
    find_pairs();
    file_rewind(pairs);
    start_both(deck);
    write_corrections();
    int mark = file_next(new_text);
    if (mark == MARK_FILE || (mark == MARK_RECORD && file_next(new_text) != MARK_END)) {
        abort_step(" DECK %s, LINE %d IS A RECORD OR FILE MARK.", name, new_place + 1);
    }
    file_return(pairs);
    file_return(new_text);
}

static word checked_ident(const char *name) {
    int length = string_length(name);
    int most = source.is_update ? 9 : 7;
    word ident = name_of(name);
    bool valid = length > 0 && length <= most;
    for (int i = 0; valid && i < length; i++) {
        valid = code_at(&ident, i) != 0 && code_at(&ident, i) < DISPLAY_BLANK;
    }
    if (!valid) {
        abort_step(" A SET'S NAME IS 1 TO %d OF A-Z 0-9 + - * / ( ) $ =.", most);
    }
    if (names_find(&source.sets, ident) >= 0 || names_find(&source.decks, ident) >= 0) {
        abort_step(" THE NAME %s IS ALREADY USED IN THE LIBRARY.", name);
    }
    return ident;
}

/* What follows a card's first word, or NULL at the end of the record. */
static const char *next_operand(File *input) {
    const char *at = card;
    if (read_text(input, card, COUNT_OF(card)) < 0) {
        return NULL;
    }
    while (*at != '\0' && *at != ' ') {
        at++;
    }
    return at + (*at == ' ');
}

void write_modset(word name) {
    File *input = file_open(NAME("INPUT"), SMALL_BUFFER);
    const char *operand = next_operand(input);
    begin_set(name, checked_ident(operand ? operand : ""));
    for (int number = 1; (operand = next_operand(input)) != NULL;) {
        if (same_string(card, "ASCII")) {
            ascii = true;
        } else {
            compare_deck(operand, number++);
        }
    }
    end_set();
}
