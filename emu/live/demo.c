#include "emu/live/demo.h"

#include "devices/media/deck.h"
#include "devices/media/host_file.h"
#include "devices/media/installed.h"

#include <stdlib.h>

/* One of the four batch control points stays free for visitors. */
enum { JOBS_AT_ONCE = 3 };

/* A visitor's command would wait many seconds for memory and the CPU behind those jobs. So for a
 * while after a terminal was used, they go one at a time with a rest between. */
enum { YIELD_SECONDS = 60, REST_SECONDS = 5 };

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

static int jobs_wanted(Demo *demo, const Mux6676 *mux, Cycle now) {
    if (mux->characters != demo->characters) {
        demo->characters = mux->characters;
        demo->yields_until = now + YIELD_SECONDS * CYCLES_PER_SECOND;
    }
    if (demo->started > demo->ended) {
        demo->rests_until = now + REST_SECONDS * CYCLES_PER_SECOND;
    }
    if (now >= demo->yields_until) {
        return JOBS_AT_ONCE;
    }
    return now >= demo->rests_until ? 1 : 0;
}

bool demo_feed(Demo *demo, Site *site, const Mux6676 *mux, Problem *problem) {
    bool good = true;
    int wanted = jobs_wanted(demo, mux, machine_now(site_machine(site)));
    while (good && demo->started - demo->ended < wanted) {
        const char *name = decks[demo->started % (sizeof decks / sizeof *decks)];
        char *path = installed_path(name);
        good = path ? feed_deck(demo, site, path, problem)
                    : problem_set(problem, "--demo: share/cdc6600/%s is not installed", name);
        free(path);
    }
    return good;
}
