/* Draws central instructions on a chart: a row for issue, one for each unit and one for each X
 * register's path to memory, with every wait labelled by its cause. */
#ifndef EMU_BARE_TIMELINE_H
#define EMU_BARE_TIMELINE_H

#include "emu/bare/chart.h"
#include "emu/bare/trace.h"

/* The chart's rows that are the CPU's. */
enum { TIMELINE_ROWS = 1 + UNIT_COUNT + 8 };

void timeline_name_rows(Chart *chart);
void timeline_add(Chart *chart, const TraceEntry *entry);

#endif
