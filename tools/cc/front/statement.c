/* Statements and function bodies. */
#include "tools/cc/front/front.h"

#include <stdlib.h>

typedef struct Case {
    int64_t key;
    Bits value;
    Block *block;
} Case;

typedef struct Switch {
    VECTOR(Case) cases;
    Block *otherwise;
    Inst *value;
    unsigned flags; /* of its comparisons */
} Switch;

static void parse_statement(Parser *p);

static void fall_into(Parser *p, Block *block) {
    end_with_jump(p->f, p->block, block);
    p->block = block;
}

static Expr *parse_condition(Parser *p) {
    expect(p, '(');
    Expr *test = cast(p, parse_expression(p), &bool_type);
    expect(p, ')');
    return test;
}

static void parse_if(Parser *p) {
    Block *done = new_block(p->f);
    bool has_else;
    do {
        Block *yes = new_block(p->f), *no = new_block(p->f);
        branch_on(p, parse_condition(p), 0, yes, no);
        p->block = yes;
        parse_statement(p);
        emit_jump(p, done);
        p->block = no;
        has_else = accept_token(p, T_ELSE);
    } while (has_else && accept_token(p, T_IF));
    if (has_else) {
        parse_statement(p);
    }
    fall_into(p, done);
}

/* Fills the block, and leaves the parser where "continue" arrives. */
static void parse_loop_body(Parser *p, Block *body, Block *done) {
    Block *outer_break = p->break_to, *outer_continue = p->continue_to;
    p->break_to = done;
    p->continue_to = new_block(p->f);
    p->block = body;
    parse_statement(p);
    fall_into(p, p->continue_to);
    p->break_to = outer_break;
    p->continue_to = outer_continue;
}

/* The test is made before the loop and at its foot, which saves a jump on every pass. */
static void parse_loop(Parser *p, Expr *test, Expr *step) {
    Block *top = new_block(p->f), *body = new_block(p->f), *done = new_block(p->f);
    fall_into(p, top);
    branch_on(p, test, 0, body, done);
    parse_loop_body(p, body, done);
    if (step) {
        evaluate(p, step);
    }
    if (test->calls) {
        emit_jump(p, top);
    } else {
        branch_on(p, test, 0, body, done);
    }
    p->block = done;
}

static void parse_for(Parser *p) {
    expect(p, '(');
    p->scope++;
    if (starts_type(p->token)) {
        parse_declaration(p);
    } else if (!accept_token(p, ';')) {
        evaluate(p, parse_expression(p));
        expect(p, ';');
    }
    Expr *test = p->token->kind == ';' ? constant_expr(p, &int_type, 1) : parse_expression(p);
    expect(p, ';');
    Expr *step = p->token->kind == ')' ? NULL : parse_expression(p);
    expect(p, ')');
    parse_loop(p, cast(p, test, &bool_type), step);
    leave_scope(p);
}

static void parse_do(Parser *p) {
    Block *body = new_block(p->f), *done = new_block(p->f);
    emit_jump(p, body);
    parse_loop_body(p, body, done);
    expect(p, T_WHILE);
    branch_on(p, parse_condition(p), 0, body, done);
    expect(p, ';');
    p->block = done;
}

static int compare_cases(const void *a, const void *b) {
    const Case *x = a, *y = b;
    return (x->key > y->key) - (x->key < y->key);
}

/* Leaves for the target if the comparison holds, and otherwise carries on. */
static void leave_if(Parser *p, const Switch *s, Op op, Bits value, unsigned hint, Block *target) {
    Block *next = new_block(p->f);
    emit_branch(p, emit(p, op, s->flags, s->value, number(p->f, value)), hint, target, next);
    p->block = next;
}

static void emit_table(Parser *p, const Switch *s, const Case *cases, int count) {
    int length = (int)(cases[count - 1].key - cases[0].key) + 1;
    leave_if(p, s, OP_LT, cases[0].value, TRUE_IS_RARE, s->otherwise);
    leave_if(p, s, OP_GE, bits_add(cases[count - 1].value, 1), TRUE_IS_RARE, s->otherwise);
    Inst *index = emit(p, OP_SUBTRACT, IS_INT | IS_SMALL, s->value, number(p->f, cases[0].value));
    Inst *jump = emit(p, OP_TABLE, 0, index, NULL);
    jump->value = length;
    jump->table = NEW(p->cc, int, length);
    if (length > count) {
        add_edge(p->f, p->block, s->otherwise);
    }
    for (int i = 0; i < count; i++) {
        jump->table[cases[i].key - cases[0].key] = p->block->successors.count;
        add_edge(p->f, p->block, cases[i].block);
    }
}

/* A table costs about as much as four comparisons. Sparse cases are halved. */
static void dispatch(Parser *p, const Switch *s, const Case *cases, int count) {
    if (count < 6) {
        for (int i = 0; i < count; i++) {
            leave_if(p, s, OP_EQ, cases[i].value, 0, cases[i].block);
        }
        emit_jump(p, s->otherwise);
    } else if (cases[count - 1].key - cases[0].key < 4 * count &&
               llabs(cases[0].key) < SMALL_MAX / 2) {
        emit_table(p, s, cases, count);
    } else {
        Block *lower = new_block(p->f);
        leave_if(p, s, OP_LT, cases[count / 2].value, 0, lower);
        dispatch(p, s, cases + count / 2, count - count / 2);
        p->block = lower;
        dispatch(p, s, cases, count / 2);
    }
}

static void parse_switch(Parser *p) {
    expect(p, '(');
    Expr *value = parse_expression(p);
    expect(p, ')');
    if (!is_integer(value->type)) {
        REJECT(p, "switch needs a number");
    }
    Switch s = {.value = evaluate(p, value), .flags = value->type->kind == TYPE_WORD ? 0 : IS_INT};
    Switch *outer = p->in_switch;
    Block *head = p->block, *outer_break = p->break_to, *done = new_block(p->f);
    p->in_switch = &s;
    p->break_to = done;
    p->block = new_block(p->f);
    parse_statement(p);
    emit_jump(p, done);
    p->in_switch = outer;
    p->break_to = outer_break;

    if (!s.otherwise) {
        s.otherwise = done;
    }
    if (s.cases.count) {
        qsort(s.cases.at, s.cases.count, sizeof(Case), compare_cases);
    }
    p->block = head;
    dispatch(p, &s, s.cases.at, s.cases.count);
    p->block = done;
}

static Label *find_label(Parser *p, Name *name) {
    for (int i = 0; i < p->labels.count; i++) {
        if (p->labels.at[i].name == name) {
            return &p->labels.at[i];
        }
    }
    Label label = {name, new_block(p->f), p->token[-1].place, false};
    PUSH(p->cc, p->labels, label);
    return &p->labels.at[p->labels.count - 1];
}

static bool parse_label(Parser *p) {
    Switch *s = p->in_switch;
    if (p->token->kind == T_NAME && p->token[1].kind == ':') {
        Label *label = find_label(p, p->token++->name);
        if (label->defined) {
            REJECT(p, "label '%s' is defined twice", label->name->text);
        }
        label->defined = true;
        fall_into(p, label->block);
    } else if (accept_token(p, T_CASE)) {
        if (!s) {
            REJECT(p, "case outside a switch");
        }
        Bits value = parse_constant(p);
        int64_t key = s->flags & IS_INT ? to_number(value) : (int64_t)value;
        EACH(Case, other, s->cases) {
            if (other.key == key) {
                REJECT(p, "the case appears twice");
            }
        }
        fall_into(p, new_block(p->f));
        PUSH(p->cc, s->cases, (Case){key, to_bits(key), p->block});
    } else if (accept_token(p, T_DEFAULT)) {
        if (!s || s->otherwise) {
            REJECT(p, "default outside a switch, or twice in one");
        }
        s->otherwise = new_block(p->f);
        fall_into(p, s->otherwise);
    } else {
        return false;
    }
    expect(p, ':');
    return true;
}

static void parse_return(Parser *p) {
    Inst *value = NULL;
    if (p->result_type->kind != TYPE_VOID) {
        value = evaluate(p, convert(p, parse_expression(p), p->result_type));
    } else if (p->token->kind != ';') {
        Expr *e = parse_expression(p);
        if (e->type->kind != TYPE_VOID) {
            REJECT(p, "a void function returns no value");
        }
        evaluate(p, e);
    }
    if (p->result_address) {
        emit_store(p, p->result_type, p->result_address, value);
        value = NULL;
    }
    emit(p, OP_RETURN, 0, value, NULL);
}

static void parse_block_items(Parser *p) {
    while (!accept_token(p, '}')) {
        if (starts_type(p->token) && p->token[1].kind != ':') {
            parse_declaration(p);
        } else {
            parse_statement(p);
        }
    }
}

static void parse_simple_statement(Parser *p) {
    if (accept_token(p, T_BREAK) || accept_token(p, T_CONTINUE)) {
        Block *target = p->token[-1].kind == T_BREAK ? p->break_to : p->continue_to;
        if (!target) {
            REJECT(p, "%s outside a loop", p->token[-1].name->text);
        }
        emit_jump(p, target);
    } else if (accept_token(p, T_GOTO)) {
        emit_jump(p, find_label(p, expect(p, T_NAME)->name)->block);
    } else if (accept_token(p, T_RETURN)) {
        parse_return(p);
    } else if (p->token->kind != ';') {
        evaluate(p, parse_expression(p));
    }
    expect(p, ';');
}

static void parse_statement(Parser *p) {
    nest(p);
    while (parse_label(p)) {
    }
    switch (p->token++->kind) {
    case '{':
        p->scope++;
        parse_block_items(p);
        leave_scope(p);
        break;
    case T_IF:
        parse_if(p);
        break;
    case T_WHILE:
        parse_loop(p, parse_condition(p), NULL);
        break;
    case T_FOR:
        parse_for(p);
        break;
    case T_DO:
        parse_do(p);
        break;
    case T_SWITCH:
        parse_switch(p);
        break;
    default:
        p->token--;
        parse_simple_statement(p);
    }
    p->nesting--;
}

static Inst *emit_parameter(Parser *p, int position, unsigned flags) {
    if (position >= REGISTER_ARGUMENTS) {
        p->f->incoming->size++;
    }
    Inst *parameter = emit(p, OP_PARAMETER, flags, NULL, NULL);
    parameter->value = position;
    return parameter;
}

static void bind_parameters(Parser *p, const Type *type) {
    bool returns_record = type->base->kind == TYPE_RECORD;
    Inst **values = NEW(p->cc, Inst *, type->record->members.count);
    p->result_address = returns_record ? emit_parameter(p, 0, IS_SMALL) : NULL;
    EACH(Member, parameter, type->record->members) {
        unsigned flags = parameter.type->kind == TYPE_RECORD ? IS_SMALL : promise(parameter.type);
        values[parameter_i] = emit_parameter(p, returns_record + parameter_i, flags);
    }
    EACH(Member, parameter, type->record->members) {
        if (!parameter.name) {
            REJECT(p, "a parameter needs a name");
        }
        Binding *binding = bind_name(p, parameter.name, &parameter.name->meaning);
        binding->type = parameter.type;
        binding->slot = new_slot(p, size_of(p, parameter.type));
        emit_store(p, parameter.type, constant(p->f, 0, NULL, binding->slot), values[parameter_i]);
    }
}

void parse_function_body(Parser *p, Symbol *symbol, const Type *type) {
    expect(p, '{');
    if (symbol->defined || !symbol->is_function) {
        REJECT(p, "'%s' is already defined at %s:%d", symbol->name->text, symbol->place.file,
               symbol->place.line);
    }
    Function *f = p->f = symbol->function = NEW(p->cc, Function, 1);
    *f = (Function){
        .cc = p->cc, .symbol = symbol, .incoming = new_slot(p, 0), .variadic = type->variadic};
    f->incoming->incoming = true;
    f->takes_list =
        type->record->members.count > 0 && type->record->members.at[0].type->kind == TYPE_POINTER;
    f->result_words = type->base->kind == TYPE_RECORD ? size_of(p, type->base) : 0;
    symbol->defined = true;
    symbol->place = p->token[-1].place;
    p->result_type = type->base;
    p->labels.count = 0;
    p->block = new_block(f);
    p->scope++;
    bind_parameters(p, type);
    parse_block_items(p);
    leave_scope(p);
    emit(p, OP_RETURN, 0, is_scalar(type->base) ? number(f, 0) : NULL, NULL);
    EACH(Label, label, p->labels) {
        if (!label.defined) {
            fail(p->cc, label.place, "label '%s' is not defined", label.name->text);
        }
    }
    EACH_BLOCK(block, f->blocks) {
        if (!block->last || block->last->op < OP_JUMP) {
            append(block, new_inst(f, OP_STOP, 0, 0));
        }
    }
    p->f = NULL;
}
