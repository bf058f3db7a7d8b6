/* The arena, interned names and error reports. */
#include "tools/cc/base.h"

#include "tools/cc/excerpt.h"

#include <stdarg.h>
#include <stdlib.h>

enum { CHUNK_BYTES = 1 << 18 };

typedef struct Chunk {
    struct Chunk *next;
    char bytes[];
} Chunk;

void *allocate(Compiler *cc, size_t bytes) {
    bytes = (bytes + 8) & ~(size_t)7;
    if (bytes > cc->free_bytes) {
        size_t size = bytes > CHUNK_BYTES ? bytes : CHUNK_BYTES;
        Chunk *chunk = calloc(1, sizeof(Chunk) + size);
        if (!chunk) {
            fail(cc, (Place){0}, "out of memory");
        }
        chunk->next = cc->chunks;
        cc->chunks = chunk;
        cc->free = chunk->bytes;
        cc->free_bytes = size;
    }
    cc->free += bytes;
    cc->free_bytes -= bytes;
    return cc->free - bytes;
}

void *make_room(Compiler *cc, void *items, int count, int *room, size_t item_bytes) {
    if (count < *room) {
        return items;
    }
    *room = 2 * count + 2;
    void *larger = allocate(cc, *room * item_bytes);
    return count ? memcpy(larger, items, count * item_bytes) : larger;
}

void release_all(Compiler *cc) {
    while (cc->chunks) {
        Chunk *next = cc->chunks->next;
        free(cc->chunks);
        cc->chunks = next;
    }
}

Name *intern(Compiler *cc, const char *text, size_t length) {
    unsigned hash = 0;
    for (size_t i = 0; i < length; i++) {
        hash = hash * 31 + (unsigned char)text[i];
    }
    Name **bucket = &cc->names[hash % NAME_BUCKETS];
    for (Name *name = *bucket; name; name = name->next) {
        if ((size_t)name->length == length && memcmp(name->text, text, length) == 0) {
            return name;
        }
    }
    Name *name = NEW(cc, Name, 1);
    name->text = memcpy(allocate(cc, length + 1), text, length);
    name->length = (int)length;
    name->next = *bucket;
    *bucket = name;
    return name;
}

Symbol *new_symbol(Compiler *cc, Name *name, Place place) {
    Symbol *symbol = NEW(cc, Symbol, 1);
    *symbol = (Symbol){.name = name, .place = place, .id = cc->symbols.count};
    PUSH(cc, cc->symbols, symbol);
    return symbol;
}

Symbol *new_literal(Compiler *cc, int words) {
    Symbol *literal = new_symbol(cc, NULL, (Place){0});
    literal->defined = literal->read_only = true;
    literal->size = words;
    literal->data = NEW(cc, Datum, words);
    return literal;
}

void fail(Compiler *cc, Place place, const char *format, ...) {
    if (place.file) {
        fprintf(cc->errors, "%s:%d: error: ", place.file, place.line);
    } else {
        fputs("cc: error: ", cc->errors);
    }
    va_list arguments;
    va_start(arguments, format);
    vfprintf(cc->errors, format, arguments);
    va_end(arguments);
    fputc('\n', cc->errors);
    if (place.at) {
        print_excerpt(cc->errors, place.file, place.line, place.line_start, place.at);
    }
    longjmp(cc->failed, 1);
}
