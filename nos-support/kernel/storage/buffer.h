/* A circular buffer, as a FET describes one. It is empty when `in` equals `out`. */
#ifndef NOS_KERNEL_STORAGE_BUFFER_H
#define NOS_KERNEL_STORAGE_BUFFER_H

#include "nos-support/lib/dialect.h"

typedef struct Buffer {
    word *first;
    word *in;
    word *out;
    word *limit;
} Buffer;

/* Makes a buffer of an array that has room for `size` words and holds `used`. It never wraps. */
void buffer_over(Buffer *buffer, word *words, int size, int used);
int buffer_used(const Buffer *buffer);
int buffer_room(const Buffer *buffer);

/* `count` words on from `pointer`, going round at most once. */
word *buffer_after(const Buffer *buffer, const word *pointer, int count);

#endif
