/* The configuration that our own system runs on (docs/internals/operator-link.md). */
#ifndef EMU_SITE_OWN_SITE_H
#define EMU_SITE_OWN_SITE_H

#include "emu/config/configuration.h"

#include <time.h>

/* The panel carries the date and time. */
void own_site_configure(Configuration *configuration, const struct tm *clock);

#endif
