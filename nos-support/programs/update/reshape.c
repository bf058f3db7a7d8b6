#include "nos-support/programs/update/reshape.h"

#include "nos-support/programs/update/reader.h"
#include "nos-support/programs/update/survey.h"
#include "nos-support/programs/update/syntax.h"
#include "nos-support/programs/update/work.h"

void reshape_deck(Deck *deck) {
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
    CardReader *reader = read_span(&whole, IDENTIFIER_COUNT);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        Declaration declared = declaration_of(reader->text, CARD_TEXT_WORDS(*card));
        Deck *named = declares(&declared, deck) ? deck : find_deck(declared.name);
        if (named != NULL && (named == deck ? !own_card_seen : (named->flags & DECK_UNPLACED))) {
            int start = cards_position(reader) - (int)(reader->out - card);
            open->words = start - open->start;
            named->span = (Span){whole.file, start, whole.start + whole.words - start};
            open = &named->span;
            own_card_seen = own_card_seen || named == deck;
            link_deck(named, current);
            current = named;
            named->flags &= ~DECK_UNPLACED;
            set_deck_kind(named, &declared);
            settled = false;
        } else if (named == current && !settled && (*card & CARD_ACTIVE)) {
            set_deck_kind(named, &declared);
        }
        settled = settled || (*card & CARD_ACTIVE);
    }
    if (!own_card_seen) {
        purge_deck_at(deck, 0);
    }
    if (deck != yank_deck && leading.words > 0) {
        survey_deck(before);
        work_add_span(&before->span);
        work_add_span(&leading);
        before->span = work_finish();
        before->flags |= DECK_CHANGED;
    }
}
