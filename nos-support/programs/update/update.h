/* UPDATE (docs/reference/update.md): what its passes share. main.c gives their order.
 *
 * Only the directory and the deck list stay in memory. Corrections and their text wait in the store
 * (store.h), and each deck that changes is rewritten to the work file, so a deck is always one span
 * of the old library or of the work file. No output is written until every correction has applied.
 */
#ifndef NOS_UPDATE_UPDATE_H
#define NOS_UPDATE_UPDATE_H

#include "nos-support/formats/update/directives.h"
#include "nos-support/formats/update/library.h"
#include "nos-support/lib/report/diagnostics.h"

/* options.c: the control statement. A file that is not wanted has name 0. */

enum { CARD_COLUMNS = 80, CARD_WORDS = CARD_COLUMNS / 5 + 2 /* compressed, at worst */ };

/* Bit n stands for L=n. */
enum {
    LIST_ERRORS = 02,
    LIST_DIRECTIVES = 04,
    LIST_CHANGES = 010,
    LIST_INPUT = 020,
    LIST_COMPILE_DIRECTIVES = 040,
    LIST_COUNTS = 0100,
    LIST_ACTIVE = 0200,
    LIST_INACTIVE = 0400,
    LIST_HISTORY = 01000,
    LIST_NAMES = 02000
};

enum { REWIND_COMPILE = 1, REWIND_NEW = 2, REWIND_OLD = 4, REWIND_SOURCE = 010 };

typedef struct Options {
    word input;
    word output;
    word old_library;
    word merge_library;
    word new_library;
    word compile;
    word source;
    word pullmod;
    bool copy_only;  /* A or B */
    bool sequential; /* B, W or a tape */
    bool full;
    bool quick;
    bool in_compile_order; /* K */
    bool without_common;   /* T */
    bool edit;
    bool debug;      /* U */
    bool compressed; /* X */
    int data_columns;
    int card_columns;
    int character_set; /* 3 or 4, or 0 to believe the old library */
    int master;
    int comment;
    int list;
    bool list_given;
    int rewinds;
    bool abbreviations; /* until NOABBREV */
} Options;

extern Options options;

void read_options(void);

/* Aborts if one file has two uses. P counts only once the run is known to need it. */
void check_file_names(word old_name);

/* Reports a name that is no file name, or is one of UPDATE's own files. */
bool is_free_file(word name);

/* Rewinds the file if R says so for its kind. */
void rewind_if_asked(word name, int kind);

/* These do that before and after writing. close_output takes NULL too. */
File *open_output(word name, int kind);
void close_output(File *file, int kind);

/* tables.c: the directory and the deck list. */

enum {
    DECK_COMMON = 01,
    DECK_NOPROP = 02,
    DECK_SURVEYED = 04,  /* its length, kind and own_cards are known */
    DECK_PURGED = 010,   /* it stays in the list until the corrections are routed */
    DECK_UNPLACED = 020, /* its DECK card is in inserted text, so it is not yet in the list */
    DECK_YANKED = 040,
    DECK_RESEQUENCE = 0100,
    DECK_CHANGED = 0200,
    DECK_NAMED = 0400, /* by COMPILE */
    DECK_CALLED = 01000,
    DECK_VISITED = 02000,
    DECK_OPEN = 04000, /* being written to the compile file */
    DECK_COMPILED = 010000,
    DECK_ADDED = 020000
};

/* A set that SELYANK or SELPURGE names with one deck. */
typedef struct Selection {
    int identifier;
    int flag;
    struct Selection *next;
} Selection;

typedef struct Deck {
    int identifier;
    int flags;
    Span span;
    int own_cards; /* the cards numbered 1 to this under the deck's name are in it */

    /* The store address of the last of its corrections, which form a ring. For a purged deck, how
     * far the store had come when it was purged. Once all have applied, new_library.c keeps the
     * deck's new random address here. */
    int corrections;
    Selection *selections;
    struct Deck *previous;
    struct Deck *next;
} Deck;

enum {
    SET_YANKED = 01,
    SET_PURGED = 02,
    SET_YANKED_HERE = 04, /* in the deck being edited */
    SET_PURGED_HERE = 010,
    SET_REMOVED = SET_YANKED | SET_PURGED | SET_YANKED_HERE | SET_PURGED_HERE,
    SET_REVIVED = 020, /* by DO */
    SET_USED = 040,    /* some card's history has it; not kept up for a deck's own cards */
    SET_PULLED = 0100
};

typedef struct Identifier {
    int flags;
    Deck *deck;

    /* For one pass at a time: route.c's record of the cards that corrections name, then the number
     * in the new library, then audit.c's tally. */
    word note;
} Identifier;

/* They are kept in blocks, as growing one array would need room for two copies. */
enum { BLOCK_SHIFT = 8, BLOCK_ENTRIES = 1 << BLOCK_SHIFT };
extern Identifier *identifier_blocks[MOST_NAMES / BLOCK_ENTRIES + 1];

static inline Identifier *entry_of(int identifier) {
    return identifier_blocks[identifier >> BLOCK_SHIFT] + (identifier & (BLOCK_ENTRIES - 1));
}

extern UpdateLibrary old_library; /* its directory is the run's */
extern Deck *yank_deck;           /* the head of the deck list */
extern Deck *last_deck;
extern bool creating;
extern int first_new_identifier; /* those from here on were not in the old libraries */
extern CardReader *main_reader;

#define IDENTIFIER_COUNT (old_library.directory.count)
#define IDENTIFIER_NAME(identifier) (old_library.directory.names[identifier])
#define DECK_NAME(deck) IDENTIFIER_NAME((deck)->identifier)

void start_empty_library(void);
void load_libraries(void);
void leave_libraries(void);

int add_identifier(word name);

/* These give -1 and NULL for what is unknown or purged. */
int find_identifier(word name);
Deck *find_deck(word name);

/* A deck that is in no list yet. */
Deck *new_deck(word name);
void link_deck(Deck *deck, Deck *after);
void unlink_deck(Deck *deck);

void start_deck(CardReader *reader, const Deck *deck);

/* The directive that a card's text is, by the master character and NOABBREV. */
int directive_of(const word *text, int words);

/* The name on a DECK or COMDECK card, or 0 for any other. Sets *kind to its DECK_ flags. */
word deck_declared_by(const word *text, int words, int *kind);

/* Stores the card with each identifier replaced, and returns its words. */
int renumber_card(word *to, const word *card, int (*new_number)(int));

/* work.c: the scratch file of new and changed decks. One span is written at a time. */

/* Where up to MAX_CARD_WORDS may be stored, for work_advance to add. */
word *work_room(void);
void work_advance(int count);

void work_add(const word *from, int count);
void work_add_span(const Span *span);
Span work_finish(void);
void work_return(void);

/* report.c: the listing and the diagnostics, which quote the card last given to `quote`. */

void start_listing(void);
void flush_listing(void);
void limit_listing(int lines);
void list_text(const char *format, ...);
void list_input(const char *mark, const word *text, int words);
void list_card(const Deck *deck, const word *card, word note);
void list_heading(const char *heading);

void quote(const word *text, int words);
void report_overlap(const char *what, word key);
void report_reversed(word first_key, word last_key);
void report_missing(word key, const Deck *deck); /* NULL stands for the whole library */

/* Aborts the step if there has been an error, unless U was given. */
void stop_on_errors(void);
NORETURN void report_fatal(const char *format, ...);
NORETURN void report_damage(CardReader *reader, const char *reason);
void report_end(void);

/* operands.c: the forms of operand. Each reports what is wrong with one. */

word need_name(Operands *operands);
word optional_name(Operands *operands);
int need_number(Operands *operands);
int need_identifier(Operands *operands);
Deck *need_deck(Operands *operands);

/* What follows a comma and a blank is a comment if it can be no parameter. */
bool may_be_comment(const Operands *operands);
bool card_follows(const Operands *operands);
bool need_end(const Operands *operands);

/* Once the operands have ended: warns if the comment after them looks like more of them. */
void check_comment(const Operands *operands, bool card_could_follow);

/* The key of a card identifier, in full or short form, or 0. YANK$$$.0 gives YANK_DECK_END. */
#define YANK_DECK_END MAKE_KEY(BYTE_IDENTIFIER, 0)
word need_card(Operands *operands);
void set_default_identifier(int identifier);

/* For lists of names and of ranges A.B, or to the last set A,*. They return false after an error.
 */
bool for_each_deck(Operands *operands, void (*action)(Deck *));
bool for_each_set(Operands *operands, bool takes_star, void (*action)(int));

/* input.c: the input stream, and the text that goes to the library. */

void read_input(void);
void read_alternate(word name);
bool reading_alternate(void);
bool is_being_read(word name);

/* ADDFILE may be on an alternate file, but only one deep. */
bool may_add_file(void);

/* Says where the cards that follow go: to the last correction, to new decks that follow `after`,
 * or, after an error, nowhere. */
void expect_text(void);
void expect_decks(Deck *after);
void expect_inserted_decks(void);
void discard_text(void);
void end_text(void);
bool text_expected(void);
void add_text(const word *text, int words);

/* Passes over the input up to the next IDENT. */
void skip_correction_set(void);

/* obey.c: the directives that act as they are read. */

extern bool input_listed;  /* until NOLIST */
extern bool yanks_changed; /* so any card of any deck may change */

void obey(int directive, const word *text, int words);

/* The key for the next card of the current correction set. */
word next_key_of_set(void);

/* copy.c */

void obey_copy(Operands *operands);
void end_copy_file(void);

/* route.c: finding the deck of each correction. */

void want_card(word key);
void survey_deck(Deck *deck);
void survey_library(void);
void route_corrections(void);

/* yank.c: the YANK$$$ deck. */

extern NameList definitions;

void read_yank_deck(void);
void add_selection(Deck *deck, int identifier, int flag);

/* Sets or clears the _HERE flags of the sets selected in this deck. */
void mark_selections(const Deck *deck, bool on);

/* Drops the bytes of purged sets and sets the yank bits. False if the card itself is purged. */
bool settle_history(History *history, const Deck *deck);

/* Whether the sets leave the card active, given all of this run's yanks and purges. YANKDECK does
 * not count, so that corrections to a yanked deck are there when it comes back. */
bool is_active_after_yanks(const History *history);

/* edit.c and reshape.c: applying the corrections. */

void edit_library(void);

/* Splits a deck at DECK cards that were inserted, and gives any cards before its own to the deck
 * before it. */
void reshape_deck(Deck *deck);

/* select.c: which decks go to which file. */

void select_decks(void);
bool is_processed(const Deck *deck);
bool goes_to_compile(const Deck *deck);
bool goes_to_source(const Deck *deck);

/* Calls `action` for the decks of the COMPILE directives, in their order. */
void for_each_named_deck(void (*action)(Deck *));

/* The outputs: images.c, compile.c, source.c, pullmod.c, new_library.c and audit.c. */

enum { MAX_CALL_DEPTH = 32 };

/* As expand_text, but always to the 64-character set. */
int expand_card(word *to, const word *text, int words);
void write_compile_card(File *file, word header, const word *text);

/* Writes the reader's next cards, stopping before any that is inactive, may be a directive or needs
 * other care. */
void write_ordinary_cards(File *file, CardReader *reader);
void write_source_card(File *file, const word *text, int words);
extern int cards_cut;

void write_compile_file(void);
void find_pulled_sets(void);
void write_pulled_sets(File *to);
void write_source_files(void);
void write_new_library(void);
void list_library(void);

#endif
