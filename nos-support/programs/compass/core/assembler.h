/* What the parts of the assembler offer one another. state.h describes the two passes. */
#ifndef NOS_COMPASS_CORE_ASSEMBLER_H
#define NOS_COMPASS_CORE_ASSEMBLER_H

#include "nos-support/programs/compass/core/state.h"

typedef struct Pseudo {
    const char *name;
    void (*run)(Assembler *a);
} Pseudo;

/* Each ends with a row of NULLs. */
extern const Pseudo asm_block_pseudos[];
extern const Pseudo asm_condition_pseudos[];
extern const Pseudo asm_data_pseudos[];
extern const Pseudo asm_error_pseudos[];
extern const Pseudo asm_linkage_pseudos[];
extern const Pseudo asm_listing_pseudos[];
extern const Pseudo asm_macro_pseudos[];
extern const Pseudo asm_micro_pseudos[];
extern const Pseudo asm_mode_pseudos[];
extern const Pseudo asm_operation_pseudos[];
extern const Pseudo asm_program_pseudos[];
extern const Pseudo asm_reference_pseudos[];
extern const Pseudo asm_repeat_pseudos[];
extern const Pseudo asm_section_pseudos[];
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
word asm_label_text(Assembler *a);
word asm_scan_text(Assembler *a);
void asm_skip_subfield(Assembler *a);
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
Line *asm_new_line(Assembler *a, const char *text, int length, int lifetime);
Line *asm_store_line(Assembler *a, const char *text, int length);
void asm_load_line(const Line *line, char *to);
void asm_free_lines(Assembler *a, Line *line);

/* parameters.c: the parameters of macros and ECHO, and their arguments. */
Binding *asm_bind(Assembler *a, word name, const char *text, int length);
Binding *asm_find_binding(Assembler *a, const Frame *frame, word name);
int asm_scan_argument(Assembler *a, const char **start);
bool asm_is_separator(int character);
int asm_parameter_length(const char *text);
word asm_scan_parameter(Assembler *a);
void asm_substitute(Assembler *a, const Frame *frame, const char *text);

/* macros.c and repeats.c. An OPDEF's arguments each end with ARGUMENT_END. */
enum { ARGUMENT_END = '\n' };
Line *asm_collect(Assembler *a, const char *terminator, word name, int count);
void asm_call_macro(Assembler *a, const Definition *macro);
void asm_call_opdef(Assembler *a, const Definition *macro, const char *arguments);
bool asm_repeat_frame(Assembler *a, Frame *frame);
bool asm_take_irp(Assembler *a);
bool asm_start_remote(Assembler *a, word name);

/* operations.c and system_text.c: finding an operation, and what the default text supplies. */
const Definition *asm_find_operation(Assembler *a, word key);
const Definition *asm_find_any_operation(Assembler *a, word name);
const Definition *asm_system_macro(Assembler *a, word key, word name);
bool asm_start_system_routine(Assembler *a, word name);
bool asm_in_system_routine(Assembler *a);

/* modes.c */
int asm_character_code(Assembler *a, int display_code);

/* micros.c */
void asm_define_micro(Assembler *a, word name, const char *text, int length);
bool asm_is_micro(Assembler *a, word name);
void asm_edit(Assembler *a);

/* conditions.c */
bool asm_skips_statement(Assembler *a);
void asm_skip_blank_line(Assembler *a);

/* symbols.c */
enum { QUALIFIER_SYSTEM = 07777 };
Symbol *asm_find_symbol(Assembler *a, word key);
Symbol *asm_look_up(Assembler *a, word name, int flag);
void asm_define(Assembler *a, word name, const Value *value, int flags);
void asm_define_label(Assembler *a);
Symbol *asm_want(Assembler *a, word name, int prefix);
void asm_settle_wanted(Assembler *a);
void asm_symbol_value(Assembler *a, Symbol *symbol, Value *value);
void asm_read_system_symbols(Assembler *a);
word asm_qualifier_name(Assembler *a, int number);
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
bool asm_move_point(word *number, bool two_words, int exponent);

/* expression.c. `field` is the width that characters are justified in, plus FIELD_IS_COUNT. */
void asm_clear_value(Value *value);
bool asm_is_sign(int character);
int asm_scan_sign(Assembler *a);
void asm_skip_term(Assembler *a);
bool asm_expression(Assembler *a, int mode, int field, Value *value);
bool asm_absolute(Assembler *a, int mode, int field, word *number);
int asm_late_address(Assembler *a, Value *value);
int asm_count(Assembler *a, int limit);
Symbol *asm_scan_symbol(Assembler *a, int flag, word *name);

/* blocks.c: the blocks and their counters. */
int asm_word_bits(Assembler *a);
Block *asm_block(Assembler *a);
int asm_named_block(Assembler *a, word name);
void asm_use(Assembler *a, int block);
void asm_location(Assembler *a, Value *value);
int asm_listed_address(Assembler *a);
void asm_set_counter(Assembler *a, int counter);
int asm_place_of(Assembler *a, const Value *late);
void asm_define_end(Assembler *a, word name);
void asm_close_blocks(Assembler *a);
void asm_place_blocks(Assembler *a);

/* emit.c and literals.c: filling words. */
void asm_force_upper(Assembler *a);
void asm_begin_code(Assembler *a, bool force);
void asm_emit(Assembler *a, word bits, int width);
void asm_emit_value(Assembler *a, const Value *value, int width);
void asm_emit_zeros(Assembler *a, int count);
void asm_store_word(Assembler *a, Section *section, const Block *block, int counter, word value);
void asm_literal(Assembler *a, Value *address);
void asm_store_literals(Assembler *a);

/* sections.c: the records of the binary. */
void asm_begin_pass(Assembler *a);
void asm_missing_ident(Assembler *a);
void asm_end_group(Assembler *a);
void asm_check_section(Assembler *a);

/* cpu.c and pp.c. A CpuRow is as CPOP describes an instruction. */
enum { CPOP_LONG = 1, CPOP_FORCE_BEFORE = 2, CPOP_FORCE_AFTER = 4 };
typedef struct CpuRow {
    const char *syntax;
    int control;
    int code;    /* the first nine bits */
    int sources; /* an octal digit each for i, j and k */
    int machine; /* '6' or '7' if only that has it */
} CpuRow;
typedef struct PpRow {
    int code;
    const char *operation;
    int form;
} PpRow;
void asm_enter_cpu_operations(Assembler *a);
bool asm_cpu_instruction(Assembler *a);
void asm_set_register(Assembler *a);
void asm_enter_pp_operations(Assembler *a);
void asm_pp_instruction(Assembler *a, const PpRow *row);

/* assemble.c, linkage.c and record.c */
void asm_assemble_frame(Assembler *a);
void asm_scan_transfer(Assembler *a);
void asm_keep_output(void *assembler, word value);
void asm_write_records(Assembler *a);
void asm_keep_text_line(Assembler *a, const char *text, int length);

/* errors.c. In a message, % stands for the name. */
void asm_error(Assembler *a, int flag, const char *message);
void asm_error_about(Assembler *a, int flag, const char *message, word name);

/* listing.c */
enum { LIST_DEFAULT = LIST_OPTION('L') | LIST_OPTION('N') | LIST_OPTION('R') };
bool asm_is_listing(Assembler *a);
int asm_list_options(Assembler *a);
bool asm_is_shown(Assembler *a);
void asm_list_begin(Assembler *a, int needs);
void asm_list_address(Assembler *a, int address);
void asm_list_code(Assembler *a, int address, word bits, int width);
void asm_list_value(Assembler *a, const Value *value);
void asm_list_end(Assembler *a);

/* references.c and summary.c: what follows the statements in the listing. */
void asm_note_reference(Assembler *a, Symbol *symbol, int flag);
void asm_list_references(Assembler *a);
void asm_list_summary(Assembler *a);

#endif
