/* Two cursors move in turn, one through the names and one through the values. An implied DO parses
 * its names again for each pass, with its variable bound to a constant. */
#include "nos-support/programs/ftn/front/data.h"
#include "nos-support/formats/binary/tables.h"
#include "nos-support/lib/containers/table.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/base/spool.h"
#include "nos-support/programs/ftn/front/constants.h"
#include "nos-support/programs/ftn/front/expression.h"
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/front/scan.h"
#include "nos-support/programs/ftn/front/source.h"

enum { DEEPEST_LOOP = 16, MOST_VALUES = 10 * LARGEST_ADDRESS, FEW_COPIES = 4 };

static Spool statements = {.name = NAME("ZZZZZFD")};

/* The list of values. FTN also repeats a group, as in 3*(1,2). */
static struct {
    const small *next; /* NULL after the last */
    Tree *value;
    long copies;     /* of it that are left */
    int words_taken; /* of Hollerith data that fills several elements */
    const small *group;
    long group_copies;
    long taken;
    bool ran_out;
} values;
static Arena value_arena;

/* Words that CHARACTER data fills in part, which another item may fill further. */
static NameList part_addresses;
static word *parts;
static int part_capacity;

void data_statement(void) {
    word *head = spool_room(&statements, 2);
    head[0] = (word)card_count;
    head[1] = (word)cursor_position();
    for (int i = 0; i < card_count; i++) {
        *(Card *)spool_room(&statements, WORDS_OF(Card)) = cards[i];
    }
    while (*cursor != 0) {
        cursor++;
    }
}

static Tree *read_value(void) {
    bool negative = !accept('+') && accept('-');
    Tree *value = read_constant();
    if (value == NULL && accept('(')) {
        value = converted(read_expression(), REAL);
        expect(',');
        value = make(T_PAIR, COMPLEX, value, converted(read_expression(), REAL));
        expect(')');
    } else if (value == NULL) {
        const Symbol *symbol = is_letter_code(*cursor) ? symbol_named(read_name()) : NULL;
        value = symbol != NULL && symbol->kind == PARAMETER ? symbol->constant : NULL;
    }
    if (value == NULL || value->op > T_STRING) {
        fail("DATA TAKES ONLY CONSTANTS");
        return integer_tree(0);
    }
    return negative ? negation(value) : value;
}

/* The older form has no star before a group: 3(1,2). */
static long read_repeat_count(void) {
    long count = 1;
    const small *after = after_name(cursor);
    if (*after == '*' || (*after == '(' && is_digit_character(*cursor))) {
        if (!is_integer_constant(read_value(), &count) || count < 1 || count > MOST_VALUES) {
            fail("A REPEAT COUNT MUST BE A POSITIVE INTEGER");
        }
        accept('*');
    }
    return count;
}

/* A pair in parentheses is one value only if what gets it is COMPLEX. */
static bool starts_group(int type) {
    return *cursor == '(' && values.group == NULL &&
           (type != COMPLEX || cursor[1] == '(' || *find_outside(cursor + 1, ',') != ',');
}

static void read_next_value(int type) {
    const small *names = cursor;
    cursor = values.next;
    values.copies = read_repeat_count();
    if (starts_group(type)) {
        values.group = ++cursor;
        values.group_copies = values.copies;
        values.copies = read_repeat_count();
    }
    arena_empty(&value_arena);
    values.value = copy_tree(&value_arena, read_value());
    values.words_taken = 0;
    if (values.group != NULL && accept(')')) {
        if (--values.group_copies > 0) {
            values.next = values.group;
            cursor = failed ? cursor : names;
            return;
        }
        values.group = NULL;
    }
    bool more = accept(',');
    if (!more && *cursor != '/' && *cursor != ')') {
        fail_expecting("A COMMA OR THE END OF THE VALUES");
    }
    values.next = more ? cursor : NULL;
    cursor = failed ? cursor : names;
}

/* False when there are no more. */
static bool have_value(int type) {
    if (values.copies == 0 && values.next != NULL) {
        read_next_value(type);
    }
    values.ran_out |= values.copies == 0;
    if (++values.taken > MOST_VALUES) {
        fail("THERE ARE TOO MANY VALUES");
    }
    return !values.ran_out && !failed;
}

static void put_characters(int place, long offset, word chars, word mask) {
    if (mask == MINUS_ZERO) {
        put_word(place, (int)offset, chars, NO_PLACE);
        return;
    }
    word address = ((word)place << 18 | (word)offset) << 18;
    int number = names_find(&part_addresses, address);
    if (number < 0) {
        number = names_add(&part_addresses, address);
        parts = with_room(parts, &part_capacity, number + 1, sizeof(word));
        parts[number] = BLANKS;
    }
    parts[number] = (parts[number] & ~mask) | (chars & mask);
}

/* `position` counts characters from the start of the symbol. */
static void set_text(const Symbol *symbol, long position, int length) {
    const Tree *value = values.value;
    if (value->op != T_STRING) {
        fail("%N IS CHARACTER, BUT ITS VALUE IS NOT", symbol->name);
        return;
    }
    position += first_character(symbol);
    long offset = symbol->offset + position / 10;
    int skip = (int)(position % 10);
    for (int column = 0; column < length; offset++, skip = 0) {
        int count = length - column < 10 - skip ? length - column : 10 - skip;
        int given = value->length - column < count ? (int)value->length - column : count;
        word chars = given > 0
                         ? chars_at(value->text, column, given) | (BLANKS & ~mask_left(6 * given))
                         : BLANKS;
        put_characters(symbol->place, offset, rotate_left(chars, 60 - 6 * skip),
                       rotate_left(mask_left(6 * count), 60 - 6 * skip));
        column += count;
    }
    values.copies--;
}

/* Hollerith data that is longer than an element runs on into the next, if `continues`. */
static void set_hollerith(const Symbol *symbol, long offset, bool continues) {
    const Tree *value = values.value;
    int words = words_for((int)value->length);
    for (int i = 0; i < words_of_type(symbol->type); i++) {
        word chars = values.words_taken < words ? value->text[values.words_taken++] : BLANKS;
        put_word(symbol->place, (int)offset + i, chars, NO_PLACE);
    }
    if (values.words_taken == words || !continues) {
        if (values.words_taken < words) {
            warn("THE CONSTANT IS CUT TO FIT %N", symbol->name);
        }
        values.words_taken = 0;
        values.copies--;
    }
}

/* Returns how many of the `count` elements from `offset` on it has set. */
static long set_numbers(const Symbol *symbol, long offset, long count) {
    Tree *value = converted(values.value, symbol->type);
    int words = words_of_type(symbol->type);
    if (value->op != T_CONSTANT) {
        fail("THE VALUE FOR %N CANNOT BE CONVERTED", symbol->name);
    }
    count = count < values.copies ? count : values.copies;
    count = count > FEW_COPIES ? count : 1;
    put_word(symbol->place, (int)offset, value->value, NO_PLACE);
    if (words == 2) {
        put_word(symbol->place, (int)offset + 1, value->lower, NO_PLACE);
    }
    if (count > 1) {
        repeat_words(symbol->place, (int)offset, words, (int)count - 1);
    }
    values.copies -= count;
    return count;
}

/* `position` and `size` count characters. */
static void set_elements(const Symbol *symbol, long position, long size, long count, bool in_loop) {
    while (count > 0 && have_value(symbol->type)) {
        long offset = symbol->offset + position / 10;
        long done = 1;
        if (symbol->type == CHARACTER) {
            set_text(symbol, position, (int)size);
        } else if (values.value->op == T_STRING) {
            set_hollerith(symbol, offset, count > 1 || in_loop);
        } else {
            done = set_numbers(symbol, offset, count);
        }
        position += done * size;
        count -= done;
        arena_empty(&tree_arena);
    }
}

static bool may_be_set(Symbol *symbol, long position, long size) {
    locate(symbol);
    if ((symbol->flags & IS_DUMMY) != 0) {
        fail("THE DUMMY ARGUMENT %N CANNOT BE GIVEN DATA", symbol->name);
    } else if (is_common(symbol->place) && common_name(symbol->place) == BLANK_COMMON_NAME) {
        fail("%N IS IN BLANK COMMON, WHICH CANNOT BE GIVEN DATA", symbol->name);
    } else if (position < 0 || size < 1 || position + size > storage_size(symbol)) {
        fail("THE DATA FOR %N LIES OUTSIDE IT", symbol->name);
    }
    return !failed && !image_too_large();
}

/* In FTN, values that are left over after an element go into the elements that follow it. */
static void set_name(bool in_loop) {
    Tree *tree = read_designator();
    if (failed) {
        return;
    }
    Symbol *symbol = tree->op == T_VARIABLE ? tree->symbol : tree->left->symbol;
    long size = element_size(symbol);
    long position = 0;
    long count = tree->op == T_VARIABLE && symbol->kind == ARRAY ? symbol->shape->elements : 1;
    if (tree->op == T_TEXT
            ? !is_integer_constant(tree->right->left, &position) ||
                  !is_integer_constant(tree->right->right, &size)
            : tree->op == T_ELEMENT && !is_integer_constant(tree->right, &position)) {
        fail("THE SUBSCRIPTS OF %N ARE NOT CONSTANT", symbol->name);
    }
    bool spreads =
        tree->op == T_ELEMENT && !options.ftn5 && !in_loop && (*cursor == '/' || *cursor == '=');
    position *= tree->op == T_ELEMENT && fits_address(position) ? 10 : 1;
    if (may_be_set(symbol, position, size)) {
        bool ran_out = values.ran_out;
        count = spreads ? (storage_size(symbol) - position) / size : count;
        set_elements(symbol, position, size, count, in_loop);
        values.ran_out = spreads ? ran_out : values.ran_out;
    }
}

static void set_names(const small *end, int depth);

/* At the parenthesis. */
static void set_implied_loop(int depth) {
    const small *names = cursor + 1;
    const small *end = find_outside(names, '=');
    while (end > names && *end != ',') {
        end--;
    }
    if (end == names || depth == DEEPEST_LOOP) {
        fail("AN IMPLIED DO IS WRONGLY FORMED");
        return;
    }
    cursor = end + 1;
    Tree index = {.op = T_CONSTANT, .type = INTEGER};
    Binding binding = {read_name(), &index, bindings};
    expect('=');
    long at = read_integer_constant();
    expect(',');
    long limit = read_integer_constant();
    long step = accept(',') ? read_integer_constant() : 1;
    expect(')');
    const small *after = cursor;
    if (step == 0 || (step > 0 ? at > limit : at < limit) || !fits_address(step) ||
        !fits_address(at)) {
        fail("AN IMPLIED DO IN DATA MUST HAVE AT LEAST ONE PASS");
    }
    bindings = &binding;
    for (; !failed && !values.ran_out && (step > 0 ? at <= limit : at >= limit); at += step) {
        index.value = word_of(at);
        cursor = names;
        set_names(end, depth + 1);
    }
    bindings = binding.next;
    cursor = failed ? cursor : after;
}

static void set_names(const small *end, int depth) {
    do {
        if (*cursor == '(') {
            set_implied_loop(depth);
        } else {
            set_name(depth > 0);
        }
    } while (cursor != end && accept(','));
    if (cursor != end) {
        fail_expecting("A COMMA");
    }
}

/* An implied DO has a comma before its variable, and (A,B=1,2) is taken for one. */
static bool is_older_form(void) {
    if (*cursor != '(') {
        return false;
    }
    const small *equals = find_outside(cursor + 1, '=');
    return *equals == '=' && (equals[-1] == ')' || find_outside(cursor + 1, ',') > equals);
}

/* NAMES/VALUES/, or FTN's older (NAMES=VALUES). */
static void obey_pair(void) {
    const small *end = find_outside(cursor, '/');
    small closer = '/';
    if ((*end != '/' || is_older_form()) && accept('(')) {
        end = find_outside(cursor, '=');
        closer = ')';
    }
    if (*end == 0 || *end == ')') {
        fail("DATA NEEDS VALUES BETWEEN SLASHES");
        return;
    }
    values.next = end + 1;
    values.copies = 0;
    values.group = NULL;
    values.taken = 0;
    values.ran_out = false;
    set_names(end, 0);
    if (values.ran_out) {
        warn("DATA HAS FEWER VALUES THAN NAMES");
    } else if (values.copies > 0 || values.next != NULL) {
        warn("DATA HAS MORE VALUES THAN NAMES");
    }
    if (!failed) {
        cursor = find_outside(end + 1, closer);
        expect(closer);
    }
}

void obey_data_statements(void) {
    bool checks = options.check_subscripts;
    options.check_subscripts = false;
    spool_rewind(&statements);
    for (const word *head; (head = spool_read(&statements, 2)) != NULL;) {
        int position = (int)head[1];
        card_count = (int)head[0];
        for (int i = 0; i < card_count; i++) {
            cards[i] = *(const Card *)spool_read(&statements, WORDS_OF(Card));
        }
        start_statement(false);
        move_cursor(position);
        do {
            obey_pair();
            accept(',');
        } while (*cursor != 0);
    }
    spool_clear(&statements);
    for (int i = 0; i < part_addresses.count; i++) {
        word address = part_addresses.names[i] >> 18;
        put_word((int)(address >> 18), (int)(address & ADDRESS_FIELD), parts[i], NO_PLACE);
    }
    names_release(&part_addresses);
    options.check_subscripts = checks;
}
