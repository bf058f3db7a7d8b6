#include "emu/live/window.h"

#include "emu/live/painter.h"
#include "emu/live/sdl.h"

#include <stdlib.h>

enum { SHORTEST_FRAME_MS = 40 }; /* a machine at full speed redraws far faster than the eye */

struct ConsoleWindow {
    Sdl sdl;
    SDL_Window *window;
    Painter *painter;
    int width, height;
    bool stale;
    uint64_t changes_shown;
    Uint32 painted_at;
};

bool window_has_display(void) {
    static const char *const names[] = {"DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const char *value = getenv(names[i]);
        if (value && *value) {
            return true;
        }
    }
    return false;
}

static SDL_Window *create_window(const Sdl *sdl) {
    sdl->SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    sdl->SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    sdl->SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    /* Left to itself, SDL falls back on drivers whose windows nobody can see. */
    sdl->SetHintWithPriority(SDL_HINT_VIDEODRIVER, "x11,wayland", SDL_HINT_DEFAULT);
    if (sdl->Init(SDL_INIT_VIDEO) != 0) {
        return NULL;
    }
    SDL_Rect desktop = {0};
    sdl->GetDisplayUsableBounds(0, &desktop);
    int quarters = desktop.w >= PAINTER_WIDTH * 5 / 4 ? 5 : 4;
    return sdl->CreateWindow("CDC 6600 console", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                             PAINTER_WIDTH * quarters / 4, PAINTER_HEIGHT * quarters / 4,
                             SDL_WINDOW_RESIZABLE);
}

ConsoleWindow *window_open(const char **why) {
    Sdl sdl;
    if (!window_has_display()) {
        *why = "there is no display (DISPLAY is not set)";
        return NULL;
    }
    if (!sdl_load(&sdl, why)) {
        return NULL;
    }
    ConsoleWindow *window = calloc(1, sizeof *window);
    if (window) {
        *window = (ConsoleWindow){.sdl = sdl, .window = create_window(&sdl), .stale = true};
    }
    if (!window || !window->window) {
        *why = window ? sdl.GetError() : "out of memory";
        free(window);
        return NULL;
    }
    sdl.StartTextInput();
    return window;
}

void window_close(ConsoleWindow *window) {
    if (window) {
        painter_destroy(window->painter);
        window->sdl.DestroyWindow(window->window);
        window->sdl.Quit();
        free(window);
    }
}

static void press_special_key(ConsoleWindow *window, Console6612 *console, SDL_Keycode key) {
    if (key == SDLK_RETURN || key == SDLK_KP_ENTER) {
        console6612_press(console, '\n');
    } else if (key == SDLK_BACKSPACE) {
        console6612_press(console, '\b');
    } else if (key == SDLK_ESCAPE) {
        console6612_press(console, '[');
    } else if (key == SDLK_F11) {
        bool full = window->sdl.GetWindowFlags(window->window) & SDL_WINDOW_FULLSCREEN;
        window->sdl.SetWindowFullscreen(window->window, full ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
    }
}

static void repaint(ConsoleWindow *window, const ConsolePicture *picture) {
    SDL_Surface *surface = window->sdl.GetWindowSurface(window->window);
    if (!surface) {
        return;
    }
    if (!window->painter || surface->w != window->width || surface->h != window->height) {
        painter_destroy(window->painter);
        window->width = surface->w;
        window->height = surface->h;
        window->painter = painter_create(surface->w, surface->h);
    }
    if (window->painter) {
        window->sdl.ConvertPixels(surface->w, surface->h, SDL_PIXELFORMAT_RGB888,
                                  painter_paint(window->painter, picture), surface->w * 4,
                                  surface->format->format, surface->pixels, surface->pitch);
        window->sdl.UpdateWindowSurface(window->window);
    }
}

bool window_serve(ConsoleWindow *window, Console6612 *console) {
    SDL_Event event;
    while (window->sdl.PollEvent(&event)) {
        if (event.type == SDL_QUIT) {
            return false;
        }
        if (event.type == SDL_WINDOWEVENT) {
            window->stale = true;
        } else if (event.type == SDL_KEYDOWN) {
            press_special_key(window, console, event.key.keysym.sym);
        } else if (event.type == SDL_TEXTINPUT) {
            for (const char *key = event.text.text; *key; key++) {
                console6612_press(console, *key);
            }
        }
    }
    window->stale |= window->changes_shown != console->changes;
    if (window->stale && window->sdl.GetTicks() - window->painted_at >= SHORTEST_FRAME_MS) {
        repaint(window, &console->picture);
        window->stale = false;
        window->changes_shown = console->changes;
        window->painted_at = window->sdl.GetTicks();
    }
    return true;
}
