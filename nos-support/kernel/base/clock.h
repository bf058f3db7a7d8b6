/* The date and time: the deadstart panel's, plus MTR's milliseconds. */
#ifndef NOS_KERNEL_BASE_CLOCK_H
#define NOS_KERNEL_BASE_CLOCK_H

#include "nos-support/lib/dialect.h"

void clock_begin(void);

/* In the forms of the TIM request. */
word clock_date(void);
word clock_time(void);
word clock_julian(void);
word clock_packed(void);

#endif
