/* Memory that is given out in small pieces and taken back all at once. It is not zeroed. */
#ifndef NOS_FTN_BASE_ARENA_H
#define NOS_FTN_BASE_ARENA_H

#include "nos-support/lib/lib.h"

/* All zero is an empty arena. */
typedef struct Arena {
    word *next;
    word *end;
    struct Chunk *chunks;
    int words; /* in all chunks */
} Arena;

/* The words that an object of this type takes. */
#define WORDS_OF(type) ((int)((sizeof(type) + sizeof(word) - 1) / sizeof(word)))

/* Starts a chunk that has room for so many words. */
void arena_extend(Arena *arena, int words);

static inline void *arena_take(Arena *arena, int words) {
    if (rarely(arena->end - arena->next < words)) {
        arena_extend(arena, words);
    }
    word *piece = arena->next;
    arena->next = piece + words;
    return piece;
}
void *arena_take_zeroed(Arena *arena, int words);
void arena_empty(Arena *arena);

#endif
