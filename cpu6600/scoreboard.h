/* The timing of the ten functional units, their trunks and their memory references.
 * No data passes through here. All times are countdowns, and whatever is not in use is zero, so
 * two scoreboards that will behave alike compare equal byte for byte. */
#ifndef CPU6600_SCOREBOARD_H
#define CPU6600_SCOREBOARD_H

#include "cpu6600/instruction.h"
#include "cpu6600/memory.h"

/* Why an instruction makes no progress in a cycle. */
typedef enum Stall {
    STALL_NONE,
    /* Before issue, holding up all that follow */
    STALL_SECOND_PARCEL, /* the second issue cycle of a 30-bit instruction */
    STALL_UNIT,          /* first order: the unit is busy */
    STALL_REGISTER,      /* first order: the result register is reserved */
    STALL_LOAD_STORE,    /* loads and stores are not mixed in the increment units */
    STALL_BRANCH,
    STALL_FETCH,
    STALL_EXCHANGE,
    STALL_STOPPED,
    /* Inside a unit */
    STALL_OPERAND, /* second order */
    STALL_READER,  /* third order: an earlier instruction has yet to read the result register */
    STALL_TRUNK,
    STALL_ADDRESS, /* the other increment unit has just sent an address */
    STALL_BANK,
    STALL_COUNT
} Stall;

const char *stall_name(Stall stall);

/* Memory references in progress. Slots 1 to 7 belong to those X registers. */
enum { REFERENCE_FETCH = 0, REFERENCE_CONTROL = 8 /* RJ, exchange */, REFERENCE_COUNT };

/* What happened in one cycle, for observers. It has no effect on the machine. */
typedef struct CycleNotes {
    Instruction instruction; /* if one issued */
    Word18 address;
    RegisterSet stall_registers; /* for STALL_REGISTER */
    RegisterSet unit_registers[UNIT_COUNT];
    uint16_t started, finished;     /* sets of units */
    uint16_t delayed, returned;     /* sets of references */
    uint8_t stall;                  /* STALL_NONE if an instruction issued */
    uint8_t unit;                   /* to which it issued; for a branch, the partner */
    uint8_t unit_stall[UNIT_COUNT]; /* with unit_registers, what each unit waited for */
} CycleNotes;

typedef struct UnitState {
    RegisterSet results;
    RegisterSet unread;  /* operands, until the unit starts */
    RegisterSet awaited; /* those of them that are still being computed */
    uint8_t time;        /* execution time, until the unit starts */
    uint8_t left;        /* cycles to the result, after it has */
    uint8_t reference;
    bool tests_branch;
} UnitState;

typedef struct Scoreboard {
    UnitState units[UNIT_COUNT];
    RegisterSet reserved;               /* will be written */
    RegisterSet storing;                /* are on their way to memory */
    uint16_t waiting, executing;        /* sets of units */
    uint16_t unsent, refused, accepted; /* sets of references */
    uint8_t reference_left[REFERENCE_COUNT];
    uint8_t address_gap;
} Scoreboard;

/* The unit that the instruction can issue to now; else UNIT_NONE, with the reason in the notes. */
Unit scoreboard_find_unit(const Scoreboard *board, const Needs *needs, CycleNotes *notes);
void scoreboard_issue(Scoreboard *board, Unit unit, const Needs *needs, bool tests_branch);

/* Delivers this cycle's results and then starts the units that can start. Returns true if the
 * test for a branch was among them. */
bool scoreboard_run_units(Scoreboard *board, CycleNotes *notes);

/* Queues a fetch or a control reference, whose address is ready after `delay` cycles. */
void scoreboard_send(Scoreboard *board, unsigned reference, unsigned delay);

/* The reference whose address goes to memory in this cycle, or REFERENCE_COUNT. */
unsigned scoreboard_next_reference(const Scoreboard *board);
void scoreboard_bank_replied(Scoreboard *board, unsigned reference, BankReply reply);

void scoreboard_end_cycle(Scoreboard *board, CycleNotes *notes);

/* Lets up to `most` cycles pass in which it would only count down. Returns how many. */
unsigned scoreboard_skip_idle(Scoreboard *board, unsigned most);

static inline bool scoreboard_awaits_bank(const Scoreboard *board, unsigned reference) {
    return (board->unsent | board->refused) >> reference & 1;
}

static inline bool scoreboard_in_memory(const Scoreboard *board, unsigned reference) {
    return (board->unsent | board->refused | board->accepted) >> reference & 1;
}

static inline bool scoreboard_is_drained(const Scoreboard *board) {
    return !(board->waiting | board->executing | board->unsent | board->refused | board->accepted);
}

#endif
