/* The process that owns the console's window. The display's libraries end a process that loses
 * its display, so the machine keeps them out of its own.
 *
 * The two talk over a socket. The viewer sends VIEWER_READY whenever it can take a picture, and
 * any other byte is a key. The machine answers VIEWER_READY by filling the shared picture and
 * sending one byte. A viewer that cannot open its window sends the reason instead, and ends. */
#ifndef EMU_LIVE_VIEWER_H
#define EMU_LIVE_VIEWER_H

#include "devices/console6612.h"

enum { VIEWER_READY = 0 };

/* Returns when the window or the socket is closed. */
void viewer_run(int socket, const ConsolePicture *shared);

#endif
