#include "nos-support/lib/report/evict.h"

#include "nos-support/lib/file.h"
#include "nos-support/lib/system.h"

void evict_output(word name) {
    if (file_flags(name) & FILE_LOCKED) {
        message(" WARNING - %N IS READ ONLY, SO A NEW LOCAL FILE TAKES ITS NAME.", name);
    }
    file_control(name, CIO_EVICT);
}
