/* A line of a configuration's equipment section: type,equipment,unit,channel,options. */
#ifndef EMU_CONFIG_UNIT_LINE_H
#define EMU_CONFIG_UNIT_LINE_H

#include "emu/config/checker.h"
#include "emu/config/configuration.h"

/* Adds the unit, or says why not. The first `overlaid` units came from an overlay file, and win
 * over a line for the same place. The unit's path is the caller's to free. */
void unit_line_add(Configuration *configuration, const char *line, int overlaid, const char *folder,
                   Checker *checker);

#endif
