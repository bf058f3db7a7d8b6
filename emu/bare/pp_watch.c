#include "emu/bare/pp_watch.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "devices/media/problem.h"

typedef enum Wait { WAIT_NONE, WAIT_CHANNEL, WAIT_PYRAMID, WAIT_PATH, WAIT_BANK, WAITS } Wait;

static const char *const WAIT_NAMES[WAITS] = {"", "channel", "pyramid", "path", "bank"};

enum {
    ROW_PP = 0,
    ROW_CHANNEL = ROW_PP + PP_COUNT,
    ROW_READ = ROW_CHANNEL + CHANNEL_COUNT,
    ROW_WRITE = ROW_READ + PYRAMID_PLACES,
    ROWS = ROW_WRITE + PYRAMID_PLACES
};

/* The bar that a row is in the middle of. An empty label stands for none. */
typedef struct OpenBar {
    Cycle from;
    Paint paint;
    char label[CHART_LABEL_SIZE];
} OpenBar;

/* A PP's present instruction. */
typedef struct Doing {
    bool unfinished;
    Cycle issue, start;
    Word12 address;
    char text[INSTRUCTION_TEXT_SIZE];
    Wait wait; /* why its last trip got nowhere */
    Cycle waited[WAITS];
    uint64_t words_before; /* that the PP had moved when it began */
} Doing;

struct PpWatch {
    Machine *machine;
    FILE *trace;
    Cycle from, to;
    Chart *chart;
    int first_row;
    Doing doing[PP_COUNT];
    OpenBar bars[ROWS];
};

static uint64_t words_moved(const Pp *pp) {
    return pp->use.channel_words + pp->use.central_words;
}

/* ---- The trace ---- */

static void print_instruction(const PpWatch *watch, unsigned n, Cycle result) {
    const Doing *doing = &watch->doing[n];
    FILE *out = watch->trace;
    if (!out || doing->issue < watch->from || doing->issue >= watch->to) {
        return;
    }
    const Pp *pp = &watch->machine->barrel.pps[n];
    fprintf(out, "%" PRIu64 "\t", doing->issue);
    if (result != CYCLE_NEVER) {
        fprintf(out, "%" PRIu64 "\t%" PRIu64, doing->start, result);
    } else if (words_moved(pp) > doing->words_before) {
        fprintf(out, "%" PRIu64 "\t-", doing->start);
    } else {
        fputs("-\t-", out);
    }
    fprintf(out, "\t%04o\tPP%u\t%s\t", doing->address, n, doing->text);
    const char *separator = "";
    for (Wait wait = WAIT_CHANNEL; wait < WAITS; wait++) {
        if (doing->waited[wait] > 0) {
            fprintf(out, "%s%s (%" PRIu64 ")", separator, WAIT_NAMES[wait], doing->waited[wait]);
            separator = ", ";
        }
    }
    fputs(*separator ? "\n" : "-\n", out);
}

/* ---- The chart ---- */

static void close_bar(PpWatch *watch, int row, Cycle now) {
    OpenBar *bar = &watch->bars[row];
    if (watch->chart && bar->label[0]) {
        chart_add(watch->chart, watch->first_row + row, bar->from, now, bar->paint, bar->label);
    }
    bar->label[0] = '\0';
}

/* The row looks like this from now on. */
static void set_bar(PpWatch *watch, int row, Cycle now, Paint paint, const char *label) {
    OpenBar *bar = &watch->bars[row];
    if (bar->paint != paint || strcmp(bar->label, label) != 0) {
        close_bar(watch, row, now);
        *bar = (OpenBar){.from = now, .paint = paint};
        snprintf(bar->label, sizeof bar->label, "%s", label);
    }
}

static void draw_pp(PpWatch *watch, unsigned n, Cycle now) {
    const Doing *doing = &watch->doing[n];
    char label[CHART_LABEL_SIZE];
    snprintf(label, sizeof label, "%s%s%s", doing->text, doing->wait ? " waits: " : "",
             WAIT_NAMES[doing->wait]);
    set_bar(watch, ROW_PP + (int)n, now, doing->wait ? PAINT_WAIT : PAINT_WORK, label);
}

static void draw_pyramid(PpWatch *watch, int row, const Pyramid *pyramid, Cycle now) {
    for (int place = 0; place < PYRAMID_PLACES; place++) {
        char label[CHART_LABEL_SIZE] = "";
        if (pyramid->free[place] > now) {
            snprintf(label, sizeof label, "PP%" PRIu64, pyramid->holder[place]);
        }
        set_bar(watch, row + place, now, PAINT_MEMORY, label);
    }
}

static void draw_shared_parts(PpWatch *watch, Cycle now) {
    const Barrel *barrel = &watch->machine->barrel;
    for (int number = 0; number < CHANNEL_COUNT; number++) {
        const Channel *channel = &barrel->channels[number];
        char word[CHART_LABEL_SIZE];
        snprintf(word, sizeof word, "%04o", channel->data);
        const char *label = channel->full ? word : "empty";
        set_bar(watch, ROW_CHANNEL + number, now, channel->full ? PAINT_FULL : PAINT_EMPTY,
                channel->active ? label : "");
    }
    draw_pyramid(watch, ROW_READ, &barrel->read_pyramid, now);
    draw_pyramid(watch, ROW_WRITE, &barrel->write_pyramid, now);
}

static void name_rows(const PpWatch *watch) {
    static const struct {
        int row, count;
        const char *name;
    } GROUPS[] = {{ROW_PP, PP_COUNT, "PP"},
                  {ROW_CHANNEL, CHANNEL_COUNT, "channel "},
                  {ROW_READ, PYRAMID_PLACES, "read pyramid"},
                  {ROW_WRITE, PYRAMID_PLACES, "write pyramid"}};
    for (size_t group = 0; group < sizeof GROUPS / sizeof *GROUPS; group++) {
        for (int n = 0; n < GROUPS[group].count; n++) {
            int row = GROUPS[group].row + n;
            char name[CHART_LABEL_SIZE];
            snprintf(name, sizeof name, row < ROW_CHANNEL ? "%s%d" : "%s%o", GROUPS[group].name, n);
            chart_name_row(watch->chart, watch->first_row + row,
                           row < ROW_READ ? name : GROUPS[group].name);
        }
    }
}

/* ---- Following a PP ---- */

static void note_instruction(PpWatch *watch, unsigned n, Cycle now) {
    const Pp *pp = &watch->machine->barrel.pps[n];
    Doing *doing = &watch->doing[n];
    *doing = (Doing){.unfinished = true,
                     .issue = now,
                     .start = now,
                     .address = pp->p,
                     .words_before = words_moved(pp)};
    machine_disassemble(watch->machine, (int)n, pp->p, doing->text, sizeof doing->text);
    close_bar(watch, ROW_PP + (int)n, now);
}

/* After a trip in which the PP moved no word. */
static Wait cause_of_wait(const Pp *pp, const Doing *doing, Cycle now) {
    if (pp->use.waiting_since) {
        return WAIT_CHANNEL;
    }
    if (pp->stage == PP_RETRY) {
        return WAIT_BANK;
    }
    bool only_decoded = doing->issue == now && pp->stage == PP_WRITE_ENTRY;
    if (pp->stage < PP_WRITE_ENTRY || only_decoded || pp->next != now + MAJOR_CYCLE) {
        return WAIT_NONE;
    }
    return pp->stage != PP_CPU && pp->place == PYRAMID_PLACES ? WAIT_PYRAMID : WAIT_PATH;
}

static void note_trip(PpWatch *watch, unsigned n, uint64_t words_before, Cycle now) {
    const Pp *pp = &watch->machine->barrel.pps[n];
    Doing *doing = &watch->doing[n];
    if (pp->use.ended) { /* its jump to itself is not part of the program */
        doing->unfinished = false;
        doing->text[0] = '\0';
    }
    doing->wait = words_moved(pp) == words_before ? cause_of_wait(pp, doing, now) : WAIT_NONE;
    if (doing->wait) {
        doing->waited[doing->wait] += pp->next - now;
        doing->start += words_moved(pp) == doing->words_before ? pp->next - now : 0;
    }
    if (doing->unfinished && pp->stage == PP_RUNNING) {
        doing->unfinished = false;
        print_instruction(watch, n, pp->next);
    }
    if (watch->chart) {
        draw_pp(watch, n, now);
    }
}

PpWatch *pp_watch_begin(Machine *machine, FILE *trace, Cycle from, Cycle to, Chart *chart,
                        int first_row) {
    PpWatch *watch = allocate_zeroed(sizeof *watch);
    *watch = (PpWatch){machine, trace, from, to, chart, .first_row = first_row};
    for (unsigned n = 0; n < PP_COUNT; n++) { /* an instruction in progress is drawn, at least */
        const Pp *pp = &machine->barrel.pps[n];
        if (pp->stage > PP_RUNNING) {
            pp_format(pp->first, pp->m, pp->address, watch->doing[n].text, INSTRUCTION_TEXT_SIZE);
        }
    }
    if (chart) {
        name_rows(watch);
    }
    return watch;
}

void pp_watch_cycle(PpWatch *watch) {
    const Pp *pps = watch->machine->barrel.pps;
    Cycle now = machine_now(watch->machine);
    bool makes_trip[PP_COUNT];
    uint64_t words_before[PP_COUNT];
    for (unsigned n = 0; n < PP_COUNT; n++) {
        makes_trip[n] = pps[n].next == now;
        words_before[n] = words_moved(&pps[n]);
        if (makes_trip[n] && pps[n].stage == PP_RUNNING) {
            note_instruction(watch, n, now);
        }
    }
    machine_cycle(watch->machine);
    for (unsigned n = 0; n < PP_COUNT; n++) {
        if (makes_trip[n]) {
            note_trip(watch, n, words_before[n], now);
        }
    }
    if (watch->chart) {
        draw_shared_parts(watch, now);
    }
}

void pp_watch_end(PpWatch *watch) {
    for (unsigned n = 0; n < PP_COUNT; n++) {
        if (watch->doing[n].unfinished) {
            print_instruction(watch, n, CYCLE_NEVER);
        }
    }
    for (int row = 0; row < ROWS; row++) {
        close_bar(watch, row, machine_now(watch->machine));
    }
    free(watch);
}
