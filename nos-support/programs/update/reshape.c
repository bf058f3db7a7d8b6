/* A deck runs from its DECK or COMDECK card to the next. This restores that rule after corrections
 * have inserted such a card, or removed one for good. One that is only inactive still counts. */
#include "nos-support/programs/update/update.h"

static void set_kind(Deck *deck, int kind) {
    deck->flags = (deck->flags & ~(DECK_COMMON | DECK_NOPROP | DECK_UNPLACED)) | kind;
}

void reshape_deck(Deck *deck) {
    CardReader *reader = main_reader;
    Span whole = deck->span;
    Span leading = whole; /* the cards ahead of any DECK card */
    Deck *before = deck->previous;
    Deck *current = before;
    Span *open = &leading;
    bool own_card_seen = deck == yank_deck;
    if (deck == yank_deck) {
        current = deck;
        open = &deck->span;
    } else {
        unlink_deck(deck);
    }
    bool settled = false; /* an active card has fixed the current deck's kind */
    cards_start(reader, &whole, IDENTIFIER_COUNT);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        int kind;
        Deck *named = find_deck(deck_declared_by(reader->text, CARD_TEXT_WORDS(*card), &kind));
        if (named != NULL && (named == deck ? !own_card_seen : (named->flags & DECK_UNPLACED))) {
            int start = cards_position(reader) - (int)(reader->out - card);
            open->words = start - open->start;
            named->span = (Span){whole.file, start, whole.start + whole.words - start};
            open = &named->span;
            own_card_seen = own_card_seen || named == deck;
            link_deck(named, current);
            current = named;
            set_kind(named, kind);
            settled = false;
        } else if (named == current && !settled && (*card & CARD_ACTIVE)) {
            set_kind(named, kind);
        }
        settled = settled || (*card & CARD_ACTIVE);
    }
    if (!own_card_seen) {
        deck->flags |= DECK_PURGED;
    }
    if (deck != yank_deck && leading.words > 0) {
        survey_deck(before);
        work_add_span(&before->span);
        work_add_span(&leading);
        before->span = work_finish();
        before->flags |= DECK_CHANGED;
    }
}
