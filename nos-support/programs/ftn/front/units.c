/* An entry's code must wait for the declarations of its arguments, so entries are kept on a list
 * until the specifications end. */
#include "nos-support/programs/ftn/front/units.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/back/pack.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/character.h"
#include "nos-support/programs/ftn/front/data.h"
#include "nos-support/programs/ftn/front/declare.h"
#include "nos-support/programs/ftn/front/labels.h"
#include "nos-support/programs/ftn/front/nesting.h"
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/front/scan.h"
#include "nos-support/programs/ftn/front/sequence.h"
#include "nos-support/programs/ftn/front/source.h"
#include "nos-support/programs/ftn/front/storage.h"

enum { UNNUMBERED = -1, MOST_FILES = 100 };

typedef struct Formal {
    Symbol *symbol;
    struct Formal *next;
} Formal;

typedef struct Entry {
    Symbol *name;
    Formal *formals;
    int label;
    bool has_alternate_returns;
    struct Entry *next;
} Entry;

static Entry *first_entry;
static Entry **next_entry;
static bool declared;
static Origin unit_origin;

/* The words for START., which are made from the PROGRAM statement. */
static Tree *start_arguments;

void start_unit(bool in_higher_overlay) {
    start_symbols();
    start_image();
    start_code();
    start_labels();
    start_storage();
    start_nesting();
    start_sequence();
    first_entry = NULL;
    next_entry = &first_entry;
    declared = false;
    start_arguments = NULL;
    unit_origin = cards[0].origin;
    unit.is_called = in_higher_overlay;
    unit.exit = new_label();
    unit.result = reserve(AREA_DATA, 2);
}

static Entry *add_entry_named(Symbol *name) {
    Entry *entry = arena_take_zeroed(&unit_arena, WORDS_OF(Entry));
    entry->name = name;
    entry->label = new_label();
    *next_entry = entry;
    next_entry = &entry->next;
    add_entry(name->name, entry->label);
    if (unit.kind == FUNCTION) {
        name->kind = VARIABLE;
        name->flags |= IS_RESULT;
    } else {
        name->kind = UNIT_NAME;
    }
    return entry;
}

static Entry *name_unit(int kind, word name) {
    unit.kind = kind;
    unit.name = name;
    unit.is_called = kind != BLOCK_DATA && (unit.is_called || kind != MAIN_PROGRAM);
    report_unit(name);
    if (kind == BLOCK_DATA) {
        return NULL;
    }
    /* Nothing refers to a main program by name, so it may have a variable of that name. */
    Symbol *symbol = kind == MAIN_PROGRAM ? arena_take_zeroed(&unit_arena, WORDS_OF(Symbol))
                                          : symbol_named(name);
    symbol->name = name;
    Entry *entry = add_entry_named(symbol);
    unit.entry = entry->label;
    return entry;
}

/* NAME, NAME=OTHER, or NAME=buffer/record, where the buffer's length is octal. */
static void read_program_file(TreeList *words) {
    word name = read_name();
    word second = 0;
    bool has_value = accept('=');
    if (has_value && is_letter_code(*cursor)) {
        second = read_name();
    } else if (has_value) {
        for (; is_digit_character(*cursor); cursor++) {
            second = (second << 3 | (word)(*cursor - '0')) & LARGEST_ADDRESS;
        }
        accept('B');
        if (accept('/')) {
            read_digits();
        }
    }
    append(words, word_argument(name));
    append(words, word_argument(second));
}

static void start_program_list(TreeList *words) {
    append(words, word_argument(options.ftn5 ? DIALECT_FTN5 : DIALECT_FTN4));
}

/* Sites put a statement of their own, with the files, before that of a program from elsewhere. */
void program_statement(void) {
    TreeList words = {NULL, NULL, 0};
    word name = read_name();
    if (unit.kind == NO_UNIT) {
        name_unit(MAIN_PROGRAM, name);
    } else {
        warn("THE SECOND PROGRAM STATEMENT IS IGNORED");
        cursor = *cursor == '(' ? after_parentheses(cursor) : cursor;
        return;
    }
    start_program_list(&words);
    if (accept('(') && !accept(')')) {
        do {
            read_program_file(&words);
            if (words.count > 1 + 2 * MOST_FILES) {
                fail("A PROGRAM STATEMENT NAMES AT MOST %d FILES", MOST_FILES);
            }
        } while (accept(','));
        expect(')');
    }
    start_arguments = copy_tree(&unit_arena, words.first);
}

void start_unnamed_program(void) {
    TreeList words = {NULL, NULL, 0};
    name_unit(MAIN_PROGRAM, NAME("MAIN."));
    start_program_list(&words);
    start_arguments = copy_tree(&unit_arena, words.first);
}

static Symbol *read_formal(const Entry *entry) {
    Symbol *symbol = symbol_named(read_name());
    for (const Formal *formal = entry->formals; formal != NULL; formal = formal->next) {
        if (formal->symbol == symbol) {
            fail("THE DUMMY ARGUMENT %N IS REPEATED", symbol->name);
        }
    }
    if ((symbol->flags & IS_DUMMY) != 0) {
        return symbol;
    }
    bool may_be = symbol->kind <= ARRAY || symbol->kind == EXTERNAL;
    if (!may_be || symbol->place != NO_PLACE ||
        (symbol->flags & (IS_RESULT | IS_IN_COMMON | IS_EQUIVALENCED)) != 0) {
        fail("%N IS ALREADY IN USE, SO IT CANNOT BE A DUMMY ARGUMENT", symbol->name);
    } else {
        symbol->flags |= IS_DUMMY;
        symbol->offset = UNNUMBERED;
    }
    return symbol;
}

static void read_formals(Entry *entry) {
    Formal **link = &entry->formals;
    if (accept('(') && !accept(')')) {
        do {
            if (unit.kind == SUBROUTINE && (accept('*') || accept('$'))) {
                entry->has_alternate_returns = true;
                continue;
            }
            Formal *formal = arena_take_zeroed(&unit_arena, WORDS_OF(Formal));
            formal->symbol = read_formal(entry);
            *link = formal;
            link = &formal->next;
        } while (accept(','));
        expect(')');
    }
}

void subroutine_statement(void) {
    Entry *entry = name_unit(SUBROUTINE, read_name());
    read_formals(entry);
    if (accept_word(",RETURNS(")) {
        int number = 0;
        entry->has_alternate_returns = true;
        do {
            Symbol *symbol = symbol_named(read_name());
            if (symbol->kind != UNDECIDED || (symbol->flags & IS_DUMMY) != 0) {
                fail("%N IS ALREADY IN USE", symbol->name);
                return;
            }
            symbol->kind = RETURN_NAME;
            symbol->offset = ++number;
        } while (accept(','));
        expect(')');
    }
}

/* REAL FUNCTIONA(10) declares an array. */
bool starts_function(void) {
    const small *start = cursor;
    TypeName type;
    read_type(&type);
    bool found = accept_word("FUNCTION") && is_letter_code(*cursor);
    const small *after = after_name(cursor);
    found = found && !(*after == '(' && is_digit_character(after[1]));
    cursor = failed ? cursor : start;
    return found;
}

void function_statement(void) {
    TypeName type;
    bool is_typed = read_type(&type);
    accept_word("FUNCTION");
    Entry *entry = name_unit(FUNCTION, read_name());
    if (is_typed) {
        declare_type(entry->name, &type);
    }
    read_formals(entry);
}

void block_data_statement(void) {
    name_unit(BLOCK_DATA, *cursor != 0 ? read_name() : NAME("BLKDAT."));

    /* So that EXTERNAL can name it. */
    unit.entry = new_label();
    set_label(unit.entry, AREA_DATA, unit.result);
    if (unit.name != NAME("BLKDAT.")) {
        add_entry(unit.name, unit.entry);
    }
}

/* All the entries of a function share one result. That of a CHARACTER function is passed to it. */
static void place_result(Symbol *name, TreeList *dummies) {
    if ((name->type == CHARACTER) != (first_entry->name->type == CHARACTER)) {
        report(FATAL, &cards[0].origin, "EITHER ALL ENTRIES ARE CHARACTER OR NONE IS");
    } else if (name->type == CHARACTER) {
        name->flags |= IS_DUMMY;
        name->place = NO_PLACE;
        name->offset = 0;
        unit.argument_words += unit.argument_words == 0 ? 1 : 0;
        append(dummies, variable_tree(name));
    } else {
        name->place = AREA_DATA;
        name->offset = unit.result;
        unit.result_words = is_wide(name->type) || unit.result_words == 2 ? 2 : 1;
    }
}

static void work_out(const Bound *bound, Shape *only_if_needed) {
    if (bound->formula != NULL) {
        Tree *action =
            new_tree(T_ASSIGN, INTEGER, bound_tree(bound), copy_tree(&tree_arena, bound->formula));
        add_step(only_if_needed != NULL ? S_BOUND : S_ACTION, action, NO_PLACE)->shape =
            only_if_needed;
    }
}

static void work_out_bounds(const Symbol *symbol) {
    for (int i = 0; symbol->kind == ARRAY && i < symbol->shape->rank; i++) {
        const Dimension *dimension = &symbol->shape->dimensions[i];
        work_out(&dimension->lower, NULL);
        work_out(&dimension->stride, NULL);
        work_out(&dimension->upper, symbol->shape);
    }
}

static void open_entry(const Entry *entry) {
    TreeList dummies = {NULL, NULL, 0};
    int around = entry != first_entry ? new_label() : NO_PLACE;
    if (around != NO_PLACE) {
        add_jump_to(around);
    }
    if (unit.kind == FUNCTION) {
        place_result(entry->name, &dummies);
    }
    for (const Formal *formal = entry->formals; formal != NULL; formal = formal->next) {
        if (formal->symbol->offset == UNNUMBERED) {
            formal->symbol->offset = unit.argument_words++;
        }
        append(&dummies, variable_tree(formal->symbol));
    }
    add_step(S_ENTER, dummies.first, entry->label)->line =
        around != NO_PLACE ? (small)cards[0].origin.line : (small)unit_origin.line;
    for (const Formal *formal = entry->formals; formal != NULL; formal = formal->next) {
        work_out_bounds(formal->symbol);
    }
    if (entry->has_alternate_returns) {
        unit.has_alternate_returns = true;
        add_assignment(cell_tree(INTEGER, AREA_DATA, unit.result), integer_tree(0));
    }
    if (around != NO_PLACE) {
        add_step(S_LABEL, NULL, around);
    }
}

/* In FTN an entry has the arguments and the type of its subprogram. */
void entry_statement(void) {
    if ((unit.kind != SUBROUTINE && unit.kind != FUNCTION) || is_nested()) {
        fail("ENTRY BELONGS IN A SUBPROGRAM, OUTSIDE ANY LOOP OR BLOCK IF");
        return;
    }
    Symbol *name = symbol_named(read_name());
    bool is_fresh = name->kind == UNDECIDED || (name->kind == VARIABLE && unit.kind == FUNCTION);
    if (!is_fresh || (name->flags & (IS_DUMMY | IS_RESULT | IS_IN_COMMON)) != 0) {
        fail("%N IS ALREADY IN USE", name->name);
        return;
    }
    Entry *entry = add_entry_named(name);
    unit.has_entries = true;
    if (options.ftn5) {
        read_formals(entry);
    } else {
        if (*cursor == '(') {
            fail("AN ENTRY HAS ARGUMENTS ONLY IN FORTRAN 77, WHICH FTN5 COMPILES");
        }
        entry->formals = first_entry->formals;
        entry->has_alternate_returns = first_entry->has_alternate_returns;
        name->type = first_entry->name->type;
    }
    if (declared) {
        open_entry(entry);
    }
}

bool specifications_ended(void) {
    return declared;
}

void end_specifications(void) {
    if (declared) {
        return;
    }
    declared = true;
    for (const Entry *entry = first_entry; entry != NULL; entry = entry->next) {
        open_entry(entry);
    }
    lay_out_storage();
    if (unit.kind == MAIN_PROGRAM && !unit.is_called) {
        TreeList words = {start_arguments, NULL, 0};
        add_step(S_ACTION, library_call(NAME("START."), NO_TYPE, &words), NO_PLACE)->line =
            (small)unit_origin.line;
    }
}

static void check_symbol(Symbol *symbol) {
    if ((symbol->flags & IS_DUMMY) != 0 || (symbol->kind != VARIABLE && symbol->kind != ARRAY)) {
        return;
    }
    if (symbol->kind == ARRAY && symbol->shape->elements == 0) {
        report(FATAL, &unit_origin, "%N IS NO DUMMY ARGUMENT, SO ITS BOUNDS MUST BE CONSTANT",
               symbol->name);
    } else if (symbol->type == CHARACTER && text_length(symbol) == ASSUMED_LENGTH) {
        report(FATAL, &unit_origin, "%N IS NO DUMMY ARGUMENT, SO IT NEEDS A LENGTH", symbol->name);
    }
}

static void add_exit(void) {
    TreeList values = {NULL, NULL, 0};
    add_step(S_LABEL, NULL, unit.exit);
    if (!unit.is_called) {
        add_action(library_call(NAME("END."), NO_TYPE, &values));
        return;
    }
    if (unit.result_words > 0 || unit.has_alternate_returns) {
        append(&values,
               cell_tree(unit.result_words == 2 ? DOUBLE : INTEGER, AREA_DATA, unit.result));
    }
    add_step(S_EXIT, values.first, NO_PLACE);
}

void end_unit(void) {
    end_specifications();
    check_nesting();
    check_labels();
    each_symbol(check_symbol);
    if (unit.kind != BLOCK_DATA) {
        add_exit();
    }
    compile_last_part();
    obey_data_statements();
    finish_code(unit.name, unit.is_called ? unit.entry : NO_PLACE);
    if (image_too_large()) {
        report(FATAL, &unit_origin, "THE UNIT OR A COMMON BLOCK NEEDS MORE THAN 131071 WORDS");
    }
}
