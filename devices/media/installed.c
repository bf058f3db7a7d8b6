#include "devices/media/installed.h"

#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* share/ lies beside the command in a build folder, and beside its bin/ once installed. */
char *installed_path(const char *name) {
    char command[PATH_MAX];
    if (!realpath("/proc/self/exe", command)) {
        return NULL;
    }
    const char *folder = dirname(command);
    for (int up = 0; up <= 1; up++) {
        char *path;
        if (asprintf(&path, "%s%s/share/cdc6600/%s", folder, up ? "/.." : "", name) < 0) {
            return NULL;
        }
        if (access(path, F_OK) == 0) {
            return path;
        }
        free(path);
    }
    return NULL;
}
