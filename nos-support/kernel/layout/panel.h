/* What the deadstart panel tells the system, besides the date. */
#ifndef NOS_KERNEL_LAYOUT_PANEL_H
#define NOS_KERNEL_LAYOUT_PANEL_H

/* A spare switch of the word for the day and hour lets the system repair the user pack. */
enum { PANEL_DAY_WORD = 10, PANEL_REPAIR = 04000 };

#endif
