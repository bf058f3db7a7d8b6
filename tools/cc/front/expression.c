/* The grammar of expressions. */
#include "tools/cc/front/front.h"

static Expr *parse_unary(Parser *p);

static Expr *string_literal(Parser *p, Name *text) {
    const Type *type = array_of(p, &small_type, text->length + 1);
    if (!text->string) {
        Symbol *symbol = text->string = new_literal(p->cc, text->length + 1);
        for (int i = 0; i < text->length; i++) {
            symbol->data[i].value = (unsigned char)text->text[i];
        }
    }
    return object_at(p, type, text->string, NULL);
}

/* The character at that index, in its place within a word. */
static Bits display_code(Parser *p, const Name *text, int index) {
    static const char characters[] =
        ":ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()$= ,.#[]%\"_!&'?<>@\\^;";
    const char *found = strchr(characters, text->text[index]);
    if (!found) {
        REJECT(p, "'%c' has no display code", text->text[index]);
    }
    return (Bits)((found - characters) & 077) << (54 - 6 * (index % 10));
}

static Expr *display_name(Parser *p, const Name *text) {
    if (text->length > 10) {
        REJECT(p, "a NAME holds at most ten characters");
    }
    Bits value = 0;
    for (int i = 0; i < text->length; i++) {
        value |= display_code(p, text, i);
    }
    return constant_expr(p, &word_type, value);
}

static Expr *display_text(Parser *p, const Name *text) {
    Symbol *symbol = new_literal(p->cc, text->length / 10 + 1);
    for (int i = 0; i < text->length; i++) {
        symbol->data[i / 10].value |= display_code(p, text, i);
    }
    return object_at(p, array_of(p, &word_type, symbol->size), symbol, NULL);
}

static Expr *parse_argument(Parser *p, const Type *type) {
    return convert(p, parse_assignment(p), type);
}

static Expr *parse_va_arg(Parser *p) {
    Expr *list = parse_assignment(p);
    expect(p, ',');
    const Type *type = parse_type_name(p);
    if (!is_scalar(type)) {
        REJECT(p, "only numbers and pointers can be variable arguments");
    }
    Expr *step = assignment(p, '+', list, constant_expr(p, &int_type, 1));
    step->yields_old = true;
    return dereference(p, cast(p, step, pointer_to(p, type)));
}

static Expr *parse_builtin(Parser *p, int kind) {
    switch (kind) {
    case T_DISPLAY_NAME:
        return display_name(p, expect(p, T_STRING)->name);
    case T_DISPLAY_TEXT:
        return display_text(p, expect(p, T_STRING)->name);
    case T_MACHINE_FLOAT: {
        Bits code = parse_constant(p);
        expect(p, ',');
        Expr *left = parse_argument(p, &double_type);
        return machine_float(p, code, left,
                             accept_token(p, ',') ? parse_argument(p, &double_type) : NULL);
    }
    case T_MASK:
        return operation(p, OP_MASK, 0, &word_type, parse_argument(p, &small_type), NULL);
    case T_POPULATION:
        return operation(p, OP_POPULATION, 0, &int_type, parse_argument(p, &word_type), NULL);
    case T_VA_ARG:
        return parse_va_arg(p);
    case T_OFFSETOF: {
        const Type *type = parse_type_name(p);
        expect(p, ',');
        Expr *member = member_of(p, object_at(p, type, NULL, NULL), expect(p, T_NAME)->name);
        return cast(p, member->left, &int_type);
    }
    default:
        break;
    }
    Expr *first = parse_assignment(p);
    expect(p, ',');
    Expr *second = parse_assignment(p);
    if (kind == T_ROTATE) {
        return operation(p, OP_ROTATE, 0, &word_type, convert(p, first, &word_type),
                         convert(p, second, &small_type));
    }
    if (kind == T_EXPECT) {
        if (!is_integer(first->type) || first->kind == E_CONSTANT) {
            return first;
        }
        Expr *e = new_expr(p, E_EXPECT, first->type, first, NULL);
        e->flags = second->value ? FALSE_IS_RARE : TRUE_IS_RARE;
        return e;
    }
    if (!p->f || !p->f->variadic) {
        REJECT(p, "va_start needs a function with ...");
    }
    return assignment(p, '=', first,
                      new_expr(p, E_VARIADIC, pointer_to(p, &word_type), NULL, NULL));
}

static Expr *parse_primary(Parser *p) {
    const Token *token = p->token;
    if (accept_token(p, T_NUMBER)) {
        return constant_expr(p, token->is_word ? &word_type : &int_type, token->value);
    }
    if (accept_token(p, T_REAL)) {
        return constant_expr(p, &double_type, token->value);
    }
    if (accept_token(p, T_STRING)) {
        return string_literal(p, token->name);
    }
    if (accept_token(p, T_NAME)) {
        const Binding *meaning = token->name->meaning;
        if (!meaning) {
            REJECT(p, "'%s' is not declared", token->name->text);
        }
        if (meaning->is_typedef) {
            REJECT(p, "'%s' is a type", token->name->text);
        }
        if (meaning->is_enumerator) {
            return constant_expr(p, &int_type, meaning->value);
        }
        return object_at(p, meaning->type, meaning->symbol, meaning->slot);
    }
    bool is_builtin = token->kind >= T_VA_START;
    if (!is_builtin && token->kind != '(') {
        unexpected(p, "an expression");
    }
    p->token += is_builtin;
    expect(p, '(');
    Expr *e = is_builtin ? parse_builtin(p, token->kind) : parse_expression(p);
    expect(p, ')');
    return e;
}

static Expr *parse_call(Parser *p, Expr *callee) {
    callee = decay(p, callee);
    if (callee->type->kind != TYPE_POINTER || callee->type->base->kind != TYPE_FUNCTION) {
        REJECT(p, "that is not a function");
    }
    const Type *type = callee->type->base;
    Expr *call = new_expr(p, E_CALL, type->base, callee, NULL);
    int named = type->record->members.count;
    for (int i = 0; !accept_token(p, ')'); i++) {
        if (i > 0) {
            expect(p, ',');
        }
        Expr *value = decay(p, parse_assignment(p));
        if (i < named) {
            value = convert(p, value, type->record->members.at[i].type);
        } else if (!type->variadic) {
            REJECT(p, "too many arguments");
        } else if (!is_scalar(value->type)) {
            REJECT(p, "only numbers and pointers can be variable arguments");
        }
        PUSH(p->cc, call->items, (Item){i, value});
    }
    if (call->items.count < named) {
        REJECT(p, "too few arguments");
    }
    return call;
}

static Expr *increment(Parser *p, int token, Expr *target) {
    return assignment(p, token == T_INCREMENT ? '+' : '-', target, constant_expr(p, &int_type, 1));
}

static Expr *parse_postfix(Parser *p, Expr *e) {
    for (;;) {
        if (accept_token(p, '[')) {
            e = dereference(p, binary(p, '+', e, parse_expression(p)));
            expect(p, ']');
        } else if (accept_token(p, '(')) {
            e = parse_call(p, e);
        } else if (accept_token(p, '.') || accept_token(p, T_ARROW)) {
            e = p->token[-1].kind == T_ARROW ? dereference(p, e) : e;
            e = member_of(p, e, expect(p, T_NAME)->name);
        } else if (accept_token(p, T_INCREMENT) || accept_token(p, T_DECREMENT)) {
            e = increment(p, p->token[-1].kind, e);
            e->yields_old = true;
        } else {
            return e;
        }
    }
}

/* Reads "(type)" if that is what comes next. */
static const Type *parse_bracketed_type(Parser *p) {
    if (p->token->kind != '(' || !starts_type(p->token + 1)) {
        return NULL;
    }
    p->token++;
    const Type *type = parse_type_name(p);
    expect(p, ')');
    return type;
}

static Expr *parse_prefixed(Parser *p) {
    const Type *type = parse_bracketed_type(p);
    if (type && p->token->kind == '{') {
        return parse_postfix(p, parse_compound_literal(p, type));
    }
    if (type) {
        return cast(p, parse_unary(p), type);
    }
    int kind = p->token++->kind;
    switch (kind) {
    case '&':
        return address_of(p, parse_unary(p));
    case '*':
        return dereference(p, parse_unary(p));
    case '+':
    case '-':
        return binary(p, kind, constant_expr(p, &int_type, 0), parse_unary(p));
    case '~':
        return binary(p, '^', parse_unary(p), constant_expr(p, &int_type, ALL_ONES));
    case '!':
        return binary(p, T_EQ, parse_unary(p), constant_expr(p, &int_type, 0));
    case T_INCREMENT:
    case T_DECREMENT:
        return increment(p, kind, parse_unary(p));
    case T_SIZEOF:
        type = parse_bracketed_type(p);
        if (type && p->token->kind == '{') {
            type = parse_postfix(p, parse_compound_literal(p, type))->type;
        }
        return constant_expr(p, &int_type, size_of(p, type ? type : parse_unary(p)->type));
    default:
        p->token--;
        return parse_postfix(p, parse_primary(p));
    }
}

static Expr *parse_unary(Parser *p) {
    nest(p);
    Expr *e = parse_prefixed(p);
    p->nesting--;
    return e;
}

/* Zero for what is not a binary operator. */
static int precedence(int kind) {
    static const char levels[T_LAST] = {
        [T_OR] = 1,    [T_AND] = 2, ['|'] = 3, ['^'] = 4,  ['&'] = 5,  [T_EQ] = 6,
        [T_NE] = 6,    ['<'] = 7,   ['>'] = 7, [T_LE] = 7, [T_GE] = 7, [T_LEFT] = 8,
        [T_RIGHT] = 8, ['+'] = 9,   ['-'] = 9, ['*'] = 10, ['/'] = 10, ['%'] = 10};
    return levels[kind];
}

static Expr *parse_binary(Parser *p, int above) {
    Expr *e = parse_unary(p);
    while (precedence(p->token->kind) > above) {
        int kind = p->token++->kind;
        e = binary(p, kind, e, parse_binary(p, precedence(kind)));
    }
    return e;
}

static Expr *parse_conditional(Parser *p) {
    Expr *e = parse_binary(p, 0);
    if (!accept_token(p, '?')) {
        return e;
    }
    nest(p);
    Expr *left = parse_expression(p);
    expect(p, ':');
    e = choice(p, e, left, parse_conditional(p));
    p->nesting--;
    return e;
}

Expr *parse_assignment(Parser *p) {
    static const int operators[] = {T_LEFT, T_RIGHT, '+', '-', '*', '/', '%', '&', '|', '^'};
    Expr *e = parse_conditional(p);
    int kind = p->token->kind;
    if (kind != '=' && (kind < T_LEFT_ASSIGN || kind > T_XOR_ASSIGN)) {
        return e;
    }
    p->token++;
    nest(p);
    e = assignment(p, kind == '=' ? kind : operators[kind - T_LEFT_ASSIGN], e, parse_assignment(p));
    p->nesting--;
    return e;
}

Expr *parse_expression(Parser *p) {
    Expr *e = parse_assignment(p);
    while (accept_token(p, ',')) {
        Expr *right = decay(p, parse_assignment(p));
        e = new_expr(p, E_COMMA, right->type, e, right);
    }
    return e;
}

Bits parse_constant(Parser *p) {
    const Expr *e = parse_conditional(p);
    if (!is_constant_number(e) || !is_integer(e->type)) {
        REJECT(p, "a constant is needed here");
    }
    return e->value;
}
