#include "nos-support/kernel/storage/system_file.h"

#include "nos-support/kernel/monitor/task.h"
#include "nos-support/lib/name.h"

void open_system_file(File *file) {
    file_share(file, SYSTEM_PACK, (int)low_core[LOW_SYSTEM_TRACK],
               (int)low_core[LOW_SYSTEM_LENGTH]);
}

int system_record(word name) {
    for (const volatile word *entry = &low_core[LOW_DIRECTORY]; *entry != 0; entry++) {
        if ((*entry & NAME_BITS) == name) {
            return (int)(*entry & VALUE_BITS);
        }
    }
    return -1;
}
