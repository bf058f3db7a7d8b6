#include "nos-support/programs/bridge/bridge.h"
#include "nos-support/programs/bridge/source.h"

int main(void) {
    const Statement *call = statement();
    if (call->count != 2 || !is_file_name(call->parameters[0].key) ||
        !is_file_name(call->parameters[1].key)) {
        abort_step(" ERROR IN ARGUMENTS - USE %N(LIBRARY,FILE).", call->name);
    }
    open_source(call->parameters[0].key);
    if (call->name == NAME("HISTORY")) {
        write_history(call->parameters[1].key);
    } else {
        write_modset(call->parameters[1].key);
    }
    return 0;
}
