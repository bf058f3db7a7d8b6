#include "nos-support/programs/fedit/verbs.h"

const Verb *verbs;
void (*on_null_command)(void);

const Verb *find_verb(word name) {
    for (const Verb *verb = verbs; verb->name != 0; verb++) {
        if (verb->name == name || verb->abbreviation == name) {
            return verb;
        }
    }
    return NULL;
}
