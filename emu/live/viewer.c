#include "emu/live/viewer.h"

#include "emu/live/painter.h"
#include "emu/live/sdl.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>

enum { FRAME_MS = 40 }; /* a machine at full speed redraws far faster than the eye */

typedef struct Viewer {
    Sdl sdl;
    SDL_Window *window;
    Painter *painter;
    int width, height;
    int socket;
    bool stale;
    ConsolePicture picture;
} Viewer;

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

static void send_byte(const Viewer *viewer, char byte) {
    send(viewer->socket, &byte, 1, MSG_NOSIGNAL);
}

static void press_special_key(Viewer *viewer, SDL_Keycode key) {
    if (key == SDLK_RETURN || key == SDLK_KP_ENTER) {
        send_byte(viewer, '\n');
    } else if (key == SDLK_BACKSPACE) {
        send_byte(viewer, '\b');
    } else if (key == SDLK_ESCAPE) {
        send_byte(viewer, '[');
    } else if (key == SDLK_F11) {
        bool full = viewer->sdl.GetWindowFlags(viewer->window) & SDL_WINDOW_FULLSCREEN;
        viewer->sdl.SetWindowFullscreen(viewer->window, full ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
    }
}

static void repaint(Viewer *viewer, const ConsolePicture *picture) {
    SDL_Surface *surface = viewer->sdl.GetWindowSurface(viewer->window);
    if (!surface) {
        return;
    }
    if (!viewer->painter || surface->w != viewer->width || surface->h != viewer->height) {
        painter_destroy(viewer->painter);
        viewer->width = surface->w;
        viewer->height = surface->h;
        viewer->painter = painter_create(surface->w, surface->h);
    }
    if (viewer->painter) {
        viewer->sdl.ConvertPixels(surface->w, surface->h, SDL_PIXELFORMAT_RGB888,
                                  painter_paint(viewer->painter, picture), surface->w * 4,
                                  surface->format->format, surface->pixels, surface->pitch);
        viewer->sdl.UpdateWindowSurface(viewer->window);
    }
}

/* False once the user has closed the window. */
static bool serve_events(Viewer *viewer) {
    SDL_Event event;
    while (viewer->sdl.PollEvent(&event)) {
        if (event.type == SDL_QUIT) {
            return false;
        }
        if (event.type == SDL_WINDOWEVENT) {
            viewer->stale = true;
        } else if (event.type == SDL_KEYDOWN) {
            press_special_key(viewer, event.key.keysym.sym);
        } else if (event.type == SDL_TEXTINPUT) {
            for (const char *key = event.text.text; *key; key++) {
                send_byte(viewer, *key);
            }
        }
    }
    return true;
}

static void show(Viewer *viewer, const ConsolePicture *shared) {
    send_byte(viewer, VIEWER_READY);
    while (serve_events(viewer)) {
        if (viewer->stale) {
            repaint(viewer, &viewer->picture);
            viewer->stale = false;
        }
        poll(NULL, 0, FRAME_MS);
        char byte;
        ssize_t count = recv(viewer->socket, &byte, 1, MSG_DONTWAIT);
        if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) {
            return;
        }
        if (count > 0) {
            viewer->picture = *shared;
            viewer->stale = true;
            send_byte(viewer, VIEWER_READY);
        }
    }
}

void viewer_run(int socket, const ConsolePicture *shared) {
    Viewer viewer = {.socket = socket, .stale = true};
    const char *why = NULL;
    if (sdl_load(&viewer.sdl, &why)) {
        viewer.window = create_window(&viewer.sdl);
        why = viewer.sdl.GetError();
    }
    if (!viewer.window) {
        send(socket, why, strlen(why), MSG_NOSIGNAL);
        return;
    }
    viewer.sdl.StartTextInput();
    show(&viewer, shared);
    painter_destroy(viewer.painter);
    viewer.sdl.DestroyWindow(viewer.window);
    viewer.sdl.Quit();
}
