#include "nos-support/programs/update/kept.h"

#include "nos-support/programs/update/report.h"

void link_record(Chain *chain, int address) {
    if (chain->count++ == 0) {
        chain->first = address;
    } else {
        scratch_put(chain->last + KEPT_NEXT, (word)address);
    }
    chain->last = address;
}

int next_record(int address) {
    return (int)scratch_get(address + KEPT_NEXT);
}

int keep_directive(Chain *chain, const word *record, const word *text, int words) {
    int address = scratch_add(record, KEPT_QUOTE_WORDS);
    scratch_put(address + KEPT_NEXT, 0);
    scratch_add_line(text, words);
    link_record(chain, address);
    return address;
}

int keep_card(int link, word header, const word *text) {
    word start[2] = {0, header};
    int address = scratch_add(start, COUNT_OF(start));
    scratch_add(text, CARD_TEXT_WORDS(header));
    scratch_put(link, (word)address);
    return address;
}

int fetch_card(int address, word *card) {
    card[0] = scratch_get(address + 1);
    scratch_read(address + 2, card + 1, CARD_TEXT_WORDS(card[0]));
    return (int)scratch_get(address);
}

const word *quote_kept(int address, int *words) {
    static word text[MAX_CARD_TEXT];
    *words = (int)scratch_get(address + KEPT_QUOTE_WORDS);
    scratch_read(address + KEPT_WORDS, text, *words);
    quote(text, *words);
    return text;
}
