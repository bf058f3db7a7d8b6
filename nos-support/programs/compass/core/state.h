/* The assembler's state.
 *
 * There are two passes over the source, which run the same code. The first finds the length of each
 * block and the value of each symbol within its block; the second reports errors and fills the
 * image. They stay in step because whatever decides a length or a condition is evaluated EARLY:
 * from symbols defined above it in the same pass, and without the blocks' origins. */
#ifndef NOS_COMPASS_CORE_STATE_H
#define NOS_COMPASS_CORE_STATE_H

#include "nos-support/formats/binary/module_writer.h"
#include "nos-support/programs/compass/core/port.h"
#include "nos-support/programs/compass/core/words.h"

enum {
    STATEMENT_LIMIT = 720, /* characters: a card and nine continuations */
    COMMENT_COLUMN = 29,   /* from 0, unless COL moves it; no field but the comment starts here */
    SYMBOL_LIMIT = 8,
    ENTRY_NAME_LIMIT = 7,
    TITLE_LIMIT = 62,
    MESSAGE_LIMIT = 100,
    ITEM_LIMIT = STATEMENT_LIMIT / 2 + 2,
    BLOCK_LIMIT = 04000,
    FRAME_LIMIT = 100,
    BINDING_LIMIT = 400,
    ARGUMENT_TEXT_LIMIT = 3000,
    HISTORY_LIMIT = 50,
    SYMBOL_BUCKETS = 1021,
    SMALL_BUCKETS = 127
};

enum { PROGRAM_RELOCATABLE, PROGRAM_ABSOLUTE, PROGRAM_PP };
enum { CPU_ADDRESSES = 0400000, PP_ADDRESSES = 010000 };
enum { OMIT_PREFIX = 1, OMIT_HEADER = 2 };

/* A group of blocks lies in memory in this order, then those that USE names, with blank common
 * last. Each IDENT starts a group, and all share the absolute block. */
enum { BLOCK_ABSOLUTE, BLOCK_PROGRAM, BLOCK_LITERALS, BLOCK_FIRST_NAMED };

/* What the loader must add to a field of the word being filled. */
typedef struct Fixup {
    struct Fixup *next;
    int lowest_bit;
    int width; /* 0 for one of the three 18-bit address fields */
    int base;
    word external;
} Fixup;

typedef struct Block {
    word name;
    int group;
    int base;     /* the loader's BASE_ number, in a relocatable program */
    int origin;   /* known once its group has ended in the first pass */
    int counter;  /* the word being filled */
    int used;     /* bits of that word filled so far */
    word partial; /* those bits, from the left */
    Fixup *fixups;
    int length;   /* the highest counter yet */
    int data_end; /* the word after the last that holds code or data of this section */
    bool force_pending;
    bool conditional; /* ORGC */
} Block;

enum {
    SYMBOL_KNOWN = 01,   /* defined in either pass */
    SYMBOL_DEFINED = 02, /* defined so far in this one */
    SYMBOL_VARIABLE = 04,
    SYMBOL_ADDRESS = 010,
    SYMBOL_NEGATED = 020,
    SYMBOL_EXTERNAL = 040,
    SYMBOL_ALIAS = 0100, /* an external plus its value: see `aliases` */
    SYMBOL_WEAK = 0200,
    SYMBOL_WANTED = 0400,        /* named by =X, =Y or =S so far in this pass */
    SYMBOL_WEAKLY_NAMED = 01000, /* and only by =Y */
    SYMBOL_UNLISTED = 02000,
    SYMBOL_BLOCK_SHIFT = 12,
    SYMBOL_REFERENCE_SHIFT = 24
};

typedef struct Symbol {
    struct Symbol *next;
    word key; /* 48/name, 12/qualifier number */
    word value;
    long long flags; /* 18/its last reference, 12/block number, 12/flags */
} Symbol;

#define SYMBOL_BLOCK(symbol) ((int)((symbol)->flags >> SYMBOL_BLOCK_SHIFT & 07777))

/* SKIP only checks syntax. */
enum { EVALUATE_SKIP, EVALUATE_EARLY, EVALUATE_LATE };

/* number + weight * (origin of block) + external. A late value's block is BLOCK_PROGRAM, unless it
 * is a common block. */
typedef struct Value {
    word number;
    int block;
    int weight;
    Symbol *external;
    bool is_address; /* it comes from a label or the location counter */
} Value;

/* A stored statement or string. Its text follows it, eight characters to a word. */
typedef struct Line {
    struct Line *next;
    int length;
    int comment_column;
} Line;

enum {
    OPERATION_NONE,
    OPERATION_PSEUDO,
    OPERATION_CPU,
    OPERATION_CPOP,
    OPERATION_PP,
    OPERATION_MACRO,
    OPERATION_LABEL_MACRO,   /* its first parameter takes the location field */
    OPERATION_KEYWORD_MACRO, /* MACROE */
    OPERATION_LABEL_KEYWORD_MACRO
};

/* An operation, a micro or a block of remote code. CPOP and PPOP make rows of their own. */
typedef struct Definition {
    struct Definition *next;
    word key;
    int kind;
    const void *row; /* of a built-in operation's table */
    Line *parameters;
    Line *body;
} Definition;

/* A parameter and its argument, which is in argument_text. ECHO and IRP step through the items of
 * the argument; otherwise the item is all of it. */
typedef struct Binding {
    word name;
    int start;
    int end;
    int item_start;
    int item_end;
    int next_item;
} Binding;

/* A source file, with the card after the current statement read ahead to find continuations. */
typedef struct Reader {
    AsmSource *source;
    int cards_read;
    int length; /* -1 at the end */
    char card[ASM_CARD_COLUMNS + 1];
} Reader;

enum {
    FRAME_SOURCE,
    FRAME_XTEXT,
    FRAME_SYSTEM_TEXT,
    FRAME_MEMBER, /* a routine of the default system text */
    FRAME_MACRO,
    FRAME_DUP,
    FRAME_ECHO,
    FRAME_REMOTE
};

/* One level of input: a file, or stored lines being expanded. */
typedef struct Frame {
    int kind;
    int list_options; /* all must be on for its statements to be listed */
    Reader *reader;
    Line *body;
    Line *next_line;
    int repeats_left;
    int first_binding;
    int first_text;
    Binding *irp;
    Line *irp_line; /* where the IRP loops to; outside one, the line just taken */
} Frame;

/* Settings that a `*` operand takes back, such as BASE and USE. */
typedef struct History {
    int current;
    int count;
    int earlier[HISTORY_LIMIT];
} History;

/* One word of the literal block. */
typedef struct Literal {
    struct Literal *next; /* in its hash chain */
    struct Literal *following;
    word value;
    int offset;
} Literal;

/* Such as an entry point and its place, or a wanted symbol. */
typedef struct Note {
    struct Note *next;
    word name;
    word value;
} Note;

typedef struct Notes {
    Note *first;
    Note *last;
    int count;
} Notes;

/* What becomes one record of the binary: the program, or an overlay that IDENT or SEGMENT starts.
 */
typedef struct Section {
    struct Section *next;

    /* Found by the first pass. */
    int lowest_org; /* the lowest ORG under which absolute data lies, or -1 */
    int text_end;

    word name;
    int origin;
    int level; /* 6/primary, 6/secondary */
    word transfer_name;
    int transfer_address; /* -1 for none */
    Notes entries;
    word comment[PREFIX_COMMENT_WORDS];
    int comment_words;
    word *image; /* of an absolute or PP program, in the second pass */
} Section;

/* How far a section's data reaches in a block whose origin is not yet known. */
typedef struct Extent {
    struct Extent *next;
    Section *section;
    int block;
    int data_end;
} Extent;

/* A relocatable program's tables wait in these until it is known to have no errors. */
enum { OUTPUT_CHUNK_WORDS = 0177 };
typedef struct OutputChunk {
    struct OutputChunk *next;
    int count;
    word words[OUTPUT_CHUNK_WORDS];
} OutputChunk;

/* The cross-reference's words are kept in chunks, and numbered from 1. */
enum { REFERENCE_CHUNK_SHIFT = 9, REFERENCE_CHUNKS = 0400 };
typedef struct References {
    word *chunks[REFERENCE_CHUNKS];
    int count;
    int lost;
} References;

/* What lasts from one program to the next. */
typedef struct Operations {
    int display_code[128]; /* by ASCII code; 64 for a character that has none */
    Definition *built_in[SMALL_BUCKETS];
    Definition *system_macros[SMALL_BUCKETS]; /* those of the default text that have been sought */
} Operations;

/* The line of the listing being put together. */
typedef struct ListLine {
    bool pending;   /* the statement has yet to be shown */
    bool is_open;   /* there is a current statement */
    bool has_value; /* `code` is a value to show, and no code has been placed */
    bool first_row_only;
    int needs; /* LIST options */
    int address;
    int first_bit;
    int bits;
    word code;
    int relocation; /* '+', '-', 'C', 'X' or 0 */
    int flag;
    char message[MESSAGE_LIMIT + 1];
} ListLine;

typedef struct Assembler {
    AsmPort *port;
    const AsmOptions *options;
    Operations *operations;
    const int *display_code;
    Symbol *symbols[SYMBOL_BUCKETS];
    Notes aliases; /* the key of each SYMBOL_ALIAS, and that of its external */
    Block *blocks;
    int block_count;
    int block_capacity;
    Section *sections;
    int pass;
    int errors;
    bool is_first; /* of the source's programs */

    /* What the first pass found. */
    char title[TITLE_LIMIT + 1];
    int final_kind;
    bool has_system_symbols; /* SST */
    int program_end;

    struct Pass *now;
} Assembler;

/* What starts afresh in each pass. */
typedef struct Pass {
    int kind;
    int machine; /* the first character of MACHINE's type, or 0 */
    bool identified;
    bool has_stray_lines; /* before IDENT */
    bool ended;
    bool has_end;
    bool ending;  /* END is assembling remote code */
    bool started; /* something has been placed, so the kind is settled */
    bool system_symbols;
    bool jumps_are_addresses;
    int unit_register;   /* the B register that is said to hold 1, or 0 */
    int omitted;         /* by NOLABEL: OMIT_ flags */
    bool is_system_text; /* STEXT */
    Line *first_text_line;
    Line *last_text_line;

    Section *section;
    int group;
    int zero_block; /* the group's */
    int literal_block;
    Section *literal_section;
    Extent *extents;
    Literal *literals[SMALL_BUCKETS];
    Literal *first_literal;
    Literal *last_literal;
    int last_org;        /* in the absolute block */
    int location_offset; /* LOC's location less the counter */
    int location_block;
    Fixup *spare_fixups;
    ModuleWriter writer;
    OutputChunk *first_output;
    OutputChunk *last_output;
    Notes loader_options; /* LDSET's words */
    Line *directives;     /* LCC's */

    History block;
    History base;
    History code;
    History qualifier;
    History list;
    char *other_code; /* CHAR's table, or NULL */
    int source_comment_column;
    Notes qualifiers;
    Notes wanted;

    bool titled;
    char subtitle[TITLE_LIMIT + 1];
    bool in_common_text; /* between CTEXT and ENDX */
    int list_position;   /* of the last line listed */
    int reference_form;  /* XREF's letter */
    int reference_flag;  /* for the symbols in this statement */
    References *references;
    Notes unlisted_qualifiers;

    Definition *macros[SMALL_BUCKETS];
    Definition *micros[SMALL_BUCKETS];
    Line *predefined_micro; /* the last that was used */
    Definition *remote[SMALL_BUCKETS];
    Line *spare_lines[STATEMENT_LIMIT / 8 + 1]; /* by words of text */
    int local_symbols;
    int generated;

    Frame frames[FRAME_LIMIT];
    int depth;
    Reader *spare_reader;
    Binding bindings[BINDING_LIMIT];
    int binding_count;
    char argument_text[ARGUMENT_TEXT_LIMIT];
    int argument_length;

    bool skipping;
    word skip_name;
    int skip_count; /* 0 when skipping to ENDIF */
    int skip_line;
    word skipped_name; /* of the last named condition that was skipped */

    /* The current statement. */
    AsmSource *source;
    int line_number;
    bool is_generated; /* it is not the line of that number, but comes from it */
    char original[STATEMENT_LIMIT + 1];
    char sequence[ASM_CARD_COLUMNS - ASM_STATEMENT_COLUMNS + 1];
    char source_sequence[ASM_CARD_COLUMNS - ASM_STATEMENT_COLUMNS +
                         1]; /* of the source's last line */
    char edited[STATEMENT_LIMIT + 1];
    const char *line; /* original, or edited if it has micros or concatenation marks */
    int comment_column;
    const char *label;
    int label_length;
    const char *operation;
    int operation_length;
    word operation_name;
    const char *at; /* what is left of the operand */
    int complaints; /* counts calls of asm_error, in both passes */
    bool quiet;     /* errors are counted there and nowhere else */
    ListLine listed;

    char scratch[STATEMENT_LIMIT + 1];
    char opdef_arguments[STATEMENT_LIMIT + 30];
    word item[ITEM_LIMIT]; /* the last data item read */
    int item_words;
} Pass;

#endif
