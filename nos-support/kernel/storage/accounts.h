/* User accounts. The functions return FILE_ codes, and the caller holds the catalogue's lock. */
#ifndef NOS_KERNEL_STORAGE_ACCOUNTS_H
#define NOS_KERNEL_STORAGE_ACCOUNTS_H

#include "nos-support/kernel/storage/catalog.h"

#define DEFAULT_USER NAME("USERNUM")
#define DEFAULT_PASSWORD NAME("PASSWRD")

/* For accounts and files alike. A password of zero means none. */
void set_password(Entry *entry, word password);
bool password_fits(const Entry *entry, word password);

int account_find(word user, Entry *account);
int account_check(word user, word password);

/* An account that exists keeps its password, unless `reset`. */
int account_add(word user, word password, bool reset);
int account_remove(word user);

/* The tracks of the user's permanent files. An empty file or a permit counts as one, since the
 * catalogue can fill too. */
int account_tracks(word user);

#endif
