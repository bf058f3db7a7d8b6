#include "nos-support/programs/update/operands.h"

#include "nos-support/programs/update/report.h"

/* What the short forms 12 and .12 stand for. Until a name is given, that is YANK$$$. */
enum { NONE_GIVEN = -1 };
static int default_identifier = NONE_GIVEN;
static int default_deck = NONE_GIVEN;

word checked_name(const Operands *operands, word name) {
    if (name == 0) {
        report_error("A NAME IS MISSING");
    } else if (operands->too_long) {
        report_error("A NAME HAS MORE THAN 9 CHARACTERS");
        return 0;
    }
    return name;
}

word need_name(Operands *operands) {
    return checked_name(operands, next_name(operands));
}

word optional_name(Operands *operands) {
    word name = next_name(operands);
    return name != 0 ? checked_name(operands, name) : 0;
}

int need_number(Operands *operands) {
    int number = number_named(next_name(operands));
    if (number < 0 || number > MAX_CARD_NUMBER || operands->too_long) {
        report_error("A NUMBER FROM 0 TO 262143 IS NEEDED");
        return -1;
    }
    return number;
}

static int known_identifier(word name) {
    int identifier = find_identifier(name);
    if (identifier < 0 && name != 0) {
        report_error("UNKNOWN IDENTIFIER %N", name);
    }
    return identifier;
}

int need_identifier(Operands *operands) {
    return known_identifier(need_name(operands));
}

Deck *need_deck(Operands *operands) {
    word name = need_name(operands);
    Deck *deck = find_deck(name);
    if (name != 0 && (deck == NULL || (deck->flags & DECK_UNPLACED))) {
        report_error("UNKNOWN DECK %N", name);
        return NULL;
    }
    return deck;
}

bool may_be_comment(const Operands *operands) {
    return more_operands(operands) && operands->codes[operands->at - 1] == DISPLAY_BLANK;
}

/* Passes a card identifier, and says whether that is what it was. */
static bool pass_card(Operands *operands) {
    word name = next_name(operands);
    if (operands->separator == CODE_PERIOD) {
        name = next_name(operands);
    }
    return number_named(name) > 0;
}

bool card_follows(const Operands *operands) {
    if (!may_be_comment(operands)) {
        return more_operands(operands);
    }
    Operands ahead = *operands;
    return pass_card(&ahead);
}

bool need_end(const Operands *operands) {
    if (more_operands(operands) && !may_be_comment(operands)) {
        report_error("TOO MANY PARAMETERS");
        return false;
    }
    return true;
}

/* Passes blanks, and says whether anything follows but a sequence field. */
static bool find_more_text(Operands *operands) {
    while (operands->at < operands->length && operands->codes[operands->at] == DISPLAY_BLANK) {
        operands->at++;
    }
    return operands->at < operands->length && operands->at < LAST_STARTING_COLUMN;
}

/* `blanks` is how many come before the comment. */
static bool looks_like_operands(Operands *comment, int blanks, int could_follow) {
    if (could_follow == CARD_COULD_FOLLOW) {
        return pass_card(comment) && !find_more_text(comment);
    }
    return could_follow == NAMES_COULD_FOLLOW &&
           (find_identifier(next_name(comment)) >= 0 || (blanks == 1 && !find_more_text(comment)));
}

bool check_comment(const Operands *operands, int could_follow) {
    static Loss comments = LOSS_NOTE("%d DIRECTIVE(S) HAD TEXT THAT WAS TAKEN AS A COMMENT");
    if (operands->at >= operands->length) {
        return false; /* the usual case, without the copy */
    }
    Operands comment = *operands;
    if (!find_more_text(&comment)) {
        return false;
    }
    count_loss(&comments, 1);
    if (more_operands(operands)) {
        if (!may_be_comment(operands)) {
            report_warning("THE DIRECTIVE TAKES NO MORE PARAMETERS, SO THE REST IS A COMMENT");
        }
        return true;
    }
    if (operands->codes[operands->at - 1] == CODE_COMMA ||
        comment.codes[comment.at] == CODE_COMMA ||
        looks_like_operands(&comment, comment.at - operands->at, could_follow)) {
        report_warning("A BLANK ENDS THE PARAMETERS, SO THE REST IS A COMMENT");
    }
    return true;
}

/* Any character but a digit ends a card's number. Returns the digits. */
static word leading_digits(word name) {
    small bits = 0;
    while (bits < 54 && number_named(name & mask_left(bits + 6)) >= 0) {
        bits += 6;
    }
    return name & mask_left(bits);
}

void set_default_identifier(int identifier) {
    default_identifier = identifier;
    if (entry_of(identifier)->deck != NULL) {
        default_deck = identifier;
    }
}

word need_card(Operands *operands) {
    word name = next_name(operands);
    int number;
    if (default_deck == NONE_GIVEN) {
        set_default_identifier(yank_deck->identifier);
    }
    int identifier = default_identifier;
    if (operands->separator == CODE_PERIOD) {
        identifier = name == 0 ? default_deck : known_identifier(checked_name(operands, name));
        if (identifier < 0) {
            return 0;
        }
        if (name != 0) {
            set_default_identifier(identifier);
        }
        name = next_name(operands);
        number = number_named(name);
        if (number < 0 && leading_digits(name) != 0) {
            number = number_named(leading_digits(name));
            report_warning("CARD NUMBER %N IS TAKEN AS %d", name, number);
        }
    } else {
        number = number_named(name);
    }
    bool is_yank_deck_end = number == 0 && identifier == yank_deck->identifier;
    if ((number < 1 && !is_yank_deck_end) || number > MAX_CARD_NUMBER || operands->too_long) {
        report_error("BAD CARD IDENTIFIER");
        return 0;
    }
    return is_yank_deck_end ? YANK_DECK_END : MAKE_KEY(identifier, number);
}

bool for_each_deck(Operands *operands, void (*action)(Deck *)) {
    do {
        Deck *first = need_deck(operands);
        Deck *last =
            first != NULL && operands->separator == CODE_PERIOD ? need_deck(operands) : first;
        if (last == NULL) {
            return false;
        }
        for (const Deck *deck = first; deck != last; deck = deck->next) {
            if (deck == NULL) {
                report_error("REVERSED RANGE - %N COMES AFTER %N", DECK_NAME(first),
                             DECK_NAME(last));
                return false;
            }
        }
        for (Deck *deck = first; deck != last->next; deck = deck->next) {
            if (!(deck->flags & DECK_PURGED)) {
                action(deck);
            }
        }
    } while (more_operands(operands));
    return true;
}

bool for_each_set(Operands *operands, bool takes_star, void (*action)(int)) {
    do {
        int first = need_identifier(operands);
        int last = first;
        const char *next = &operands->codes[operands->at];
        if (first >= 0 && operands->separator == CODE_PERIOD) {
            last = need_identifier(operands);
        } else if (takes_star && more_operands(operands) && next[0] == FIRST_CODE(NAME("*")) &&
                   next[1] == DISPLAY_BLANK) {
            next_name(operands);
            last = IDENTIFIER_COUNT - 1;
        }
        if (first < 0 || last < 0) {
            return false;
        }
        if (last < first) {
            report_error("REVERSED RANGE - %N COMES AFTER %N", IDENTIFIER_NAME(first),
                         IDENTIFIER_NAME(last));
            return false;
        }
        action(first);
        for (int set = first + 1; set <= last; set++) {
            if (entry_of(set)->deck == NULL) {
                action(set);
            }
        }
    } while (more_operands(operands));
    return true;
}
