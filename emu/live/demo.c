#include "emu/live/demo.h"

#include "devices/media/deck.h"
#include "devices/media/host_file.h"
#include "devices/media/installed.h"

#include <stdlib.h>

/* One of the four batch control points stays free for visitors. */
enum { JOBS_AT_ONCE = 3 };

/* None of these makes a permanent file. */
static const char *const decks[] = {"examples/primes.job",      "examples/modify.job",
                                    "examples/compass.job",     "examples/update.job",
                                    "examples/rebuild-mtr.job", "examples/opledit.job",
                                    "examples/libmnt.job",      "examples/public.job"};

static void on_ended(void *context, const char *job, bool ok) {
    (void)job;
    (void)ok;
    ((Demo *)context)->ended++;
}

static bool feed_deck(Demo *demo, Site *site, const char *path, Problem *problem) {
    FILE *cards = spool_create(problem);
    if (!cards) {
        return false;
    }
    int jobs = 0;
    if (!deck_punch_file(path, cards, &jobs, problem) || !spool_rewind(cards, problem)) {
        fclose(cards);
        return false;
    }
    site_queue_cards(site, ORIGIN_BATCH, cards, jobs, true,
                     &(JobWatcher){.ended = on_ended, .context = demo});
    demo->started += jobs;
    return true;
}

bool demo_feed(Demo *demo, Site *site, Problem *problem) {
    bool good = true;
    while (good && demo->started - demo->ended < JOBS_AT_ONCE) {
        const char *name = decks[demo->started % (sizeof decks / sizeof *decks)];
        char *path = installed_path(name);
        good = path ? feed_deck(demo, site, path, problem)
                    : problem_set(problem, "--demo: share/cdc6600/%s is not installed", name);
        free(path);
    }
    return good;
}
