#include "nos-support/kernel/queues/reader.h"

#include "nos-support/kernel/queues/spool.h"
#include "nos-support/lib/text.h"

/* Column 1 of the separator cards. */
enum { CARD_EOR = 07, CARD_EOF = 015, CARD_EOI = 017 };
enum { CARDS_AT_ONCE = 32, CARD_WORDS = 9 };

typedef struct Hopper {
    Equipment equipment;
    int count;
    int separator; /* that followed the words, or 0 */
    word words[PRU_WORDS + CARDS_AT_ONCE * CARD_WORDS];
} Hopper;

/* Waits for cards. Without a reader, that is for ever. */
static void read_cards(Hopper *hopper) {
    word reply =
        drive(hopper->equipment, READ_CARDS, hopper->words + hopper->count, CARDS_AT_ONCE, 0);
    if (reply_fault(reply) != DRIVER_OK) {
        wait_forever();
    }
    hopper->count += reply_result(reply, 1);
    hopper->separator = reply_result(reply, 2);
    jobs_advanced = true;
}

/* Leaves the words that do not fill a PRU in the hopper, unless a separator ends them. */
static void store_cards(Hopper *hopper, Spooled *deck) {
    Mark mark = MARK_NONE;
    if (hopper->separator == CARD_EOF) {
        mark = MARK_EOF;
    } else if (hopper->separator == CARD_EOR ||
               (hopper->separator == CARD_EOI && (hopper->count > 0 || deck->file.mid_record))) {
        mark = MARK_EOR;
    }
    if (!deck->damage && file_write_words(&deck->file, hopper->words, hopper->count, mark) != 0) {
        deck->damage = " NO ROOM ON THE SCRATCH PACK FOR THIS DECK.";
        file_empty(&deck->file);
    }
    int rest = mark == MARK_NONE ? hopper->count % PRU_WORDS : 0;
    copy_words(hopper->words, hopper->words + hopper->count - rest, rest);
    hopper->count = rest;
}

void reader_task(int equipment) {
    static Hopper hoppers[2];
    bool operators = equipment == OPERATOR_READER;
    Hopper *hopper = &hoppers[operators];
    hopper->equipment = (Equipment)equipment;
    for (int number = 1;; number++) {
        word id = job_id(operators ? 'S' : 'B', number);
        Spooled *deck = NULL;
        read_cards(hopper);
        while (!deck) {
            deck = shutting_down
                       ? NULL
                       : spool_new(id, operators ? ORIGIN_SYSTEM : ORIGIN_BATCH, !operators);
            if (!deck) {
                wait_on(&spool_freed);
            }
        }
        store_cards(hopper, deck);
        while (hopper->separator != CARD_EOI) {
            read_cards(hopper);
            store_cards(hopper, deck);
        }
        spool_put(&input_queue, deck);
    }
}
