/* SYSPRINT, diagnostics and the return code. */
#ifndef NOS_UPDTX_REPORT_H
#define NOS_UPDTX_REPORT_H

#include "nos-support/programs/updtx/options.h"

extern Listing *sysprint;
extern int return_code;
extern bool command_failed; /* cleared for each major command */
extern bool run_stopped;    /* a severity was above COND */

/* Called after each diagnostic, if set. */
extern void (*take_snapshot)(const char *cause, const Card *quoted);

/* Lists the cause and the card, which may be NULL. The first failures go to the dayfile too. */
void report(int severity, const Card *quoted, const char *format, ...);

/* Whether the listing shows what the deck of this level does. */
bool level_is_listed(int level);

/* Blanks for SYSIN, and <01> and so on for the intermediate decks. */
word level_label(int level);
word card_label(const Card *card);

/* One line: ten characters of label, the card, and a remark, of which either word may be 0. */
void list_card(word label, const Card *card, word remark, word detail);

/* A line about the run, which NOLISTING does not suppress. */
void remark(const char *format, ...);

/* Closes it, and rewinds a file other than OUTPUT. */
void end_listing(Listing *listing);

/* Sets R1G, and ends the step: with an abort if any command failed. */
_Noreturn void end_run(void);

#endif
