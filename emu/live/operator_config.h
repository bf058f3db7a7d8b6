/* DtCyber's operator commands, on a machine that --config describes. Pauses and the gaps between
 * keys are in emulated time. */
#ifndef EMU_LIVE_OPERATOR_CONFIG_H
#define EMU_LIVE_OPERATOR_CONFIG_H

#include "emu/config/config_file.h"
#include "emu/live/live.h"

typedef struct ConfigOperator {
    const ConfigFile *file; /* NULL on our own system */
    const IniLine *next;    /* what is left of the operator section */
    Cycle key_interval;
    Action typing;
    const char *keys; /* those of `typing` still to come, or NULL */
    Cycle typed_at, resumes_at;
    bool shuts_down, failed;
} ConfigOperator;

void config_operator_start(ConfigOperator *op, const ConfigFile *file);

/* Obeys a line from the prompt or a script, whose paths start from the current folder. */
bool config_operator_obey(ConfigOperator *op, Live *live, const char *line, Problem *problem);

/* Types keys, and obeys the operator section. True while either is unfinished. */
bool config_operator_serve(ConfigOperator *op, Live *live);

/* Gives up both. */
void config_operator_interrupt(ConfigOperator *op);

void config_operator_help(Live *live);

#endif
