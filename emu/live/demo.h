/* deadstart --demo: an operator who feeds the example decks to the reader without end, so that
 * the console has something to show. Their printouts are thrown away. */
#ifndef EMU_LIVE_DEMO_H
#define EMU_LIVE_DEMO_H

#include "devices/mux6676.h"
#include "emu/site/site.h"

/* Start from {0}. */
typedef struct Demo {
    int started, ended;  /* jobs */
    uint64_t characters; /* what the multiplexer had moved when last seen */
    Cycle yields_until, rests_until;
} Demo;

/* Tops up the jobs in the machine, to fewer while the terminals are in use. False if a deck is
 * missing or cannot be read. */
bool demo_feed(Demo *demo, Site *site, const Mux6676 *mux, Problem *problem);

#endif
