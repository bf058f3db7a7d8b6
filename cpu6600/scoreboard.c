#include "cpu6600/scoreboard.h"

/* Runs `n` over the members of a bit set, lowest first. */
#define EACH_MEMBER(n, set)                                                                        \
    for (unsigned rest_ = (set), n; rest_ && ((n) = __builtin_ctz(rest_), true); rest_ &= rest_ - 1)

#define BIT(n) (1U << (n))

/* Three trunks each carry one operand pair and one result a cycle. These are the units that go
 * before each unit on its trunk. Both the grouping and the order are unconfirmed. */
static const uint16_t OPERAND_RIVALS[UNIT_COUNT] = {
    [UNIT_SHIFT] = BIT(UNIT_ADD),
    [UNIT_LONG_ADD] = BIT(UNIT_ADD) | BIT(UNIT_SHIFT),
    [UNIT_MULTIPLY] = BIT(UNIT_DIVIDE),
    [UNIT_MULTIPLY_2] = BIT(UNIT_DIVIDE) | BIT(UNIT_MULTIPLY),
    [UNIT_BOOLEAN] = BIT(UNIT_DIVIDE) | BIT(UNIT_MULTIPLY) | BIT(UNIT_MULTIPLY_2),
    [UNIT_INCREMENT_2] = BIT(UNIT_INCREMENT)};

static const uint16_t RESULT_RIVALS[UNIT_COUNT] = {
    [UNIT_ADD] = BIT(UNIT_SHIFT),
    [UNIT_LONG_ADD] = BIT(UNIT_SHIFT) | BIT(UNIT_ADD),
    [UNIT_DIVIDE] = BIT(UNIT_BOOLEAN),
    [UNIT_MULTIPLY] = BIT(UNIT_BOOLEAN) | BIT(UNIT_DIVIDE),
    [UNIT_MULTIPLY_2] = BIT(UNIT_BOOLEAN) | BIT(UNIT_DIVIDE) | BIT(UNIT_MULTIPLY),
    [UNIT_INCREMENT_2] = BIT(UNIT_INCREMENT)};

const char *stall_name(Stall stall) {
    static const char *const NAMES[STALL_COUNT] = {
        "issue",    "second parcel", "unit",    "result", "load/store", "branch",  "fetch",
        "exchange", "stopped",       "operand", "reader", "trunk",      "address", "bank"};
    return NAMES[stall];
}

/* Unconfirmed: loads and stores are not mixed in the increment units. */
static bool mixes_load_and_store(const Scoreboard *board, unsigned reference) {
    for (Unit unit = UNIT_INCREMENT; unit <= UNIT_INCREMENT_2; unit++) {
        unsigned held = board->units[unit].reference;
        if (reference && held && is_store(held) != is_store(reference)) {
            return true;
        }
    }
    return false;
}

Unit scoreboard_find_unit(const Scoreboard *board, const Needs *needs, CycleNotes *notes) {
    unsigned busy = board->waiting | board->executing;
    Unit unit = needs->unit;
    if (busy & BIT(unit) && (unit == UNIT_MULTIPLY || unit == UNIT_INCREMENT)) {
        unit++; /* that the first of the pair is preferred is unconfirmed for multiply */
    }
    RegisterSet claimed = needs->results & (board->reserved | board->storing);
    if (busy & BIT(unit)) {
        notes->stall = STALL_UNIT;
    } else if (claimed) {
        notes->stall = STALL_REGISTER;
        notes->stall_registers = claimed;
    } else if (is_store(needs->reference) && board->storing & BIT(FIRST_X + needs->reference)) {
        notes->stall = STALL_REGISTER; /* unconfirmed: Xi has one path to memory */
        notes->stall_registers = BIT(FIRST_X + needs->reference);
    } else if (mixes_load_and_store(board, needs->reference)) {
        notes->stall = STALL_LOAD_STORE;
    } else {
        return unit;
    }
    return UNIT_NONE;
}

void scoreboard_issue(Scoreboard *board, Unit unit, const Needs *needs, bool tests_branch) {
    board->units[unit] = (UnitState){.results = needs->results,
                                     .unread = needs->inputs,
                                     .awaited = needs->inputs & board->reserved,
                                     .time = needs->time,
                                     .reference = needs->reference,
                                     .tests_branch = tests_branch};
    board->waiting |= BIT(unit);
    board->reserved |= needs->results;
    if (is_store(needs->reference)) {
        board->storing |= BIT(FIRST_X + needs->reference);
    }
}

/* The registers get their values, and so do the units that wait for them. */
static void deliver(Scoreboard *board, RegisterSet registers) {
    board->reserved &= ~registers;
    EACH_MEMBER(unit, board->waiting) {
        board->units[unit].awaited &= ~registers;
    }
}

static void note_stall(CycleNotes *notes, Unit unit, Stall stall, RegisterSet registers) {
    notes->unit_stall[unit] = stall;
    notes->unit_registers[unit] = registers;
}

static void finish_references(Scoreboard *board, CycleNotes *notes) {
    EACH_MEMBER(reference, board->accepted) {
        if (board->reference_left[reference] > 0) {
            continue;
        }
        board->accepted &= ~BIT(reference);
        notes->returned |= BIT(reference);
        if (is_store(reference)) {
            board->storing &= ~BIT(FIRST_X + reference);
        } else if (reference != REFERENCE_FETCH) {
            deliver(board, BIT(FIRST_X + reference));
        }
    }
}

/* The units whose results are computed and may be written, if they get the trunk. The wait for an
 * earlier reader is confirmed only for loads; its end and the address gap are unconfirmed. */
static unsigned releasable_units(Scoreboard *board, CycleNotes *notes) {
    RegisterSet still_wanted = 0;
    EACH_MEMBER(unit, board->waiting) {
        still_wanted |= board->units[unit].unread & ~board->units[unit].awaited;
    }
    unsigned ready = 0;
    EACH_MEMBER(unit, board->executing) {
        UnitState *state = &board->units[unit];
        if (state->left > 0) {
            continue;
        }
        if (state->tests_branch) { /* has no result, so needs no trunk */
            *state = (UnitState){0};
            board->executing &= ~BIT(unit);
        } else if (state->results & still_wanted) {
            note_stall(notes, unit, STALL_READER, state->results & still_wanted);
        } else if (state->reference && board->address_gap > 0) {
            note_stall(notes, unit, STALL_ADDRESS, 0);
        } else {
            ready |= BIT(unit);
        }
    }
    return ready;
}

static void finish_units(Scoreboard *board, CycleNotes *notes) {
    unsigned ready = releasable_units(board, notes);
    EACH_MEMBER(unit, ready) {
        if (ready & RESULT_RIVALS[unit]) {
            note_stall(notes, unit, STALL_TRUNK, 0);
            continue;
        }
        UnitState *state = &board->units[unit];
        if (state->reference) {
            state->results &= ~BIT(FIRST_X + state->reference); /* that comes from memory */
            board->address_gap = ADDRESS_SPACING;
            scoreboard_send(board, state->reference, 0);
        }
        deliver(board, state->results);
        *state = (UnitState){0};
        board->executing &= ~BIT(unit);
        notes->finished |= BIT(unit);
    }
}

/* Unconfirmed: a unit whose operands are ready starts in the very cycle of issue. */
static bool start_units(Scoreboard *board, CycleNotes *notes) {
    unsigned ready = 0;
    EACH_MEMBER(unit, board->waiting) {
        if (board->units[unit].awaited) {
            note_stall(notes, unit, STALL_OPERAND, board->units[unit].awaited);
        } else {
            ready |= BIT(unit);
        }
    }
    bool branch_started = false;
    EACH_MEMBER(unit, ready) {
        if (ready & OPERAND_RIVALS[unit]) {
            note_stall(notes, unit, STALL_TRUNK, 0);
            continue;
        }
        UnitState *state = &board->units[unit];
        state->unread = 0;
        state->left = state->time;
        state->time = 0;
        board->waiting &= ~BIT(unit);
        board->executing |= BIT(unit);
        notes->started |= BIT(unit);
        branch_started |= state->tests_branch;
    }
    return branch_started;
}

bool scoreboard_run_units(Scoreboard *board, CycleNotes *notes) {
    finish_references(board, notes);
    if (board->executing) {
        finish_units(board, notes);
    }
    return board->waiting && start_units(board, notes);
}

void scoreboard_send(Scoreboard *board, unsigned reference, unsigned delay) {
    board->unsent |= BIT(reference);
    board->reference_left[reference] = delay;
}

unsigned scoreboard_next_reference(const Scoreboard *board) {
    EACH_MEMBER(reference, board->refused) {
        if (board->reference_left[reference] == 0) {
            return reference;
        }
    }
    /* Unconfirmed: retries go first, and operands before the next instruction word. */
    unsigned chosen = REFERENCE_COUNT;
    EACH_MEMBER(reference, board->unsent) {
        if (board->reference_left[reference] == 0 &&
            (chosen == REFERENCE_COUNT || chosen == REFERENCE_FETCH)) {
            chosen = reference;
        }
    }
    return chosen;
}

void scoreboard_bank_replied(Scoreboard *board, unsigned reference, BankReply reply) {
    if (reply == BANK_DISPLACED) {
        return;
    }
    board->unsent &= ~BIT(reference);
    if (reply == BANK_REFUSED) {
        board->refused |= BIT(reference);
        board->reference_left[reference] = BANK_RETRY_TIME;
        return;
    }
    board->refused &= ~BIT(reference);
    if (reference == REFERENCE_CONTROL) {
        return;
    }
    /* Issue comes first in a cycle, so what it is to see in one must end in the one before. */
    board->accepted |= BIT(reference);
    unsigned operand_time = is_store(reference) ? STORE_RETURN_TIME - 1 : LOAD_RETURN_TIME;
    board->reference_left[reference] =
        reference == REFERENCE_FETCH ? FETCH_RETURN_TIME - 1 : operand_time;
}

void scoreboard_end_cycle(Scoreboard *board, CycleNotes *notes) {
    EACH_MEMBER(unit, board->executing) {
        board->units[unit].left -= board->units[unit].left > 0;
    }
    notes->delayed = board->refused;
    EACH_MEMBER(reference, board->unsent | board->refused | board->accepted) {
        if (board->reference_left[reference] > 0) {
            board->reference_left[reference]--;
        } else {
            notes->delayed |= BIT(reference);
        }
    }
    board->address_gap -= board->address_gap > 0;
}

unsigned scoreboard_skip_idle(Scoreboard *board, unsigned most) {
    unsigned references = board->unsent | board->refused | board->accepted;
    unsigned cycles = board->waiting || board->address_gap ? 0 : most;
    EACH_MEMBER(unit, board->executing) {
        cycles = board->units[unit].left < cycles ? board->units[unit].left : cycles;
    }
    EACH_MEMBER(n, references) {
        cycles = board->reference_left[n] < cycles ? board->reference_left[n] : cycles;
    }
    EACH_MEMBER(unit, board->executing) {
        board->units[unit].left -= cycles;
    }
    EACH_MEMBER(n, references) {
        board->reference_left[n] -= cycles;
    }
    return cycles;
}
