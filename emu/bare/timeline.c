#include "emu/bare/timeline.h"

enum { ROW_ISSUE, ROW_FIRST_UNIT, ROW_MEMORY = ROW_FIRST_UNIT + UNIT_COUNT };

void timeline_name_rows(Chart *chart) {
    chart_name_row(chart, ROW_ISSUE, "issue");
    for (Unit unit = 0; unit < UNIT_COUNT; unit++) {
        chart_name_row(chart, ROW_FIRST_UNIT + (int)unit, unit_name(unit));
    }
    for (int i = 1; i < 8; i++) {
        char name[CHART_LABEL_SIZE];
        snprintf(name, sizeof name, "memory X%d", i);
        chart_name_row(chart, ROW_MEMORY + i, name);
    }
}

static void draw_issue(Chart *chart, const TraceEntry *entry, const char *text) {
    /* The causes, in the reverse of the order in which they can follow one another. */
    static const Stall CAUSES[] = {STALL_LOAD_STORE, STALL_REGISTER, STALL_UNIT,
                                   STALL_EXCHANGE,   STALL_FETCH,    STALL_BRANCH};
    Cycle to = entry->issue;
    for (size_t n = 0; n < sizeof CAUSES / sizeof *CAUSES; n++) {
        char label[WAITS_TEXT_SIZE];
        waits_format(&entry->waits, CAUSES[n], CAUSES[n], label);
        Cycle from = to - entry->waits.cycles[CAUSES[n]];
        chart_add(chart, ROW_ISSUE, from, to, PAINT_STALL, label);
        to = from;
    }
    Cycle parcels = instruction_needs(entry->instruction).parcels;
    chart_add(chart, ROW_ISSUE, entry->issue, entry->issue + parcels, PAINT_ISSUE, text);
}

void timeline_add(Chart *chart, const TraceEntry *entry) {
    char text[INSTRUCTION_TEXT_SIZE];
    char label[WAITS_TEXT_SIZE];
    instruction_format(entry->instruction, text, sizeof text);
    draw_issue(chart, entry, text);

    /* The trunk can delay both the start and the result. */
    Needs needs = instruction_needs(entry->instruction);
    Waits early = {0};
    Waits late = entry->waits;
    early.cycles[STALL_OPERAND] = late.cycles[STALL_OPERAND];
    early.registers[STALL_OPERAND] = late.registers[STALL_OPERAND];
    if (entry->start != CYCLE_NEVER) {
        early.cycles[STALL_TRUNK] = entry->start - entry->issue - early.cycles[STALL_OPERAND];
        late.cycles[STALL_TRUNK] -= early.cycles[STALL_TRUNK];
    }
    int row = ROW_FIRST_UNIT + (int)entry->unit;
    waits_format(&early, STALL_OPERAND, STALL_TRUNK, label);
    chart_add(chart, row, entry->issue, entry->start, PAINT_WAIT, label);
    if (entry->start == CYCLE_NEVER) {
        return;
    }
    Cycle computed = entry->unit == UNIT_BRANCH ? entry->release : entry->start + needs.time;
    chart_add(chart, row, entry->start, computed < entry->release ? computed : entry->release,
              PAINT_WORK, text);
    waits_format(&late, STALL_READER, STALL_ADDRESS, label);
    chart_add(chart, row, computed, entry->release, PAINT_WAIT, label);
    if (needs.reference && entry->release != CYCLE_NEVER) {
        Cycle accepted = entry->release + late.cycles[STALL_BANK];
        waits_format(&late, STALL_BANK, STALL_BANK, label);
        chart_add(chart, ROW_MEMORY + needs.reference, entry->release, accepted, PAINT_WAIT, label);
        chart_add(chart, ROW_MEMORY + needs.reference, accepted, entry->result, PAINT_MEMORY,
                  is_store(needs.reference) ? "store" : "load");
    }
}
