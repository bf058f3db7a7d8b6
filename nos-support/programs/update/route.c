#include "nos-support/programs/update/route.h"

#include "nos-support/programs/update/files.h"
#include "nos-support/programs/update/kept.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/survey.h"
#include "nos-support/programs/update/yank.h"

static Chain corrections;
static Chain reused_names; /* DECK cards; KEPT_SET is the directory entry that had the name */

int keep_correction(const word *record, const word *text, int words) {
    want_card(record[KEPT_FIRST]);
    want_card(record[KEPT_LAST]);
    return keep_directive(&corrections, record, text, words);
}

int correction_count(void) {
    return corrections.count;
}

void keep_reused_name(int identifier, const word *text, int words) {
    word record[KEPT_WORDS] = {0};
    record[KEPT_SET] = (word)identifier;
    keep_directive(&reused_names, record, text, words);
    want_whole_survey();
}

static void give_to_deck(int address, Deck *deck) {
    if (deck->flags & DECK_PURGED) {
        return;
    }
    word first = (word)address;
    if (deck->corrections != 0) {
        first = scratch_get(deck->corrections + KEPT_NEXT);
        scratch_put(deck->corrections + KEPT_NEXT, (word)address);
    }
    scratch_put(address + KEPT_NEXT, first);
    deck->corrections = address;
}

/* Gives each deck before the last its own piece of a range. The text stays with the last. */
static void divide_range(int address, word *record, Deck *first, const Deck *last) {
    int words;
    const word *text = quote_kept(address, &words);
    Chain pieces = {0};
    record[KEPT_LAST] = 0;
    record[KEPT_TEXT] = 0;
    for (Deck *deck = first; deck != last; deck = deck->next) {
        pieces.count = 0;
        give_to_deck(keep_directive(&pieces, record, text, words), deck);
        record[KEPT_FIRST] = 0;
    }
    scratch_put(address + KEPT_FIRST, 0);
}

static bool is_there(const Deck *deck, int address) {
    return deck != NULL && !was_purged_before(deck, address);
}

static bool is_routable(int address, const word *record, const Deck *first, const Deck *last) {
    const Deck *reached = is_there(first, address) && is_there(last, address) ? first : NULL;
    while (reached != NULL && reached != last) {
        reached = reached->next;
    }
    word declared = record[KEPT_DECLARED];
    if (reached != NULL && (declared == 0 || (first == last && DECK_NAME(first) == declared))) {
        return true;
    }
    int words;
    quote_kept(address, &words);
    if (!is_there(first, address)) {
        report_missing(record[KEPT_FIRST], NULL);
    } else if (!is_there(last, address)) {
        report_missing(record[KEPT_LAST], NULL);
    } else if (reached == NULL) {
        report_reversed(record[KEPT_FIRST], record[KEPT_LAST]);
    } else {
        report_error("ONLY THE DECLARED DECK %N MAY CHANGE", declared);
    }
    return false;
}

static void route(int address, word *record) {
    Deck *first = locate_card(record[KEPT_FIRST]);
    Deck *last = record[KEPT_LAST] == record[KEPT_FIRST] ? first : locate_card(record[KEPT_LAST]);
    if (!is_routable(address, record, first, last)) {
        return;
    }

    /* Later corrections may name the cards that this one inserts. */
    int directive = (int)record[KEPT_DIRECTIVE];
    if (directive == D_ADDFILE || has_wanted_cards((int)record[KEPT_SET])) {
        for (int text = (int)record[KEPT_TEXT]; text != 0; text = (int)scratch_get(text)) {
            note_card(scratch_get(text + 1), last);
        }
    }
    if (first == yank_deck && directive != D_DEFINE) {
        note_yank_change(address);
    }
    if (first != last) {
        divide_range(address, record, first, last);
    }
    give_to_deck(address, last);
}

/* A new deck may take the name of a purged one, but not of a set that still has cards. */
static void check_reused_names(void) {
    for (int address = reused_names.first; address != 0; address = next_record(address)) {
        int set = (int)scratch_get(address + KEPT_SET);
        Identifier *earlier = entry_of(set);
        survey_library();
        if (earlier->flags & SET_USED) {
            int words;
            quote_kept(address, &words);
            report_error("DUPLICATE IDENTIFIER %N", IDENTIFIER_NAME(set));
        } else {
            earlier->flags |= SET_PURGED;
        }
    }
}

/* A full run that changes nothing reads each deck as it writes the compile file. Damage then shows
 * late, so it must be possible to take the output back. */
static bool check_while_writing(void) {
    return options.full && options.compile != 0 && options.merge_library == 0 &&
           survey_can_wait() && start_trial_output();
}

void route_corrections(void) {
    if (options.edit || yanks_have_changed() || !(options.quick || check_while_writing())) {
        survey_library();
    }
    check_reused_names();
    word record[KEPT_WORDS];
    for (int address = corrections.first, next; address != 0; address = next) {
        scratch_read(address, record, KEPT_WORDS);
        next = (int)record[KEPT_NEXT];
        route(address, record);
    }
    forget_wanted_cards();
}
