#include "nos-support/programs/updtx/master.h"
#include "nos-support/programs/updtx/options.h"
#include "nos-support/programs/updtx/report.h"

Master master;

static void find_old_id(word field) {
    master.old_id = field_id(field);
    if (!master.id_given) {
        master.new_id = master.old_id;
    } else if (master.new_id.mask != 0 && master.new_id.mask < master.old_id.mask) {
        report(ERROR, &master.id_statement, "SEQID IS SHORTER THAN THE OLD MASTER'S, WHICH IS %N.",
               field_name(master.old_id.characters));
    }
}

void adopt_card(Card *card, bool find_id) {
    word field = card_field(card);
    if (rarely(master.cards++ == 0) && find_id && !options.implicit_sequence) {
        find_old_id(field);
    }
    card->old_number = field_number(field, master.old_id.mask);
    card->number = options.implicit_sequence ? master.cards : card->old_number;
}

bool id_is_known(SequenceId id, const Card *quoted) {
    if (id.mask != 0 && id.characters != master.old_id.characters &&
        id.characters != master.new_id.characters) {
        report(ERROR, quoted, "%N IS NOT THE MEMBER'S SEQID.", field_name(id.characters));
        return false;
    }
    return true;
}

bool stamp_card(Card *card) {
    word mask = master.new_id.mask;
    word field = card->restamp ? number_field(card->number)
                               : with_id(card_field(card), ZERO_FIELD, master.old_id.mask);
    set_card_field(card, with_id(field, master.new_id.characters, mask));
    for (; mask != 0 && ((field ^ ZERO_FIELD) & mask) != 0; mask >>= 6, field >>= 6) {
        int hidden = (int)(field & 077);
        if ((mask & 077) != 0 && hidden != DISPLAY_ZERO && hidden != DISPLAY_BLANK) {
            return false;
        }
    }
    return true;
}

word implicit_number(const Card *card) {
    return options.implicit_sequence && !card->restamp && card->number >= 0
               ? field_name(number_field(card->number))
               : 0;
}

void note_deleted(const Card *card, int level) {
    if (options.list_deleted && level_is_listed(level)) {
        Card shown = *card;
        if (shown.restamp) {
            stamp_card(&shown);
        }
        list_card(level_label(level), &shown, NAME("DELETED"), implicit_number(card));
    }
}

void set_card_data(Card *card, const word *text) {
    word field = card_field(card);
    copy_words(card->text, text, CARD_WORDS);
    set_card_field(card, field);
}
