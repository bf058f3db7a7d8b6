/* Guest accounts. Each lasts for one session, and is named GUEST0 to GUEST7 after its line. A flag
 * in its entry tells it from an ordinary account of such a name, which is never touched. */
#ifndef NOS_KERNEL_STORAGE_GUESTS_H
#define NOS_KERNEL_STORAGE_GUESTS_H

#include "nos-support/kernel/storage/accounts.h"

/* Whether the operator lets GUEST log in. */
extern bool guests_welcome;

bool is_guest(word user);

/* These take the catalogue's lock. guest_arrive returns the new user, or zero if there can be none.
 */
word guest_arrive(int line);
void guest_leave(int line);

/* At deadstart, removes the accounts that a crash left. */
void guests_forget(void);

#endif
