#include "nos-support/lib/lib.h"
#include "nos-support/programs/bridge/bridge.h"

int main(void) {
    const Statement *call = statement();
    word files[4] = {0};
    bool is_modset = call->name == NAME("MODSET");
    bool valid = call->count == 2 || (is_modset && call->count == 4);
    for (int i = 0; valid && i < call->count; i++) {
        files[i] = call->parameters[i].key;
        valid = is_file_name(files[i]);
    }
    if (!valid) {
        abort_step(" ERROR IN ARGUMENTS - USE %N(%s,FILE).", call->name,
                   call->name == NAME("SETPREP") ? "SET" : "LIBRARY");
    }
    if (is_modset) {
        write_modset(files[0], files[1], files[2], files[3]);
    } else if (call->name == NAME("HISTORY")) {
        write_history(files[0], files[1]);
    } else if (call->name == NAME("GATHER")) {
        gather_library(files[0], files[1]);
    } else {
        prepare_set(files[0], files[1]);
    }
    return 0;
}
