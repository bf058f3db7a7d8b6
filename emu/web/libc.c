/* What the native code uses of glibc, and the C library of Debian's Emscripten declares but lacks.
 */
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>

#ifdef __EMSCRIPTEN__
void *reallocarray(void *items, size_t count, size_t size) {
    if (size != 0 && count > SIZE_MAX / size) {
        errno = ENOMEM;
        return NULL;
    }
    return realloc(items, count * size);
}
#endif
