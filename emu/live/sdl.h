/* SDL2, loaded when a window is first wanted. It and the fifty libraries that it needs take longer
 * to load than an empty job takes to run, and a host that never opens a window can do without it.
 */
#ifndef EMU_LIVE_SDL_H
#define EMU_LIVE_SDL_H

#include <SDL2/SDL.h>
#include <stdbool.h>

/* clang-format off */
#define EACH_SDL_FUNCTION(DO) \
    DO(ConvertPixels) DO(CreateWindow) DO(DestroyWindow) DO(GetDisplayUsableBounds) DO(GetError) \
    DO(GetTicks) DO(GetWindowFlags) DO(GetWindowSurface) DO(Init) DO(PollEvent) DO(Quit) \
    DO(SetHint) DO(SetHintWithPriority) DO(SetWindowFullscreen) DO(StartTextInput) \
    DO(UpdateWindowSurface)
/* clang-format on */

/* SDL_Name is called as sdl->Name. */
typedef struct Sdl {
#define SDL_MEMBER(name) __typeof__(SDL_##name) *(name);
    EACH_SDL_FUNCTION(SDL_MEMBER)
#undef SDL_MEMBER
} Sdl;

/* False with the reason in `why`. The library stays loaded, and so do its messages. */
bool sdl_load(Sdl *sdl, const char **why);

#endif
