#include "emu/bare/chart.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "devices/media/problem.h"

/* In pixels. */
enum {
    COLUMN_WIDTH = 24,
    ROW_HEIGHT = 22,
    LEFT = 92,
    LEGEND_HEIGHT = 34,
    AXIS_HEIGHT = 26,
    CHARACTER_WIDTH = 6
};

static const struct {
    const char *colour, *meaning;
} PALETTE[PAINTS] = {{"#b5dfb0", "issues"},       {"#f6b8b0", "issue is stalled"},
                     {"#fbe09b", "waits"},        {"#aecdf2", "executes"},
                     {"#d8c8ee", "is in memory"}, {"#dddddd", "active, empty"},
                     {"#9fdcd4", "active, full"}};

typedef struct Bar {
    struct Bar *next;
    Cycle from, to; /* counted from the chart's first cycle */
    int row;
    Paint paint;
    char label[];
} Bar;

struct Chart {
    Cycle first, span;
    Cycle column_cycles, band_cycles;
    Bar *bars, **last_link;
    char names[CHART_ROWS][CHART_LABEL_SIZE];
};

/* What is worked out once the run's end is known. */
typedef struct Drawing {
    const Chart *chart;
    Cycle span;
    uint64_t rows;   /* a set */
    unsigned paints; /* a set */
    FILE *out;
} Drawing;

static Cycle least(Cycle a, Cycle b) {
    return a < b ? a : b;
}

Chart *chart_create(Cycle first, Cycle span, unsigned column_cycles) {
    Chart *chart = allocate_zeroed(sizeof *chart);
    chart->first = first;
    chart->span = span;
    chart->column_cycles = column_cycles;
    chart->band_cycles = column_cycles * (Cycle)CHART_BAND_COLUMNS;
    chart->last_link = &chart->bars;
    return chart;
}

void chart_destroy(Chart *chart) {
    while (chart && chart->bars) {
        Bar *bar = chart->bars;
        chart->bars = bar->next;
        free(bar);
    }
    free(chart);
}

void chart_name_row(Chart *chart, int row, const char *name) {
    snprintf(chart->names[row], sizeof chart->names[row], "%s", name);
}

void chart_add(Chart *chart, int row, Cycle from, Cycle to, Paint paint, const char *label) {
    from -= least(from, chart->first);
    to = least(to - least(to, chart->first), chart->span);
    if (from >= to) {
        return;
    }
    size_t size = strlen(label) + 1;
    Bar *bar = allocate_zeroed(sizeof *bar + size);
    *bar = (Bar){.from = from, .to = to, .row = row, .paint = paint};
    memcpy(bar->label, label, size);
    *chart->last_link = bar;
    chart->last_link = &bar->next;
}

static int band_top(const Drawing *drawing, int band) {
    return LEGEND_HEIGHT + band * (AXIS_HEIGHT + __builtin_popcountll(drawing->rows) * ROW_HEIGHT);
}

static int row_top(const Drawing *drawing, int band, int row) {
    int above = __builtin_popcountll(drawing->rows & ((UINT64_C(1) << row) - 1));
    return band_top(drawing, band) + AXIS_HEIGHT + above * ROW_HEIGHT;
}

static int pixels(const Chart *chart, Cycle cycles) {
    return (int)(cycles * COLUMN_WIDTH / chart->column_cycles);
}

/* A label that does not fit is cut at a blank, and shows whole when pointed at. */
static int fitting_length(const char *label, int width) {
    int room = width / CHARACTER_WIDTH;
    if ((int)strlen(label) < room || room == 0) {
        return room ? (int)strlen(label) : 0;
    }
    const char *blank = memrchr(label, ' ', (size_t)room);
    return blank ? (int)(blank - label) : room - 1;
}

static void draw_bar(const Drawing *drawing, const Bar *bar) {
    const Chart *chart = drawing->chart;
    for (Cycle from = bar->from; from < least(bar->to, drawing->span);) {
        Cycle band = from / chart->band_cycles;
        Cycle band_start = band * chart->band_cycles;
        Cycle to = least(least(bar->to, drawing->span), band_start + chart->band_cycles);
        int x = LEFT + pixels(chart, from - band_start);
        int width = LEFT + pixels(chart, to - band_start) - x;
        int y = row_top(drawing, (int)band, bar->row);
        fprintf(drawing->out,
                "<g><title>%s</title><rect x='%d' y='%d' width='%d' height='%d' rx='2' fill='%s'/>"
                "<text x='%d' y='%d'>%.*s</text></g>\n",
                bar->label, x, y + 1, width - 1, ROW_HEIGHT - 3, PALETTE[bar->paint].colour, x + 2,
                y + 14, fitting_length(bar->label, width), bar->label);
        from = to;
    }
}

static void draw_band(const Drawing *drawing, int band) {
    const Chart *chart = drawing->chart;
    int top = row_top(drawing, band, 0);
    for (int column = 0; column <= CHART_BAND_COLUMNS; column++) {
        int x = LEFT + column * COLUMN_WIDTH;
        fprintf(drawing->out, "<path d='M%d.5 %dV%d' stroke='%s'/>\n", x - 1, top,
                band_top(drawing, band + 1), column % 5 ? "#eee" : "#bbb");
        if (column % 5 == 0 && column < CHART_BAND_COLUMNS) {
            fprintf(
                drawing->out, "<text x='%d' y='%d' fill='#555'>%" PRIu64 "</text>\n", x, top - 4,
                chart->first + (Cycle)(band * CHART_BAND_COLUMNS + column) * chart->column_cycles);
        }
    }
    for (int row = 0; row < CHART_ROWS; row++) {
        if (drawing->rows >> row & 1) {
            fprintf(drawing->out, "<text x='8' y='%d'>%s</text>\n",
                    row_top(drawing, band, row) + 14, chart->names[row]);
        }
    }
}

static void draw_legend(const Drawing *drawing) {
    fputs("<text x='8' y='21'>minor cycles</text>\n", drawing->out);
    int x = LEFT;
    for (Paint paint = 0; paint < PAINTS; paint++) {
        if (drawing->paints >> paint & 1) {
            fprintf(drawing->out,
                    "<rect x='%d' y='10' width='14' height='14' rx='2' fill='%s'/>"
                    "<text x='%d' y='21'>%s</text>\n",
                    x, PALETTE[paint].colour, x + 18, PALETTE[paint].meaning);
            x += 40 + CHARACTER_WIDTH * (int)strlen(PALETTE[paint].meaning);
        }
    }
}

void chart_write(const Chart *chart, Cycle end, FILE *out) {
    Drawing drawing = {chart, least(end - least(end, chart->first), chart->span), .out = out};
    for (const Bar *bar = chart->bars; bar; bar = bar->next) {
        if (bar->from < drawing.span) {
            drawing.rows |= UINT64_C(1) << bar->row;
            drawing.paints |= 1U << bar->paint;
        }
    }
    int bands = drawing.span ? (int)((drawing.span - 1) / chart->band_cycles) + 1 : 1;
    int width = LEFT + CHART_BAND_COLUMNS * COLUMN_WIDTH + 8;
    int height = band_top(&drawing, bands) + 8;
    fprintf(out,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
            "font-family='monospace' font-size='10'>\n"
            "<rect width='100%%' height='100%%' fill='white'/>\n",
            width, height, width, height);
    draw_legend(&drawing);
    for (int band = 0; band < bands; band++) {
        draw_band(&drawing, band);
    }
    for (const Bar *bar = chart->bars; bar; bar = bar->next) {
        draw_bar(&drawing, bar);
    }
    fputs("</svg>\n", out);
}
