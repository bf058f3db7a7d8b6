/* The load map. */
#ifndef NOS_LOADER_MAP_H
#define NOS_LOADER_MAP_H

#include "nos-support/programs/loader/load.h"

/* Lists what load->map asks for, of the program or overlay that has just been placed. `level` is
 * 6/primary, 6/secondary, or -1 for a load without overlays. */
void write_map(Load *load, int level);

#endif
