/* Changes to the system's limits (docs/reference/limits.md), which reach it as the operator's
 * cards. */
#ifndef EMU_SITE_LIMIT_SETTINGS_H
#define EMU_SITE_LIMIT_SETTINGS_H

#include "devices/media/problem.h"

enum { LIMIT_SLOTS = 16 };

/* Start from {0}, which changes nothing. */
typedef struct LimitSettings {
    bool given[LIMIT_SLOTS];
    long values[LIMIT_SLOTS];
} LimitSettings;

/* These return false, naming the limits, if the name or the value is wrong. */
bool limit_settings_add(LimitSettings *settings, const char *name, const char *value,
                        Problem *problem);
bool limit_settings_parse(LimitSettings *settings, const char *name_equals_value, Problem *problem);

/* Sets those that leave room for others on a machine that is shared, unless they are given. */
void limit_settings_share(LimitSettings *settings);

struct Site;
bool limit_settings_queue(const LimitSettings *settings, struct Site *site, Problem *problem);

#endif
