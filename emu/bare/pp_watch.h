/* Runs a machine cycle by cycle and follows its PPs: each instruction for the trace, and the
 * barrel, channels and pyramids for a chart. */
#ifndef EMU_BARE_PP_WATCH_H
#define EMU_BARE_PP_WATCH_H

#include "emu/bare/chart.h"
#include "emu/machine/parts.h"

typedef struct PpWatch PpWatch;

/* Prints the instructions that begin from cycle `from` up to `to` on `trace`, each once it is
 * complete, and draws on the chart's rows from `first_row`. Either of those two may be NULL. */
PpWatch *pp_watch_begin(Machine *machine, FILE *trace, Cycle from, Cycle to, Chart *chart,
                        int first_row);

/* Runs one cycle of the whole machine. */
void pp_watch_cycle(PpWatch *watch);

/* Prints and draws what is unfinished. */
void pp_watch_end(PpWatch *watch);

#endif
