/* Types, and the parts of a declaration that spell them. */
#include "tools/cc/front/front.h"

const Type void_type = {.kind = TYPE_VOID}, bool_type = {.kind = TYPE_BOOL},
           small_type = {.kind = TYPE_SMALL}, int_type = {.kind = TYPE_INT},
           word_type = {.kind = TYPE_WORD}, double_type = {.kind = TYPE_DOUBLE};

static Type *new_type(Parser *p, Kind kind, const Type *base) {
    int depth = 0;
    for (const Type *inner = base; inner; inner = inner->base) {
        depth++;
    }
    if (depth > MAX_NESTING) {
        REJECT(p, "nested too deeply");
    }
    Type *type = NEW(p->cc, Type, 1);
    *type = (Type){.kind = kind, .base = base};
    return type;
}

const Type *pointer_to(Parser *p, const Type *base) {
    return new_type(p, TYPE_POINTER, base);
}

const Type *array_of(Parser *p, const Type *base, int64_t length) {
    int element = size_of(p, base);
    if (length > MEMORY_WORDS || length * element > MEMORY_WORDS) {
        REJECT(p, "the array is larger than central memory");
    }
    Type *type = new_type(p, TYPE_ARRAY, base);
    type->length = (int)length;
    type->is_const = base->is_const;
    type->is_volatile = base->is_volatile;
    return type;
}

const Type *qualified(Parser *p, const Type *type, bool is_const, bool is_volatile) {
    if (is_const <= type->is_const && is_volatile <= type->is_volatile) {
        return type;
    }
    Type *copy = NEW(p->cc, Type, 1);
    *copy = *type;
    copy->is_const |= is_const;
    copy->is_volatile |= is_volatile;
    if (type->kind == TYPE_ARRAY) {
        copy->base = qualified(p, type->base, is_const, is_volatile);
    }
    return copy;
}

int size_of(Parser *p, const Type *type) {
    if (is_scalar(type)) {
        return 1;
    }
    if (type->kind == TYPE_ARRAY && type->length >= 0) {
        return type->length * size_of(p, type->base);
    }
    if (type->kind == TYPE_RECORD && type->record->complete) {
        return type->record->size;
    }
    REJECT(p, "the type has no known size");
}

/* Qualifiers are left to the host compiler's warnings. */
bool same_type(const Type *a, const Type *b) {
    if (a->kind != b->kind) {
        return false;
    }
    if (a->kind == TYPE_RECORD) {
        return a->record == b->record;
    }
    if (a->kind == TYPE_ARRAY && a->length >= 0 && b->length >= 0 && a->length != b->length) {
        return false;
    }
    if (a->kind == TYPE_FUNCTION && a->record != b->record) {
        if (a->variadic != b->variadic || a->record->members.count != b->record->members.count) {
            return false;
        }
        for (int i = 0; i < a->record->members.count; i++) {
            if (!same_type(a->record->members.at[i].type, b->record->members.at[i].type)) {
                return false;
            }
        }
    }
    return !a->base || same_type(a->base, b->base);
}

bool find_member(const Record *record, const Name *name, Member *found, bool *in_union) {
    EACH(Member, member, record->members) {
        if (member.name == name) {
            *found = member;
        } else if (!member.name && find_member(member.type->record, name, found, in_union)) {
            found->offset += member.offset;
        } else {
            continue;
        }
        *in_union |= record->is_union;
        return true;
    }
    return false;
}

bool starts_type(const Token *token) {
    if (token->kind == T_NAME) {
        return token->name->meaning && token->name->meaning->is_typedef;
    }
    return token->kind >= T_VOID && token->kind <= T_STATIC_ASSERT;
}

static void add_member(Parser *p, Record *record, Name *name, const Type *type) {
    Member old;
    bool in_union = false;
    if (p->token->kind == ':') {
        REJECT(p, "the dialect has no bit-fields");
    }
    if (name ? find_member(record, name, &old, &in_union) : type->kind != TYPE_RECORD) {
        REJECT(p, "a member needs a name of its own");
    }
    int offset = record->is_union ? 0 : record->size;
    int end = offset + (type->kind == TYPE_ARRAY && type->length < 0 ? 0 : size_of(p, type));
    if (end > MEMORY_WORDS) {
        REJECT(p, "the struct is larger than central memory");
    }
    record->size = end > record->size ? end : record->size;
    PUSH(p->cc, record->members, (Member){name, type, offset});
}

static const Type *parse_record(Parser *p, bool is_union) {
    Name *tag = p->token->kind == T_NAME ? p->token++->name : NULL;
    bool declares = p->token->kind == '{' || p->token->kind == ';';
    const Type *type;
    if (tag && tag->tag && (!declares || tag->tag->scope == p->scope)) {
        type = tag->tag->type;
        if (type->kind != TYPE_RECORD || type->record->is_union != is_union) {
            REJECT(p, "'%s' is another kind of tag", tag->text);
        }
    } else {
        Type *fresh = new_type(p, TYPE_RECORD, NULL);
        fresh->record = NEW(p->cc, Record, 1);
        fresh->record->is_union = is_union;
        type = fresh;
        if (tag) {
            bind_name(p, tag, &tag->tag)->type = type;
        }
    }
    if (tag && p->token->kind != '{') {
        return type;
    }
    expect(p, '{');
    if (type->record->opened) {
        REJECT(p, "the struct or union is defined twice");
    }
    type->record->opened = true;
    while (!accept_token(p, '}')) {
        if (parse_static_assert(p)) {
            continue;
        }
        const Type *base = parse_specifiers(p).type;
        do {
            Name *name = NULL;
            const Type *member = parse_declarator(p, base, &name);
            add_member(p, type->record, name, member);
        } while (accept_token(p, ','));
        expect(p, ';');
    }
    if (type->record->size == 0) {
        REJECT(p, "the struct or union is empty");
    }
    type->record->complete = true;
    return type;
}

static const Type *parse_enum(Parser *p) {
    if (accept_token(p, T_NAME) && p->token->kind != '{') {
        return &int_type;
    }
    expect(p, '{');
    Bits value = 0;
    do {
        Name *name = expect(p, T_NAME)->name;
        if (accept_token(p, '=')) {
            value = parse_constant(p);
        }
        Binding *binding = bind_name(p, name, &name->meaning);
        binding->is_enumerator = true;
        binding->type = &int_type;
        binding->value = value;
        value = bits_add(value, 1);
    } while (accept_token(p, ',') && p->token->kind != '}');
    expect(p, '}');
    return &int_type;
}

static unsigned keyword_bit(int kind) {
    return 1U << (kind - T_VOID);
}

static const Type *basic_type(Parser *p, unsigned keywords) {
    bool is_short = keywords & (keyword_bit(T_CHAR) | keyword_bit(T_SHORT) | keyword_bit(T_SMALL));
    if (keywords & keyword_bit(T_UNSIGNED) && is_short) {
        REJECT(
            p,
            "the dialect has no unsigned char or unsigned short: nothing is narrower than a word");
    }
    if (keywords == keyword_bit(T_VOID)) {
        return &void_type;
    }
    if (keywords == keyword_bit(T_BOOL)) {
        return &bool_type;
    }
    if (keywords == keyword_bit(T_DOUBLE)) {
        return &double_type;
    }
    if (keywords == keyword_bit(T_VA_LIST)) {
        return pointer_to(p, &word_type);
    }
    if (keywords & (keyword_bit(T_VOID) | keyword_bit(T_BOOL) | keyword_bit(T_DOUBLE) |
                    keyword_bit(T_VA_LIST))) {
        REJECT(p, "two types in one declaration");
    }
    if (keywords & (keyword_bit(T_UNSIGNED) | keyword_bit(T_WORD))) {
        return &word_type;
    }
    return is_short ? &small_type : &int_type;
}

Specifiers parse_specifiers(Parser *p) {
    Specifiers s = {0};
    unsigned keywords = 0;
    bool is_const = false, is_volatile = false;
    nest(p);
    while (starts_type(p->token) && !(p->token->kind == T_NAME && (s.type || keywords))) {
        const Token *token = p->token++;
        int kind = token->kind;
        if (kind <= T_ENUM && (s.type || (keywords && kind >= T_STRUCT))) {
            REJECT(p, "two types in one declaration");
        }
        if (kind == T_NAME) {
            s.type = token->name->meaning->type;
        } else if (kind <= T_VA_LIST) {
            keywords |= keyword_bit(kind);
        } else if (kind <= T_ENUM) {
            s.type = kind == T_ENUM ? parse_enum(p) : parse_record(p, kind == T_UNION);
        } else if (kind >= T_TYPEDEF && kind <= T_STATIC) {
            s.storage = kind;
        }
        is_const |= kind == T_CONST;
        is_volatile |= kind == T_VOLATILE;
        s.is_inline |= kind == T_INLINE;
        s.never_returns |= kind == T_NORETURN;
    }
    if (!s.type && !keywords) {
        unexpected(p, "a type");
    }
    s.type = qualified(p, s.type ? s.type : basic_type(p, keywords), is_const, is_volatile);
    p->nesting--;
    return s;
}

static const Type *parse_parameters(Parser *p, const Type *result) {
    if (result->kind == TYPE_ARRAY || result->kind == TYPE_FUNCTION) {
        REJECT(p, "a function cannot return an array or a function");
    }
    Type *function = new_type(p, TYPE_FUNCTION, result);
    function->record = NEW(p->cc, Record, 1);
    if (p->token[0].kind == T_VOID && p->token[1].kind == ')') {
        p->token++;
    }
    if (accept_token(p, ')')) {
        return function;
    }
    do {
        if (accept_token(p, T_ELLIPSIS)) {
            function->variadic = true;
            break;
        }
        Name *name = NULL;
        const Type *type = parse_declarator(p, parse_specifiers(p).type, &name);
        if (type->kind == TYPE_ARRAY || type->kind == TYPE_FUNCTION) {
            type = pointer_to(p, type->kind == TYPE_ARRAY ? type->base : type);
        }
        if (type->kind == TYPE_VOID) {
            REJECT(p, "a parameter cannot be void");
        }
        PUSH(p->cc, function->record->members, (Member){name, type, 0});
    } while (accept_token(p, ','));
    expect(p, ')');
    return function;
}

static const Type *parse_suffixes(Parser *p, const Type *type) {
    if (accept_token(p, '(')) {
        return parse_parameters(p, type);
    }
    if (!accept_token(p, '[')) {
        return type;
    }
    while (accept_token(p, T_STATIC) || accept_token(p, T_CONST) || accept_token(p, T_RESTRICT)) {
    }
    int64_t length = -1;
    if (p->token->kind != ']') {
        length = to_number(parse_constant(p));
        if (length <= 0) {
            REJECT(p, "an array's length must be positive");
        }
    }
    expect(p, ']');
    nest(p);
    type = parse_suffixes(p, type);
    p->nesting--;
    return array_of(p, type, length);
}

/* In (inner) suffixes, the suffixes apply first. */
static const Type *parse_nested_declarator(Parser *p, const Type *type, Name **name) {
    const Token *inner = ++p->token;
    for (int depth = 1; depth > 0; p->token++) {
        if (p->token->kind == T_END) {
            unexpected(p, "')'");
        }
        depth += (p->token->kind == '(') - (p->token->kind == ')');
    }
    type = parse_suffixes(p, type);
    const Token *end = p->token;
    p->token = inner;
    type = parse_declarator(p, type, name);
    expect(p, ')');
    p->token = end;
    return type;
}

/* The name may be missing. */
const Type *parse_declarator(Parser *p, const Type *type, Name **name) {
    nest(p);
    while (accept_token(p, '*')) {
        type = pointer_to(p, type);
        for (; p->token->kind >= T_CONST && p->token->kind <= T_RESTRICT; p->token++) {
            type = qualified(p, type, p->token->kind == T_CONST, p->token->kind == T_VOLATILE);
        }
    }
    if (p->token->kind == '(' && p->token[1].kind != ')' && !starts_type(p->token + 1)) {
        type = parse_nested_declarator(p, type, name);
    } else {
        if (p->token->kind == T_NAME) {
            *name = p->token++->name;
        }
        type = parse_suffixes(p, type);
    }
    p->nesting--;
    return type;
}

const Type *parse_type_name(Parser *p) {
    Name *name = NULL;
    const Type *type = parse_declarator(p, parse_specifiers(p).type, &name);
    if (name) {
        REJECT(p, "'%s' does not belong in a type name", name->text);
    }
    return type;
}
