/* Salted password hashes (docs/reference/user-pack.md). */
#ifndef NOS_KERNEL_STORAGE_PASSWORD_H
#define NOS_KERNEL_STORAGE_PASSWORD_H

#include "nos-support/lib/dialect.h"

/* The first 60 bits of the SHA-256 of 16 bytes: the salt and then the password, each a word
 * right-justified in eight bytes, most significant first. */
word password_hash(word salt, word password);

#endif
