/* The last touches to a function's instructions. Outside the stack the machine runs one word in
 * eight cycles at best, so the first aim is few parcels and no padding, and the second is to keep
 * the functional units busy. Any order chosen here is correct: the times are only estimates. */
#include "cpu6600/opcodes.h"
#include "cpu6600/timing.h"
#include "tools/cc/back/back.h"

enum { WINDOW = 32, ALL_REGISTERS = A0 + 8 };
enum { WORD_TIME = PREFETCH_DELAY + FETCH_RETURN_TIME };

/* Estimates in cycles: the part of a jump that other work cannot hide, and the whole of one. */
enum { JUMP_HEIGHT = 6, JUMP_TIME = 10 };

/* Demerits, in which a cycle's delay of the issue counts 3. A padding parcel costs a quarter of a
 * word's fetch and lengthens the loop; leaving the next instruction to pad is half as sure. */
enum { PADDING_DEMERIT = 16, STRANDING_DEMERIT = 8 };

typedef enum Unit {
    UNIT_BRANCH,
    UNIT_BOOLEAN,
    UNIT_SHIFT,
    UNIT_ADD,
    UNIT_LONG_ADD,
    UNIT_MULTIPLY,
    UNIT_DIVIDE,
    UNIT_INCREMENT,
    SECOND_INCREMENT,
    UNIT_NONE,
    UNITS
} Unit;

typedef struct Timing {
    int code;
    Unit unit;
    int time;
} Timing;

#define TIMING_ROW(code, subcode, operation, operands, bits, unit, time, results, inputs)          \
    {code, unit, time},
static const Timing timings[] = {CPU_OPCODES(TIMING_ROW)};

static bool has_address_field(const Code *code) {
    return code->op >= SET_A && code->op < LABEL && parcels(code) == 2;
}

static void set_form(Code *code, int form, int j, int k) {
    code->op = (code->op & ~7) | form;
    code->j = j;
    code->k = k;
    code->symbol = NULL;
}

/* B1 stands in for a K of 1, and an A register for an address next to the one that it holds. */
static void shorten(Code *code, const Code known[8]) {
    bool from_b = (code->op & 7) == B_PLUS_K;
    int64_t k = code->number;
    if (code->label) {
        return;
    }
    if (!code->symbol && (k == 0 || k == 1 || (k == -1 && from_b))) {
        int b_form = k < 0 ? B_MINUS_B : B_PLUS_B;
        set_form(code, from_b ? b_form : X_PLUS_B, code->j, k != 0);
        return;
    }
    if (!code->symbol && k == 2 && from_b && code->j == 0) {
        set_form(code, B_PLUS_B, 1, 1);
        return;
    }
    for (int a = 1; a < 8; a++) {
        int64_t step = k - known[a].number;
        if (known[a].op && (known[a].op & 7) == (code->op & 7) && known[a].j == code->j &&
            known[a].symbol == code->symbol && step >= -1 && step <= 1) {
            set_form(code, step < 0 ? A_MINUS_B : A_PLUS_B, a, step != 0);
            return;
        }
    }
}

static void shorten_addresses(Codes *codes) {
    Code known[8] = {{0}}; /* the long instruction that would give each A register its value */
    for (int n = 0; n < codes->count; n++) {
        Code *code = &codes->at[n], whole = *code;
        if (has_address_field(code)) {
            shorten(code, known);
        }
        if ((code->op & ~7) == SET_A) {
            known[code->i] = has_address_field(&whole) ? whole : (Code){0};
        }
        for (int a = 1; a < 8; a++) {
            int base = ((known[a].op & 7) == B_PLUS_K ? B0 : X0) + known[a].j;
            if (code->op == LABEL || registers_written(code) >> base & 1) {
                known[a].op = 0;
            }
        }
    }
}

/* Codes with subcodes have several rows, so a code's row is at or after its own number. */
static const Timing *timing_of(const Code *code) {
    const Timing *row = &timings[code->op];
    while (row->code != code->op) {
        row++;
    }
    return row;
}

static int unit_time(const Code *code) {
    return timing_of(code)->time;
}

static int latency(const Code *code) {
    return unit_time(code) + (is_load(code) ? LOAD_RETURN_TIME : 0);
}

static bool must_stay_ordered(const Code *a, const Code *b) {
    if (!(is_load(a) || is_store(a)) || !(is_load(b) || is_store(b))) {
        return false;
    }
    if (a->is_volatile || b->is_volatile) {
        return true;
    }
    if (is_load(a) && is_load(b)) {
        return false;
    }
    if (a->object != b->object) {
        return !(a->object && b->object) && !a->is_private && !b->is_private;
    }
    return !a->object || a->word == NONE || b->word == NONE || a->word == b->word;
}

/* When things become free, as far as we can tell. */
typedef struct Clock {
    int now, word_started, parcel;
    int unit_free[UNITS], ready[ALL_REGISTERS], writable[ALL_REGISTERS];
} Clock;

typedef struct Node {
    Code code;
    unsigned reads, writes;
    uint64_t after; /* the nodes that must come first */
    int height;     /* cycles from its start to the end of the window */
} Node;

static int later(int a, int b) {
    return a > b ? a : b;
}

static int latest(const int *times, unsigned registers, int time) {
    for (; registers; registers &= registers - 1) {
        time = later(time, times[__builtin_ctz(registers)]);
    }
    return time;
}

static Unit free_unit(const Clock *clock, const Code *code) {
    Unit unit = timing_of(code)->unit;
    if (unit == UNIT_INCREMENT && clock->unit_free[SECOND_INCREMENT] < clock->unit_free[unit]) {
        return SECOND_INCREMENT;
    }
    return unit;
}

static bool starts_word(const Clock *clock, const Code *code) {
    return clock->parcel == 0 || clock->parcel + parcels(code) > 4;
}

static int issue_time(const Clock *clock, const Node *node) {
    int time = later(clock->now, clock->unit_free[free_unit(clock, &node->code)]);
    if (starts_word(clock, &node->code)) {
        time = later(time, later(clock->word_started + WORD_TIME, clock->now + NEW_WORD_DELAY));
    }
    return latest(clock->writable, node->writes, time);
}

static void issue(Clock *clock, const Node *node) {
    const Code *code = &node->code;
    int time = issue_time(clock, node), start = latest(clock->ready, node->reads, time);
    if (starts_word(clock, code)) {
        clock->word_started = time;
        clock->parcel = 0;
    }
    clock->parcel = (clock->parcel + parcels(code)) % 4;
    clock->now = time + parcels(code);
    clock->unit_free[free_unit(clock, code)] = start + unit_time(code) + 1;
    for (int r = 0; r < ALL_REGISTERS; r++) {
        if (!(node->writes >> r & 1)) {
            continue;
        }
        clock->ready[r] = start + (r >= A0 ? unit_time(code) : latency(code));
        clock->writable[r] = clock->ready[r] + 1;
    }
    if (is_store(code)) {
        clock->writable[code->i] = start + unit_time(code) + STORE_RETURN_TIME;
    }
}

static void link_nodes(Node *nodes, int count) {
    for (int i = count - 1; i >= 0; i--) {
        Node *a = &nodes[i];
        a->height = is_jump(&a->code) ? JUMP_HEIGHT : latency(&a->code);
        for (int j = i + 1; j < count; j++) {
            Node *b = &nodes[j];
            bool feeds = a->writes & b->reads;
            if (!feeds && !((a->reads | a->writes) & b->writes) && !is_jump(&b->code) &&
                !must_stay_ordered(&a->code, &b->code)) {
                continue;
            }
            b->after |= (uint64_t)1 << i;
            a->height = later(a->height, b->height + (feeds ? latency(&a->code) : 1));
        }
    }
}

/* Lower is better: issue early, start early, and lead a long chain of results. */
static int demerit(const Clock *clock, const Node *node, int short_ones_left) {
    int time = issue_time(clock, node), start = latest(clock->ready, node->reads, time);
    int size = parcels(&node->code);
    bool pads = size == 2 && clock->parcel == 3;
    bool strands =
        clock->parcel + size == 3 && short_ones_left == (size == 1); /* the next must pad */
    return 2 * time + start - node->height + (pads ? PADDING_DEMERIT : 0) +
           (strands ? STRANDING_DEMERIT : 0);
}

static void schedule_window(Clock *clock, Code *codes, int count) {
    Node nodes[WINDOW];
    int short_ones = 0;
    for (int i = 0; i < count; i++) {
        nodes[i] = (Node){.code = codes[i],
                          .reads = registers_read(&codes[i]),
                          .writes = registers_written(&codes[i])};
        short_ones += parcels(&codes[i]) == 1;
    }
    link_nodes(nodes, count);
    uint64_t done = 0;
    for (int place = 0; place < count; place++) {
        int best = 0, least = NEVER;
        for (int i = 0; i < count; i++) {
            if (done >> i & 1 || nodes[i].after & ~done) {
                continue;
            }
            int score = demerit(clock, &nodes[i], short_ones);
            if (score < least) {
                least = score;
                best = i;
            }
        }
        done |= (uint64_t)1 << best;
        codes[place] = nodes[best].code;
        short_ones -= parcels(&codes[place]) == 1;
        issue(clock, &nodes[best]);
    }
}

void schedule(Codes *codes) {
    shorten_addresses(codes);
    Clock clock = {.word_started = -WORD_TIME};
    for (int start = 0, end; start < codes->count; start = end) {
        end = start + 1;
        if (codes->at[start].op == LABEL) {
            clock = (Clock){.word_started = -WORD_TIME};
            continue;
        }
        while (end < codes->count && end - start < WINDOW && codes->at[end].op != LABEL &&
               !is_jump(&codes->at[end - 1])) {
            end++;
        }
        schedule_window(&clock, &codes->at[start], end - start);
        if (is_jump(&codes->at[end - 1])) {
            clock.now += JUMP_TIME;
        }
    }
}
