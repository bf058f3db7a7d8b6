/* See host_memory.h. */
#include "tools/compass/host_memory.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

/* Far beyond any source that could fit the machine; it keeps a device from being read for ever. */
enum { FILE_LIMIT = 1 << 28 };

void *compass_checked(void *block) {
    if (block == NULL) {
        fputs("cdc6600: the assembler is out of memory\n", stderr);
        exit(2);
    }
    return block;
}

void *compass_allocate(size_t count, size_t size) {
    return compass_checked(calloc(count > 0 ? count : 1, size));
}

void *compass_resize(void *block, size_t count, size_t size) {
    return compass_checked(reallocarray(block, count, size));
}

char *compass_read_file(const char *path, size_t *length) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return NULL;
    }
    char *text = NULL;
    size_t capacity = 0;
    for (*length = 0; *length == capacity && capacity < FILE_LIMIT;) {
        capacity = capacity > 0 ? 2 * capacity : 1 << 16;
        text = compass_resize(text, capacity, 1);
        *length += fread(text + *length, 1, capacity - *length, file);
    }
    int error = ferror(file) ? errno : *length == FILE_LIMIT ? EFBIG : 0;
    fclose(file);
    if (error != 0) {
        free(text);
        errno = error;
        return NULL;
    }
    return text;
}
