/* Moves variables between registers and the stack. Only X1-X5 can be loaded and only X6 and X7
 * stored, so making room may displace something else. That always ends, because each displacement
 * saves a variable that was not saved before. */
#include "tools/cc/back/allocator.h"

Code *put_code(Allocator *al, int op, int i, int j, int k) {
    PUSH(al->f->cc, *al->code, (Code){.op = op, .i = i & 7, .j = j & 7, .k = k & 7, .word = NONE});
    Code *code = &al->code->at[al->code->count - 1];
    unsigned written = registers_written(code) & IN_ANY;
    al->used |= written;
    al->clock++;
    for (unsigned set = written | (registers_read(code) & IN_ANY); set; set &= set - 1) {
        al->touched[__builtin_ctz(set)] = al->clock;
    }
    return code;
}

static int increment_for(int to) {
    if (to >= A0) {
        return SET_A;
    }
    return to >= B0 ? SET_B : SET_X;
}

Code *put_increment(Allocator *al, int to, int base, const Inst *offset) {
    Code *code = put_code(al, increment_for(to) + (base >= B0 ? B_PLUS_K : X_PLUS_K), to, base, 0);
    code->number = to_number(offset->value);
    code->symbol = offset->symbol;
    code->slot = offset->slot;
    return code;
}

void put_move(Allocator *al, int to, int from) {
    if (to == from) {
        return;
    }
    if (to < B0 && from < B0) {
        put_code(al, TRANSMIT, to, from, from);
    } else {
        put_code(al, increment_for(to) + (from < B0 ? X_PLUS_B : B_PLUS_B), to, from, B0);
    }
}

void forget(Allocator *al, int v) {
    Standing *s = &al->standing[v];
    for (int r = 0; r < REGISTERS; r++) {
        if (al->holder[r] == v) {
            al->holder[r] = NONE;
        }
    }
    s->saved = false;
    if (v >= al->variables->shared && s->word != NONE) {
        PUSH(al->f->cc, al->free_words, s->word);
        s->word = NONE;
    }
}

void define(Allocator *al, int v, int r) {
    forget(al, v);
    al->holder[r] = v;
}

/* Empties a register, keeping its holder in a free one or on the stack. */
static void evict(Allocator *al, int r) {
    int v = al->holder[r];
    if (v == NONE) {
        return;
    }
    unsigned refuge = is_duplicate(al, r) ? 0 : refuges(al, r);
    if (refuge) {
        int to = choose_register(al, v, 0, refuge, 0, 0);
        put_move(al, to, r);
        al->holder[to] = v;
    } else if (!is_duplicate(al, r)) {
        unsigned locked = al->locked;
        al->locked |= bit(r);
        save(al, v);
        al->locked = locked;
    }
    al->holder[r] = NONE;
}

static void access_spill_word(Allocator *al, int v, int r) {
    Standing *s = &al->standing[v];
    if (s->word == NONE) {
        bool is_local = v >= al->variables->shared;
        s->word = is_local && al->free_words.count ? al->free_words.at[--al->free_words.count]
                                                   : al->spill_words++;
    }
    Code *code = put_code(al, SET_A + B_PLUS_K, r, B7, 0);
    code->object = code->slot = &al->frame->spills;
    code->number = code->word = s->word;
    code->is_private = true;
}

void save(Allocator *al, int v) {
    if (al->standing[v].saved || variable_of(al, v)->constant) {
        return;
    }
    unsigned ready = registers_of(al, v) & IN_STORE;
    int r = ready ? first_of(ready) : choose_store_register(al);
    if (!ready) {
        evict(al, r);
        put_move(al, r, first_of(registers_of(al, v)));
    }
    access_spill_word(al, v, r);
    al->standing[v].saved = true;
}

bool needs_load(const Allocator *al, int v) {
    const Inst *constant = variable_of(al, v)->constant;
    return !registers_of(al, v) && (!constant || is_literal(constant));
}

/* A literal needs a register that can be loaded. */
static void put_constant(Allocator *al, int r, const Inst *constant) {
    Code plan[2];
    if (r >= B0 || !is_number(constant)) {
        put_increment(al, r, constant->slot ? B7 : B0, constant);
    } else if (is_literal(constant)) {
        Code *code = put_code(al, SET_A + B_PLUS_K, r, B0, 0);
        code->object = code->symbol = literal_for(al->f->cc, constant->value);
        code->is_private = true;
    } else {
        for (int i = 0, count = plan_constant(constant->value, plan); i < count; i++) {
            put_code(al, plan[i].op, r, 0, 0)->number = plan[i].number;
        }
    }
}

void place(Allocator *al, int v, int r) {
    unsigned locked = al->locked;
    al->locked |= bit(r);
    evict(al, r);
    if (needs_load(al, v) && !(bit(r) & IN_LOAD)) {
        int via = choose_register(al, v, 0, IN_LOAD, 0, 0);
        place(al, v, via);
        put_move(al, r, via);
    } else if (registers_of(al, v)) {
        put_move(al, r, first_of(registers_of(al, v)));
    } else if (variable_of(al, v)->constant) {
        put_constant(al, r, variable_of(al, v)->constant);
    } else {
        access_spill_word(al, v, r);
    }
    al->holder[r] = v;
    al->locked = locked;
}

/* The registers that already hold an operand where its instruction can read it. */
static unsigned acceptable(const Allocator *al, Operand operand) {
    unsigned fixed = (operand.allowed & IN_B) == IN_B ? bit(B0) | bit(B1) : 0;
    return registers_of(al, operand.variable) & (operand.allowed | fixed);
}

static int fetch(Allocator *al, Operand operand) {
    int v = operand.variable;
    unsigned have = acceptable(al, operand);
    /* Of two copies, the one in the preferred kind of register is the one to keep in use. */
    if (have & ~IN_X && (variable_of(al, v)->prefers_b || variable_of(al, v)->constant)) {
        return first_of(have & ~IN_X);
    }
    if (have) {
        return first_of(have);
    }
    unsigned allowed = operand.allowed & registers_for(al, v);
    if (needs_load(al, v) && allowed & IN_LOAD) {
        allowed &= IN_LOAD;
    }
    unsigned want = al->standing[v].want;
    int r = choose_register(al, v, want & allowed ? want : 0, allowed, 0, 0);
    place(al, v, r);
    return r;
}

void advance_operands(Allocator *al) {
    for (int i = 0; i < al->inst->count; i++) {
        int v = arg(al->inst, i)->variable;
        al->standing[v].next_use = al->outlook[1 + i].next_use;
        al->standing[v].want = al->outlook[1 + i].want;
        if (al->standing[v].next_use == NEVER) {
            forget(al, v);
        }
    }
}

static unsigned dying_registers(const Allocator *al, const Operand *operands, int count,
                                bool is_last) {
    unsigned set = 0;
    for (int i = 0; i < count; i++) {
        if (operands[i].variable >= al->variables->scratch) {
            set |= registers_of(al, operands[i].variable);
        }
    }
    for (int i = 0; is_last && i < al->inst->count; i++) {
        if (al->outlook[1 + i].next_use == NEVER) {
            set |= registers_of(al, arg(al->inst, i)->variable);
        }
    }
    return set & IN_ANY;
}

void arrange(Allocator *al, Operand result, const Operand *operands, int count, bool tied, int *r) {
    bool is_last = result.variable < al->variables->scratch;
    /* Saving a displaced variable can take X6 or X7 from an operand, and then it all starts again.
     */
    for (bool settled = false; !settled;) {
        al->locked = 0;
        for (int i = 0; i < count; i++) { /* so that fetching one does not drive out another */
            al->locked |= acceptable(al, operands[i]) & -acceptable(al, operands[i]);
        }
        for (int i = 0; i < count; i++) {
            r[1 + i] = fetch(al, operands[i]);
            al->locked |= bit(r[1 + i]);
        }
        if (result.variable != NONE) {
            unsigned dying = dying_registers(al, operands, count, is_last);
            r[0] = choose_register(al, result.variable, is_last ? al->outlook[0].want : 0,
                                   result.allowed, dying, tied ? dying & bit(r[1]) : 0);
            al->locked |= bit(r[0]);
            if (!(dying & bit(r[0]))) {
                evict(al, r[0]);
            }
        }
        settled = true;
        for (int i = 0; i < count; i++) {
            settled &= (registers_of(al, operands[i].variable) & bit(r[1 + i])) != 0;
        }
    }
    al->locked = 0;
    for (int i = 0; i < count; i++) {
        if (operands[i].variable >= al->variables->scratch) {
            forget(al, operands[i].variable);
        }
    }
    if (is_last) {
        advance_operands(al);
    }
    if (result.variable == NONE) {
        return;
    }
    define(al, result.variable, r[0]);
    al->standing[result.variable].next_use = al->position;
}

void define_constant(Allocator *al, int v, const Inst *constant) {
    int r;
    unsigned allowed = constant->narrow ? registers_for(al, v) : IN_X;
    if (is_literal(constant)) {
        allowed = IN_LOAD;
    }
    arrange(al, (Operand){v, allowed}, NULL, 0, false, &r);
    put_constant(al, r, constant);
}
