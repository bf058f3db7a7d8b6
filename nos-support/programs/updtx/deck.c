/* A control file as a queue of cards (control.h). */
#include "nos-support/programs/updtx/control.h"
#include "nos-support/programs/updtx/options.h"
#include "nos-support/programs/updtx/report.h"

/* How far past an INSERT its DELETE is looked for, while all the queues together are small enough.
 */
enum { MOST_AHEAD = 500, MOST_QUEUED = 900, SHORT_QUEUE = 4 };

static Control probe;
static int total_capacity;

Deck *open_deck(Source *source, bool main) {
    Deck *deck = allocate(sizeof(Deck));
    deck->source = source;
    deck->main = main;
    return deck;
}

void close_deck(Deck *deck) {
    close_source(deck->source);
    total_capacity -= deck->capacity;
    release(deck->queue);
    release(deck);
}

static void make_room(Deck *deck) {
    deck->end -= deck->first;
    for (int i = 0; deck->first > 0 && i < deck->end; i++) {
        deck->queue[i] = deck->queue[deck->first + i];
    }
    deck->first = 0;
    int wanted = deck->end + (deck->end >> 1) + SHORT_QUEUE;
    if (wanted != deck->capacity) {
        total_capacity += wanted - deck->capacity;
        deck->capacity = wanted;
        deck->queue = reallocate(deck->queue, wanted * (int)sizeof(Card));
    }
}

const Card *peek_card(Deck *deck, int ahead) {
    while (deck->first + ahead >= deck->end) {
        if (deck->end == deck->capacity) {
            make_room(deck);
        }
        if (!read_card(deck->source, &deck->queue[deck->end])) {
            return NULL;
        }
        deck->end++;
    }
    return &deck->queue[deck->first + ahead];
}

void drop_cards(Deck *deck, int count) {
    deck->first += count;
}

void take_control(Deck *deck, const Control *control, int level) {
    if (control->command != DATA_CARD && level_is_listed(level)) {
        for (int i = 0; i < control->cards; i++) {
            list_card(level_label(level), peek_card(deck, i), 0, 0);
        }
    }
    drop_cards(deck, control->cards);
}

bool ends_deck(const Deck *deck, int command) {
    return command <= (deck->main ? SCRATCH : CHANGE);
}

bool continues_insertion(const Control *control) {
    if (control->command == DATA_CARD) {
        return options.insert_any || card_field(&control->card) == BLANK_FIELD;
    }
    return control->command >= COPY && control->command <= SEQUENCE;
}

void skip_details(Deck *deck) {
    for (;;) {
        parse_control(deck, 0, &probe);
        if (ends_deck(deck, probe.command)) {
            return;
        }
        drop_cards(deck, probe.cards);
    }
}

bool control_is_valid(const Control *control) {
    if (control->problem[0]) {
        report(ERROR, &control->card, "%s.", control->problem);
        return false;
    }
    if (control->command != DATA_CARD && control->ignored != 0) {
        report(WARNING, &control->card, "IEBUPDTE'S OPERAND %N IS IGNORED.", control->ignored);
    }
    return card_fits(&control->card);
}

/* Leaves in `probe` what ends the insertion whose data starts here, and returns where that is. */
static int end_of_insertion(Deck *deck, int ahead) {
    for (int last = ahead + MOST_AHEAD; ahead <= last; ahead += probe.cards) {
        parse_control(deck, ahead, &probe);
        if (!continues_insertion(&probe)) {
            return ahead;
        }
        if (total_capacity > MOST_QUEUED && ahead + probe.cards >= deck->capacity) {
            break;
        }
    }
    return -1;
}

static void reverse(Card *low, Card *end) {
    while (low < --end) {
        Card kept = *low;
        *low++ = *end;
        *end = kept;
    }
}

/* Exchanges the cards before `middle` with those from there to `end`. */
static void exchange(Deck *deck, int middle, int end) {
    Card *front = deck->queue + deck->first;
    reverse(front, front + middle);
    reverse(front + middle, front + end);
    reverse(front, front + end);
}

/* Whether the statement needs the old card that an insertion before it would have passed. */
static bool acts_on(const Control *control, int number) {
    int command = control->command;
    if (control->problem[0]) {
        return false;
    }
    if (command == DELETE) {
        return control->seq1 <= number && number <= control->seq2;
    }
    return (command == FIX || command == SCAN || command == USER) && control->seq1 == number;
}

void order_pair(Deck *deck, Control *front) {
    if (front->command == INSERT) {
        int end = end_of_insertion(deck, front->cards);
        if (end >= 0 && acts_on(&probe, front->seq1)) {
            exchange(deck, end, end + probe.cards);
            parse_control(deck, 0, front);
        }
    } else if (front->command == DELETE) {
        parse_control(deck, front->cards, &probe);
        if (probe.command == INSERT && !probe.problem[0] && probe.seq1 < front->seq1) {
            int end = end_of_insertion(deck, front->cards + probe.cards);
            if (end >= 0) {
                exchange(deck, front->cards, end);
                parse_control(deck, 0, front);
            }
        }
    }
}
