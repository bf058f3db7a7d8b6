/* Statements that send a file to the printer or the input queue. */
#ifndef NOS_COMMANDS_ROUTE_H
#define NOS_COMMANDS_ROUTE_H

/* ROUTE(FILE,DC=code,DEF) */
void route(void);

/* The older DISPOSE(FILE=code,...), and NOS/BE's DISPOSE(FILE,code). */
void dispose(void);

#endif
