/* What `cdc6600 bare` says when the run is over. */
#ifndef EMU_BARE_REPORT_H
#define EMU_BARE_REPORT_H

#include "emu/bare/progress.h"
#include "emu/bare/show.h"
#include "emu/command.h"

/* Writes the registers and counts. With one PP and no use of the CPU, its registers are A and P;
 * otherwise each PP's names begin with PPn and a full stop. */
void report_results(const Progress *progress, ShowForms forms, FILE *out);

/* Names on standard error each processor that failed or has not ended. */
ExitStatus report_trouble(const Progress *progress, bool deadlocked);

#endif
