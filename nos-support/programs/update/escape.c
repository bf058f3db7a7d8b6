#include "nos-support/programs/update/escape.h"

#include "nos-support/programs/update/images.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/syntax.h"

static File *file;
static int last_closer;
static bool abbreviating; /* as the reader will be */
static bool within_text;

void start_escaping(File *to, int last_endtext) {
    file = to;
    last_closer = last_endtext;
    abbreviating = true;
    within_text = false;
}

static void set_abbreviating(bool wanted) {
    if (abbreviating != wanted) {
        print(file, wanted ? "%cABBREV" : "%cNOABBREV", ascii_of_display[syntax.master]);
        abbreviating = wanted;
    }
}

void end_escaping(void) {
    set_abbreviating(true);
}

bool reader_is_within_text(void) {
    return within_text;
}

void warn_of_misreading(const word *card) {
    static Loss misread = LOSS_WARNING("%d PULLED CARD(S) IN ALL WILL NOT BE READ BACK RIGHTLY");
    count_loss(&misread, 1);
    quote(card_text(card), CARD_TEXT_WORDS(*card));
    report_warning("PULLED CARD %N.%d WILL NOT BE READ BACK AS IT STANDS",
                   IDENTIFIER_NAME(CARD_IDENTIFIER(*card)), CARD_NUMBER(*card));
    quote(NULL, 0);
}

/* Whether the card, read as this directive, would do other than it did when it was inserted. */
static bool would_misbehave(int directive, const word *card) {
    if (directive == D_DECK || directive == D_COMDECK) {
        return find_deck(declaration_of(card_text(card), CARD_TEXT_WORDS(*card)).name) == NULL;
    }
    return directive >= D_ABBREV || (directive == D_TEXT && CARD_NUMBER(*card) > last_closer);
}

static void prepare_for(const word *card) {
    const word *text = card_text(card);
    int words = CARD_TEXT_WORDS(*card);
    Syntax full_names = {syntax.master, false, syntax.mixed_case};
    int directive = directive_of_any_length(text, words);
    bool abbreviated = directive != card_directive(&full_names, text, words);
    if (within_text) {
        within_text = directive != D_ENDTEXT;
        return;
    }
    bool unwanted = would_misbehave(directive, card);
    if (abbreviated || directive == D_TEXT) {
        set_abbreviating(!abbreviated || !unwanted);
    }
    within_text = directive == D_TEXT && !(abbreviated && unwanted);
    if ((unwanted && !abbreviated) || is_plain_comment(*text)) {
        warn_of_misreading(card);
    }
}

void write_pulled_text(const word *card) {
    if (FIRST_CODE(*card_text(card)) == syntax.master) {
        prepare_for(card);
    }
    write_source_card(file, card_text(card), CARD_TEXT_WORDS(*card));
}

void write_pulled_order(const word *card) {
    if (within_text) {
        warn_of_misreading(card);
    } else {
        set_abbreviating(true);
    }
    write_source_card(file, card_text(card), CARD_TEXT_WORDS(*card));
}
