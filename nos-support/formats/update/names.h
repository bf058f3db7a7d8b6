/* Where programs written for version 0.1.0 look for NameList. */
#include "nos-support/lib/containers/table.h"
