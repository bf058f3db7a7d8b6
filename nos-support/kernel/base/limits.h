/* The present values of the limits, and their messages. */
#ifndef NOS_KERNEL_BASE_LIMITS_H
#define NOS_KERNEL_BASE_LIMITS_H

#include "nos-support/kernel/base/message.h"
#include "nos-support/kernel/layout/limits.h"

typedef struct LimitRow {
    word name;
    int value;           /* zero for no limit */
    const char *meaning; /* a format */
} LimitRow;

extern LimitRow limits[LIMIT_END];

static inline bool exceeds(int amount, Limit limit) {
    return amount > limits[limit].value && limits[limit].value != 0;
}

/* NO_LIMIT if there is none of that name. */
Limit limit_named(word name);

/* Says that the limit has been met. */
void limit_message(Limit limit, Message *message);

#endif
