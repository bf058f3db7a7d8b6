/* Expressions, by precedence climbing. True is 1 and false is 0. */
#include "nos-support/programs/commands/expression.h"

enum { MOST_NESTING = 20, WORD_CHARACTERS = 10 };

/* Beyond this the multiply and divide units are not exact. */
#define LARGEST_VALUE ((long)07777777777777777)

typedef enum Operation {
    EQUIVALENT,
    EXCLUSIVE_OR,
    OR,
    AND,
    EQUAL,
    UNEQUAL,
    LESS,
    GREATER,
    AT_MOST,
    AT_LEAST,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    POWER
} Operation;

enum { LEVEL_EQV = 1, LEVEL_OR, LEVEL_AND, LEVEL_RELATION, LEVEL_SUM, LEVEL_PRODUCT, LEVEL_POWER };

typedef struct Operator {
    const char *text;
    Operation operation;
    int level;
} Operator;

static const Operator operators[] = {{".EQV.", EQUIVALENT, LEVEL_EQV},
                                     {".XOR.", EXCLUSIVE_OR, LEVEL_EQV},
                                     {".OR.", OR, LEVEL_OR},
                                     {".AND.", AND, LEVEL_AND},
                                     {".EQ.", EQUAL, LEVEL_RELATION},
                                     {"=", EQUAL, LEVEL_RELATION},
                                     {".NE.", UNEQUAL, LEVEL_RELATION},
                                     {".LT.", LESS, LEVEL_RELATION},
                                     {"<", LESS, LEVEL_RELATION},
                                     {".GT.", GREATER, LEVEL_RELATION},
                                     {">", GREATER, LEVEL_RELATION},
                                     {".LE.", AT_MOST, LEVEL_RELATION},
                                     {".GE.", AT_LEAST, LEVEL_RELATION},
                                     {"+", ADD, LEVEL_SUM},
                                     {"-", SUBTRACT, LEVEL_SUM},
                                     {"**", POWER, LEVEL_POWER},
                                     {"*", MULTIPLY, LEVEL_PRODUCT},
                                     {"/", DIVIDE, LEVEL_PRODUCT}};

typedef struct Constant {
    word name;
    int value;
} Constant;

static const Constant constants[] = {{NAME("TRUE"), 1},
                                     {NAME("T"), 1},
                                     {NAME("FALSE"), 0},
                                     {NAME("F"), 0},
                                     {NAME("SYO"), ORIGIN_SYSTEM},
                                     {NAME("BCO"), ORIGIN_BATCH},
                                     {NAME("EIO"), ORIGIN_REMOTE},
                                     {NAME("TXO"), ORIGIN_TERMINAL},
                                     {NAME("SYS"), 1},
                                     {NAME("NOS"), 1},
                                     {NAME("TLE"), ERROR_TIME_LIMIT},
                                     {NAME("ARE"), ERROR_ARITHMETIC},
                                     {NAME("PPE"), ERROR_CALL},
                                     {NAME("CPE"), ERROR_ABORT},
                                     {NAME("PSE"), ERROR_STOP},
                                     {NAME("ODE"), ERROR_DROP}};

static const char *at;
static int nesting;
static word file; /* inside FILE(), its file */

static _Noreturn void fail(const char *what) {
    abort_step(" ERROR IN EXPRESSION - %s.", what);
}

/* Takes `text` if it comes next. */
static bool take(const char *text) {
    while (*at == ' ') {
        at++;
    }
    int length = 0;
    while (text[length] && text[length] == at[length]) {
        length++;
    }
    at += text[length] ? 0 : length;
    return !text[length];
}

static void expect(const char *text) {
    if (!take(text)) {
        abort_step(" ERROR IN EXPRESSION - %s EXPECTED.", text);
    }
}

word scan_symbol(const char **text) {
    const char *start = *text;
    while (*start == ' ') {
        start++;
    }
    int length = 0;
    while (length < 10 && (is_letter(start[length]) || is_digit(start[length]))) {
        length++;
    }
    *text = start + length;
    return name_of(start) & mask_left(length * 6);
}

const char *after_literal(const char *text) {
    for (text++; *text && (*text != '$' || text[1] == '$'); text++) {
        text += *text == '$';
    }
    return text + (*text == '$');
}

const char *first_operand(const char *list) {
    list = after_blanks(list);
    return *list == ',' || *list == '(' ? list + 1 : list;
}

const char *expect_terminator(const char *text) {
    text = after_blanks(text);
    if (*text != '.' && *text != ')') {
        abort_step(" ERROR IN EXPRESSION - UNEXPECTED %s.", *text ? text : "END");
    }
    return text + 1;
}

static int value_of_number(word symbol) {
    char text[11];
    format_text(text, COUNT_OF(text), "%N", symbol);
    return number_of(text, 10);
}

int register_named(word name) {
    static const Constant registers[] = {{NAME("R1"), JOB_R1},
                                         {NAME("R2"), JOB_R2},
                                         {NAME("R3"), JOB_R3},
                                         {NAME("R1G"), JOB_R1G},
                                         {NAME("EF"), JOB_ERROR_FLAG}};
    for (int i = 0; i < COUNT_OF(registers); i++) {
        if (registers[i].name == name) {
            return registers[i].value;
        }
    }
    return -1;
}

/* -1 if the symbol is no file attribute. */
static int file_attribute(word symbol) {
    typedef struct Attribute {
        word name;
        int set;
        int clear;
    } Attribute;
    static const Attribute attributes[] = {{NAME("AS"), 0, 0},
                                           {NAME("LO"), 0, FILE_DIRECT | FILE_PRIMARY},
                                           {NAME("PM"), FILE_DIRECT, 0},
                                           {NAME("PT"), FILE_PRIMARY, 0},
                                           {NAME("MS"), 0, FILE_TAPE | FILE_TERMINAL},
                                           {NAME("TP"), FILE_TAPE, 0},
                                           {NAME("TT"), FILE_TERMINAL, 0},
                                           {NAME("RD"), 0, 0},
                                           {NAME("WR"), 0, FILE_LOCKED},
                                           {NAME("BOI"), FILE_AT_BOI, 0},
                                           {NAME("EOF"), FILE_AT_EOF, 0},
                                           {NAME("EOI"), FILE_AT_EOI, 0}};
    for (int i = 0; i < COUNT_OF(attributes) && file != 0; i++) {
        if (attributes[i].name == symbol) {
            int wanted = attributes[i].set | FILE_EXISTS;
            return (file_flags(file) & (wanted | attributes[i].clear)) == wanted;
        }
    }
    return -1;
}

static long value_of_symbol(word symbol) {
    int attribute = file_attribute(symbol);
    if (attribute >= 0) {
        return attribute;
    }
    if (register_named(symbol) >= 0) {
        return (long)job_attribute(register_named(symbol));
    }
    for (int i = 0; i < COUNT_OF(constants); i++) {
        if (constants[i].name == symbol) {
            return constants[i].value;
        }
    }
    if (symbol == NAME("OT")) {
        return job_origin();
    }
    int sense_switch = code_at(&symbol, 2) - DISPLAY_ZERO;
    if ((symbol & ~rotate_left(077, 42)) == NAME("SW") && sense_switch >= 1 && sense_switch <= 6) {
        return (long)(job_attribute(JOB_SWITCHES) >> (sense_switch - 1) & 1);
    }
    if (value_of_number(symbol) < 0) {
        abort_step(" ERROR IN EXPRESSION - UNKNOWN NAME %N.", symbol);
    }
    return value_of_number(symbol);
}

/* A literal's value is its display code, right-justified. */
static long literal(void) {
    word value = 0;
    for (int length = 0; *at != '$' || at[1] == '$'; length++) {
        if (*at == 0 || length == WORD_CHARACTERS) {
            fail("LITERAL TOO LONG OR NOT CLOSED");
        }
        value = rotate_left(value, 6) | (word)display_of_ascii(*at);
        at += *at == '$' ? 2 : 1;
    }
    at++;
    return (long)value;
}

/* A literal too long to have a value can still be compared with another. Returns -1, having taken
 * nothing, if no such comparison is next. */
static int compare_long_literals(void) {
    const char *left = after_blanks(at);
    if (*left != '$') {
        return -1;
    }
    at = after_literal(left);
    int length = (int)(at - left);
    bool unequal = take(".NE.");
    bool compares = unequal || take(".EQ.") || take("=");
    const char *right = after_blanks(at);
    at = compares && *right == '$' ? after_literal(right) : right;
    if (at == right || (length <= WORD_CHARACTERS + 2 && at - right <= WORD_CHARACTERS + 2)) {
        at = left;
        return -1;
    }
    bool same = at - right == length;
    for (int i = 0; same && i < length; i++) {
        same = left[i] == right[i];
    }
    return same != unequal;
}

static long expression(int level);

static long file_function(void) {
    file = scan_symbol(&at);
    if (!is_file_name(file)) {
        fail("BAD FILE NAME");
    }
    expect(",");
    long value = expression(LEVEL_EQV);
    expect(")");
    file = 0;
    return value;
}

static long operand(void) {
    int comparison = compare_long_literals();
    if (comparison >= 0) {
        return comparison;
    }
    if (take(".NOT.")) {
        return !expression(LEVEL_RELATION);
    }
    if (take("-")) {
        return 0 - expression(LEVEL_PRODUCT);
    }
    if (take("+")) {
        return expression(LEVEL_PRODUCT);
    }
    if (take("$")) {
        return literal();
    }
    if (take("(")) {
        long value = expression(LEVEL_EQV);
        expect(")");
        return value;
    }
    word symbol = scan_symbol(&at);
    if (symbol == 0) {
        fail("OPERAND MISSING");
    }
    if (symbol == NAME("FILE") && take("(")) {
        return file_function();
    }
    if (symbol == NAME("NUM") && take("(")) {
        bool numeric = value_of_number(scan_symbol(&at)) >= 0;
        expect(")");
        return numeric;
    }
    return value_of_symbol(symbol);
}

static long magnitude(long value) {
    if (value > LARGEST_VALUE || value < -LARGEST_VALUE) {
        fail("OVERFLOW");
    }
    return value < 0 ? -value : value;
}

static long product(long a, long b) {
    if (b != 0 && magnitude(a) > LARGEST_VALUE / magnitude(b)) {
        fail("OVERFLOW");
    }
    return a * b;
}

static long power(long base, long exponent) {
    long result = 1;
    if (exponent < 0) {
        fail("NEGATIVE EXPONENT");
    }
    if (magnitude(base) < 2 && exponent > 2) {
        exponent = 2 - (exponent & 1);
    }
    for (; exponent > 0; exponent--) {
        result = product(result, base);
    }
    return result;
}

static long apply(Operation operation, long a, long b) {
    switch (operation) {
    case EQUIVALENT:
        return !a == !b;
    case EXCLUSIVE_OR:
        return !a != !b;
    case OR:
        return a || b;
    case AND:
        return a && b;
    case EQUAL:
        return a == b;
    case UNEQUAL:
        return a != b;
    case LESS:
        return a < b;
    case GREATER:
        return a > b;
    case AT_MOST:
        return a <= b;
    case AT_LEAST:
        return a >= b;
    case ADD:
        return a + b;
    case SUBTRACT:
        return a - b;
    case MULTIPLY:
        return product(a, b);
    case DIVIDE:
        if (b == 0) {
            fail("DIVISION BY ZERO");
        }
        return (a < 0) == (b < 0) ? magnitude(a) / magnitude(b) : 0 - magnitude(a) / magnitude(b);
    default:
        return power(a, b);
    }
}

static long expression(int level) {
    if (++nesting > MOST_NESTING) {
        fail("NESTED TOO DEEPLY");
    }
    long value = operand();
    for (int i = 0; i < COUNT_OF(operators); i++) {
        const Operator *next = &operators[i];
        if (next->level >= level && take(next->text)) {
            value =
                apply(next->operation, value, expression(next->level + (next->operation != POWER)));
            i = -1;
        }
    }
    nesting--;
    return value;
}

int evaluate(const char **text) {
    at = *text;
    long value = expression(LEVEL_EQV);
    take("");
    *text = at;
    magnitude(value);
    return (int)value;
}
