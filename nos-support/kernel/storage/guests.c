#include "nos-support/kernel/storage/guests.h"

#include "nos-support/kernel/base/clock.h"
#include "nos-support/lib/name.h"
#include "nos-support/lib/text.h"

enum { MOST_GUESTS = 8, GUEST_FLAG = 1 };

bool guests_welcome;
static bool present[MOST_GUESTS];

static word guest_name(int line) {
    return NAME("GUEST") | (word)(DISPLAY_ZERO + line) << 24;
}

bool is_guest(word user) {
    for (int line = 0; line < MOST_GUESTS; line++) {
        if (present[line] && user == guest_name(line)) {
            return true;
        }
    }
    return false;
}

static void remove_if_guest(word user) {
    Entry account;
    if (account_find(user, &account) == FILE_OK && account.name == GUEST_FLAG) {
        account_remove(user);
    }
}

word guest_arrive(int line) {
    Entry account;
    word user = guest_name(line);
    lock(&catalog_lock);
    remove_if_guest(user);
    if (account_find(user, &account) == FILE_ILLEGAL_USER) {
        account =
            (Entry){.owner = user | KIND_ACCOUNT, .name = GUEST_FLAG, .created = clock_packed()};
        set_password(&account, word_not(0)); /* longer than any that can be given */
        present[line] = catalog_commit(NULL, &account) == FILE_OK;
    }
    unlock(&catalog_lock);
    return present[line] ? user : 0;
}

void guest_leave(int line) {
    lock(&catalog_lock);
    remove_if_guest(guest_name(line));
    present[line] = false;
    unlock(&catalog_lock);
}

void guests_forget(void) {
    for (int index = catalog_size() - 1; index >= 0; index--) {
        Entry entry;
        if (index < catalog_size() && catalog_read(index, &entry) == FILE_OK &&
            (entry.owner & VALUE_BITS) == KIND_ACCOUNT && entry.name == GUEST_FLAG) {
            account_remove(entry.owner & NAME_BITS);
        }
    }
}
