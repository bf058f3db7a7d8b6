/* The library that every utility shares (docs/reference/guest-library.md). A program defines
 * `int main(void)`. Returning from it ends the job step, or aborts it if the value is not 0. */
#ifndef NOS_LIB_LIB_H
#define NOS_LIB_LIB_H

#include "nos-support/lib/arguments.h"
#include "nos-support/lib/compress.h"
#include "nos-support/lib/file.h"
#include "nos-support/lib/format.h"
#include "nos-support/lib/heap.h"
#include "nos-support/lib/line.h"
#include "nos-support/lib/listing.h"
#include "nos-support/lib/record.h"
#include "nos-support/lib/system.h"
#include "nos-support/lib/text.h"

#endif
