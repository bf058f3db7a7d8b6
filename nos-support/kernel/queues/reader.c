#include "nos-support/kernel/queues/reader.h"

#include "nos-support/kernel/queues/cards.h"
#include "nos-support/kernel/queues/spool.h"
#include "nos-support/lib/text.h"

/* Column 1 of the separator cards. */
enum { CARD_EOR = 07, CARD_EOF = 015, CARD_EOI = 017 };

/* The operator's decks are short. A hopper holds at least a PRU and a card. */
enum { BATCH_HOPPER_WORDS = 16 * PRU_WORDS, OPERATOR_HOPPER_WORDS = 2 * PRU_WORDS };

/* The driver stores cards after the text, and each is decoded where it lies. */
typedef struct Hopper {
    Equipment equipment;
    word *words;
    int size;
    int count;  /* words of text that are not yet in the deck's file */
    word *card; /* the next one to decode */
    word *cards_end;
} Hopper;

/* Waits for cards. Without a reader, that is for ever. */
static void read_cards(Hopper *hopper) {
    int room = (hopper->size - hopper->count) / CARD_WORDS;
    hopper->card = hopper->words + hopper->count;
    word reply = drive(hopper->equipment, READ_CARDS, hopper->card, (word)room, 0);
    if (reply_fault(reply) != DRIVER_OK) {
        wait_forever();
    }
    int words = reply_result(reply, 1) * CARD_WORDS;
    hopper->cards_end = hopper->card + words;
    jobs_advanced = true;
}

/* Leaves the words that do not fill a PRU in the hopper, unless a mark ends them. */
static void store_text(Hopper *hopper, Spooled *deck, Mark mark) {
    if (!deck->damage && file_write_words(&deck->file, hopper->words, hopper->count, mark) != 0) {
        deck->damage = " NO ROOM ON THE SCRATCH PACK FOR THIS DECK.";
        file_empty(&deck->file);
    }
    int rest = mark == MARK_NONE ? hopper->count % PRU_WORDS : 0;
    copy_words(hopper->words, hopper->words + hopper->count - rest, rest);
    hopper->count = rest;
}

/* The card is good until text is next added. */
static const word *next_card(Hopper *hopper, Spooled *deck) {
    if (hopper->card == hopper->cards_end) {
        if (hopper->count >= hopper->size / 2) {
            store_text(hopper, deck, MARK_NONE);
        }
        read_cards(hopper);
    }
    hopper->card += CARD_WORDS;
    return hopper->card - CARD_WORDS;
}

static void read_deck(Hopper *hopper, Spooled *deck) {
    for (;;) {
        const word *card = next_card(hopper, deck);
        int first_column = (int)(card[0] >> 48);
        if (first_column == CARD_EOI) {
            break;
        }
        if (first_column == CARD_EOR || first_column == CARD_EOF) {
            store_text(hopper, deck, first_column == CARD_EOR ? MARK_EOR : MARK_EOF);
        } else {
            hopper->count += card_to_line(card, hopper->words + hopper->count);
        }
    }
    if (hopper->count > 0 || deck->file.mid_record) {
        store_text(hopper, deck, MARK_EOR);
    }
}

void reader_task(int equipment) {
    static word batch_words[BATCH_HOPPER_WORDS];
    static word operator_words[OPERATOR_HOPPER_WORDS];
    bool operators = equipment == OPERATOR_READER;
    Hopper hopper = {.equipment = (Equipment)equipment,
                     .words = operators ? operator_words : batch_words,
                     .size = operators ? OPERATOR_HOPPER_WORDS : BATCH_HOPPER_WORDS};
    for (int number = 1;; number++) {
        word id = job_id(operators ? 'S' : 'B', number);
        Spooled *deck = NULL;
        read_cards(&hopper);
        while (!deck) {
            deck = shutting_down
                       ? NULL
                       : spool_new(id, operators ? ORIGIN_SYSTEM : ORIGIN_BATCH, !operators);
            if (!deck) {
                wait_on(&spool_freed);
            }
        }
        read_deck(&hopper, deck);
        spool_put(&input_queue, deck);
    }
}
