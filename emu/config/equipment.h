/* Builds the machine that a configuration describes, with no disk, tape, cards or paper yet. The
 * console and the multiplexer are left to whoever has a screen and terminals for them. */
#ifndef EMU_CONFIG_EQUIPMENT_H
#define EMU_CONFIG_EQUIPMENT_H

#include "devices/disk6603.h"
#include "devices/disk844.h"
#include "devices/printer1612.h"
#include "devices/reader405.h"
#include "devices/tape607.h"
#include "devices/tape669.h"
#include "emu/config/configuration.h"

typedef struct Equipment {
    const Configuration *configuration;
    Machine *machine;
    void *controllers[MACHINE_CHANNELS][UNIT_TYPES]; /* each a Disk6603, a Disk844 and so on */
} Equipment;

/* The configuration must last. Before the machine runs, the caller gives each 6603 its image, each
 * reader its tray and each printer its paper. False if the host is out of memory. */
bool equipment_install(Equipment *equipment, const Configuration *configuration, Engine engine,
                       bool real_time);
void equipment_remove(Equipment *equipment);

/* Of a 607 or 669 unit. */
Transport *equipment_transport(const Equipment *equipment, const ConfiguredUnit *unit);

/* Presses the button. */
void equipment_deadstart(const Equipment *equipment);

#endif
