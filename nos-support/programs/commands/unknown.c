/* The system runs this in place of a statement that names no program. */
#include "nos-support/lib/statement/unknown.h"
#include "nos-support/lib/lib.h"

int main(void) {
    abort_unknown_statement(statement()->name);
}
