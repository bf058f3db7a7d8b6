#include "nos-support/kernel/queues/reader.h"

#include "nos-support/kernel/base/operator_input.h"
#include "nos-support/kernel/queues/cards.h"
#include "nos-support/kernel/queues/spool.h"
#include "nos-support/lib/text.h"

/* Rows 6 to 9 of column 1 tell the special cards. A binary card has its word count in rows 0 to 3.
 */
enum { CARD_BINARY = 05, CARD_EOR = 07, CARD_EOF = 015, CARD_EOI = 017, KIND_ROWS = 017 };
enum { WORD_COUNT_SHIFT = 6, SLASH = 050 };

/* The operator's decks are short. A hopper holds at least a PRU and a card. */
enum { BATCH_HOPPER_WORDS = 8 * PRU_WORDS, OPERATOR_HOPPER_WORDS = 2 * PRU_WORDS };

/* Each time, the driver stores some lines after the text, and then perhaps one special card. */
typedef struct Hopper {
    Equipment equipment;
    word *words;
    int size;
    int count;  /* words of text that are not yet in the deck's file */
    int unsure; /* zero words at their end, which stay only if another binary card follows */
    bool is_026;
    word *lines; /* those that came last */
    int line_words;
    const word *card; /* the special one after them, or NULL; good until text is next stored */
} Hopper;

/* Waits for cards. Without a reader, that is for ever. */
static void read_cards(Hopper *hopper) {
    hopper->lines = hopper->words + hopper->count;
    word room = (word)(hopper->size - hopper->count);
    word reply = drive(hopper->equipment, READ_CARDS, hopper->lines, room, 0);
    if (reply_fault(reply) != DRIVER_OK) {
        wait_forever();
    }
    hopper->line_words = reply_result(reply, 1);
    hopper->card = reply_result(reply, 2) ? hopper->lines + hopper->line_words : NULL;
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

/* Unless a binary card comes next, the last one's zeros are dropped. */
static void drop_unsure(Hopper *hopper) {
    hopper->count -= hopper->unsure;
    hopper->unsure = 0;
}

static void add_lines(Hopper *hopper) {
    drop_unsure(hopper);
    word *end = hopper->words + hopper->count;
    if (end != hopper->lines) {
        copy_words(end, hopper->lines, hopper->line_words);
    }
    if (hopper->is_026) {
        lines_from_026(end, hopper->line_words);
    }
    hopper->count += hopper->line_words;
}

/* Of the first of the lines that came last. */
static int first_line_words(const Hopper *hopper) {
    int words = 1;
    while ((hopper->lines[words - 1] & 07777) != 0) {
        words++;
    }
    return words;
}

static bool job_card_names_026(const Hopper *hopper) {
    if (hopper->line_words == 0) {
        return card_has_number(hopper->card, CARD_COLUMNS - 1, 2, 6);
    }
    return first_line_words(hopper) > CARD_COLUMNS / 10 &&
           code_at(hopper->lines, CARD_COLUMNS - 2) == DISPLAY_ZERO + 2 &&
           code_at(hopper->lines, CARD_COLUMNS - 1) == DISPLAY_ZERO + 6;
}

static int kind_of(const word *card) {
    return (int)(card[0] >> 48) & KIND_ROWS;
}

static bool ends_deck(const Hopper *hopper) {
    return hopper->card && kind_of(hopper->card) == CARD_EOI;
}

static void add_special_card(Hopper *hopper, Spooled *deck) {
    const word *card = hopper->card;
    if (kind_of(card) == CARD_BINARY) {
        add_binary_card(hopper, card);
        return;
    }
    /* NOS/BE's end of file is an end of record of level 17. */
    bool ends_file = kind_of(card) == CARD_EOF || card_has_number(card, 2, 1, 7);
    drop_unsure(hopper);
    choose_code(hopper, card);
    store_text(hopper, deck, ends_file ? MARK_EOF : MARK_EOR);
}

/* The deck's first cards have been read. */
static void read_deck(Hopper *hopper, Spooled *deck) {
    hopper->is_026 = job_card_names_026(hopper);
    for (;;) {
        if (hopper->line_words > 0) {
            add_lines(hopper);
        }
        if (ends_deck(hopper)) {
            break;
        }
        if (hopper->card) {
            add_special_card(hopper, deck);
        }
        if (hopper->count >= hopper->size / 2) {
            store_text(hopper, deck, MARK_NONE);
        }
        read_cards(hopper);
    }
    drop_unsure(hopper);
    if (hopper->count > 0 || file_is_mid_record(&deck->file)) {
        store_text(hopper, deck, MARK_EOR);
    }
}

/* An operator's deck that starts with a slash is a console command. It needs no control point, so
 * it is obeyed even when jobs hold them all. */
static void obey_command(Hopper *hopper, word id) {
    Message command;
    message_from_words(&command, hopper->lines, first_line_words(hopper));
    set_code_at(command.text, 0, DISPLAY_BLANK);
    while (!ends_deck(hopper)) {
        read_cards(hopper);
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
        if (operators && hopper.line_words > 0 && code_at(hopper.lines, 0) == SLASH) {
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
