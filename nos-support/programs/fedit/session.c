#include "nos-support/programs/fedit/session.h"
#include "nos-support/programs/fedit/store.h"

Options options;
Attributes attributes;
int current;
int pointers[SYMBOLS];
int counters[SYMBOLS];

void default_delimiters(void) {
    for (int i = 0; i < CHARACTERS; i++) {
        attributes.is_delimiter[i] = false;
    }
    for (const char *next = " .(+!*);-/,?:'=\""; *next != 0; next++) {
        attributes.is_delimiter[(int)*next] = true;
    }
}

void default_attributes(void) {
    attributes = (Attributes){.guard = '.', .increment = STANDARD_INCREMENT};
    default_delimiters();
}

void default_pointers(void) {
    current = store_first_key();
    for (int i = 0; i < SYMBOLS; i++) {
        pointers[i] = current;
        counters[i] = 1;
    }
}

int current_length(void) {
    const word *record = store_at(current);
    return record ? record_length(record) : 0;
}

int key_unit(void) {
    int unit = 1;
    for (int i = 0; i < attributes.decimals; i++) {
        unit *= 10;
    }
    return unit;
}

const char *key_text(int key) {
    static char text[KEY_DIGITS + 4];
    int unit = key_unit();
    if (unit == 1) {
        format_text(text, COUNT_OF(text), "%d.", key);
    } else {
        format_text(text, COUNT_OF(text), "%d.%0*d", key / unit, attributes.decimals, key % unit);
    }
    return text;
}
