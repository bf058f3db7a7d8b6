/* An SVG chart of labelled bars over a stretch of cycles. It wraps like text, into bands, and shows
 * only the rows that have a bar. */
#ifndef EMU_BARE_CHART_H
#define EMU_BARE_CHART_H

#include <stdio.h>

#include "cpu6600/types.h"

enum { CHART_ROWS = 64, CHART_BAND_COLUMNS = 40, CHART_LABEL_SIZE = 80 };

/* The legend explains those that are used. */
typedef enum Paint {
    PAINT_ISSUE,
    PAINT_STALL,
    PAINT_WAIT,
    PAINT_WORK,
    PAINT_MEMORY,
    PAINT_EMPTY,
    PAINT_FULL,
    PAINTS
} Paint;

typedef struct Chart Chart;

/* For the `span` cycles from `first`, with that many cycles in a column of 24 pixels. */
Chart *chart_create(Cycle first, Cycle span, unsigned column_cycles);
void chart_destroy(Chart *chart);

/* Names and labels come from our own tables, and are not escaped. */
void chart_name_row(Chart *chart, int row, const char *name);

/* The bar covers the cycles from `from` up to `to`. What lies outside the stretch is left off. */
void chart_add(Chart *chart, int row, Cycle from, Cycle to, Paint paint, const char *label);

/* `end` is the cycle at which the run ended, after which nothing is drawn. */
void chart_write(const Chart *chart, Cycle end, FILE *out);

#endif
