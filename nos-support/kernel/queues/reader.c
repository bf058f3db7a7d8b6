#include "nos-support/kernel/queues/reader.h"

#include "nos-support/kernel/base/operator_input.h"
#include "nos-support/kernel/queues/cards.h"
#include "nos-support/kernel/queues/spool.h"
#include "nos-support/lib/text.h"

/* Rows 6 to 9 of column 1 tell the special cards. A binary card has its word count in rows 0 to 3.
 */
enum { CARD_BINARY = 05, CARD_EOR = 07, CARD_EOF = 015, CARD_EOI = 017, KIND_ROWS = 017 };
enum { WORD_COUNT_SHIFT = 6, SLASH = 01400 };

/* The operator's decks are short. A hopper holds at least a PRU and a card. */
enum { BATCH_HOPPER_WORDS = 8 * PRU_WORDS, OPERATOR_HOPPER_WORDS = 2 * PRU_WORDS };

/* The driver stores cards after the text, and each is decoded where it lies. */
typedef struct Hopper {
    Equipment equipment;
    word *words;
    int size;
    int count;  /* words of text that are not yet in the deck's file */
    int unsure; /* zero words at their end, which stay only if another binary card follows */
    bool is_026;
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
    int sure = hopper->count - hopper->unsure;
    if (!deck->damage && file_write_words(&deck->file, hopper->words, sure, mark) != 0) {
        deck->damage = PACKED(" NO ROOM ON THE SCRATCH PACK FOR THIS DECK.");
        file_empty(&deck->file);
    }
    int rest = mark == MARK_NONE ? sure % PRU_WORDS + hopper->unsure : 0;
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

/* 26 or 29 in the last two columns of a job card or a separator names the keypunch. */
static void choose_code(Hopper *hopper, const word *card) {
    hopper->is_026 = card_has_number(card, CARD_COLUMNS - 1, 2, 6) ||
                     (hopper->is_026 && !card_has_number(card, CARD_COLUMNS - 1, 2, 9));
}

/* A card with no count, which is how DtCyber punches them, is full unless it is the last. */
static void add_binary_card(Hopper *hopper, const word *card) {
    word *words = hopper->words + hopper->count;
    int count = card_column(card, 1) >> WORD_COUNT_SHIFT & 017;
    card_to_words(card, words);
    hopper->count += count > 0 ? count : BINARY_CARD_WORDS;
    hopper->unsure = 0;
    while (count == 0 && hopper->unsure < BINARY_CARD_WORDS &&
           words[BINARY_CARD_WORDS - 1 - hopper->unsure] == 0) {
        hopper->unsure++;
    }
}

static void add_text_card(Hopper *hopper, const word *card) {
    word *line = hopper->words + hopper->count;
    int words = card_to_line(card, line);
    if (hopper->is_026) {
        line_from_026(line, words);
    }
    hopper->count += words;
}

static int kind_of(const word *card) {
    return (int)(card[0] >> 48) & KIND_ROWS;
}

static void read_deck(Hopper *hopper, Spooled *deck) {
    hopper->is_026 = false;
    choose_code(hopper, hopper->card);
    for (;;) {
        const word *card = next_card(hopper, deck);
        int kind = kind_of(card);
        if (kind == CARD_BINARY) {
            add_binary_card(hopper, card);
            continue;
        }
        hopper->count -= hopper->unsure;
        hopper->unsure = 0;
        if (kind == CARD_EOI) {
            break;
        }
        if (kind == CARD_EOR || kind == CARD_EOF) {
            /* NOS/BE's end of file is an end of record of level 17. */
            bool ends_file = kind == CARD_EOF || card_has_number(card, 2, 1, 7);
            choose_code(hopper, card);
            store_text(hopper, deck, ends_file ? MARK_EOF : MARK_EOR);
        } else {
            add_text_card(hopper, card);
        }
    }
    if (hopper->count > 0 || file_is_mid_record(&deck->file)) {
        store_text(hopper, deck, MARK_EOR);
    }
}

/* An operator's deck that starts with a slash is a console command. It needs no control point, so
 * it is obeyed even when jobs hold them all. */
static void obey_command(Hopper *hopper, word id) {
    Message command;
    word line[CARD_WORDS];
    message_from_words(&command, line, card_to_line(hopper->card, line));
    set_code_at(command.text, 0, DISPLAY_BLANK);
    while (kind_of(next_card(hopper, NULL)) != CARD_EOI) {
    }
    operator_post(&command);
    log_line(PACKED("END %N OK"), id);
}

void reader_task(int equipment) {
    static word batch_words[BATCH_HOPPER_WORDS];
    static word operator_words[OPERATOR_HOPPER_WORDS];
    bool operators = equipment == OPERATOR_READER;
    int origin = operators ? ORIGIN_SYSTEM : ORIGIN_BATCH;
    Hopper hopper = {.equipment = (Equipment)equipment,
                     .words = operators ? operator_words : batch_words,
                     .size = operators ? OPERATOR_HOPPER_WORDS : BATCH_HOPPER_WORDS};
    for (int number = 1;; number++) {
        word id = job_id(operators ? 'S' : 'B', number);
        Spooled *deck = NULL;
        read_cards(&hopper);
        if (operators && card_column(hopper.card, 1) == SLASH) {
            obey_command(&hopper, id);
            continue;
        }
        while (!deck) {
            deck = shutting_down ? NULL : spool_new(id, origin, id);
            if (!deck) {
                wait_on(&spool_freed);
            }
        }
        read_deck(&hopper, deck);
        spool_put(&input_queue, deck);
    }
}
