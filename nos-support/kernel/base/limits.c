#include "nos-support/kernel/base/limits.h"

#define LIMIT_ROW(name, value, meaning) {NAME(#name), value, PACKED(meaning)},
LimitRow limits[LIMIT_END] = {{0}, LIMIT_TABLE(LIMIT_ROW)};

Limit limit_named(word name) {
    int limit = LIMIT_END - 1;
    while (limit > NO_LIMIT && limits[limit].name != name) {
        limit--;
    }
    return (Limit)limit;
}

void limit_message(Limit limit, Message *message) {
    const LimitRow *row = &limits[limit];
    Message meaning;
    compose(&meaning, row->meaning);
    compose(message, PACKED(" %N LIMIT - AT MOST %D %L."), row->name, row->value, meaning.text,
            meaning.length);
}
