/* The whole timing of the central processor: issue, the instruction stack, branches and exchange
 * jumps, around the scoreboard.
 *
 * The pipeline holds no operands and knows neither the time nor RA. Whenever its course depends on
 * anything outside itself it asks a question and waits for the answer. Its next state therefore
 * follows from its present state and the answers alone, which is what lets the fast engine remember
 * its behaviour (memo.h) and still be exact. */
#ifndef CPU6600_PIPELINE_H
#define CPU6600_PIPELINE_H

#include "cpu6600/scoreboard.h"

typedef enum QuestionKind {
    ASK_NOTHING, /* the cycle is over */

    /* Answer: the word at `address`, or ANSWER_EXCHANGE. */
    ASK_WORD,       /* it is in the stack */
    ASK_FIRST_WORD, /* the operator has just started the CPU, so it has not been fetched */

    ASK_EXECUTE, /* `instruction` issues. Answer: an Outcome */

    /* Answer: a BankReply. A fetch or a store takes effect when its bank accepts it. */
    ASK_FETCH_BANK,   /* for the instruction word at `address` */
    ASK_OPERAND_BANK, /* for the address in the A register numbered `address` */
    ASK_RETURN_BANK,  /* for the word that an RJ stores at `address` */
    ASK_PACKAGE_BANK, /* for word `address` of the exchange package */

    ASK_EXCHANGE, /* all is quiet: swap the registers. Answer: the new P */
    ASK_RESTART   /* the CPU is stopped. Answer: ANSWER_EXCHANGE or 0 */
} QuestionKind;

#define ANSWER_EXCHANGE UINT64_MAX

/* One of these; a JP's has its target above it. */
typedef uint32_t Outcome;
enum { OUTCOME_NEXT, OUTCOME_JUMP, OUTCOME_STOP, OUTCOME_EXCHANGE, OUTCOME_TARGET_SHIFT = 2 };

typedef struct Question {
    QuestionKind kind;
    Word18 address;
    Instruction instruction;
} Question;

typedef enum Control {
    CONTROL_STOPPED,
    CONTROL_NEXT_WORD,  /* waits to begin the word at `p` */
    CONTROL_ISSUING,    /* issues from `word` */
    CONTROL_TESTING,    /* a branch has issued, but its test has not started */
    CONTROL_LEAVING,    /* a jump out of the stack waits to send its address */
    CONTROL_STOPPING,   /* waits for the units and memory, then stops */
    CONTROL_QUIETING,   /* waits for them, then exchanges */
    CONTROL_EXCHANGING, /* makes the package's references */
} Control;

/* All zero is a stopped CPU. As in the scoreboard, whatever is not in use is zero. */
typedef struct Pipeline {
    Word word;
    Instruction instruction; /* the next to issue from it */
    Needs needs;
    Scoreboard board;
    Word18 p;
    Word18 newest;  /* the stack holds the `depth` words that end at this address */
    Word18 target;  /* of the branch in progress */
    uint8_t depth;  /* 0 while the word at `p` is fetched into a void stack */
    uint8_t parcel; /* of the next instruction; for a branch in progress, the one after it */
    uint8_t control;
    uint8_t phase;                               /* how far the present cycle has got */
    uint8_t branch;                              /* the kind of branch in progress */
    uint8_t branch_time;                         /* its time, until the test starts */
    uint8_t package_word;                        /* the exchange's next reference */
    uint8_t parcel_left, branch_left, word_left; /* countdowns that hold up issue */
    bool prefetching;                            /* this word fetches the next */
    bool just_started;                           /* until the first word begins */
} Pipeline;

/* Makes the word at `p` issue in the next cycle, with everything else idle. */
void pipeline_start(Pipeline *pipeline, Word18 p);

/* Runs to the next question, or to the end of the cycle. A question is repeated until answered. */
Question pipeline_advance(Pipeline *pipeline, CycleNotes *notes);
void pipeline_answer(Pipeline *pipeline, const Question *question, uint64_t answer,
                     CycleNotes *notes);

/* Between cycles: lets up to `most` pass in which a branch or a fetch is only waited for. Returns
 * how many. */
unsigned pipeline_skip_idle(Pipeline *pipeline, unsigned most);

/* Between cycles: whether the next one begins the word at `p`, unless an exchange intervenes. */
bool pipeline_begins_word(const Pipeline *pipeline);

#endif
