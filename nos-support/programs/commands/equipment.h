/* Statements that give a local file its equipment: a tape, or the disk. */
#ifndef NOS_COMMANDS_EQUIPMENT_H
#define NOS_COMMANDS_EQUIPMENT_H

void label(void);
void request_equipment(void);
void assign(void);

/* VSN(FILE=VSN,...) names the tape for a later one of those. */
void declare_volumes(void);

#endif
