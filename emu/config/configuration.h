/* What makes one installation differ from another: the model, the deadstart panel, and the
 * equipment on each channel. Our own site is one; config_file.h reads others. */
#ifndef EMU_CONFIG_CONFIGURATION_H
#define EMU_CONFIG_CONFIGURATION_H

#include "emu/machine/machine.h"

typedef enum UnitType {
    UNIT_6603,
    UNIT_844,
    UNIT_607,
    UNIT_669,
    UNIT_405,
    UNIT_1612,
    UNIT_6612,
    UNIT_6676,
    UNIT_TYPES
} UnitType;

enum { CONFIGURATION_MOST_UNITS = 64 };

/* Units of one type on one channel share a controller. */
typedef struct ConfiguredUnit {
    UnitType type;
    unsigned channel, number;
    char *path;     /* of its disk or tape image, or NULL */
    bool instant;   /* it has no mechanical delays, whatever --devices says */
    bool packed;    /* 844: the image is not in the classic form */
    bool half_size; /* 844: an 844-21 */
    bool punch_026; /* 405 */
} ConfiguredUnit;

typedef struct Configuration {
    MachineModel model;
    Word12 panel[MACHINE_PANEL_WORDS];
    ConfiguredUnit units[CONFIGURATION_MOST_UNITS];
    int unit_count;
} Configuration;

enum { ANY_PLACE = -1 };

/* The first such unit, or NULL. The channel and the number may be ANY_PLACE. */
const ConfiguredUnit *configured_unit(const Configuration *configuration, UnitType type,
                                      int channel, int number);

#endif
