/* The source file, and where PULLMOD's output goes. */
#include "nos-support/programs/update/store.h"
#include "nos-support/programs/update/update.h"

/* A library made from this file would join a deck that has no DECK card to the one before. */
static void check_first_card(const Deck *deck, const word *text, int words) {
    int kind;
    if (deck_declared_by(text, words, &kind) == 0) {
        report_warning("DECK %N HAS NO DECK CARD ON THE SOURCE FILE", DECK_NAME(deck));
    }
}

static void write_decks(File *file) {
    CardReader *reader = main_reader;
    quote(NULL, 0);
    for (const Deck *deck = yank_deck; deck != NULL; deck = deck->next) {
        if (!goes_to_source(deck)) {
            continue;
        }
        bool started = false;
        start_deck(reader, deck);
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
    if (pullmod_directives.count > 0 && options.pullmod != 0) {
        if (options.pullmod != options.source) {
            close_output(file, REWIND_SOURCE);
            file = open_output(options.pullmod, REWIND_SOURCE);
        }
        write_pulled_sets(file);
    }
    close_output(file, REWIND_SOURCE);
}
