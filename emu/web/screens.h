/* The console's picture as the strokes that its beam draws, which a browser can scale freely. */
#ifndef EMU_WEB_SCREENS_H
#define EMU_WEB_SCREENS_H

#include "devices/console6612.h"

/* Writes the data of an SVG path, in tenths of a point, with the origin at the lower left. */
void screen_write_path(const Console6612 *console, int screen, FILE *out);

#endif
