/* The displays that the console's two screens can show, each known by a letter, as in DSD
 * (docs/reference/console.md). */
#ifndef NOS_KERNEL_CONSOLE_DISPLAY_H
#define NOS_KERNEL_CONSOLE_DISPLAY_H

#include "nos-support/lib/dialect.h"

enum { LEFT_SCREEN, RIGHT_SCREEN };

/* `letter` is a display code. Choosing what the other screen shows exchanges the two. */
bool display_exists(int letter);
void display_choose(int screen, int letter);

/* The first address of the C display. */
void display_memory_from(int address);

/* Brings both screens up to date. `changed` says that jobs have advanced, or that the operator has
 * changed something. */
void display_refresh(bool changed);

/* The answer to the operator's last command. */
void display_reply(const char *format);

#endif
