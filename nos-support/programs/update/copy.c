#include "nos-support/programs/update/copy.h"

#include "nos-support/programs/update/files.h"
#include "nos-support/programs/update/images.h"
#include "nos-support/programs/update/operands.h"
#include "nos-support/programs/update/reader.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/survey.h"
#include "nos-support/programs/update/syntax.h"
#include "nos-support/programs/update/text.h"

static File *copy_file;

void end_copy_file(void) {
    file_close(copy_file);
    copy_file = NULL;
}

/* The cards of the deck from `first` to `last`, or with no span's file after an error. */
static Span find_range(const Deck *deck, word first, word last) {
    Span range = {NULL, -1, -1};
    CardReader *reader = read_deck(deck);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        if (CARD_KEY(*card) == first) {
            range.start = cards_position(reader) - (int)(reader->out - card);
        }
        if (CARD_KEY(*card) == last) {
            range.words = cards_position(reader) - range.start;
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
    find_deck_kind(deck);
    Span range = find_range(deck, first, last);
    if (range.file == NULL || !choose_destination(name)) {
        return;
    }
    CardReader *reader = read_span(&range, IDENTIFIER_COUNT);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        int words = CARD_TEXT_WORDS(*card);
        if (!(*card & CARD_ACTIVE)) {
            continue;
        }
        if (name != 0) {
            write_source_card(copy_file, reader->text, words);
            continue;
        }
        Declaration declared = declaration_of(reader->text, words);
        if (!declares(&declared, deck)) {
            add_text(reader->text, words);
        }
    }
}
