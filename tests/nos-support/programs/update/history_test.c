/* Long mixed histories of UPDATE against the model: sets, yanks of every kind and their undoing,
 * PURGE, PURDECK, ADDFILE, MOVE, SEQUENCE, E, cutting and merging, both formats, two master
 * characters, and sets that are pulled and replayed. A first deck that never changes keeps each
 * compile file from being empty. */
#include "tests/nos-support/programs/update/history_model.h"

enum { SEEDS = 4, STEPS = MOST_SETS - 4 };

typedef struct History {
    HistoryJob job;
    Library library;
    char master;
} History;

static void directive(History *history, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
static void directive(History *history, const char *format, ...) {
    char text[CARD_TEXT];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    text_printf(&history->job.input, "%c%s\n", history->master, text);
}

static void start_input(History *history) {
    text_printf(&history->job.input, "~eor\n");
}

static void checked_step(History *history, const char *parameters) {
    HistoryJob *job = &history->job;
    text_printf(&job->statements, "UPDATE(F,L=0,C=OUT,R=NPS,%s)\n", parameters);
    expect_record(job);
    text_printf(&job->expected, "%-72s FIRST       2\n", "ALWAYS");
    write_compile_file(&history->library, &job->expected);
}

/* A run whose new library, in either format, becomes the old one. */
static void update_step(History *history, const char *more) {
    char parameters[32];
    snprintf(parameters, sizeof parameters, "N%s%s", one_in(&history->job, 3) ? ",W" : "", more);
    checked_step(history, parameters);
    text_printf(&history->job.statements, "RENAME(OLDER=OLDPL,OLDPL=NEWPL)\n");
}

static int random_deck(History *history) {
    return history->library
        .sequence[random_below(&history->job.random, history->library.deck_count)];
}

/* A known set no later than this one, or 0. */
static int random_set(History *history, int latest) {
    int set = random_below(&history->job.random, latest + 1);
    while (set > 0 && !history->library.known[set]) {
        set--;
    }
    return set;
}

static int start_set(History *history) {
    int set = ++history->library.last_set;
    history->library.known[set] = true;
    start_input(history);
    directive(history, "IDENT S%d", set);
    return set;
}

static const char *card_name(char *name, const Card *card, int deck) {
    snprintf(name, ID_TEXT, "%c%d.%d", card->set == 0 ? 'D' : 'S',
             card->set == 0 ? deck : card->set, card->number);
    return name;
}

/* Some of the text is an abbreviated directive, which NOABBREV makes text. */
static void add_card(History *history, CardList *list, int at, int set, int number) {
    static const char *const abbreviations[] = {"D D0.2", "ID TEXT", "Y S1", "NA", "RD FILE"};
    HistoryJob *job = &history->job;
    char text[CARD_TEXT];
    bool disguised = one_in(job, 8);
    invent_text(job, text);
    if (disguised) {
        snprintf(text, sizeof text, "%c%s", history->master,
                 abbreviations[random_below(&job->random, 5)]);
        directive(history, "NOABBREV");
    }
    text_printf(&job->input, "%s\n", text);
    if (disguised) {
        directive(history, "ABBREV");
    }
    insert_card(list, at, set, number, text);
}

/* The set is also pulled and replayed on the library before it. */
static void apply_set(History *history) {
    Random *random = &history->job.random;
    int set = start_set(history);
    int number = 0;
    Yanks yanks = yanks_in_force(&history->library);
    for (int count = random_between(random, 1, 6); count > 0; count--) {
        char names[2][ID_TEXT];
        int deck = random_deck(history);
        CardList *list = &history->library.decks[deck];
        int at = random_below(random, list->count);
        char verb = (char)(at == 0 ? 'I' : "IBDDR"[random_below(random, 5)]);
        card_name(names[0], &list->cards[at], deck);
        if (verb == 'I' || verb == 'B') {
            directive(history, "%c %s", verb, names[0]);
        } else {
            int last = random_between(random, at, at + 3 < list->count ? at + 3 : list->count - 1);
            directive(history, "%c %s,%s", verb, names[0],
                      card_name(names[1], &list->cards[last], deck));
            for (; at <= last; at++) {
                affect(&list->cards[at], set, verb == 'R' ? TURNS_ON : TURNS_OFF, yanks.sets[deck]);
            }
            at = last;
        }
        at += verb != 'B';
        for (int cards = random_below(random, 3); cards > 0; cards--) {
            add_card(history, list, at++, set, ++number);
        }
    }
    directive(history, "PULLMOD S%d", set);
    update_step(history, ",G=PULLED");
    checked_step(history, "P=OLDER,I=PULLED");
}

static void add_order(History *history) {
    Library *library = &history->library;
    int order = random_between(&history->job.random, 0, YANKDECK);
    int last = random_set(history, library->last_set);
    int first = order == SELYANK || one_in(&history->job, 2) ? last : random_set(history, last);
    int deck = random_deck(history);
    if (first == 0) {
        return;
    }
    Card *card = insert_card(&library->orders, library->orders.count, start_set(history), 1, "");
    card->order = order == NO_ORDER ? YANK : order;
    card->deck = deck;
    if (order == YANKDECK) {
        directive(history, "YANKDECK D%d", deck);
    } else {
        card->first_set = first;
        card->last_set = last;
        if (order == SELYANK) {
            directive(history, "SELYANK D%d.S%d", deck, first);
        } else {
            directive(history, "YANK S%d.S%d", first, last);
        }
    }
    update_step(history, "");
}

static void delete_or_restore_order(History *history) {
    CardList *orders = &history->library.orders;
    if (orders->count > 0) {
        Card *card = &orders->cards[random_below(&history->job.random, orders->count)];
        Yanks yanks = yanks_in_force(&history->library);
        bool active = is_active(card, yanks.everywhere);
        affect(card, start_set(history), active ? TURNS_OFF : TURNS_ON, yanks.everywhere);
        directive(history, "%c S%d.1", active ? 'D' : 'R', card->set);
        update_step(history, "");
    }
}

static void purge(History *history) {
    int first = random_set(history, history->library.last_set);
    int last = one_in(&history->job, 6) ? history->library.last_set : first;
    if (first > 0) {
        start_input(history);
        directive(history, "PURGE S%d%s", first, last > first ? ",*" : "");
        for (int set = first; set <= last; set++) {
            purge_set(&history->library, set);
        }
        update_step(history, "");
    }
}

static void add_deck(History *history, int deck, int place) {
    CardList *list = &history->library.decks[deck];
    list->count = 0;
    directive(history, "DECK D%d", deck);
    insert_card(list, 0, 0, 1, "");
    for (int cards = random_between(&history->job.random, 3, 14); list->count < cards;) {
        add_card(history, list, list->count, 0, list->count + 1);
    }
    put_in_deck(&history->library, place, deck);
}

/* A deck goes, moves or comes, perhaps under the name of one that went. */
static void change_decks(History *history) {
    Library *library = &history->library;
    int deck = random_below(&history->job.random, MOST_DECKS);
    int place = place_of(library, deck);
    int after = random_deck(history);
    start_input(history);
    if (place < 0) {
        directive(history, "ADDFILE ,D%d", after);
        add_deck(history, deck, place_of(library, after) + 1);
    } else if (library->deck_count > 2 && one_in(&history->job, 2)) {
        directive(history, "PURDECK D%d", deck);
        take_out_deck(library, place);
    } else {
        directive(history, "MOVE D%d,D%d", deck, after);
        take_out_deck(library, place);
        put_in_deck(library, deck == after ? place : place_of(library, after) + 1, deck);
    }
    update_step(history, "");
}

static void sequence(History *history) {
    int deck = random_deck(history);
    if (!yanks_in_force(&history->library).decks[deck]) {
        start_input(history);
        directive(history, "SEQUENCE D%d", deck);
        resequence(&history->library, deck);
        update_step(history, "");
    }
}

static void edit(History *history) {
    forget_unused_sets(&history->library);
    update_step(history, ",E,I=0");
}

static void cut_and_merge(History *history) {
    const Library *library = &history->library;
    int cut = random_between(&history->job.random, 1, library->deck_count - 1);
    text_printf(&history->job.statements, "UPDATE(Q,N=FRONT,C=0,L=0)\nUPDATE(Q,N=BACK,C=0,L=0%s)\n",
                one_in(&history->job, 2) ? ",W" : "");
    start_input(history);
    directive(history, "COMPILE FIRST.D%d", library->sequence[cut - 1]);
    start_input(history);
    directive(history, "COMPILE D%d.D%d", library->sequence[cut],
              library->sequence[library->deck_count - 1]);
    update_step(history, ",P=FRONT,M=BACK,I=0");
}

static void histories_follow_the_model(void **state) {
    static void (*const steps[])(History *) = {
        apply_set, apply_set,    apply_set,    apply_set,
        add_order, add_order,    add_order,    delete_or_restore_order,
        purge,     change_decks, change_decks, sequence,
        edit,      cut_and_merge};
    static History history;
    for (int seed = 1; seed <= history_seeds(SEEDS); seed++) {
        print_message("seed %d\n", seed);
        memset(&history, 0, sizeof history);
        history.job.random = (Random){(uint64_t)seed};
        history.master = seed % 2 ? '*' : '+';
        text_printf(&history.job.statements, "UPDATE(N=OLDPL,C=0,L=0,*=%c)\n", history.master);
        start_input(&history);
        directive(&history, "DECK FIRST\nALWAYS");
        for (int deck = 0; deck < 3; deck++) {
            add_deck(&history, deck, deck);
        }
        for (int step = 0; step < STEPS; step++) {
            steps[random_below(&history.job.random, sizeof steps / sizeof *steps)](&history);
        }
        run_history(*state, &history.job);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(histories_follow_the_model)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
