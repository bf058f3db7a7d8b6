/* deadstart --demo: an operator who feeds the example decks to the reader without end, so that
 * the console has something to show. Their printouts are thrown away. */
#ifndef EMU_LIVE_DEMO_H
#define EMU_LIVE_DEMO_H

#include "emu/site/site.h"

/* Start from {0}. */
typedef struct Demo {
    int started, ended; /* jobs */
} Demo;

/* Tops up the jobs in the machine. False if a deck is missing or cannot be read. */
bool demo_feed(Demo *demo, Site *site, Problem *problem);

#endif
