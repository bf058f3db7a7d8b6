/* CALL(FILE,C,S=TAG,RENAME(OLD=NEW,...)) runs the older kind of procedure: a record of statements
 * with no header. */
#ifndef NOS_COMMANDS_CALL_H
#define NOS_COMMANDS_CALL_H

void call(void);

#endif
