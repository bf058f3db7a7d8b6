#include "emu/config/equipment.h"

#include <stdlib.h>

static void *new_controller(UnitType type, bool real_time) {
    void *controller = NULL;
    switch (type) {
    case UNIT_6603:
        disk6603_init(controller = allocate_zeroed(sizeof(Disk6603)), real_time, NULL);
        break;
    case UNIT_844:
        disk844_init(controller = allocate_zeroed(sizeof(Disk844)), real_time);
        break;
    case UNIT_607:
        tape607_init(controller = allocate_zeroed(sizeof(Tape607)), real_time);
        break;
    case UNIT_669:
        tape669_init(controller = allocate_zeroed(sizeof(Tape669)), real_time);
        ((Tape669 *)controller)->units[0].exists = false;
        break;
    case UNIT_405:
        reader405_init(controller = allocate_zeroed(sizeof(Reader405)), real_time, NULL, NULL);
        break;
    case UNIT_1612:
        printer1612_init(controller = allocate_zeroed(sizeof(Printer1612)), real_time, NULL, NULL);
        break;
    default:
        break;
    }
    return controller;
}

Transport *equipment_transport(const Equipment *equipment, const ConfiguredUnit *unit) {
    void *controller = equipment->controllers[unit->channel][unit->type];
    return unit->type == UNIT_607 ? &((Tape607 *)controller)->units[unit->number]
                                  : &((Tape669 *)controller)->units[unit->number];
}

bool equipment_install(Equipment *equipment, const Configuration *configuration, Engine engine,
                       bool real_time) {
    *equipment = (Equipment){.configuration = configuration,
                             .machine = machine_create_model(engine, &configuration->model)};
    for (int i = 0; equipment->machine && i < configuration->unit_count; i++) {
        const ConfiguredUnit *unit = &configuration->units[i];
        void **controller = &equipment->controllers[unit->channel][unit->type];
        if (!*controller) {
            *controller = new_controller(unit->type, real_time && !unit->instant);
            if (*controller) {
                machine_attach(equipment->machine, unit->channel, *controller);
            }
        }
        if (unit->type == UNIT_607 || unit->type == UNIT_669) {
            equipment_transport(equipment, unit)->exists = true;
        }
        if (unit->type == UNIT_607) { /* as on DtCyber, the last one listed starts selected */
            ((Tape607 *)*controller)->unit = equipment_transport(equipment, unit);
        }
    }
    return equipment->machine != NULL;
}

void equipment_remove(Equipment *equipment) {
    if (equipment->machine) {
        machine_destroy(equipment->machine);
    }
    for (int channel = 0; channel < MACHINE_CHANNELS; channel++) {
        for (int type = 0; type < UNIT_TYPES; type++) {
            free(equipment->controllers[channel][type]);
        }
    }
}

/* The Chippewa panel takes the word after its twelve to be zero, as DtCyber's longer one makes it.
 */
void equipment_deadstart(const Equipment *equipment) {
    machine_deadstart(equipment->machine, equipment->configuration->panel);
    machine_deposit(equipment->machine, 0, MACHINE_PANEL_WORDS + 1, 0);
}
