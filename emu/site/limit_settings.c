#include "emu/site/limit_settings.h"

#include "emu/site/site.h"
#include "nos-support/kernel/layout/limits.h"

#include <stdlib.h>
#include <string.h>

_Static_assert((int)LIMIT_END <= (int)LIMIT_SLOTS, "a slot for each limit");

#define LIMIT_NAME(name, value, meaning) #name,
#define LIMIT_LISTED(name, value, meaning) " " #name
static const char *const names[LIMIT_END] = {"", LIMIT_TABLE(LIMIT_NAME)};

bool limit_settings_add(LimitSettings *settings, const char *name, const char *value,
                        Problem *problem) {
    int limit = LIMIT_END - 1;
    while (limit > NO_LIMIT && strcasecmp(name, names[limit]) != 0) {
        limit--;
    }
    if (limit == NO_LIMIT) {
        return problem_set(problem, "there is no limit '%s'; there are" LIMIT_TABLE(LIMIT_LISTED),
                           name);
    }
    long number = strtol(value, NULL, 10);
    if (!*value || value[strspn(value, "0123456789")] || number > LARGEST_LIMIT) {
        return problem_set(problem, "the limit %s is a number up to %d, or 0 for none, not '%s'",
                           names[limit], LARGEST_LIMIT, value);
    }
    settings->given[limit] = true;
    settings->values[limit] = number;
    return true;
}

bool limit_settings_parse(LimitSettings *settings, const char *name_equals_value,
                          Problem *problem) {
    size_t length = strcspn(name_equals_value, "=");
    const char *value = name_equals_value + length;
    char name[32];
    snprintf(name, sizeof name, "%.*s", (int)length, name_equals_value);
    return limit_settings_add(settings, name, value + (*value == '='), problem);
}

static void set_unless_given(LimitSettings *settings, Limit limit, long value) {
    settings->values[limit] = settings->given[limit] ? settings->values[limit] : value;
    settings->given[limit] = true;
}

void limit_settings_share(LimitSettings *settings) {
    set_unless_given(settings, LIMIT_SCRATCH, SHARED_SCRATCH_TRACKS);
    set_unless_given(settings, LIMIT_ACCOUNT, SHARED_ACCOUNT_TRACKS);
}

bool limit_settings_queue(const LimitSettings *settings, Site *site, Problem *problem) {
    for (int limit = NO_LIMIT + 1; limit < LIMIT_END; limit++) {
        char card[48];
        snprintf(card, sizeof card, "/LIMIT,%s,%ld.\n", names[limit], settings->values[limit]);
        if (settings->given[limit] && !site_queue_text(site, ORIGIN_SYSTEM, card, NULL, problem)) {
            return false;
        }
    }
    return true;
}
