#include "emu/live/sdl.h"

#include <dlfcn.h>

bool sdl_load(Sdl *sdl, const char **why) {
    void *library = dlopen("libSDL2-2.0.so.0", RTLD_NOW);
    bool ok = library != NULL;
#define FIND(name) ok = ok && (sdl->name = dlsym(library, "SDL_" #name)) != NULL;
    EACH_SDL_FUNCTION(FIND)
#undef FIND
    if (!ok) {
        *why = dlerror();
    }
    return ok;
}
