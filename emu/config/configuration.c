#include "emu/config/configuration.h"

const ConfiguredUnit *configured_unit(const Configuration *configuration, UnitType type,
                                      int channel, int number) {
    for (int i = 0; i < configuration->unit_count; i++) {
        const ConfiguredUnit *unit = &configuration->units[i];
        if (unit->type == type && (channel == ANY_PLACE || channel == (int)unit->channel) &&
            (number == ANY_PLACE || number == (int)unit->number)) {
            return unit;
        }
    }
    return NULL;
}
