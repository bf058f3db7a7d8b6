/* Builds expression trees: C's typing rules, its conversions and constant folding. */
#include "tools/cc/front/front.h"

static void adopt(Parser *p, Expr *parent, const Expr *child) {
    if (!child) {
        return;
    }
    parent->calls |= child->calls;
    if (child->height >= parent->height) {
        parent->height = child->height + 1;
    }
    if (parent->height > MAX_HEIGHT) {
        REJECT(p, "the expression is too long");
    }
}

Expr *new_expr(Parser *p, ExprKind kind, const Type *type, Expr *left, Expr *right) {
    Expr *e = NEW(p->cc, Expr, 1);
    *e = (Expr){.kind = kind, .type = type, .left = left, .right = right, .calls = kind == E_CALL};
    adopt(p, e, left);
    adopt(p, e, right);
    return e;
}

Expr *constant_expr(Parser *p, const Type *type, Bits value) {
    Expr *e = new_expr(p, E_CONSTANT, type, NULL, NULL);
    e->value = value;
    return e;
}

Expr *object_at(Parser *p, const Type *type, Symbol *symbol, Slot *slot) {
    Expr *address = constant_expr(p, pointer_to(p, type), 0);
    address->symbol = symbol;
    address->slot = slot;
    return dereference(p, address);
}

bool is_constant_number(const Expr *e) {
    return e->kind == E_CONSTANT && !e->symbol && !e->slot;
}

static Expr *retyped(Parser *p, Expr *e, const Type *type) {
    if (e->kind != E_CONSTANT) {
        return new_expr(p, E_CAST, type, e, NULL);
    }
    Expr *copy = constant_expr(p, type, e->value);
    copy->symbol = e->symbol;
    copy->slot = e->slot;
    return copy;
}

Expr *address_of(Parser *p, Expr *e) {
    if (e->kind != E_OBJECT) {
        REJECT(p, "that has no address");
    }
    return retyped(p, e->left, pointer_to(p, e->type));
}

Expr *decay(Parser *p, Expr *e) {
    if (e->type->kind == TYPE_ARRAY) {
        return retyped(p, e->left, pointer_to(p, e->type->base));
    }
    return e->type->kind == TYPE_FUNCTION ? address_of(p, e) : e;
}

Expr *dereference(Parser *p, Expr *pointer) {
    pointer = decay(p, pointer);
    if (pointer->type->kind != TYPE_POINTER) {
        REJECT(p, "a pointer or array is needed here");
    }
    return new_expr(p, E_OBJECT, pointer->type->base, pointer, NULL);
}

Expr *operation(Parser *p, Op op, unsigned flags, const Type *type, Expr *left, Expr *right) {
    Bits value;
    if (op == OP_ADD && is_constant_number(left) && right->kind == E_CONSTANT) {
        Expr *swap = left;
        left = right;
        right = swap;
    }
    if (left->kind == E_CONSTANT && (!right || is_constant_number(right)) &&
        (is_constant_number(left) || op == OP_ADD || op == OP_SUBTRACT) &&
        fold(op, flags, left->value, right ? right->value : 0, &value)) {
        Expr *e = retyped(p, left, type);
        e->value = value;
        return e;
    }
    if (op == OP_SUBTRACT && left->kind == E_CONSTANT && right->kind == E_CONSTANT &&
        left->symbol == right->symbol && left->slot == right->slot) {
        return constant_expr(p, type, bits_add(left->value, right->value ^ ALL_ONES));
    }
    Expr *e = new_expr(p, E_OPERATION, type, left, right);
    e->op = op;
    e->flags = flags;
    return e;
}

Expr *member_of(Parser *p, Expr *record, const Name *name) {
    Member member;
    bool in_union = false;
    if (record->type->kind != TYPE_RECORD || !record->type->record->complete ||
        !find_member(record->type->record, name, &member, &in_union)) {
        REJECT(p, "there is no member '%s'", name->text);
    }
    const Type *type = qualified(p, member.type, record->type->is_const, record->type->is_volatile);
    const Type *pointer = pointer_to(p, type);
    Expr *base =
        record->kind == E_OBJECT ? record->left : new_expr(p, E_ADDRESS, pointer, record, NULL);
    Expr *offset = constant_expr(p, &int_type, member.offset);
    Expr *e = dereference(p, operation(p, OP_ADD, IS_INT | IS_SMALL, pointer, base, offset));
    /* Members of a union overlap, so their names tell nothing. */
    e->in_union = in_union || record->in_union;
    e->member = e->in_union ? NULL : name;
    return e;
}

static Expr *scalar(Parser *p, Expr *e) {
    e = decay(p, e);
    if (!is_scalar(e->type)) {
        REJECT(p, "a number or pointer is needed here");
    }
    return e;
}

Expr *cast(Parser *p, Expr *e, const Type *type) {
    if (type->kind == TYPE_VOID) {
        return new_expr(p, E_CAST, type, decay(p, e), NULL);
    }
    if (!is_scalar(type)) {
        REJECT(p, "only numbers and pointers can be cast to");
    }
    e = scalar(p, e);
    if (is_double(type) != is_double(e->type) && type->kind != TYPE_BOOL) {
        return floating_cast(p, e, type);
    }
    if (type->kind == TYPE_BOOL && e->type->kind != TYPE_BOOL) {
        unsigned flags = e->type->kind == TYPE_WORD ? 0 : IS_INT;
        if (e->kind == E_CONSTANT && e->symbol) {
            return constant_expr(p, type, 1);
        }
        return operation(p, OP_NE, flags, type, e, constant_expr(p, &int_type, 0));
    }
    if (promise(type) == IS_SMALL && !promise(e->type) && e->kind != E_CONSTANT) {
        return operation(p, OP_NARROW, IS_SMALL, type, e, NULL);
    }
    return retyped(p, e, type);
}

static bool is_null(const Expr *e) {
    return is_constant_number(e) && e->value == 0;
}

Expr *convert(Parser *p, Expr *e, const Type *type) {
    e = decay(p, e);
    if (type->kind == TYPE_RECORD && same_type(type, e->type)) {
        return e;
    }
    bool from_pointer = e->type->kind == TYPE_POINTER;
    if (!is_scalar(type) || !is_scalar(e->type)) {
        REJECT(p, "the types do not match");
    }
    if (type->kind == TYPE_POINTER ? !from_pointer && !is_null(e)
                                   : from_pointer && type->kind != TYPE_BOOL) {
        REJECT(p, "a cast is needed between pointers and numbers");
    }
    if (type->kind == TYPE_SMALL && !is_double(e->type) && is_constant_number(e) &&
        !bits_are_small(e->value)) {
        REJECT(p, "the constant is too large for a small, short or char");
    }
    return cast(p, e, type);
}

static Expr *element_size(Parser *p, const Type *pointer) {
    return constant_expr(p, &int_type, size_of(p, pointer->base));
}

static Expr *pointer_arithmetic(Parser *p, Op op, Expr *left, Expr *right) {
    if (op == OP_ADD && is_integer(left->type)) {
        return pointer_arithmetic(p, op, right, left);
    }
    if (left->type->kind != TYPE_POINTER || (op == OP_ADD && !is_integer(right->type))) {
        REJECT(p, "the operator does not suit these pointers");
    }
    Expr *size = element_size(p, left->type);
    if (is_integer(right->type)) {
        Expr *offset = operation(p, OP_MULTIPLY, IS_INT | IS_SMALL, &int_type, right, size);
        return operation(p, op, IS_INT | IS_SMALL, left->type, left, offset);
    }
    Expr *words = operation(p, OP_SUBTRACT, IS_INT | IS_SMALL, &int_type, left, right);
    return operation(p, OP_DIVIDE, IS_INT | IS_SMALL, &int_type, words, size);
}

static Op operator_of(int token) {
    static const struct {
        int token;
        Op op;
    } operators[] = {{'+', OP_ADD},
                     {'-', OP_SUBTRACT},
                     {'*', OP_MULTIPLY},
                     {'/', OP_DIVIDE},
                     {'%', OP_REMAINDER},
                     {'&', OP_AND},
                     {'|', OP_OR},
                     {'^', OP_XOR},
                     {T_LEFT, OP_SHIFT_LEFT},
                     {T_RIGHT, OP_SHIFT_RIGHT},
                     {T_EQ, OP_EQ},
                     {T_NE, OP_NE},
                     {'<', OP_LT},
                     {'>', OP_LT},
                     {T_GE, OP_GE},
                     {T_LE, OP_GE}};
    int i = 0;
    while (operators[i].token != token) {
        i++;
    }
    return operators[i].op;
}

static Expr *logical(Parser *p, ExprKind kind, Expr *left, Expr *right) {
    left = cast(p, left, &bool_type);
    right = cast(p, right, &bool_type);
    if (is_constant_number(left)) {
        return left->value == (kind == E_AND) ? right : left;
    }
    return new_expr(p, kind, &bool_type, left, right);
}

Expr *binary(Parser *p, int token, Expr *left, Expr *right) {
    left = scalar(p, left);
    right = scalar(p, right);
    if (token == T_AND || token == T_OR) {
        return logical(p, token == T_AND ? E_AND : E_OR, left, right);
    }
    Op op = operator_of(token);
    bool is_shift = op == OP_SHIFT_LEFT || op == OP_SHIFT_RIGHT;
    bool is_word = left->type->kind == TYPE_WORD || (right->type->kind == TYPE_WORD && !is_shift);
    unsigned flags = is_word ? 0 : IS_INT;
    bool swap = token == '>' || token == T_LE;
    if (is_double(left->type) || is_double(right->type)) {
        return floating_binary(p, op, swap ? right : left, swap ? left : right);
    }
    if (is_comparison(op)) {
        return operation(p, op, flags, &bool_type, swap ? right : left, swap ? left : right);
    }
    if (!is_integer(left->type) || !is_integer(right->type)) {
        if (op != OP_ADD && op != OP_SUBTRACT) {
            REJECT(p, "the operator does not suit pointers");
        }
        return pointer_arithmetic(p, op, left, right);
    }
    if (is_shift) {
        flags = 0; /* 1L << 59 is used as a bit pattern, so promise nothing about overflow */
        right = cast(p, right, &small_type);
        if (!is_word) {
            op = op == OP_SHIFT_LEFT ? OP_ROTATE : OP_SHIFT_SIGNED;
        }
    }
    return operation(p, op, flags, is_word ? &word_type : &int_type, left, right);
}

static const Type *common_type(Parser *p, const Expr *left, const Expr *right) {
    const Type *a = left->type, *b = right->type;
    if (is_integer(a) && is_integer(b)) {
        return a->kind == TYPE_WORD || b->kind == TYPE_WORD ? &word_type : &int_type;
    }
    if ((is_double(a) && is_integer(b)) || (is_integer(a) && is_double(b))) {
        return &double_type;
    }
    if (a->kind == TYPE_POINTER &&
        (is_null(right) || (b->kind == TYPE_POINTER && !is_null(left)))) {
        return a;
    }
    if (b->kind == TYPE_POINTER && is_null(left)) {
        return b;
    }
    if (a->kind == TYPE_VOID || b->kind == TYPE_VOID) {
        return &void_type;
    }
    if (!same_type(a, b)) {
        REJECT(p, "the two results of ?: do not match");
    }
    return a;
}

Expr *choice(Parser *p, Expr *test, Expr *left, Expr *right) {
    test = cast(p, test, &bool_type);
    left = decay(p, left);
    right = decay(p, right);
    const Type *type = common_type(p, left, right);
    if (is_double(type)) {
        left = cast(p, left, type);
        right = cast(p, right, type);
    }
    if (is_constant_number(test)) {
        return retyped(p, test->value ? left : right, type);
    }
    Expr *e = new_expr(p, E_CHOICE, type, left, right);
    e->test = test;
    adopt(p, e, test);
    return e;
}

Expr *assignment(Parser *p, int token, Expr *target, Expr *value) {
    if (target->kind != E_OBJECT ||
        !(is_scalar(target->type) || target->type->kind == TYPE_RECORD)) {
        REJECT(p, "that cannot be assigned to");
    }
    if (target->type->is_const) {
        REJECT(p, "that is const");
    }
    Expr *old = NULL;
    if (token != '=') {
        old = new_expr(p, E_OLD, target->type, NULL, NULL);
        value = binary(p, token, old, value);
    }
    Expr *e = new_expr(p, E_ASSIGN, target->type, target, convert(p, value, target->type));
    e->test = old;
    return e;
}
