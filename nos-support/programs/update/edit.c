/* The result is as if the corrections had been applied one at a time, in input order: each sees the
 * cards that earlier ones inserted. Yanks, purges and resequencing are settled in a deck's last
 * round. */
#include "nos-support/programs/update/edit.h"

#include "nos-support/programs/update/batch.h"
#include "nos-support/programs/update/kept.h"
#include "nos-support/programs/update/libraries.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/reader.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/reshape.h"
#include "nos-support/programs/update/route.h"
#include "nos-support/programs/update/survey.h"
#include "nos-support/programs/update/syntax.h"
#include "nos-support/programs/update/work.h"
#include "nos-support/programs/update/yank.h"

static Deck *deck;
static bool settling;
static bool resequencing;
static int cards_written;
static int cards_resettled; /* whose activity the yanks changed */
static bool needs_reshaping;
static History history;

/* Only a set that changes the card's status gets a byte (Instant, "Compressed Text Format"). */
static void add_to_history(Correction *correction, word header) {
    bool restores = correction->directive == D_RESTORE;
    int byte = correction->set | (restores ? BYTE_ACTIVATES : 0);
    int last = history.bytes[history.count - 1];

    /* What a set of this run did counts even if the run goes on to yank it. */
    bool reverses = (last & BYTE_IDENTIFIER) >= first_new_identifier &&
                    ((last & BYTE_ACTIVATES) != 0) != restores;
    if (!reverses && is_active_after_yanks(&history) == restores) {
        note_overlap(correction, restores ? "IS ALREADY ACTIVE" : "IS ALREADY INACTIVE", header);
        return;
    }
    if ((last & (BYTE_ACTIVATES | BYTE_IDENTIFIER)) == byte) {
        return;
    }
    if ((last & BYTE_IDENTIFIER) == correction->set) {
        note_overlap(correction, "CHANGES TWICE IN ONE SET", header);
    }
    if (history.count == MAX_CARD_HISTORY) {
        quote_correction(correction);
        report_fatal("A CARD HAS TOO LONG A HISTORY - RESEQUENCE DECK %N", DECK_NAME(deck));
    }
    history.bytes[history.count++] = byte;
}

/* Warns where the directives, taken one at a time, would have given another library. */
static void check_yank_order(Correction *correction, word header) {
    if (!correction->warned && yanks_change_after(&history, correction->set, correction->kept)) {
        correction->warned = true;
        quote_correction(correction);
        report_warning("A LATER YANK OR PURGE IS APPLIED TO CARD %N.%d FIRST",
                       IDENTIFIER_NAME(CARD_IDENTIFIER(header)), CARD_NUMBER(header));
    }
}

/* Whether a yank or purge bears on any byte of the history from this one on. */
static bool may_be_removed(int first) {
    int flags = 0;
    for (int i = first; i < history.count; i++) {
        flags |= entry_of(history.bytes[i] & BYTE_IDENTIFIER)->flags;
    }
    return (flags & SET_REMOVED) || (deck->flags & DECK_YANKED);
}

static void note_change(const word *card, word note) {
    deck->flags |= DECK_CHANGED;
    if (list_options & LIST_CHANGES) {
        list_card(deck, card, note);
    }
}

/* E clears YANK$$$ of everything but yanks. */
static bool is_edited_out(const word *card) {
    static Loss dropped = LOSS_WARNING("E DROPS %d DEFINE OR OTHER CARD(S) FROM YANK$$$");
    if (deck != yank_deck || !options.edit) {
        return false;
    }
    int directive = directive_of_any_length(card_text(card), CARD_TEXT_WORDS(*card));
    bool out = directive != D_YANK && directive != D_SELYANK && directive != D_YANKDECK;
    count_loss(&dropped, out && (*card & CARD_ACTIVE));
    return out;
}

static void write_card(const word *card, bool active) {
    if (!resequencing) {
        work_advance(rebuild_card(work_room(), card, &history, active));
    } else if (active) {
        if (cards_written == MAX_CARD_NUMBER) {
            report_fatal("MORE THAN 262143 CARDS IN %N", DECK_NAME(deck));
        }
        int words = CARD_TEXT_WORDS(*card);
        word header = NEW_HEADER(MAKE_KEY(deck->identifier, ++cards_written), words);
        work_add(&header, 1);
        work_add(card_text(card), words);
    }
}

/* Writes a card of the old deck, or one that `source` inserts, with all that happens to it. */
static void edit_card(const word *card, const Correction *source) {
    word header = *card;
    bool was_active = source == NULL && (header & CARD_ACTIVE);
    bool named = buckets[BUCKET_OF(CARD_KEY(header))] != NULL;
    if (named) {
        open_ranges_at(CARD_KEY(header), source);
    }
    read_history(&history, card);
    bool kept = !settling || (settle_history(&history, deck) && !is_edited_out(card));
    bool resettled =
        settling && kept && history_is_active(&history) != ((header & CARD_ACTIVE) != 0);
    cards_resettled += resettled;
    if (settling) {
        header =
            history_is_active(&history) ? header | CARD_ACTIVE : header & word_not(CARD_ACTIVE);
    }
    int old_count = history.count;
    for (Correction *range = open_ranges; range != NULL && kept; range = range->next) {
        if (source == NULL || range > source) {
            if (resettled && source == NULL) {
                check_yank_order(range, header);
            }
            add_to_history(range, header);
        }
    }
    if (settling && history.count > old_count && may_be_removed(old_count)) {
        settle_history(&history, deck);
    }
    bool active = kept && history_is_active(&history);
    if (!kept) {
        note_change(card, NAME("PURGED"));
    } else if (source != NULL) {
        note_change(card, active ? NAME("INSERTED") : NAME("INACTIVE"));
    } else if (active != was_active) {
        note_change(card, active ? NAME("RESTORED") : NAME("DELETED"));
    }
    if (kept) {
        write_card(card, active);
    }
    if ((source != NULL || !kept || active != was_active) &&
        card_may_be_directive(&syntax, *card_text(card)) &&
        declaration_of(card_text(card), CARD_TEXT_WORDS(header)).name != 0) {
        needs_reshaping = true;
    }
    if (named) {
        insert_after(header, source);
    }
}

static void write_inserted_text(void) {
    word card[MAX_CARD_WORDS];
    while (inserting != NULL) {
        Correction *source = inserting;
        if (take_inserted_card(card)) {
            edit_card(card, source);
        }
    }
}

/* An active card with no history, whose set is neither yanked nor purged. */
#define PLAIN_BITS (CARD_LAST_HISTORY | CARD_ACTIVE | BYTE_ACTIVATES)

/* Copies the plain card just read, and with it the run of its successors that no correction names.
 */
static void copy_plain_cards(CardReader *reader, const word *first) {
    word expected = NEW_HEADER(CARD_KEY(*first), 0);
    Event *const *bucket = &buckets[BUCKET_OF(CARD_KEY(expected))];
    const word *end = reader->end;
    word *card = reader->out;
    for (word *next; *++bucket == NULL; card = next) {
        expected += MAKE_KEY(0, 1);
        next = after_plain_card(card, end, expected);
        if (next == NULL) {
            break;
        }
    }
    reader->out = card;
    work_add(first, (int)(card - first));
}

static void edit_round(void) {
    bool whole_deck = resequencing || (deck->flags & DECK_YANKED) || deck == yank_deck;
    CardReader *reader = read_deck(deck);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        word header = *card;
        if (((header & (PLAIN_BITS | BYTE_YANKED)) ^ PLAIN_BITS) == 0 && open_ranges == NULL &&
            buckets[BUCKET_OF(CARD_KEY(header))] == NULL && !whole_deck &&
            !(entry_of(CARD_IDENTIFIER(header))->flags & SET_REMOVED)) {
            copy_plain_cards(reader, card);
            continue;
        }
        while (insert_before(header, NULL)) {
            if (cards_position(reader) - (reader->out - card) == deck->span.start) {
                needs_reshaping = true; /* this text is ahead of the DECK card */
            }
            write_inserted_text();
        }
        edit_card(card, NULL);
        write_inserted_text();
    }
    while (insert_at_yank_deck_end()) {
        write_inserted_text();
    }
    deck->span = work_finish();
    end_batch(deck);
}

/* Warns where yanks have done to the deck what the run may not expect. */
static void check_yanks(void) {
    bool yanked = (deck->flags & DECK_YANKED) || (entry_of(deck->identifier)->flags & SET_YANKED);
    quote(NULL, 0);
    if (yanked && (deck->flags & DECK_ADDED)) {
        report_warning("NEW DECK %N IS INACTIVE - A CARD OF YANK$$$ YANKS IT", DECK_NAME(deck));
    } else if (yanked && resequencing) {
        report_warning("DECK %N IS YANKED, SO SEQUENCE REMOVES IT FOR GOOD", DECK_NAME(deck));
    } else if (cards_resettled > 0 && !yanks_have_changed() && !has_selective_purge(deck)) {
        report_warning("EARLIER YANKS NOW REACH OTHER CARDS, SO %d OF DECK %N CHANGE",
                       cards_resettled, DECK_NAME(deck));
    }
}

static void edit_deck(Deck *edited, bool settle) {
    deck = edited;
    survey_deck(deck);
    mark_selections(deck, true);
    int address = deck->corrections != 0 ? next_record(deck->corrections) : 0;
    cards_written = 0;
    cards_resettled = 0;
    do {
        address = load_batch(deck, address);
        settling = settle && address == 0;
        resequencing = settling && (deck->flags & DECK_RESEQUENCE);
        edit_round();
    } while (address != 0);
    deck->corrections = 0;
    mark_selections(deck, false);
    check_yanks();
    if (resequencing) {
        deck->flags |= DECK_CHANGED;
        needs_reshaping = true;
    }
}

static bool may_change(const Deck *candidate) {
    return yanks_have_changed() || candidate->corrections != 0 || has_selective_purge(candidate) ||
           (candidate->flags & DECK_RESEQUENCE) || standing_yanks_may_differ(candidate);
}

void edit_library(void) {
    reserve_batch(correction_count());
    for (Deck *each = yank_deck; each != NULL; each = each->next) {
        if (each->flags & DECK_PURGED) {
            unlink_deck(each);
        }
    }

    /* YANK$$$ is corrected first, as it says what is yanked, in itself too. */
    bool yank_deck_edited = yank_deck->corrections != 0 || yanks_have_changed() || options.edit;
    if (yank_deck->corrections != 0) {
        edit_deck(yank_deck, false);
    }
    read_yank_deck();
    for (Deck *each = yank_deck, *next; each != NULL; each = next) {
        next = each->next;
        if (each == yank_deck ? yank_deck_edited : may_change(each)) {
            edit_deck(each, true);
            if (needs_reshaping) {
                reshape_deck(each);
            }
            needs_reshaping = false;
        }
    }
    release_batch();
}
