/* COPY: the active cards of a range, as they are before this run's corrections. */
#include "nos-support/programs/update/update.h"

static File *copy_file;

/* Copies to one file make one record, until that file or another is used. */
void end_copy_file(void) {
    file_close(copy_file);
    copy_file = NULL;
}

/* The cards of the deck from `first` to `last`, or with no span's file after an error. */
static Span find_range(const Deck *deck, word first, word last) {
    Span range = {NULL, -1, -1};
    start_deck(main_reader, deck);
    for (const word *card; (card = next_card(main_reader)) != NULL;) {
        if (CARD_KEY(*card) == first) {
            range.start = cards_position(main_reader) - (int)(main_reader->out - card);
        }
        if (CARD_KEY(*card) == last) {
            range.words = cards_position(main_reader) - range.start;
            if (range.start >= 0) {
                range.file = deck->span.file;
                return range;
            }
        }
    }
    if (range.start >= 0 && range.words >= 0) {
        report_reversed(first, last);
    } else {
        report_missing(range.start < 0 ? first : last, deck);
    }
    return range;
}

static bool choose_destination(word name) {
    if (name == 0 && !text_expected()) {
        report_error("COPY NEEDS AN INSERTION OR A FILE");
        return false;
    }
    if (name != 0 && !is_free_file(name)) {
        return false;
    }
    if (name != 0 && (copy_file == NULL || copy_file->name != name)) {
        end_copy_file();
        copy_file = file_open(name, SMALL_BUFFER);
    }
    return true;
}

void obey_copy(Operands *operands) {
    Deck *deck = need_deck(operands);
    if (deck == NULL) {
        return;
    }
    set_default_identifier(deck->identifier);
    word first = need_card(operands);
    bool ranged = first != 0 && card_follows(operands);
    word last = ranged ? need_card(operands) : first;
    word name = ranged ? next_name(operands) : 0;
    if (last == 0 || !need_end(operands)) {
        return;
    }
    Span range = find_range(deck, first, last);
    if (range.file == NULL || !choose_destination(name)) {
        return;
    }
    cards_start(main_reader, &range, IDENTIFIER_COUNT);
    for (const word *card; (card = next_card(main_reader)) != NULL;) {
        int words = CARD_TEXT_WORDS(*card);
        int kind;
        if (!(*card & CARD_ACTIVE)) {
            continue;
        }
        if (name != 0) {
            write_source_card(copy_file, main_reader->text, words);
        } else if (deck_declared_by(main_reader->text, words, &kind) != DECK_NAME(deck)) {
            add_text(main_reader->text, words);
        }
    }
}
