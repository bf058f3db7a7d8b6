#include "tests/nos-support/programs/update/history_model.h"

bool is_active(const Card *card, const bool *yanked_sets) {
    bool active = false;
    for (int set = 0; set < MOST_SETS; set++) {
        if (!yanked_sets[set] && card->effects[set] != UNTOUCHED) {
            active = card->effects[set] == TURNS_ON;
        }
    }
    return active;
}

static void carry_out(const Library *library, const Card *card, Yanks *yanks) {
    if (card->order == YANKDECK) {
        yanks->decks[card->deck] = true;
        return;
    }
    if (!library->known[card->first_set] || !library->known[card->last_set]) {
        return;
    }
    for (int set = card->first_set; set <= card->last_set; set++) {
        yanks->everywhere[set] = yanks->everywhere[set] || card->order == YANK;
        for (int deck = 0; deck < MOST_DECKS; deck++) {
            yanks->sets[deck][set] =
                yanks->sets[deck][set] || card->order == YANK || deck == card->deck;
        }
    }
}

/* A card can only be yanked by a later one, so the latest is taken first. */
Yanks yanks_in_force(const Library *library) {
    Yanks yanks = {0};
    for (int i = library->orders.count - 1; i >= 0; i--) {
        if (is_active(&library->orders.cards[i], yanks.everywhere)) {
            carry_out(library, &library->orders.cards[i], &yanks);
        }
    }
    return yanks;
}

Card *insert_card(CardList *list, int at, int set, int number, const char *text) {
    assert_true(list->count < MOST_CARDS);
    Card *card = &list->cards[at];
    memmove(card + 1, card, (size_t)(list->count++ - at) * sizeof *card);
    *card = (Card){.set = set, .number = number};
    card->effects[set] = TURNS_ON;
    snprintf(card->text, sizeof card->text, "%s", text);
    return card;
}

void affect(Card *card, int set, int effect, const bool *yanked_sets) {
    if (is_active(card, yanked_sets) != (effect == TURNS_ON)) {
        card->effects[set] = (char)effect;
    }
}

static void purge_from(CardList *list, int set) {
    int kept = 0;
    for (Card *card = list->cards; card < list->cards + list->count; card++) {
        card->effects[set] = UNTOUCHED;
        if (card->set != set) {
            list->cards[kept++] = *card;
        }
    }
    list->count = kept;
}

void purge_set(Library *library, int set) {
    library->known[set] = false;
    purge_from(&library->orders, set);
    for (int deck = 0; deck < MOST_DECKS; deck++) {
        purge_from(&library->decks[deck], set);
    }
}

void resequence(Library *library, int deck) {
    static CardList old;
    Yanks yanks = yanks_in_force(library);
    CardList *list = &library->decks[deck];
    old = *list;
    list->count = 0;
    for (const Card *card = old.cards; card < old.cards + old.count; card++) {
        if (is_active(card, yanks.sets[deck])) {
            insert_card(list, list->count, 0, list->count + 1, card->text);
        }
    }
}

static bool is_used_in(const CardList *list, int set) {
    for (const Card *card = list->cards; card < list->cards + list->count; card++) {
        if (card->effects[set] != UNTOUCHED || card->first_set == set || card->last_set == set) {
            return true;
        }
    }
    return false;
}

void forget_unused_sets(Library *library) {
    for (int set = 1; set <= library->last_set; set++) {
        bool used = is_used_in(&library->orders, set);
        for (int place = 0; place < library->deck_count; place++) {
            used = used || is_used_in(&library->decks[library->sequence[place]], set);
        }
        library->known[set] = library->known[set] && used;
    }
}

int place_of(const Library *library, int deck) {
    int place = library->deck_count - 1;
    while (place >= 0 && library->sequence[place] != deck) {
        place--;
    }
    return place;
}

void take_out_deck(Library *library, int place) {
    int *at = &library->sequence[place];
    memmove(at, at + 1, (size_t)(--library->deck_count - place) * sizeof *at);
}

void put_in_deck(Library *library, int place, int deck) {
    int *at = &library->sequence[place];
    memmove(at + 1, at, (size_t)(library->deck_count++ - place) * sizeof *at);
    *at = deck;
}

void write_compile_file(const Library *library, Text *to) {
    Yanks yanks = yanks_in_force(library);
    for (int place = 0; place < library->deck_count; place++) {
        int deck = library->sequence[place];
        const CardList *list = &library->decks[deck];
        for (const Card *card = list->cards + 1; card < list->cards + list->count; card++) {
            if (!yanks.decks[deck] && is_active(card, yanks.sets[deck])) {
                text_printf(to, "%-72s %c%-8d%4d\n", card->text, card->set == 0 ? 'D' : 'S',
                            card->set == 0 ? deck : card->set, card->number);
            }
        }
    }
}
