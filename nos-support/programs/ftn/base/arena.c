/* An arena is a list of chunks from the heap. Emptying it keeps the chunks of the usual size on a
 * free list, which all arenas share, because the heap zeroes what it gives. */
#include "nos-support/programs/ftn/base/arena.h"

enum { CHUNK_WORDS = 0400 };

typedef struct Chunk {
    struct Chunk *next;
    long words;
} Chunk;

static Chunk *free_chunks;

void arena_extend(Arena *arena, int words) {
    Chunk *chunk = free_chunks;
    if (words <= CHUNK_WORDS && chunk != NULL) {
        free_chunks = chunk->next;
    } else {
        words = words > CHUNK_WORDS ? words : CHUNK_WORDS;
        chunk = allocate((int)(sizeof(Chunk) + words * sizeof(word)));
        chunk->words = words;
    }
    chunk->next = arena->chunks;
    arena->chunks = chunk;
    arena->next = (word *)(chunk + 1);
    arena->end = arena->next + chunk->words;
    arena->words += (int)chunk->words;
}

void *arena_take_zeroed(Arena *arena, int words) {
    word *piece = arena_take(arena, words);
    fill_words(piece, 0, words);
    return piece;
}

void arena_empty(Arena *arena) {
    while (arena->chunks != NULL) {
        Chunk *chunk = arena->chunks;
        arena->chunks = chunk->next;
        if (chunk->words == CHUNK_WORDS) {
            chunk->next = free_chunks;
            free_chunks = chunk;
        } else {
            release(chunk);
        }
    }
    arena->next = NULL;
    arena->end = NULL;
    arena->words = 0;
}
