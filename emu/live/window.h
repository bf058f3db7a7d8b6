/* The SDL2 window that shows the 6612's screens and feeds its keyboard. It lives in a process of
 * its own (viewer.h), so whatever happens to the display only closes it. */
#ifndef EMU_LIVE_WINDOW_H
#define EMU_LIVE_WINDOW_H

#include "devices/console6612.h"
#include "devices/media/problem.h"

typedef struct ConsoleWindow ConsoleWindow;

/* Whether the environment names a display to open a window on. */
bool window_has_display(void);

/* NULL on failure. */
ConsoleWindow *window_open(Problem *problem);
void window_close(ConsoleWindow *window);

/* Passes on keys, and repaints if the picture has changed. False once the window has gone. */
bool window_serve(ConsoleWindow *window, Console6612 *console);

#endif
