#include "nos-support/programs/update/obey.h"

#include "nos-support/programs/update/copy.h"
#include "nos-support/programs/update/files.h"
#include "nos-support/programs/update/kept.h"
#include "nos-support/programs/update/libraries.h"
#include "nos-support/programs/update/operands.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/pullmod.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/route.h"
#include "nos-support/programs/update/select.h"
#include "nos-support/programs/update/survey.h"
#include "nos-support/programs/update/syntax.h"
#include "nos-support/programs/update/text.h"
#include "nos-support/programs/update/yank.h"

static const word *card; /* the directive's compressed text */
static int card_length;
static Sequel sequel;
static word declared; /* a deck's name, or 0 */

static bool is_new_name(word name) {
    if (find_identifier(name) >= 0) {
        report_error("DUPLICATE IDENTIFIER %N", name);
        return false;
    }
    return name != 0;
}

static void obey_ident(Operands *operands) {
    word name = need_name(operands);
    int bias = 0;
    bool wanted = true;
    while (more_operands(operands) && name != 0) {
        const char *next = &operands->codes[operands->at];
        word key = next[0] != DISPLAY_BLANK && next[1] == CODE_EQUALS ? (word)next[0] << 54 : 0;
        if (key != NAME("B") && key != NAME("K") && key != NAME("U")) {
            if (!may_be_comment(operands)) {
                report_error("IDENT TAKES ONLY B=, K= AND U=");
                name = 0;
            }
            break;
        }
        operands->at += 2;
        if (key == NAME("B")) {
            bias = need_number(operands);
        } else if ((find_identifier(need_name(operands)) >= 0) != (key == NAME("K"))) {
            wanted = false;
        }
    }
    if (!wanted && name != 0) {
        report_warning("CORRECTION SET %N IS SKIPPED - K= OR U= IS NOT MET", name);
    }
    if (wanted && bias >= 0 && is_new_name(name)) {
        start_set(add_identifier(name), bias);
        entry_of(current_set())->flags = SET_USED;
    } else {
        sequel.skips_set = true;
    }
}

static int keep(int directive, word first, word last, bool restricted) {
    word record[KEPT_WORDS] = {0};
    record[KEPT_DIRECTIVE] = (word)directive;
    record[KEPT_SET] = directive == D_ADDFILE ? 0 : (word)set_in_use();
    record[KEPT_FIRST] = first;
    record[KEPT_LAST] = last;
    record[KEPT_DECLARED] = restricted ? declared : 0;
    return keep_correction(record, card, card_length);
}

static void obey_correction(int directive, Operands *operands) {
    word first = need_card(operands);
    word last = first;
    bool takes_range = directive == D_DELETE || directive == D_RESTORE;
    if (first != 0 && takes_range && card_follows(operands)) {
        last = need_card(operands);
        takes_range = false;
    }
    if (directive != D_INSERT && (first == YANK_DECK_END || last == YANK_DECK_END)) {
        report_error("BAD CARD IDENTIFIER");
        last = 0;
    }
    if (last != 0 && need_end(operands)) {
        check_comment(operands, takes_range ? CARD_COULD_FOLLOW : NOTHING_FOLLOWS);
        expect_text(keep(directive, first, last, true));
    } else {
        discard_text();
    }
}

/* The directive itself becomes a card at the end of the YANK$$$ deck. */
static void add_to_yank_deck(int directive) {
    int correction = keep(directive, YANK_DECK_END, YANK_DECK_END, false);
    word key = next_key_of_set();
    keep_card(correction + KEPT_TEXT, NEW_HEADER(key, card_length), card);
    if (directive != D_DEFINE) {
        note_yank_change(scratch_end());
    }
}

static bool may_change(const Deck *deck) {
    if (declared != 0 && (deck == NULL || DECK_NAME(deck) != declared)) {
        report_error("ONLY THE DECLARED DECK %N MAY CHANGE", declared);
        return false;
    }
    return true;
}

static bool may_remove(const Deck *deck) {
    if (deck == yank_deck) {
        report_error("YANK$$$ CANNOT BE YANKED, PURGED, MOVED OR RESEQUENCED");
        return false;
    }
    return may_change(deck);
}

static void purge_deck(Deck *deck) {
    if (may_remove(deck)) {
        want_whole_survey();
        purge_deck_at(deck, scratch_end());
    }
}

static void purge_set(int set) {
    Deck *deck = entry_of(set)->deck;
    if (deck != NULL && !(deck->flags & DECK_PURGED)) {
        purge_deck(deck);
    }
    if (deck != yank_deck) {
        entry_of(set)->flags |= SET_PURGED;
        note_yank_change(scratch_end());
    }
}

static void resequence_deck(Deck *deck) {
    if (may_remove(deck)) {
        deck->flags |= DECK_RESEQUENCE;
    }
}

static void check_yanked_deck(Deck *deck) {
    may_remove(deck);
}

static void check_yanked_set(int set) {
    if (set == yank_deck->identifier) {
        may_remove(yank_deck);
    } else if (set == current_set()) {
        report_error("A CORRECTION SET CANNOT YANK ITSELF");
    }
}

/* The pairs DECK.SET of SELYANK and SELPURGE. */
static void take_pairs(int directive, Operands *operands) {
    do {
        Deck *deck = need_deck(operands);
        int set = deck != NULL ? need_identifier(operands) : -1;
        if (set < 0 || !may_change(deck)) {
            return;
        }
        if (directive == D_SELYANK) {
            check_yanked_set(set);
        } else {
            add_selection(deck, set, SET_PURGED_HERE);
            if (deck == yank_deck) {
                note_yank_change(scratch_end());
            }
        }
    } while (more_operands(operands));
}

/* For the directives that are kept in YANK$$$, where yank.c reads them on every run. */
static void obey_lasting(int directive, Operands *operands) {
    int errors = errors_reported();
    if (directive == D_DEFINE) {
        while (need_name(operands) != 0 && more_operands(operands)) {
        }
    } else if (directive == D_YANKDECK) {
        for_each_deck(operands, check_yanked_deck);
    } else if (directive == D_SELYANK) {
        take_pairs(directive, operands);
    } else if (may_change(NULL)) {
        for_each_set(operands, false, check_yanked_set);
    }
    if (errors_reported() == errors) {
        add_to_yank_deck(directive);
    }
}

static void obey_change(Operands *operands) {
    do {
        int set = need_identifier(operands);
        word name = set >= 0 ? need_name(operands) : 0;
        if (name == 0 || !is_new_name(name)) {
            return;
        }
        if (entry_of(set)->deck != NULL) {
            report_error("%N IS A DECK, NOT A CORRECTION SET", IDENTIFIER_NAME(set));
            return;
        }
        rename_identifier(set, name);
        note_yank_change(scratch_end());
    } while (more_operands(operands));
}

static void obey_move(Operands *operands) {
    Deck *deck = need_deck(operands);
    Deck *after = deck != NULL ? need_deck(operands) : NULL;
    if (after != NULL && need_end(operands) && may_remove(deck) && deck != after) {
        want_whole_survey();
        unlink_deck(deck);
        link_deck(deck, after);
    }
}

/* Checks the file of READ, SKIP, REWIND or ADDFILE. */
static bool is_usable_file(int directive, word name) {
    end_copy_file();
    if (alternate_depth() >= (directive == D_ADDFILE ? MOST_ALTERNATES : 1)) {
        report_error("FILE DIRECTIVES ARE NOT ALLOWED ON AN ALTERNATE FILE");
    } else if (is_free_file(name)) {
        if (directive == D_REWIND || file_flags(name) != 0) {
            return true;
        }
        report_error("FILE %N NOT FOUND", name);
    }
    return false;
}

static void obey_file_directive(int directive, Operands *operands) {
    word name = next_name(operands);
    if (!is_usable_file(directive, name)) {
        return;
    }
    if (directive == D_READ) {
        sequel.file = name;
    } else if (directive == D_REWIND) {
        file_control(name, CIO_REWIND);
    } else {
        int count = more_operands(operands) ? need_number(operands) : 1;
        File *file = file_open(name, SMALL_BUFFER);
        if (count > 0) {
            file_skip(file, count, false);
        }
        file_close(file);
    }
}

/* The second operand of ADDFILE: nothing, a deck or a card. */
static bool place_added_decks(Operands *operands) {
    Operands ahead = *operands;
    if (next_name(&ahead) == 0 && !more_operands(&ahead)) {
        expect_decks(last_deck);
    } else if (ahead.separator != CODE_PERIOD) {
        Deck *after = need_deck(operands);
        if (after == NULL) {
            return false;
        }
        expect_decks(after);
    } else {
        word key = need_card(operands);
        if (key == 0) {
            return false;
        }
        expect_inserted_decks(keep(D_ADDFILE, key, key, false));
    }
    return true;
}

static void obey_addfile(Operands *operands) {
    word name = next_name(operands);
    bool elsewhere = name != 0 && name != options.input;
    if ((elsewhere && !is_usable_file(D_ADDFILE, name)) || !place_added_decks(operands)) {
        discard_text();
    } else if (elsewhere) {
        sequel.file = name;
    }
}

static bool is_correction(int directive) {
    return directive == D_BEFORE || directive == D_DELETE || directive == D_INSERT ||
           directive == D_RESTORE;
}

static bool takes_no_operands(int directive) {
    return directive == D_ABBREV || directive == D_NOABBREV || directive == D_LIST ||
           directive == D_NOLIST || directive == D_END;
}

/* For any directive but a correction, before its operands are taken. */
static void check_whole_comment(int directive, const Operands *operands) {
    bool takes_names = directive >= D_COMPILE && directive != D_IDENT;
    Operands rest = *operands;
    if (takes_no_operands(directive)) {
        rest.separator = DISPLAY_BLANK;
    }
    while (more_operands(&rest)) {
        next_name(&rest);
    }
    /* A comment of the source language, such as *END OF LOOP, may read as such a directive. */
    if (check_comment(&rest, takes_names ? NAMES_COULD_FOLLOW : NOTHING_FOLLOWS) &&
        takes_no_operands(directive) && text_expected()) {
        report_warning("THIS CARD IS A DIRECTIVE, SO IT IS LEFT OUT OF THE TEXT");
    }
}

Sequel obey(int directive, const word *text, int words) {
    sequel = (Sequel){0, false};
    if (creating && directive >= D_COPY) {
        report_error("NOT ALLOWED IN A CREATION RUN");
        return sequel;
    }
    if (directive >= D_ADDFILE) {
        end_text();
    }
    Operands operands;
    scan_operands(&operands, text, words);
    card = text;
    card_length = words;
    if (!is_correction(directive)) {
        check_whole_comment(directive, &operands);
    }
    switch (directive) {
    case D_ABBREV:
    case D_NOABBREV:
        allow_abbreviations(directive == D_ABBREV);
        break;
    case D_LIST:
    case D_NOLIST:
        allow_input_listing(directive == D_LIST);
        break;
    case D_LIMIT:
        limit_listing(need_number(&operands));
        break;
    case D_DECLARE:
        declared = optional_name(&operands);
        break;
    case D_READ:
    case D_REWIND:
    case D_SKIP:
        obey_file_directive(directive, &operands);
        break;
    case D_COMPILE:
        keep_compile_directive(text, words);
        break;
    case D_PULLMOD:
        keep_pullmod_directive(text, words);
        break;
    case D_COPY:
        obey_copy(&operands);
        break;
    case D_ADDFILE:
        obey_addfile(&operands);
        break;
    case D_BEFORE:
    case D_DELETE:
    case D_INSERT:
    case D_RESTORE:
        obey_correction(directive, &operands);
        break;
    case D_CHANGE:
        obey_change(&operands);
        break;
    case D_IDENT:
        obey_ident(&operands);
        break;
    case D_MOVE:
        obey_move(&operands);
        break;
    case D_PURDECK:
        for_each_deck(&operands, purge_deck);
        break;
    case D_PURGE:
        if (may_change(NULL)) {
            for_each_set(&operands, true, purge_set);
        }
        break;
    case D_SELPURGE:
        take_pairs(directive, &operands);
        break;
    case D_SEQUENCE:
        for_each_deck(&operands, resequence_deck);
        break;
    case D_DEFINE:
    case D_SELYANK:
    case D_YANK:
    case D_YANKDECK:
        obey_lasting(directive, &operands);
        break;
    default: /* END is for EDITSYM and means nothing here */
        break;
    }
    return sequel;
}
