/* Deck records: a prefix table, a table of modification sets, then lines with their history.
 * Reading checks everything it uses, and aborts with PL ERROR IN DECK at the first damage. */
#ifndef NOS_FORMATS_MODIFY_DECK_H
#define NOS_FORMATS_MODIFY_DECK_H

#include "nos-support/formats/modify/library.h"

enum { MAX_SETS = 07777, MAX_LINE_NUMBER = 0777777, MAX_TEXT_WORDS = 037, MAX_HISTORY = 1000 };

enum { COMPRESSED_WORDS = LINE_COLUMNS / 5 + 2 }; /* the most that compress_text can give */

/* A history byte is the index of a set, and whether that set activated the line. */
enum { BYTE_WIDTH = 18, BYTE_BITS = 0777777, HISTORY_SET = 0177777, HISTORY_ACTIVATES = 0200000 };
enum { SET_YANKED = 0200000 };

typedef struct DeckHeader {
    word prefix[PREFIX_WORDS];
    bool common;
    /* 42/name and SET_YANKED, from 1 to set_count in the order applied. sets[0] is the deck. */
    word *sets;
    int set_count;
    int capacity;
} DeckHeader;

typedef struct Line {
    bool active;
    int owner; /* the set that inserted it, which with `number` identifies it */
    int number;
    const word *text; /* compressed */
    int words;
    int history_count;
    int history[MAX_HISTORY];
    word own_text[COMPRESSED_WORDS]; /* for text that is not in a file's buffer */
} Line;

/* All zero is a reader with nothing open. One reader serves any number of decks in turn. */
typedef struct DeckReader {
    File *(*open_file)(word name); /* if set, opens each library file in place of file_open */
    File *file;
    DeckHeader header;
    Line line;
} DeckReader;

void open_deck(DeckReader *reader, const Deck *deck);

/* False at the end of the deck. The text lasts until the next call. */
bool read_deck_line(DeckReader *reader);

/* A line's first word is 1/active, 5/text words, 18/number and two history bytes. */
#define LINE_ACTIVE ((word)040000000000000000000)
#define LINE_WORDS_BITS ((word)MAX_TEXT_WORDS << 54)
#define LINE_TEXT_WORDS(first) ((small)((first) >> 54 & MAX_TEXT_WORDS))
#define LINE_NUMBER(first) ((int)((first) >> 36 & MAX_LINE_NUMBER))
#define LINE_OWNER(first) ((int)((first) >> 18 & HISTORY_SET))
#define ORIGINAL_LINE(words, number)                                                               \
    (LINE_ACTIVE | (word)(words) << 54 | (word)(number) << 36 | (word)HISTORY_ACTIVATES << 18)

/* Most lines are plain: active, and never changed since they were inserted. A run of them can be
 * used where it lies in the buffer, each line being its first word and then its text. */
typedef struct PlainRun {
    const word *start;
    const word *end;
    int lines;
} PlainRun;

enum { ALL_LINES = MAX_LINE_NUMBER + 1 }; /* as a limit on the lines of a run */

static inline bool is_plain_line(word first, const DeckHeader *header) {
    int byte = (int)(first >> BYTE_WIDTH & BYTE_BITS);
    return (first & (LINE_ACTIVE | BYTE_BITS)) == LINE_ACTIVE && byte >= HISTORY_ACTIVATES &&
           byte <= (HISTORY_ACTIVATES | header->set_count);
}

/* A set of line numbers, a bit each. Numbers that differ by STOP_NUMBERS share theirs. */
enum { STOPS_A_WORD = 32, STOP_WORDS = 32, STOP_NUMBERS = STOPS_A_WORD * STOP_WORDS };
typedef struct Stops {
    word bits[STOP_WORDS];
} Stops;

#define STOP_WORD(number) ((number) >> 5 & (STOP_WORDS - 1))
#define STOP_BIT(number) ((number) & (STOPS_A_WORD - 1))

static inline void add_stop(Stops *stops, int number) {
    stops->bits[STOP_WORD(number)] |= rotate_left(1, STOP_BIT(number));
}

static inline bool is_stop(const Stops *stops, int number) {
    return (stops->bits[STOP_WORD(number)] & rotate_left(1, STOP_BIT(number))) != 0;
}

/* How many lines numbered on from `number` come before a stop, as far as is worth looking. */
int lines_before_stop(const Stops *stops, int number);

/* Takes the plain lines that come next, perhaps none, until the next read. It stops short of any
 * line whose number is in `stops`, unless that is NULL. */
void read_plain_run(DeckReader *reader, const Stops *stops, PlainRun *run);

/* The first word of the line after a run, if it is plain too and wholly at hand, or else 0. Such a
 * line may be added to the run. */
word next_plain_line(const DeckReader *reader);
void extend_run(DeckReader *reader, PlainRun *run);

/* Rewinds the file and frees its buffer. */
void close_deck_reader(DeckReader *reader);

/* A header for a deck created today. */
void start_header(DeckHeader *header, word name, bool common);
void write_deck_header(File *file, const DeckHeader *header);

/* The index of a set, 0 for the deck's own name, or -1. */
int find_set(const DeckHeader *header, word name);
int add_set(DeckHeader *header, word name);
word set_name(const DeckHeader *header, int set);
bool is_63_character(const DeckHeader *header);

/* NOS 2's mark for a deck whose text is in the 6/12 code. */
bool is_ascii_deck(const DeckHeader *header);
void mark_ascii_deck(DeckHeader *header);

/* Makes `line` a new active line whose text, of `words` words, is in own_text. */
void start_line(Line *line, int owner, int number, int words);
void add_history(Line *line, int set, bool activates);
void write_deck_line(File *file, const Line *line);

/* Whether the line is active by the history of sets up to `last_set`: the last byte of a set that
 * is not yanked decides. */
bool is_active_after(const Line *line, const DeckHeader *header, int last_set);

/* Replaces a character code throughout the line. Returns whether there was any. */
bool replace_in_line(Line *line, const DeckHeader *header, int from, int to);

#endif
