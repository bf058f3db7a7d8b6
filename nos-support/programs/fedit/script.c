#include "nos-support/programs/fedit/script.h"
#include "nos-support/programs/fedit/console.h"

/* Left for the index and the buffers, whose lack would abort the step. */
enum { RESERVE_WORDS = 16000 };

void *allocate_or_fail(int size) {
    if (heap_words_left() - size / (int)sizeof(word) < RESERVE_WORDS) {
        fail("NO MEMORY IS LEFT FOR LOOPS AND PROCEDURES.");
        return NULL;
    }
    return allocate(size);
}

Script *script_create(void) {
    Script *script = allocate_or_fail(sizeof(Script));
    if (script) {
        script->users = 1;
    }
    return script;
}

bool script_add(Script *script, const Line *line) {
    if (line->length > LONGEST_LINE) {
        return fail("THE COMMAND HAS MORE THAN %d CHARACTERS.", LONGEST_LINE);
    }
    word *record = allocate_or_fail(record_words(line->length) * (int)sizeof(word));
    if (!record) {
        return false;
    }
    if (script->count == script->room) {
        script->room += script->room / 4 + 8;
        script->records = reallocate(script->records, script->room * (int)sizeof(word *));
    }
    pack_record(record, line);
    script->records[script->count++] = record;
    return true;
}

void script_release(Script *script) {
    if (script && --script->users == 0) {
        for (int i = 0; i < script->count; i++) {
            release(script->records[i]);
        }
        release(script->records);
        release(script);
    }
}
