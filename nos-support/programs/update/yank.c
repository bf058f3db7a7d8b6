#include "nos-support/programs/update/yank.h"

#include "nos-support/programs/update/libraries.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/reader.h"
#include "nos-support/programs/update/report.h"
#include "nos-support/programs/update/syntax.h"

typedef struct Order {
    struct Order *next;
    word *card;
} Order;

NameList definitions;
static int last_change; /* a store address, or 0 */
static bool any_yank;
static IdentifierMap new_yanks; /* the first set of this run that yanks each */
static bool yanks_known;        /* until then, the cards' own yank bits must serve */

void note_yank_change(int when) {
    last_change = when > last_change ? when : last_change;
}

bool yanks_have_changed(void) {
    return last_change != 0;
}

bool yanks_change_after(const History *history, int set, int when) {
    for (int i = history->count - 1; i >= 0; i--) {
        int yanker = (int)map_value(&new_yanks, history->bytes[i] & BYTE_IDENTIFIER);
        if (yanker != 0) {
            return yanker > set;
        }
    }
    return last_change > when;
}

bool standing_yanks_may_differ(const Deck *deck) {
    bool yanked = (deck->flags & DECK_YANKED) || (entry_of(deck->identifier)->flags & SET_YANKED);
    bool was_yanked = (deck->flags & DECK_WAS_YANKED) != 0;
    return (options.merge_library != 0 && any_yank) ||
           ((deck->flags & DECK_KIND_KNOWN) && yanked != was_yanked);
}

void add_selection(Deck *deck, int identifier, int flag) {
    Selection *selection = allocate(sizeof(Selection));
    *selection = (Selection){identifier, flag, deck->selections};
    deck->selections = selection;
}

bool has_selective_purge(const Deck *deck) {
    const Selection *selection = deck->selections;
    while (selection != NULL && selection->flag != SET_PURGED_HERE) {
        selection = selection->next;
    }
    return selection != NULL;
}

void mark_selections(const Deck *deck, bool on) {
    for (const Selection *each = deck->selections; each != NULL; each = each->next) {
        int *flags = &entry_of(each->identifier)->flags;
        *flags = on ? *flags | each->flag : *flags & ~each->flag;
    }
}

bool settle_history(History *history, const Deck *deck) {
    int deck_yanked = deck->flags & DECK_YANKED;
    small kept = 0;
    for (small i = 0; i < history->count; i++) {
        int byte = history->bytes[i] & (BYTE_ACTIVATES | BYTE_IDENTIFIER);
        int flags = entry_of(byte & BYTE_IDENTIFIER)->flags;
        if (flags & (SET_PURGED | SET_PURGED_HERE)) {
            if (i == 0) {
                return false;
            }
        } else if (deck_yanked || (flags & (SET_YANKED | SET_YANKED_HERE))) {
            history->bytes[kept++] = byte | BYTE_YANKED;
        } else {
            history->bytes[kept++] = byte;
        }
    }
    history->count = kept;
    return true;
}

bool is_active_after_yanks(const History *history) {
    for (small i = history->count - 1; i >= 0; i--) {
        int byte = history->bytes[i];
        bool removed = yanks_known ? entry_of(byte & BYTE_IDENTIFIER)->flags & SET_REMOVED
                                   : byte & BYTE_YANKED;
        if (!removed) {
            return (byte & BYTE_ACTIVATES) != 0;
        }
    }
    return false;
}

/* A card cannot reach a later set that has taken the name of a purged one. It does reach an earlier
 * one that CHANGE gives the name. */
static int earlier_set(word name, int origin) {
    int set = find_identifier(name);
    bool in_reach = set < origin || origin == yank_deck->identifier || entry_of(set)->deck != NULL;
    if (in_reach && set >= 0 && origin < first_new_identifier &&
        (entry_of(set)->flags & SET_RENAMED)) {
        quote(NULL, 0);
        report_warning("AN EARLIER YANK OF %N NOW REACHES THE SET THAT TOOK THAT NAME", name);
    }
    return in_reach ? set : -1;
}

static bool yank_sets(Operands *operands, int origin) {
    int first = earlier_set(next_name(operands), origin);
    int last = first;
    if (operands->separator == CODE_PERIOD) {
        last = earlier_set(next_name(operands), origin);
    }
    for (int set = first; first >= 0 && set <= last; set++) {
        if (set == first || entry_of(set)->deck == NULL) {
            entry_of(set)->flags |= SET_YANKED;
            if (origin >= first_new_identifier) {
                *map_place(&new_yanks, set) = (word)origin;
            }
        }
    }
    return first >= 0 && last >= 0;
}

static bool yank_decks(Operands *operands) {
    Deck *deck = find_deck(next_name(operands));
    const Deck *last = operands->separator == CODE_PERIOD ? find_deck(next_name(operands)) : deck;
    const Deck *reached = deck;
    while (reached != NULL && reached != last) {
        reached = reached->next;
    }
    for (; reached != NULL && deck != last->next; deck = deck->next) {
        deck->flags |= deck != yank_deck ? DECK_YANKED : 0;
    }
    return reached != NULL;
}

static bool yank_in_deck(Operands *operands, int origin) {
    Deck *deck = find_deck(next_name(operands));
    int set = earlier_set(next_name(operands), origin);
    if (deck == NULL || set < 0) {
        return false;
    }
    add_selection(deck, set, SET_YANKED_HERE);
    if (deck == yank_deck) {
        entry_of(set)->flags |= SET_YANKED_HERE;
    }
    return true;
}

static void carry_out(const word *card) {
    const word *text = card_text(card);
    int words = CARD_TEXT_WORDS(*card);
    int directive = directive_of_any_length(text, words);
    any_yank = any_yank || directive != D_DEFINE;
    Operands operands;
    scan_operands(&operands, text, words);
    bool known = true;
    while (more_operands(&operands)) {
        if (directive == D_YANK) {
            known = yank_sets(&operands, CARD_IDENTIFIER(*card)) && known;
        } else if (directive == D_YANKDECK) {
            known = yank_decks(&operands) && known;
        } else if (directive == D_SELYANK) {
            known = yank_in_deck(&operands, CARD_IDENTIFIER(*card)) && known;
        } else {
            word name = next_name(&operands);
            if (directive == D_DEFINE && name != 0 && names_find(&definitions, name) < 0) {
                names_add(&definitions, name);
            }
        }
    }
    if (!known && (yanks_have_changed() || any_deck_purged())) {
        quote(text, words);
        report_warning("A CARD OF YANK$$$ NAMES WHAT IS NO LONGER THERE");
        quote(NULL, 0);
    }
}

/* Only a later set can yank a card, so the latest set's cards are taken first. */
void read_yank_deck(void) {
    static History history;
    Order *orders = NULL;
    CardReader *reader = read_deck(yank_deck);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        Order **place = &orders;
        while (*place != NULL && CARD_IDENTIFIER(*(*place)->card) > CARD_IDENTIFIER(*card)) {
            place = &(*place)->next;
        }
        int words = (int)(reader->out - card);
        Order *order = allocate(sizeof(Order));
        *order = (Order){*place, allocate((words + 1) * sizeof(word))};
        copy_words(order->card, card, words);
        *place = order;
    }
    mark_selections(yank_deck, true);
    while (orders != NULL) {
        Order *order = orders;
        orders = order->next;
        read_history(&history, order->card);
        if (settle_history(&history, yank_deck) && history_is_active(&history)) {
            carry_out(order->card);
        }
        release(order->card);
        release(order);
    }
    mark_selections(yank_deck, false);
    yanks_known = true;
}
