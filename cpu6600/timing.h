/* Every central timing figure other than the unit times in opcodes.h, in minor cycles.
 * Both engines take their timing from here; docs/reference/timing.md gives each figure's source.
 * A figure marked "unconfirmed" was found in no source that we could open. */
#ifndef CPU6600_TIMING_H
#define CPU6600_TIMING_H

enum {
    /* Central memory */
    BANK_BUSY_TIME = 10,
    BANK_RETRY_TIME = 3,
    LOAD_RETURN_TIME = 5,  /* from the bank's acceptance to Xi: 8 from the start */
    STORE_RETURN_TIME = 7, /* from acceptance until Xi can be reserved; unconfirmed */
    FETCH_RETURN_TIME = 6, /* from acceptance to the word's first issue */
    ADDRESS_SPACING = 2,   /* between two operand addresses from the CPU; unconfirmed */

    /* The instruction stack */
    STACK_WORDS = 8,
    NEW_WORD_DELAY = 3, /* extra, between the last issue of a word and a word just fetched */
    PREFETCH_DELAY = 2, /* from a word's first issue to the next word's address; unconfirmed, but
                           it gives the confirmed 8 cycles a word */

    /* Branches. A jump out of the stack sends its address at the decision, so it adds a fetch.
     * All three figures are unconfirmed, except the first for 04-07. */
    FALL_THROUGH_DELAY = 2, /* from the decision to the next issue, when not taken */
    BRANCH_TEST_TIME = 3,   /* for which the partner unit is held */
    RETURN_STORE_DELAY = 6, /* from the start of RJ to the address of the word it stores */

    /* Exchange jump */
    PACKAGE_WORDS = 16,
    EXCHANGE_FETCH_DELAY = 3 /* from the last reference to the first fetch: 18 from the first */
};

#endif
