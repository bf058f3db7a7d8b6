#include "emu/site/inputs.h"

#include "devices/media/deck.h"
#include "devices/media/host_file.h"

static void on_note(void *owner, const char *text) {
    const SiteHooks *hooks = &((Inputs *)owner)->hooks;
    if (hooks->notice) {
        hooks->notice(hooks->context, text);
    }
}

static bool on_opening(void *owner, const char *path, Problem *problem) {
    return site_spares_input(((Inputs *)owner)->options, path, problem) &&
           output_spares_input("-", path, problem);
}

void inputs_start(Inputs *inputs, const SiteOptions *options, const SiteHooks *hooks) {
    inputs->options = options;
    inputs->hooks = *hooks;
    inputs->text = (TextContext){
        .settings = options->values, .note = on_note, .opening = on_opening, .owner = inputs};
}

void inputs_print_notice(void *unused, const char *text) {
    (void)unused;
    fprintf(stderr, "cdc6600: %s\n", text);
}

bool inputs_give_work(const SiteOptions *options, int decks) {
    return decks > 0 || options->puts.count > 0 || options->gets.count > 0 || options->user_given;
}

FILE *inputs_punch_decks(const SiteOptions *options, char **argv, int first, int *jobs,
                         Problem *problem) {
    char **decks = argv + first;
    int count = 0;
    while (decks[count]) {
        count++;
    }
    if (!inputs_give_work(options, count)) {
        problem_set(problem, "no deck given; see 'cdc6600 %s --help'", argv[0]);
        return NULL;
    }
    FILE *cards =
        site_reads_input_once(options, decks, count, problem) ? spool_create(problem) : NULL;
    if (!cards) {
        return NULL;
    }
    Inputs inputs;
    inputs_start(&inputs, options, &(SiteHooks){.notice = inputs_print_notice});
    bool good = true;
    for (int i = 0; good && i < count; i++) {
        good = deck_punch_with(decks[i], &inputs.text, cards, jobs, problem);
    }
    if (good && spool_rewind(cards, problem)) {
        return cards;
    }
    fclose(cards);
    return NULL;
}
