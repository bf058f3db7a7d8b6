/* Lays out a system pack (docs/internals/architecture.md): the boot sector, the memory image that
 * it loads, and the file SYSTEM of programs and texts. Functions that fail say why in the Problem.
 */
#ifndef TOOLS_IMAGE_SYSTEM_PACK_H
#define TOOLS_IMAGE_SYSTEM_PACK_H

#include "devices/media/pack.h"
#include "tools/compass/compass.h"

typedef struct SystemPack SystemPack;

SystemPack *system_pack_create(void);
void system_pack_destroy(SystemPack *system);

bool system_pack_set_boot(SystemPack *system, const CompassRecord *record, Problem *problem);
bool system_pack_set_executive(SystemPack *system, const CompassRecord *record, Problem *problem);

/* Adds a PP program to the memory image, described at `low_address`. The executive comes first. */
bool system_pack_add_resident(SystemPack *system, int low_address, const CompassRecord *record,
                              Problem *problem);

/* Puts the next record of SYSTEM in the directory, under a statement's name. */
bool system_pack_name_next(SystemPack *system, const char *name, Problem *problem);

void system_pack_add_record(SystemPack *system, const CompassRecord *record);

/* A text file as one record, whose first line is its name. */
bool system_pack_add_text(SystemPack *system, const char *name, const char *path, Problem *problem);

bool system_pack_save(SystemPack *system, const char *path, Problem *problem);

#endif
