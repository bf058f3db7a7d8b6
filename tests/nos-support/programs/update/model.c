#include "tests/nos-support/programs/update/model.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Words and runs of blanks of any length, in any column. Column 1 never makes a directive, and no
 * two colons are adjacent, since they could end the line. */
static void make_text(Random *random, char *text) {
    static const char characters[] = "ABCXYZ019+-/()$=,.:";
    int length = random_below(random, 4) == 0 ? random_below(random, 73) : random_below(random, 30);
    for (int i = 0; i < length;) {
        int blanks = random_below(random, 3) == 0 ? random_below(random, length - i + 1) : 0;
        memset(text + i, ' ', blanks);
        i += blanks;
        if (i < length) {
            char next = characters[random_below(random, sizeof characters - 1)];
            text[i] = next == ':' && i > 0 && text[i - 1] == ':' ? '*' : next;
            i++;
        }
    }
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    text[length] = 0;
}

static void insert_card(Model *model, int at, ModelCard card, Text *input) {
    if (!card.is_deck_card) {
        make_text(&model->random, card.text);
    }
    text_printf(input, "%s\n", card.text);
    model->cards = realloc(model->cards, (model->count + 1) * sizeof card); /* NOLINT */
    memmove(&model->cards[at + 1], &model->cards[at], (model->count++ - at) * sizeof card);
    model->cards[at] = card;
}

void model_create(Model *model, int decks, int cards_each, Text *input) {
    for (int deck = 0; deck < decks; deck++) {
        for (int number = 1; number <= cards_each; number++) {
            ModelCard card = {NO_SET, deck, number, number == 1, {0}, ""};
            snprintf(card.text, sizeof card.text, "*DECK DECK%d", deck);
            insert_card(model, model->count, card, input);
        }
    }
}

static void name_origin(const ModelCard *card, char *name, size_t size) {
    snprintf(name, size, "%s%d", card->set == NO_SET ? "DECK" : "SET",
             card->set == NO_SET ? card->deck : card->set);
}

static void name_card(const ModelCard *card, Text *input) {
    char name[16];
    name_origin(card, name, sizeof name);
    text_printf(input, "%s.%d", name, card->number);
}

static bool is_active(const ModelCard *card, View view) {
    int removed = view.only_deck < 0 || view.only_deck == card->deck ? view.removed : NO_SET;
    bool origin_removed = card->set == removed && removed != NO_SET;
    if (card->set >= view.sets || (origin_removed && view.purged)) {
        return false;
    }
    bool active = !origin_removed;
    for (int set = 0; set < view.sets; set++) {
        if (set != removed && card->effects[set] != 0) {
            active = card->effects[set] == 'R';
        }
    }
    return active;
}

/* A set is in a card's history only if it changes the card's status. */
static void affect(ModelCard *card, int set, char kind) {
    if (is_active(card, (View){set + 1, NO_SET, -1, false, false}) != (kind == 'R')) {
        card->effects[set] = kind;
    }
}

void model_correct(Model *model, int set, int directives, Text *input) {
    Random *random = &model->random;
    int number = 0;
    text_printf(input, "*IDENT SET%d\n", set);
    for (int i = 0; i < directives; i++) {
        int at = random_below(random, model->count);
        char kind = model->cards[at].is_deck_card ? 'I' : "IBDDR"[random_below(random, 5)];
        text_printf(input, "*%c ", kind);
        name_card(&model->cards[at], input);
        if (kind == 'D' || kind == 'R') {
            affect(&model->cards[at], set, kind);
            int more = random_below(random, 5);
            while (more-- > 0 && at + 1 < model->count && !model->cards[at + 1].is_deck_card) {
                affect(&model->cards[++at], set, kind);
            }
            text_printf(input, ",");
            name_card(&model->cards[at], input);
        }
        text_printf(input, "\n");
        int deck = model->cards[at].deck;
        at += kind != 'B';
        for (int cards = random_below(random, 3); cards > 0; cards--) {
            insert_card(model, at++, (ModelCard){set, deck, ++number, false, {0}, ""}, input);
        }
    }
}

void model_compile(const Model *model, View view, Text *output) {
    if (output->length > 0) {
        text_printf(output, "~eor\n");
    }
    for (int i = 0; i < model->count; i++) {
        const ModelCard *card = &model->cards[i];
        char name[16];
        name_origin(card, name, sizeof name);
        if (card->is_deck_card || !is_active(card, view)) {
            continue;
        }
        if (view.sequenced) {
            text_printf(output, "%-72s %-9s%4d\n", card->text, name, card->number);
        } else {
            text_printf(output, "%s\n", card->text);
        }
    }
}
