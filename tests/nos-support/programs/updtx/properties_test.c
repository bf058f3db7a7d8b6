/* Seeded members and three levels of decks, on the emulated machine, against a model that works on
 * whole arrays. The punched deck must then do alone what the three did. UPDTX_SEEDS=N runs more. */
#include "tests/support/random.h"
#include "tests/support/unit.h"

enum { MEMBERS = 25, LEVELS = 3, MOST_CARDS = 1000 };

typedef struct Card {
    char text[40];
    int number;
    int step; /* that renumbers this card and those after it, if they are crowded; 0 if as before */
} Card;

typedef struct Member {
    Card cards[MOST_CARDS];
    int count;
} Member;

static Random seeded;

static bool one_in(int chances) {
    return random_below(&seeded, chances) == 0;
}

static Card new_card(int number, int step) {
    Card card = {.number = number, .step = step};
    snprintf(card.text, sizeof card.text, "LINE %d. END.", random_below(&seeded, 100000));
    return card;
}

/* The numbers after the first are settled later. */
static void add_cards(Member *to, Text *deck, int first, int step) {
    int place = to->count;
    for (int i = random_between(&seeded, 1, 4); i > 0; i--) {
        Card card = new_card(to->count == place ? first : 0, step);
        text_printf(deck, "%s\n", card.text);
        to->cards[to->count++] = card;
    }
}

static void add_numbered(Member *to, Text *deck, int number) {
    Card card = new_card(number, 0);
    text_printf(deck, "%-72s%08d\n", card.text, number);
    to->cards[to->count++] = card;
}

/* Changes the old cards from `at`, and returns how many it has dealt with. */
static int change_cards(const Member *old, int at, Member *new, Text *deck) {
    Card card = old->cards[at];
    int span = random_between(&seeded, 1, old->count - at < 3 ? old->count - at : 3);
    int last = old->cards[at + span - 1].number;
    int step = random_between(&seeded, 1, 12);
    switch (random_below(&seeded, 16)) {
    case 0:
        text_printf(deck, "./ D %d-%d\n", card.number, last);
        return span;
    case 1:
        text_printf(deck, "./ R %d,%d,%d\n", card.number, last, step);
        add_cards(new, deck, card.number, step);
        return span;
    case 2:
        text_printf(deck, "./ I %d,%d\n", last, step);
        add_cards(new, deck, last + step, step);
        text_printf(deck, "./ D %d-%d\n", card.number, last);
        return span;
    case 3:
        new->cards[new->count++] = card;
        text_printf(deck, "./ I %d,%d\n", card.number, step);
        add_cards(new, deck, card.number + step, step);
        return 1;
    case 4:
        add_numbered(new, deck, card.number);
        return 1;
    case 5:
        text_printf(deck, "./ F %d /./Q./\n", card.number);
        char *stop = strchr(card.text, '.');
        memmove(stop + 1, stop, strlen(stop) + 1);
        *stop = 'Q';
        break;
    default:
        break;
    }
    new->cards[new->count++] = card;
    if (one_in(12) && (at + 1 == old->count || old->cards[at + 1].number > card.number + 1)) {
        add_numbered(new, deck, card.number + 1);
    }
    return 1;
}

static void settle_numbers(Member *member, int resequence) {
    int step = 1;
    for (int i = 0, last = 0; i < member->count; last = member->cards[i++].number) {
        Card *card = &member->cards[i];
        step = card->step > 0 ? card->step : step;
        card->step = 0;
        if (resequence > 0 || card->number <= last) {
            card->number = last + (resequence > 0 ? resequence : step);
        }
    }
}

static void update(Member *member, int name, Text *deck, bool may_resequence) {
    static Member new;
    int resequence = may_resequence && one_in(3) ? random_between(&seeded, 1, 20) : 0;
    new.count = 0;
    text_printf(deck, "./ CHANGE M%d\n", name);
    if (resequence > 0) {
        text_printf(deck, "./ SEQUENCE %d\n", resequence);
    }
    for (int at = 0; at < member->count;) {
        at += change_cards(member, at, &new, deck);
    }
    settle_numbers(&new, resequence);
    *member = new;
}

static void print_member(const Member *member, Text *to) {
    for (int i = 0; i < member->count; i++) {
        text_printf(to, "%-72s%08d\n", member->cards[i].text, member->cards[i].number);
    }
}

static void run_seed(Sandbox *box, int seed) {
    static Member member;
    Text masters = {0};
    Text decks[LEVELS] = {{0}};
    Text expected = {0};
    Text job = {0};
    seeded = (Random){(uint64_t)seed};
    for (int name = 0; name < MEMBERS; name++) {
        int step = one_in(3) ? 1 : 10;
        member.count = random_below(&seeded, 30);
        for (int i = 0; i < member.count; i++) {
            member.cards[i] = new_card((i + 1) * step, 0);
        }
        text_printf(&masters, "./ ADD M%d\n", name);
        print_member(&member, &masters);
        for (int level = 0; level < LEVELS; level++) {
            if (level == LEVELS - 1 || !one_in(4)) {
                update(&member, name, &decks[level], seed % 2 == 0);
            }
        }
        print_member(&member, &expected);
    }
    text_printf(&job,
                "JOB.\nUPDTX(SYSUT2=OLD/PO)\nUPDTX(SYSUT2=TWO/PO)\n"
                "UPDTX(SYSUT1=OLD,SYSUT2=NEW,A=INPUT,B=TWO,SYSPUNCH=P,PARM=$DECK,DECKQ,COND=0$)\n"
                "UPDTX(SYSUT1=OLD,SYSUT2=AGAIN,SYSIN=P,PARM=$COND=0$)\nSAVE(NEW,AGAIN)\n"
                "~eor\n%s~eor\n./ LOAD\n%s~eor\n%s~eor\n%s",
                masters.data, decks[1].data, decks[0].data, decks[2].data);
    if (sandbox_run_deck(box, job.data, "--get", "NEW=new", "--get", "AGAIN=again", NULL) != 0 ||
        !text_expect_equal(expected.data, sandbox_read(box, "new")) ||
        !text_expect_equal(expected.data, sandbox_read(box, "again"))) {
        sandbox_show(box);
        fail_msg("seed %d", seed);
    }
    Text *texts[] = {&masters, &decks[0], &decks[1], &decks[2], &expected, &job};
    for (size_t i = 0; i < sizeof texts / sizeof texts[0]; i++) {
        text_free(texts[i]);
    }
}

static void recursive_updates_and_their_decks_match_the_model(void **state) {
    const char *wanted = getenv("UPDTX_SEEDS");
    long seeds = wanted ? strtol(wanted, NULL, 10) : 2;
    for (int seed = 1; seed <= seeds; seed++) {
        run_seed(*state, seed);
    }
}

/* A member id is passed over if an ordinary member's name starts with it. */
static void the_last_member_id_is_used_and_then_there_are_none(void **state) {
    Sandbox *box = *state;
    Text job = {0};
    text_printf(&job, "JOB.\nUPDTX(SYSUT2=LIB/PO,SYSLIB=LIB,SYSPRINT=0)\n~eor\n");
    for (int i = 1; i < 3599; i++) {
        text_printf(&job, "./A AB%c%02d\n", "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[i / 100],
                    i % 100);
    }
    text_printf(&job, "./ PARM CHAIN=AB\n./A M,0\n./A M,1\n./ LIST ABZ99001\n./A N,0\n./A N,1\n");
    assert_int_equal(sandbox_run_deck(box, job.data, NULL), 1);
    assert_contains(text_string(&box->errors), "THE LIBRARY HAS NO MORE MEMBER IDS.");
    assert_contains(text_string(&box->errors), "./A N,1");
    assert_null(strstr(text_string(&box->output), "ABZ99001"));
    text_free(&job);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        sandbox_test(recursive_updates_and_their_decks_match_the_model),
        sandbox_test(the_last_member_id_is_used_and_then_there_are_none)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
