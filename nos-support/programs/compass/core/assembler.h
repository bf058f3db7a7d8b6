/* The assembler's state, and what its parts offer one another.
 *
 * There are two passes over the source, which run the same code. The first finds the length of each
 * block and the value of each symbol within its block; the second reports errors and fills the
 * image. They stay in step because whatever decides a length or a condition is evaluated EARLY:
 * from symbols defined above it in the same pass, and without the blocks' origins. */
#ifndef NOS_COMPASS_CORE_ASSEMBLER_H
#define NOS_COMPASS_CORE_ASSEMBLER_H

#include "nos-support/formats/binary/tables.h"
#include "nos-support/programs/compass/core/port.h"
#include "nos-support/programs/compass/core/words.h"

enum {
    STATEMENT_LIMIT = 720, /* characters: a card and nine continuations */
    COMMENT_COLUMN = 29,   /* counting from 0; no operation or operand starts here or later */
    SYMBOL_LIMIT = 8,
    ENTRY_NAME_LIMIT = 7,
    TITLE_LIMIT = 62,
    MESSAGE_LIMIT = 100,
    ITEM_LIMIT = STATEMENT_LIMIT / 2 + 2,
    BLOCK_LIMIT = 64,
    FRAME_LIMIT = 100,
    BINDING_LIMIT = 400,
    ARGUMENT_TEXT_LIMIT = 3000,
    HISTORY_LIMIT = 16,
    SYMBOL_BUCKETS = 1021,
    SMALL_BUCKETS = 127
};

enum { PROGRAM_RELOCATABLE, PROGRAM_ABSOLUTE, PROGRAM_PP };

/* Blocks lie in memory in this order, then those that USE names, with blank common last. */
enum { BLOCK_ABSOLUTE, BLOCK_PROGRAM, BLOCK_LITERALS, BLOCK_FIRST_NAMED };

typedef struct Block {
    word name;
    int origin;   /* known in the second pass */
    int counter;  /* the word being filled */
    int used;     /* bits of that word filled so far */
    int length;   /* the highest counter yet */
    int data_end; /* the word after the last that holds code or data */
    bool force_pending;
} Block;

enum {
    SYMBOL_KNOWN = 01,   /* defined in either pass */
    SYMBOL_DEFINED = 02, /* defined so far in this one */
    SYMBOL_VARIABLE = 04,
    SYMBOL_ADDRESS = 010,
    SYMBOL_NEGATED = 020,
    SYMBOL_EXTERNAL = 040,
    SYMBOL_WANTED = 0100, /* named by =X or =S so far in this pass */
    SYMBOL_BLOCK_SHIFT = 7
};

typedef struct Symbol {
    struct Symbol *next;
    word key; /* 48/name, 12/qualifier number */
    word value;
    int flags; /* with the block number above them */
} Symbol;

/* SKIP only checks syntax. */
enum { EVALUATE_SKIP, EVALUATE_EARLY, EVALUATE_LATE };

/* number + weight * (origin of block) + external. A late value's block is BLOCK_PROGRAM. */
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
    OPERATION_PP,
    OPERATION_MACRO,
    OPERATION_LABEL_MACRO,  /* its first parameter takes the location field */
    OPERATION_KEYWORD_MACRO /* MACROE */
};

/* An operation, a micro or a block of remote code. */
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

enum { FRAME_SOURCE, FRAME_XTEXT, FRAME_SYSTEM_TEXT, FRAME_MACRO, FRAME_DUP, FRAME_ECHO };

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

typedef struct Literal {
    struct Literal *next;
    int offset;
    int count; /* of the words that follow this structure */
} Literal;

/* An entry point and its address, a wanted symbol, or an external and one link byte. */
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
    int relocation; /* '+', '-', 'X' or 0 */
    int flag;
    char message[MESSAGE_LIMIT + 1];
} ListLine;

typedef struct Assembler {
    AsmPort *port;
    const AsmOptions *options;
    int display_code[128]; /* by ASCII code; 64 for a character that has none */
    Definition *built_in[SMALL_BUCKETS];
    Symbol *symbols[SYMBOL_BUCKETS];
    Literal *literals[SMALL_BUCKETS];
    Block blocks[BLOCK_LIMIT];
    int block_count;
    int literal_words;
    int pass;
    int errors;
    bool is_first; /* of the source's programs */

    /* What the first pass found, and the second's output. */
    char title[TITLE_LIMIT + 1];
    int final_kind;
    int lowest_section; /* the lowest ORG under which absolute data lies, or -1 */
    int origin;
    int text_end;
    int program_end;
    word *image;
    word *relocation;

    struct Pass *now;
} Assembler;

/* What starts afresh in each pass. */
typedef struct Pass {
    word name;
    int kind;
    bool identified;
    bool ended;
    bool ending;  /* END is assembling remote code */
    bool started; /* something has been placed, so the kind is settled */
    bool system_symbols;
    bool jumps_are_addresses;
    bool is_system_text; /* STEXT */
    Line *first_text_line;
    Line *last_text_line;
    int section_start;
    int location_offset; /* LOC's location less the counter */
    int location_block;
    History block;
    History base;
    History qualifier;
    History list;
    Notes qualifiers;
    Notes entries;
    Notes wanted;
    Notes links;
    word transfer_name;
    int transfer_address;
    char comment[PREFIX_COMMENT_WORDS * 10 + 1];
    int comment_length;
    bool titled;
    char subtitle[TITLE_LIMIT + 1];

    Definition *macros[SMALL_BUCKETS];
    Definition *micros[SMALL_BUCKETS];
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

    /* The current statement. */
    AsmSource *source;
    int line_number;
    char original[STATEMENT_LIMIT + 1];
    char sequence[ASM_CARD_COLUMNS - ASM_STATEMENT_COLUMNS + 1];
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
    char opdef_arguments[STATEMENT_LIMIT + 22];
    word item[ITEM_LIMIT]; /* the last data item read */
    int item_words;
} Pass;

typedef struct Pseudo {
    const char *name;
    void (*run)(Assembler *a);
} Pseudo;

/* Each ends with a row of NULLs. */
extern const Pseudo asm_block_pseudos[];
extern const Pseudo asm_condition_pseudos[];
extern const Pseudo asm_data_pseudos[];
extern const Pseudo asm_listing_pseudos[];
extern const Pseudo asm_macro_pseudos[];
extern const Pseudo asm_micro_pseudos[];
extern const Pseudo asm_program_pseudos[];
extern const Pseudo asm_repeat_pseudos[];
extern const Pseudo asm_symbol_pseudos[];

/* scan.c: fields, names and the small containers. */
bool asm_is_digit(int character);
bool asm_is_letter(int character);
bool asm_ends_operand(int character);
bool asm_ends_subfield(int character);
bool asm_ends_name(int character);
int asm_length(const char *string);
void asm_copy(char *to, const char *from, int count); /* and ends it with a zero */
word asm_pack(Assembler *a, const char *text, int count);
word asm_name(Assembler *a, const char *string);
word asm_scan_name(Assembler *a);
word asm_label_name(Assembler *a);
word asm_required_label(Assembler *a);
bool asm_accept(Assembler *a, int character);
bool asm_expect_comma(Assembler *a);
void asm_expect_end(Assembler *a);
int asm_scan_delimited(Assembler *a, int delimiter, const char **start);
const char *asm_free_text(Assembler *a);
bool asm_split(Assembler *a);
int asm_hash(word key, int buckets);
Definition *asm_find(Definition **table, word key);
Definition *asm_enter(Assembler *a, Definition **table, word key);
Note *asm_find_note(const Notes *notes, word name);
void asm_add_note(Assembler *a, Notes *notes, word name, word value);
void asm_change(History *history, int setting);
void asm_change_back(History *history, int otherwise);

/* input.c: statements from files and stored lines. */
void asm_read_ahead(Reader *reader);
Frame *asm_push_frame(Assembler *a, int kind);
void asm_push_file(Assembler *a, int kind, AsmSource *source);
void asm_pop_frame(Assembler *a);
bool asm_in_system_text(Assembler *a);
bool asm_next_statement(Assembler *a, int floor);
Line *asm_store_line(Assembler *a, const char *text, int length);
void asm_load_line(const Line *line, char *to);
void asm_free_lines(Assembler *a, Line *line);

/* macros.c and repeats.c */
Binding *asm_bind(Assembler *a, word name, const char *text, int length);
int asm_scan_argument(Assembler *a, const char **start);
word asm_scan_parameter(Assembler *a);
Line *asm_collect(Assembler *a, const char *terminator, word name, int count);
void asm_substitute(Assembler *a, const Frame *frame, const char *text);
void asm_call_macro(Assembler *a, const Definition *macro);
void asm_call_opdef(Assembler *a, const Definition *macro, const char *arguments);
const Definition *asm_find_operation(Assembler *a, word key);
bool asm_repeat_frame(Assembler *a, Frame *frame);
bool asm_start_remote(Assembler *a, word name);

/* micros.c */
void asm_define_micro(Assembler *a, word name, const char *text, int length);
void asm_edit(Assembler *a);

/* conditions.c */
bool asm_skips_statement(Assembler *a);

/* symbols.c */
enum { QUALIFIER_SYSTEM = 07777 };
Symbol *asm_find_symbol(Assembler *a, word key);
Symbol *asm_look_up(Assembler *a, word name, int flag);
void asm_define(Assembler *a, word name, const Value *value, int flags);
void asm_define_label(Assembler *a);
Symbol *asm_want(Assembler *a, word name, bool storage);
void asm_settle_wanted(Assembler *a);
void asm_forget_definitions(Assembler *a);
int asm_qualifier_number(Assembler *a, word name);
bool asm_is_register(const char *text);

/* constants.c. A count is decimal under BASE M, where other numbers are octal. */
enum { FIELD_IS_COUNT = 0100 };
word asm_constant(Assembler *a, int field);
void asm_data_item(Assembler *a);
void asm_string_item(Assembler *a, int kind, const char *text, int available, int count);

/* floating.c. Stores digits * 10**tens * 2**twos as two words; false if it is out of range. */
bool asm_floating(const char *digits, int base, int tens, int twos, bool two_words, word *result);

/* expression.c. `field` is the width that characters are justified in, plus FIELD_IS_COUNT. */
void asm_clear_value(Value *value);
void asm_skip_term(Assembler *a);
bool asm_expression(Assembler *a, int mode, int field, Value *value);
bool asm_absolute(Assembler *a, int mode, int field, word *number);
int asm_count(Assembler *a, int limit);
Symbol *asm_scan_symbol(Assembler *a, int flag, word *name);

/* blocks.c: the counters and the image. */
int asm_word_bits(Assembler *a);
Block *asm_block(Assembler *a);
void asm_use(Assembler *a, int block);
void asm_location(Assembler *a, Value *value);
void asm_force_upper(Assembler *a);
void asm_begin_code(Assembler *a, bool force);
void asm_emit(Assembler *a, word bits, int width);
void asm_emit_value(Assembler *a, const Value *value, int width);
void asm_reserve(Assembler *a, int count);
int asm_literal(Assembler *a);
void asm_define_end(Assembler *a, word name);
void asm_close_blocks(Assembler *a);
void asm_place_blocks(Assembler *a);
void asm_start_image(Assembler *a, int origin);

/* cpu.c and pp.c */
void asm_enter_cpu_operations(Assembler *a);
bool asm_cpu_instruction(Assembler *a);
void asm_set_register(Assembler *a);
word asm_opdef_key(Assembler *a, const char *syntax, int length);
void asm_enter_pp_operations(Assembler *a);
void asm_pp_instruction(Assembler *a, const void *table_row);

/* assemble.c, program.c and record.c */
void asm_assemble_frame(Assembler *a);
void asm_missing_ident(Assembler *a);
void asm_check_record(Assembler *a);
void asm_write_record(Assembler *a);
void asm_keep_text_line(Assembler *a, const char *text, int length);

/* listing.c. In a message, % stands for the name. */
enum { LIST_DEFAULT = LIST_OPTION('L') | LIST_OPTION('R') };
void asm_error(Assembler *a, int flag, const char *message);
void asm_error_about(Assembler *a, int flag, const char *message, word name);
void asm_list_begin(Assembler *a, int needs);
void asm_list_address(Assembler *a, int address);
void asm_list_code(Assembler *a, int address, word bits, int width);
void asm_list_value(Assembler *a, const Value *value);
void asm_list_end(Assembler *a);
void asm_list_summary(Assembler *a);

#endif
