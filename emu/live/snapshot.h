/* Saves what the console shows as a PNG file, as the window would paint it. */
#ifndef EMU_LIVE_SNAPSHOT_H
#define EMU_LIVE_SNAPSHOT_H

#include "devices/console6612.h"
#include "devices/media/problem.h"

enum { BOTH_SCREENS = -1 };

bool snapshot_save(const ConsolePicture *picture, int screen, const char *path, Problem *problem);

#endif
