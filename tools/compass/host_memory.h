/* Allocation that ends the process when memory runs out, and whole files read into it. */
#ifndef TOOLS_COMPASS_HOST_MEMORY_H
#define TOOLS_COMPASS_HOST_MEMORY_H

#include <stddef.h>

/* Gives back what an allocator returned, unless that is NULL. */
void *compass_checked(void *block);

void *compass_allocate(size_t count, size_t size); /* zeroed */
void *compass_resize(void *block, size_t count, size_t size);

/* NULL with errno set. */
char *compass_read_file(const char *path, size_t *length);

#endif
