/* The specifiers of a statement are read into a Transfer, and transfer.c does the rest. */
#include "nos-support/programs/ftn/front/io.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/character.h"
#include "nos-support/programs/ftn/front/expression.h"
#include "nos-support/programs/ftn/front/labels.h"
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/front/scan.h"
#include "nos-support/programs/ftn/front/sequence.h"
#include "nos-support/programs/ftn/front/transfer.h"

typedef struct Group {
    Symbol *member;
    struct Group *next;
} Group;

/* The statements that take a specifier. */
enum { MOVING = 1, POSITIONING = 2, OPENING = 4, CLOSING = 010, INQUIRING = 020, ANY = 037 };

/* Besides the IO_ tags. */
enum { END_LABEL = IO_TAGS, ERROR_LABEL };

typedef struct Specifier {
    const char *keyword;
    small tag;
    small type;
    small statements;
} Specifier;

/* The first two may be given without their keywords. */
static const Specifier specifiers[] = {{"UNIT=", IO_UNIT, INTEGER, ANY},
                                       {"FMT=", IO_FORMAT, NO_TYPE, MOVING},
                                       {"NML=", IO_FORMAT, NO_TYPE, MOVING},
                                       {"END=", END_LABEL, NO_TYPE, MOVING},
                                       {"ERR=", ERROR_LABEL, NO_TYPE, ANY},
                                       {"IOSTAT=", IO_IOSTAT, INTEGER, ANY},
                                       {"REC=", IO_REC, INTEGER, MOVING},
                                       {"FILE=", IO_FILE, CHARACTER, OPENING | INQUIRING},
                                       {"STATUS=", IO_STATUS, CHARACTER, OPENING | CLOSING},
                                       {"ACCESS=", IO_ACCESS, CHARACTER, OPENING | INQUIRING},
                                       {"FORM=", IO_FORM, CHARACTER, OPENING | INQUIRING},
                                       {"RECL=", IO_RECL, INTEGER, OPENING | INQUIRING},
                                       {"BLANK=", IO_BLANK, CHARACTER, OPENING | INQUIRING},
                                       {"BUFL=", IO_BUFL, INTEGER, OPENING},
                                       {"EXIST=", IO_EXIST, LOGICAL, INQUIRING},
                                       {"OPENED=", IO_OPENED, LOGICAL, INQUIRING},
                                       {"NUMBER=", IO_NUMBER, INTEGER, INQUIRING},
                                       {"NAMED=", IO_NAMED, LOGICAL, INQUIRING},
                                       {"NAME=", IO_NAME, CHARACTER, INQUIRING},
                                       {"SEQUENTIAL=", IO_SEQUENTIAL, CHARACTER, INQUIRING},
                                       {"DIRECT=", IO_DIRECT, CHARACTER, INQUIRING},
                                       {"FORMATTED=", IO_FORMATTED, CHARACTER, INQUIRING},
                                       {"UNFORMATTED=", IO_UNFORMATTED, CHARACTER, INQUIRING},
                                       {"NEXTREC=", IO_NEXTREC, INTEGER, INQUIRING}};

static void put_group_word(Tree *argument) {
    int offset = reserve(AREA_DATA, 1);
    Tree *value = make(T_OR, BOOLEAN, argument->left, constant_tree(BOOLEAN, argument->lower));
    if (value->op == T_CONSTANT) {
        put_word(AREA_DATA, offset, value->value, NO_PLACE);
    } else {
        add_assignment(cell_tree(BOOLEAN, AREA_DATA, offset), value);
    }
}

static void put_group_number(Tree *number) {
    put_group_word(new_tree(T_ARGUMENT, NO_TYPE, number, NULL));
}

/* The table is made at each use, because a member may be a dummy argument. */
static Tree *describe_group(const Symbol *name) {
    for (const Group *group = name->group; group != NULL; group = group->next) {
        locate(group->member);
    }
    Tree *table = cell_tree(BOOLEAN, AREA_DATA, reserve(AREA_DATA, 0));
    put_group_word(word_argument(name->name));
    for (const Group *group = name->group; group != NULL; group = group->next) {
        Symbol *member = group->member;
        int rank = member->kind == ARRAY ? member->shape->rank : 0;
        put_group_word(word_argument(member->name | (word)rank));
        put_group_word(argument_for(variable_tree(member), tag_bits(member->type)));
        for (int i = 0; i < rank; i++) {
            const Dimension *dimension = &member->shape->dimensions[i];
            Tree *lower = bound_tree(&dimension->lower);
            count_elements(member);
            put_group_number(lower);
            put_group_number(plus(arithmetic(T_SUBTRACT, bound_tree(&dimension->upper), lower), 1));
        }
    }
    put_group_word(word_argument(0));
    return table;
}

void namelist_statement(void) {
    do {
        expect('/');
        Symbol *name = symbol_named(read_name());
        expect('/');
        if (name->kind != UNDECIDED && name->kind != NAMELIST_GROUP) {
            fail("%N IS ALREADY IN USE", name->name);
            return;
        }
        name->kind = NAMELIST_GROUP;
        Group **link = &name->group;
        while (*link != NULL) {
            link = &(*link)->next;
        }
        do {
            Symbol *member = symbol_named(read_name());
            require_storage(member);
            if (!failed) {
                *link = arena_take_zeroed(&unit_arena, WORDS_OF(Group));
                (*link)->member = member;
                link = &(*link)->next;
            }
        } while (accept(',') && *cursor != '/');
    } while (*cursor == '/');
}

void format_statement(int label) {
    const small *start = cursor;
    while (*cursor != 0) {
        cursor++;
    }
    int length = (int)(cursor - start);
    int offset = reserve(AREA_DATA, words_for(length));
    set_label(define_label(label, ON_FORMAT), AREA_DATA, offset);
    for (int column = 0; column < length; column += 10) {
        word chars = 0;
        for (int i = column; i < column + 10; i++) {
            chars = chars << 6 | (word)(i < length ? display_of_ascii(start[i]) : DISPLAY_BLANK);
        }
        put_word(AREA_DATA, offset++, chars, NO_PLACE);
    }
}

static const Symbol *read_group_name(void) {
    const small *start = cursor;
    if (!is_letter_code(*start) || after_name(start) - start > 7) {
        return NULL;
    }
    const Symbol *symbol = find_symbol(read_name());
    if (symbol != NULL && symbol->kind == NAMELIST_GROUP) {
        return symbol;
    }
    cursor = start;
    return NULL;
}

/* A simple variable holds a label in FORTRAN 77, and the text itself in FTN. */
static void pass_format(Transfer *transfer, Tree *format) {
    if (format->op == T_VARIABLE && format->symbol->kind == ARRAY) {
        Tree *argument = argument_for(format, tag_bits(IO_FORMAT));
        argument->lower &= ~((word)0777777 << ARG_LENGTH_SHIFT);
        if (format->type == CHARACTER && text_length(format->symbol) == ASSUMED_LENGTH) {
            argument->left = argument->left->left;
        }
        append(&transfer->words, argument);
    } else if (format->op == T_VARIABLE && format->type == INTEGER && options.ftn5) {
        Tree *argument = new_tree(T_ARGUMENT, NO_TYPE, operand(format), NULL);
        argument->lower = tag_bits(IO_FORMAT);
        append(&transfer->words, argument);
    } else if (format->type == CHARACTER || format->op == T_STRING || is_designator(format)) {
        pass(transfer, IO_FORMAT, operand(format));
    } else {
        fail("A FORMAT MUST BE A LABEL, AN ARRAY OR A STRING");
    }
}

static void read_format(Transfer *transfer) {
    const Symbol *group = read_group_name();
    transfer->entry = transfer->reads ? NAME("INPC.") : NAME("OUTC.");
    if (group != NULL) {
        transfer->entry = transfer->reads ? NAME("INPN.") : NAME("OUTN.");
        pass(transfer, IO_NAMELIST, describe_group(group));
    } else if (accept('*')) {
        transfer->entry = transfer->reads ? NAME("INPF.") : NAME("OUTF.");
        transfer->is_list_directed = true;
    } else if (is_digit_character(*cursor)) {
        pass(transfer, IO_FORMAT, place_tree(use_label(read_label(), ON_FORMAT)));
    } else {
        pass_format(transfer, read_item());
    }
}

static void read_unit(Transfer *transfer, int statement) {
    if (statement == MOVING && accept('*')) {
        return;
    }
    Tree *unit_tree = read_item();
    if (unit_tree->type == CHARACTER && statement == MOVING && is_designator(unit_tree)) {
        if (unit_tree->op == T_VARIABLE) {
            pass(transfer, IO_COUNT, count_elements(unit_tree->symbol));
        }
        pass(transfer, IO_INTERNAL, unit_tree);
    } else {
        bool is_name = unit_tree->type == BOOLEAN || (unit_tree->type == REAL && !options.ftn5);
        pass(transfer, IO_UNIT, converted(operand(unit_tree), is_name ? BOOLEAN : INTEGER));
    }
}

static void read_value(Transfer *transfer, const Specifier *specifier, int statement) {
    Tree *value = read_expression();
    bool is_result =
        specifier->tag == IO_IOSTAT || (statement == INQUIRING && specifier->tag != IO_FILE);
    if (specifier->type == CHARACTER && value->op == T_STRING) {
        value->type = CHARACTER;
    } else if (specifier->type == INTEGER && !is_result) {
        value = converted(value, INTEGER);
    }
    if (value->type != specifier->type || (is_result && !is_designator(value))) {
        fail("%s NEEDS A %s THAT IS %s", specifier->keyword, is_result ? "VARIABLE" : "VALUE",
             type_name(specifier->type));
    }
    transfer->has_status |= specifier->tag == IO_IOSTAT;
    pass(transfer, specifier->tag, value);
}

static const Specifier *read_keyword(int position) {
    if (*after_name(cursor) != '=' && position < 2) {
        return &specifiers[position];
    }
    for (int i = 0; i < COUNT_OF(specifiers); i++) {
        if (accept_word(specifiers[i].keyword)) {
            return &specifiers[i];
        }
    }
    fail_expecting("A SPECIFIER");
    return specifiers;
}

/* From after the parenthesis to after the closing one. */
static void read_specifiers(Transfer *transfer, int statement) {
    word seen = 0;
    int position = 0;
    do {
        const Specifier *specifier = read_keyword(position++);
        word bit = (word)1 << specifier->tag;
        if ((specifier->statements & statement) == 0 || (seen & bit) != 0) {
            fail("%s IS REPEATED, OR DOES NOT BELONG IN THIS STATEMENT", specifier->keyword);
        } else if (specifier->tag == IO_UNIT) {
            read_unit(transfer, statement);
        } else if (specifier->tag == IO_FORMAT) {
            read_format(transfer);
        } else if (specifier->tag == END_LABEL) {
            transfer->on_end = read_jump_target();
            transfer->options |= OPTION_END;
        } else if (specifier->tag == ERROR_LABEL) {
            transfer->on_error = read_jump_target();
            transfer->options |= OPTION_ERR;
        } else {
            read_value(transfer, specifier, statement);
        }
        seen |= bit;
    } while (accept(','));
    expect(')');
    if ((seen & (word)1 << IO_UNIT) == 0 &&
        (statement != INQUIRING || (seen & (word)1 << IO_FILE) == 0)) {
        fail("THE STATEMENT NAMES NO UNIT");
    }
}

/* In READ (A)//B,X and PRINT ('(I5)'),N the parenthesis starts a format. */
static bool starts_specifiers(void) {
    if (*cursor != '(') {
        return false;
    }
    return *after_parentheses(cursor) != '/' && cursor[1] != MARK_APOSTROPHES;
}

static void move_data(bool reads, int flags) {
    Transfer transfer = {.reads = reads, .options = flags};
    if (starts_specifiers()) {
        cursor++;
        transfer.entry = reads ? NAME("INPB.") : NAME("OUTB.");
        read_specifiers(&transfer, MOVING);
        accept(',');
    } else {
        read_format(&transfer);
        if (*cursor != 0 && (*cursor != '(' || options.ftn5)) {
            expect(',');
        }
    }
    if (transfer.entry != NAME("INPN.") && transfer.entry != NAME("OUTN.")) {
        read_items(&transfer);
    }
    finish_transfer(&transfer);
}

void read_io_statement(void) {
    move_data(true, 0);
}

void write_statement(void) {
    move_data(false, 0);
}

void punch_statement(void) {
    move_data(false, OPTION_PUNCH);
}

static void move_in_storage(bool reads) {
    Transfer transfer = {.reads = reads};
    expect('(');
    pass(&transfer, IO_RECL, read_integer_expression());
    expect(',');
    read_format(&transfer);
    expect(',');
    Tree *area = read_item();
    if (!is_designator(area) && !(reads && area->op == T_STRING)) {
        fail("ENCODE AND DECODE NEED A VARIABLE OR AN ARRAY");
    }
    pass(&transfer, IO_STORAGE, area);
    expect(')');
    accept(',');
    read_items(&transfer);
    finish_transfer(&transfer);
}

void encode_statement(void) {
    move_in_storage(false);
}

void decode_statement(void) {
    move_in_storage(true);
}

static void move_buffer(word entry) {
    Transfer transfer = {.entry = entry};
    expect('(');
    read_unit(&transfer, POSITIONING);
    expect(',');
    pass(&transfer, IO_PARITY, read_integer_expression());
    expect(')');
    accept(',');
    expect('(');
    pass(&transfer, IO_FIRST, read_designator());
    expect(',');
    Tree *last = read_designator();
    expect(')');
    if (is_wide(last->type) && !failed) {
        last = last->op == T_ELEMENT
                   ? new_tree(T_ELEMENT, BOOLEAN, last->left, plus(last->right, 1))
                   : new_tree(T_ELEMENT, BOOLEAN, last, integer_tree(1));
    }
    pass(&transfer, IO_LAST, last);
    finish_transfer(&transfer);
}

void buffer_in_statement(void) {
    move_buffer(NAME("BUFIN."));
}

void buffer_out_statement(void) {
    move_buffer(NAME("BUFOUT."));
}

static void control_file(word entry, int statement) {
    Transfer transfer = {.entry = entry};
    if (statement == POSITIONING && (*cursor != '(' || *after_parentheses(cursor) != 0)) {
        read_unit(&transfer, statement);
    } else {
        expect('(');
        read_specifiers(&transfer, statement);
    }
    finish_transfer(&transfer);
}

void open_statement(void) {
    control_file(NAME("OPEN."), OPENING);
}

void close_statement(void) {
    control_file(NAME("CLOSE."), CLOSING);
}

void inquire_statement(void) {
    control_file(NAME("INQUIR."), INQUIRING);
}

void rewind_statement(void) {
    control_file(NAME("REWIND."), POSITIONING);
}

void backspace_statement(void) {
    control_file(NAME("BACKSP."), POSITIONING);
}

void end_file_statement(void) {
    control_file(NAME("ENDFIL."), POSITIONING);
}
