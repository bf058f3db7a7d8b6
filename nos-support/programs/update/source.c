#include "nos-support/programs/update/source.h"

#include "nos-support/programs/update/files.h"
#include "nos-support/programs/update/images.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/pullmod.h"
#include "nos-support/programs/update/reader.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/select.h"
#include "nos-support/programs/update/syntax.h"
#include "nos-support/programs/update/yank.h"

/* A library made from this file would join a deck that has no DECK card to the one before. */
static void check_first_card(const Deck *deck, const word *text, int words) {
    if (declaration_of(text, words).name == 0) {
        report_warning("DECK %N HAS NO DECK CARD ON THE SOURCE FILE", DECK_NAME(deck));
    }
}

static void write_decks(File *file) {
    quote(NULL, 0);
    for (const Deck *deck = yank_deck; deck != NULL; deck = deck->next) {
        if (!goes_to_source(deck)) {
            continue;
        }
        bool started = false;
        CardReader *reader = read_deck(deck);
        for (const word *card; (card = next_card(reader)) != NULL;) {
            if (*card & CARD_ACTIVE) {
                if (rarely(!started)) {
                    check_first_card(deck, reader->text, CARD_TEXT_WORDS(*card));
                    started = true;
                }
                write_source_card(file, reader->text, CARD_TEXT_WORDS(*card));
            }
        }
    }
    if (definitions.count > 0) {
        report_warning("THE SOURCE FILE LEAVES OUT THE DEFINE CARDS");
    }
}

void write_source_files(void) {
    File *file = NULL;
    if (options.source != 0) {
        file = open_output(options.source, REWIND_SOURCE);
        write_decks(file);
        file_flush(file);
    }
    if (pullmod_file() != 0) {
        if (pullmod_file() != options.source) {
            close_output(file, REWIND_SOURCE);
            file = open_output(pullmod_file(), REWIND_SOURCE);
        }
        write_pulled_sets(file);
    }
    close_output(file, REWIND_SOURCE);
}
