#include "nos-support/kernel/storage/buffer.h"

void buffer_over(Buffer *buffer, word *words, int size, int used) {
    buffer->first = words;
    buffer->out = words;
    buffer->in = words + used;
    buffer->limit = words + size + 1; /* the word that a circular buffer leaves unused */
}

int buffer_used(const Buffer *buffer) {
    int used = (int)(buffer->in - buffer->out);
    return used < 0 ? used + (int)(buffer->limit - buffer->first) : used;
}

int buffer_room(const Buffer *buffer) {
    return (int)(buffer->limit - buffer->first) - 1 - buffer_used(buffer);
}

word *buffer_after(const Buffer *buffer, const word *pointer, int count) {
    int beyond = count - (int)(buffer->limit - pointer);
    return beyond < 0 ? buffer->limit + beyond : buffer->first + beyond;
}
