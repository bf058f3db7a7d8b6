/* The front end. Expressions are parsed to typed trees, with constants folded; statements and
 * declarations go straight to the intermediate form. One Parser reads one translation unit. */
#ifndef TOOLS_CC_FRONT_FRONT_H
#define TOOLS_CC_FRONT_FRONT_H

#include "tools/cc/ir.h"

/* A token's kind is its character, or one of these. lex.c spells them in the same order. */
enum {
    T_END = 128,
    T_NAME,
    T_NUMBER,
    T_REAL,
    T_STRING,
    T_ELLIPSIS,
    T_LEFT_ASSIGN,
    T_RIGHT_ASSIGN,
    T_ADD_ASSIGN,
    T_SUBTRACT_ASSIGN,
    T_MULTIPLY_ASSIGN,
    T_DIVIDE_ASSIGN,
    T_REMAINDER_ASSIGN,
    T_AND_ASSIGN,
    T_OR_ASSIGN,
    T_XOR_ASSIGN,
    T_ARROW,
    T_INCREMENT,
    T_DECREMENT,
    T_LEFT,
    T_RIGHT,
    T_LE,
    T_GE,
    T_EQ,
    T_NE,
    T_AND,
    T_OR,
    /* Those from here to T_UNSUPPORTED can begin a declaration. */
    T_VOID,
    T_BOOL,
    T_CHAR,
    T_SHORT,
    T_SMALL,
    T_INT,
    T_LONG,
    T_SIGNED,
    T_UNSIGNED,
    T_WORD,
    T_DOUBLE,
    T_VA_LIST,
    T_STRUCT,
    T_UNION,
    T_ENUM,
    T_CONST,
    T_VOLATILE,
    T_RESTRICT,
    T_TYPEDEF,
    T_EXTERN,
    T_STATIC,
    T_AUTO,
    T_REGISTER,
    T_INLINE,
    T_NORETURN,
    T_STATIC_ASSERT,
    T_UNSUPPORTED,
    T_IF,
    T_ELSE,
    T_WHILE,
    T_DO,
    T_FOR,
    T_SWITCH,
    T_CASE,
    T_DEFAULT,
    T_BREAK,
    T_CONTINUE,
    T_GOTO,
    T_RETURN,
    T_SIZEOF,
    T_ASM,
    T_ATTRIBUTE,
    T_VA_START,
    T_VA_ARG,
    T_DISPLAY_NAME,
    T_DISPLAY_TEXT,
    T_MACHINE_FLOAT,
    T_ROTATE,
    T_MASK,
    T_POPULATION,
    T_EXPECT,
    T_OFFSETOF,
    T_LAST
};

typedef struct Token {
    int kind;
    Place place;
    Name *name; /* spelling, or the characters of a string */
    Bits value;
    bool is_word;
} Token;

typedef enum Kind {
    TYPE_VOID,
    TYPE_BOOL,
    TYPE_SMALL,
    TYPE_INT,
    TYPE_WORD,
    TYPE_DOUBLE,
    TYPE_POINTER,
    TYPE_ARRAY,
    TYPE_RECORD,
    TYPE_FUNCTION
} Kind;

typedef struct Type Type;

/* Of a struct or union, or a function's parameter. */
typedef struct Member {
    Name *name;
    const Type *type;
    int offset;
} Member;

typedef struct Record {
    VECTOR(Member) members;
    int size;
    bool is_union, opened, complete;
} Record;

struct Type {
    Kind kind;
    bool is_const, is_volatile, variadic;
    const Type *base; /* what it points to, holds or returns */
    int length;       /* of an array; -1 if not given */
    Record *record;   /* members or parameters */
};

extern const Type void_type, bool_type, small_type, int_type, word_type, double_type;

typedef enum ExprKind {
    E_CONSTANT, /* value, plus the address of symbol or slot */
    E_OBJECT,   /* what left points to: the only lvalue */
    E_ADDRESS,  /* of the struct that left gives */
    E_OPERATION,
    E_CAST,
    E_AND,
    E_OR,
    E_CHOICE, /* test ? left : right */
    E_COMMA,
    E_ASSIGN, /* right may contain test, an E_OLD */
    E_OLD,    /* what the target held before */
    E_CALL,
    E_LITERAL, /* initialises slot from items and gives its address */
    E_EXPECT,
    E_VARIADIC /* address of the first unnamed argument */
} ExprKind;

typedef struct Expr Expr;

/* A scalar or struct in an initialiser, or an argument of a call. */
typedef struct Item {
    int offset;
    Expr *value;
} Item;
typedef VECTOR(Item) Items;

struct Expr {
    ExprKind kind;
    const Type *type;
    Expr *left, *right, *test;
    Op op;
    unsigned flags;
    Bits value;
    Symbol *symbol;
    Slot *slot;
    const Name *member;
    Items items;
    bool yields_old; /* postfix ++ and -- */
    bool in_union;
    bool calls;
    int height;
    Inst *old;
};

/* What a name means. With neither value nor typedef it is a tag. */
typedef struct Binding {
    struct Binding *hidden, *earlier;
    struct Binding **home;
    int scope;
    const Type *type;
    Symbol *symbol;
    Slot *slot;
    bool is_typedef, is_enumerator;
    Bits value;
} Binding;

typedef struct Label {
    Name *name;
    Block *block;
    Place place;
    bool defined;
} Label;

typedef struct Parser {
    Compiler *cc;
    const Token *first_token, *token;
    Binding *bindings; /* newest first */
    int scope, nesting;
    /* In a function body. */
    Function *f;
    const Type *result_type;
    Inst *result_address; /* where a struct is returned */
    Block *block, *break_to, *continue_to;
    struct Switch *in_switch;
    VECTOR(Label) labels;
} Parser;

/* Parses preprocessed text and adds what it defines to the program. */
void parse_unit(Compiler *cc, const char *file, const char *text);

/* lex.c */
const Token *tokenise(Compiler *cc, const char *file, const char *text);
bool accept_token(Parser *p, int kind);
const Token *expect(Parser *p, int kind);
_Noreturn void unexpected(Parser *p, const char *wanted);
#define REJECT(p, ...) fail((p)->cc, (p)->token[-1].place, __VA_ARGS__)
enum { MAX_NESTING = 200, MAX_HEIGHT = 1000 };
void nest(Parser *p); /* guards the host's stack; undo by p->nesting-- */

/* types.c */
typedef struct Specifiers {
    const Type *type;
    int storage; /* a token kind, or 0 */
    bool is_inline, never_returns;
} Specifiers;

static inline bool is_integer(const Type *type) {
    return type->kind >= TYPE_BOOL && type->kind <= TYPE_WORD;
}
static inline bool is_double(const Type *type) {
    return type->kind == TYPE_DOUBLE;
}
static inline bool is_scalar(const Type *type) {
    return type->kind >= TYPE_BOOL && type->kind <= TYPE_POINTER;
}
const Type *pointer_to(Parser *p, const Type *base);
const Type *array_of(Parser *p, const Type *base, int64_t length);
const Type *qualified(Parser *p, const Type *type, bool is_const, bool is_volatile);
int size_of(Parser *p, const Type *type);
bool same_type(const Type *a, const Type *b);
bool find_member(const Record *record, const Name *name, Member *found, bool *in_union);
bool starts_type(const Token *token);
Specifiers parse_specifiers(Parser *p);
const Type *parse_declarator(Parser *p, const Type *type, Name **name);
const Type *parse_type_name(Parser *p);

/* declare.c */
Binding *bind_name(Parser *p, Name *name, Binding **home);
void leave_scope(Parser *p);
Slot *new_slot(Parser *p, int size);
bool parse_static_assert(Parser *p);
void parse_declaration(Parser *p);

/* initialise.c */
Items parse_initialiser(Parser *p, const Type **type); /* completes an array's type */
void define_object(Parser *p, Symbol *symbol, const Type *type, const Items *items);
Expr *parse_compound_literal(Parser *p, const Type *type);

/* tree.c */
Expr *new_expr(Parser *p, ExprKind kind, const Type *type, Expr *left, Expr *right);
Expr *constant_expr(Parser *p, const Type *type, Bits value);
Expr *object_at(Parser *p, const Type *type, Symbol *symbol, Slot *slot);
bool is_constant_number(const Expr *e);
Expr *decay(Parser *p, Expr *e);
Expr *address_of(Parser *p, Expr *e);
Expr *dereference(Parser *p, Expr *pointer);
Expr *member_of(Parser *p, Expr *record, const Name *name);
Expr *cast(Parser *p, Expr *e, const Type *type);
Expr *convert(Parser *p, Expr *e, const Type *type); /* as by assignment */
Expr *operation(Parser *p, Op op, unsigned flags, const Type *type, Expr *left, Expr *right);
Expr *binary(Parser *p, int token, Expr *left, Expr *right);
Expr *choice(Parser *p, Expr *test, Expr *left, Expr *right);
Expr *assignment(Parser *p, int token, Expr *target, Expr *value); /* '=', or the operator of += */

/* floating.c */
bool float_bits(long double value, Bits *bits); /* rounds to nearest; false if out of range */
Expr *floating_cast(Parser *p, Expr *e, const Type *type); /* to or from double */
Expr *floating_binary(Parser *p, Op op, Expr *left, Expr *right);
Expr *machine_float(Parser *p, Bits code, Expr *left, Expr *right);

/* expression.c */
Expr *parse_expression(Parser *p);
Expr *parse_assignment(Parser *p);
Bits parse_constant(Parser *p);

/* evaluate.c */
unsigned promise(const Type *type);
Inst *emit(Parser *p, Op op, unsigned flags, Inst *a, Inst *b);
void emit_jump(Parser *p, Block *to);
void emit_branch(Parser *p, Inst *test, unsigned hint, Block *yes, Block *no);
void emit_store(Parser *p, const Type *type, Inst *address, Inst *value);
void emit_initialiser(Parser *p, Slot *slot, const Items *items);
Inst *evaluate(Parser *p, Expr *e); /* a struct gives its address */
void branch_on(Parser *p, Expr *test, unsigned hint, Block *yes, Block *no);

/* statement.c */
void parse_function_body(Parser *p, Symbol *symbol, const Type *type);

#endif
