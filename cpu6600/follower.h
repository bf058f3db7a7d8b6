/* The pipeline as it follows a log (log.h), with no registers and no memory. Words come from a
 * block, and only banks and branches are left to be answered. */
#ifndef CPU6600_FOLLOWER_H
#define CPU6600_FOLLOWER_H

#include "cpu6600/blocks.h"

/* Followers are compared as bytes. A *slot* is the place of an entry, from the last branch's. */
typedef struct Follower {
    Pipeline pipeline;
    Word18 p : 24;      /* the last word begun */
    Word18 ra_bank : 8; /* the bank that holds RA */
    BlockNumber block;
    uint8_t issued;    /* instructions of the block */
    uint8_t last_slot; /* of those */
    int8_t slots[8];   /* by X register: of a reference that no bank has accepted yet, else 0 */
} Follower;

/* While an exchange makes its references, this slot holds the package's bank, counted from RA's. */
enum { PACKAGE_SLOT = -8 };

typedef enum CueKind {
    CUE_TIME_UP,
    CUE_WORD,   /* a word has begun */
    CUE_BANK,   /* answer with a BankReply */
    CUE_BRANCH, /* answer with a BlockNumber, which is at `slot` */
    CUE_HALT,   /* a stop or an XJ is to issue */
    CUE_TOO_OLD /* a branch, at which a reference would be further back than the log keeps */
} CueKind;

typedef struct Cue {
    CueKind kind;
    int slot;
    Word18 offset; /* for a bank: what to add to the slot's entry to get the address */
    Question question;
} Cue;

/* Runs to the next cue, counting cycles in `time`, but does not begin the cycle `until`. */
Cue follower_advance(Follower *follower, const Blocks *blocks, int32_t *time, int32_t until);
void follower_answer(Follower *follower, const Blocks *blocks, const Cue *cue, unsigned answer);

#endif
