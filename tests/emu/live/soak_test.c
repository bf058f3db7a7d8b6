/* Batch jobs beside eight busy terminals, of which one fills scratch space, one prints without end
 * and one submits without end. Every job and every listing of the other five must be right, and
 * the console must end with the free tracks, memory and PPs that it began with.
 * LIVE_SOAK_JOBS=200 LIVE_SOAK_SCRATCH=1500 gives the full size. */
#include "tests/emu/live/rig.h"

#include <time.h>

enum { LINES = 5, FILLER = LINES, PRINTER, SUBMITTER, ALL_LINES, CLIENTS = 4 };

static const char flood_source[] = "          IDENT  FLOOD\n"
                                   "          ENTRY  FILL\n"
                                   "          ENTRY  PRINT\n"
                                   " BIG      FILEB  BUF,10001B\n"
                                   " OUTPUT   FILEC  BUF,101B\n"
                                   " FILL     SX6    BUF\n"
                                   "          SA6    BIG+3\n"
                                   "          SX6    BUF+10000B\n"
                                   "          SA6    BIG+2\n"
                                   "          WRITE  BIG,R\n"
                                   "          EQ     FILL\n"
                                   " PRINT    WRITEC OUTPUT,LINE\n"
                                   "          EQ     PRINT\n"
                                   " LINE     DATA   C* FOR EVER*\n"
                                   " BUF      BSS    10001B\n"
                                   "          END    ";

static void write_flood(Rig *rig, const char *entry) {
    Text source = {0};
    text_printf(&source, "%s%s\n", flood_source, entry);
    sandbox_write(&rig->box, entry, source.data);
    text_free(&source);
}

/* All three use the account that everybody else uses. */
static void start_floods(Rig *rig) {
    Port *filler = &rig->lines[FILLER];
    rig_type(filler, "get,fill");
    rig_type(filler, "compass,i=fill,l=0");
    assert_shows(rig_type(filler, "lgo"), "SCRATCH LIMIT");
    port_send(&rig->lines[PRINTER], "get,print\rcompass,i=print,l=0\rlgo\r");
    port_expect(&rig->lines[PRINTER], "FOR EVER");
    port_send(&rig->lines[SUBMITTER], "get,again,loop\rbegin,,loop\r");
    port_expect(&rig->console, "AGAIN.");
}

static void drain_floods(Rig *rig) {
    port_pump(&rig->lines[PRINTER], 0);
    port_pump(&rig->lines[SUBMITTER], 0);
    port_pump(&rig->console, 0);
}

static void read_totals(Rig *rig, char *totals, size_t size) {
    const char *screen = strstr(rig_operate(rig, "wait 2.2\nscreen right"), "QUEUES");
    assert_non_null(screen);
    assert_shows(screen, "FREE PPS");
    snprintf(totals, size, "%s", screen);
}

/* Every tenth job needs much memory, and every seventh aborts on the way. */
static void write_deck(Rig *rig, const char *name, int first, int count) {
    Text deck = {0};
    for (int job = first; job < first + count; job++) {
        text_printf(&deck,
                    "J%d.\nCOPYBR(INPUT,S)\nSAVE(S=P%d)\nRETURN(S)\nGET(S=P%d)\nPURGE(P%d)\n"
                    "MODIFY(P=0,F,L=0)\n%s%sCOPYSBF(COMPILE)\n"
                    "~eor\nDECK\nRESULT %d.\n~eor\n*CREATE S\n~eoi\n",
                    job, job, job, job, job % 10 == 0 ? "GET(HOG)\nHOG.\n" : "",
                    job % 7 == 0 ? "GET(NONE)\nEXIT.\n" : "", job);
    }
    sandbox_write(&rig->box, name, deck.data);
    text_free(&deck);
}

static void start_round(Port *line, int number, int round) {
    port_send(line, "new,w%d\r20 round %d\r10 line %d\rreplace\rold,w%d\rpurge,w%d\r%slnh\r",
              number, round, number, number, number, round % 4 == number % 4 ? "hog\rgo on\r" : "");
}

/* Returns whether the round has ended. */
static bool serve_line(Port *line, int number, int round) {
    char listing[64];
    snprintf(listing, sizeof listing, "lnh\n10 LINE %d\n20 ROUND %d\n/", number, round);
    port_pump(line, 2);
    const char *reply = port_match(line, listing);
    if (reply && round % 4 == number % 4) {
        assert_shows(reply, "MEMORY KEPT.");
    }
    if (reply) {
        assert_lacks(reply, "NOT FOUND");
        assert_lacks(reply, "LIMIT");
    }
    return reply != NULL;
}

/* Keeps the terminals busy until the clients have ended. Returns the rounds typed. */
static int work(Rig *rig, Port *clients) {
    int rounds[LINES] = {0};
    int total = 0;
    time_t heard = time(NULL);
    for (int i = 0; i < LINES; i++) {
        start_round(&rig->lines[i], i, 0);
    }
    for (int busy = LINES; busy > 0;) {
        bool jobs_remain = false;
        drain_floods(rig);
        for (int i = 0; i < CLIENTS; i++) {
            size_t before = clients[i].seen.length;
            port_pump(&clients[i], 0);
            heard = clients[i].seen.length > before ? time(NULL) : heard;
            jobs_remain |= !clients[i].ended;
        }
        for (int i = 0; i < LINES; i++) {
            if (rounds[i] >= 0 && serve_line(&rig->lines[i], i, rounds[i])) {
                total++;
                rounds[i] = jobs_remain ? rounds[i] + 1 : -1;
                busy -= !jobs_remain;
                if (jobs_remain) {
                    start_round(&rig->lines[i], i, rounds[i]);
                }
            }
        }
        if (time(NULL) > heard + PATIENCE) {
            fprintf(stderr, "%s", rig_operate(rig, "screen"));
            fail_msg("the jobs or a terminal stopped");
        }
    }
    return total;
}

static void nothing_is_lost_and_nothing_leaks(void **state) {
    Rig *rig = *state;
    int each = rig_size("LIVE_SOAK_JOBS", 16) / CLIENTS;
    char before[512];
    char after[sizeof before];
    rig_write_probe(rig);
    char scratch[32];
    snprintf(scratch, sizeof scratch, "SCRATCH=%d", rig_size("LIVE_SOAK_SCRATCH", 60));
    write_flood(rig, "FILL");
    write_flood(rig, "PRINT");
    sandbox_write(&rig->box, "again", "AGAIN.\nGET(AGAIN)\nSUBMIT(AGAIN)\nSUBMIT(AGAIN)\n");
    sandbox_write(&rig->box, "loop",
                  ".PROC,LOOP.\nNOEXIT.\nWHILE,TRUE,L.\nSUBMIT(AGAIN)\nENDW,L.\n");
    rig_deadstart(rig, "--put", "HOG=probe.tap", "--put", "FILL=FILL", "--put", "PRINT=PRINT",
                  "--put", "AGAIN=again", "--put", "LOOP=loop", "--limit", scratch, NULL);
    read_totals(rig, before, sizeof before);
    for (int i = 0; i < ALL_LINES; i++) {
        rig_type(rig_log_in(rig, i, "usernum", "passwrd"), "get,hog");
    }
    start_floods(rig);
    Port clients[CLIENTS];
    for (int i = 0; i < CLIENTS; i++) {
        char name[] = {(char)('a' + i), '\0'};
        write_deck(rig, name, i * each, each);
        port_start(&clients[i], &rig->box, false,
                   (const char *[]){"cdc6600", "submit", "--system", "sys", name,
                                    i % 2 ? "--together" : NULL, NULL});
    }
    int rounds = work(rig, clients);
    for (int job = 0; job < CLIENTS * each; job++) {
        char result[32];
        snprintf(result, sizeof result, "RESULT %d.", job);
        const char *found = strstr(text_string(&clients[job / each].seen), result);
        if (!found || strstr(found + 1, result)) {
            fail_msg("job %d did not print exactly once", job);
        }
    }
    for (int i = 0; i < CLIENTS; i++) {
        bool aborts = (i * each + 6) / 7 * 7 < (i + 1) * each;
        assert_int_equal(port_wait(&clients[i]), aborts);
        port_close(&clients[i]);
    }
    for (int i = 0; i < ALL_LINES; i++) {
        port_close(&rig->lines[i]);
    }
    rig_operate(rig, "limit submits 1\nwait");
    read_totals(rig, after, sizeof after);
    assert_string_equal(before, after);
    print_message("%d jobs beside %d rounds at the terminals\n", CLIENTS * each, rounds);
    rig_quit(rig);
    assert_int_equal(sandbox_command(&rig->box, "disk", "check", "sys", NULL), 0);
}

RIG_MAIN(RIG_TEST(nothing_is_lost_and_nothing_leaks))
