/* The YANK$$$ deck. Its active cards say what is yanked and defined, so deleting, yanking or
 * purging one of them undoes it. A name on them that is no longer known is passed over. */
#include "nos-support/programs/update/update.h"

typedef struct Order {
    struct Order *next;
    word *card;
} Order;

NameList definitions;
static bool yanks_known; /* until then, the cards' own yank bits must serve */

void add_selection(Deck *deck, int identifier, int flag) {
    Selection *selection = allocate(sizeof(Selection));
    *selection = (Selection){identifier, flag, deck->selections};
    deck->selections = selection;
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

/* A card cannot reach a later set that has taken the name of a purged one. */
static int earlier_set(word name, int origin) {
    int set = find_identifier(name);
    bool in_reach = set < origin || origin == yank_deck->identifier || entry_of(set)->deck != NULL;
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
    int directive = FIRST_CODE(*text) == options.master ? directive_named(*text, true) : 0;
    Operands operands;
    operands_start(&operands, text, words);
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
    if (!known && yanks_changed) {
        quote(text, words);
        report_warning("A CARD OF YANK$$$ NAMES WHAT IS NO LONGER THERE");
        quote(NULL, 0);
    }
}

/* Only a later set can yank a card, so the latest set's cards are taken first. */
void read_yank_deck(void) {
    static History history;
    Order *orders = NULL;
    start_deck(main_reader, yank_deck);
    for (const word *card; (card = next_card(main_reader)) != NULL;) {
        Order **place = &orders;
        while (*place != NULL && CARD_IDENTIFIER(*(*place)->card) > CARD_IDENTIFIER(*card)) {
            place = &(*place)->next;
        }
        int words = (int)(main_reader->out - card);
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
