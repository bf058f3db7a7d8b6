#include "nos-support/programs/updtx/punch.h"
#include "nos-support/programs/updtx/master.h"
#include "nos-support/programs/updtx/options.h"
#include "nos-support/programs/updtx/report.h"

typedef struct Punch {
    Sink sink;
    Source *source; /* NULL when no deck is being made */
    const Level *top;
    const char *name;
    word ssi;
    bool begun;
    bool has_sequence; /* the deck renumbers the member itself */
    Card old;          /* its number is END_NUMBER after the last */
    int last_number;
} Punch;

static Punch punch;

void start_punch(DataSet *dataset, Source *old_master, const Level *top, const char *name,
                 word ssi) {
    punch = (Punch){.source = old_master, .top = top, .name = name, .ssi = ssi};
    punch.old.number = NO_NUMBER;
    punch.last_number = NO_NUMBER;
    sink_open(&punch.sink, dataset, NAME("ZZZZPUN"));
}

static void close_punch(void) {
    sink_discard(&punch.sink);
    close_source(punch.source);
    punch.source = NULL;
}

static void give_up(const Card *card, const char *reason) {
    report(WARNING, card, "NO DECK IS PUNCHED, BECAUSE %s.", reason);
    close_punch();
}

static void punch_statement(const char *format, ...) {
    char text[CARD_COLUMNS + 1];
    word card[CARD_WORDS + 1];
    va_list values;
    va_start(values, format);
    int length = format_list(text, COUNT_OF(text), format, values);
    va_end(values);
    pad_text(card, pack_text(card, text, length, CODE_DISPLAY), CARD_COLUMNS);
    sink_write(&punch.sink, card);
}

/* The deck's numbers carry the old master's SEQID, as IEBUPDTE needs. */
static word deck_field(int number) {
    return with_id(number_field(number), master.old_id.characters, master.old_id.mask);
}

static void next_old(void) {
    int before = punch.old.number;
    if (!read_card(punch.source, &punch.old)) {
        punch.old.number = END_NUMBER;
        return;
    }
    punch.old.number = field_number(card_field(&punch.old), master.old_id.mask);
    if (punch.old.number <= before) {
        give_up(&punch.old, "THE OLD MASTER IS NOT IN SEQUENCE");
    }
}

static void begin_deck(void) {
    char operands[CARD_COLUMNS];
    char ssi[SSI_DIGITS + 1];
    int length = format_text(operands, CARD_COLUMNS, punch.name[0] ? ",NAME=%s" : "", punch.name);
    if (punch.ssi != 0) {
        format_ssi(ssi, punch.ssi);
        length += format_text(operands + length, CARD_COLUMNS - length, ",SSI=%s", ssi);
    }
    if (options.deck_sequencing && master.id_given) {
        word id = master.new_id.mask != 0 ? field_name(master.new_id.characters) : NAME("0");
        length += format_text(operands + length, CARD_COLUMNS - length, ",SEQID=%N", id);
    }
    punch_statement(length > DATA_COLUMNS - 10 ? "./ C %s" : "./ CHANGE %s",
                    operands + (length > 0));
    punch.begun = true;
    next_old();
}

/* Deletes the old cards below this number, none of which the new master has. */
static void delete_below(int number) {
    int first = punch.old.number;
    int last = NO_NUMBER;
    while (punch.source && punch.old.number < number) {
        last = punch.old.number;
        next_old();
    }
    if (punch.source && last >= 0) {
        punch_statement("./ DELETE SEQ1=%N,SEQ2=%N", field_name(deck_field(first)),
                        field_name(deck_field(last)));
    }
}

static bool same_data(const Card *a, const Card *b) {
    for (small i = 0; i < CARD_WORDS - 1; i++) {
        if (a->text[i] != b->text[i]) {
            return false;
        }
    }
    return ((a->text[CARD_WORDS - 1] ^ b->text[CARD_WORDS - 1]) & mask_left(12)) == 0;
}

/* After a complete resequencing the new numbers would make every card differ, so the old are used.
 */
static int deck_number(const Card *card) {
    bool keeps_old = options.implicit_sequence ||
                     (card->resequenced && (punch.has_sequence || !options.deck_sequencing));
    int number = keeps_old ? card->old_number : card->number;
    return number > punch.last_number ? number
                                      : (punch.last_number < 0 ? 1 : punch.last_number + 1);
}

void punch_card(const Card *card) {
    if (punch.source && !punch.begun) {
        begin_deck();
        punch.has_sequence = punch.source && options.deck_sequencing && punch.top->resequencing;
        if (punch.has_sequence) {
            punch_statement("./ SEQUENCE INCR=%d,NEW1=%d", punch.top->renumbering.increment,
                            card->number);
        }
    }
    if (!punch.source) {
        return;
    }
    int number = deck_number(card);
    punch.last_number = number;
    delete_below(number);
    bool replaces = punch.source && punch.old.number == number;
    if (punch.source && !(replaces && same_data(card, &punch.old))) {
        Card copy = *card;
        set_card_field(&copy, deck_field(number));
        if ((card->text[0] & mask_left(12)) == NAME("./")) {
            give_up(card, "THIS CARD WOULD BE TAKEN FOR A COMMAND");
        } else if (field_number(card_field(&copy), master.old_id.mask) != number) {
            give_up(card, "THIS CARD'S NUMBER DOES NOT FIT AFTER THE OLD SEQID");
        } else {
            sink_write(&punch.sink, copy.text);
        }
    }
    if (punch.source && replaces) {
        next_old();
    }
}

void finish_punch(void) {
    if (punch.source && !punch.begun) {
        begin_deck();
    }
    if (punch.source) {
        delete_below(END_NUMBER);
    }
}

void end_punch(void) {
    if (punch.source && !command_failed) {
        MemberInfo info = {MEMBER_TEXT};
        sink_store(&punch.sink, punch.name, NO_NUMBER, &info);
        remark("A DECK OF %d CARDS WAS PUNCHED.", punch.sink.cards);
    }
    close_punch();
}
