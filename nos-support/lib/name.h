/* CDC's tables pair a name with a value in one word: 42/seven characters, 18/value. */
#ifndef NOS_LIB_NAME_H
#define NOS_LIB_NAME_H

#include "nos-support/lib/dialect.h"

#define NAME_BITS mask_left(42)
enum { VALUE_BITS = 0777777 };

#endif
