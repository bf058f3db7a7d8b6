/* What LOADER keeps from one statement to the next, on a local file: the job's map options and
 * global library set, and the statements of a load sequence that is not yet complete. While that
 * file exists, the system also offers LOADER every statement that it does not know. */
#ifndef NOS_LOADER_SETTINGS_H
#define NOS_LOADER_SETTINGS_H

#include "nos-support/programs/loader/load.h"

enum { SEQUENCE_LIMIT = 50 };

typedef struct Settings {
    int map;
    NameSet libraries;
    int statement_count;
    word statements[SEQUENCE_LIMIT][STATEMENT_WORDS];
} Settings;

void read_settings(Settings *settings);
void write_settings(const Settings *settings);

#endif
