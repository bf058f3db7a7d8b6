/* RA+1 requests. A host pointer has no 18-bit address, so address_of lends each one a quarter of
 * the address space, in turn. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "nos-support/lib/expand.h"
#include "nos-support/lib/lib.h"
#include "nos-support/lib/machine.h"
#include "nos-support/lib/name.h"
#include "tests/nos-support/lib/standin/standin.h"

enum { WINDOWS = 4, WINDOW_SHIFT = 16, DATA_END_ADDRESS = 020000 };

word data_end[STANDIN_FIELD_LENGTH - DATA_END_ADDRESS];

static word low_memory[RA_LOAD_POINT] = {[RA_ORIGIN] = (word)ORIGIN_BATCH << 24};
static word attributes[JOB_ATTRIBUTES] = {[JOB_MAXIMUM_FL] = STANDIN_FIELD_LENGTH};
static word field_length = DATA_END_ADDRESS;
static const word *windows[WINDOWS];
static int next_window;

const word *field_start(void) {
    return low_memory;
}

int address_of(const word *pointer) {
    if (pointer == data_end) {
        return DATA_END_ADDRESS;
    }
    next_window = (next_window + 1) % WINDOWS;
    windows[next_window] = pointer;
    return next_window << WINDOW_SHIFT | 1;
}

word *standin_memory(word address) {
    return (word *)windows[(address & 0777777) >> WINDOW_SHIFT] + ((address & 0177777) - 1);
}

int expand_ordinary(word *to, const word *from, int words) {
    (void)to;
    (void)from;
    (void)words;
    return -1;
}

void standin_set_statement(const char *text) {
    fill_words(low_memory + RA_STATEMENT, 0, STATEMENT_WORDS);
    pack_text(low_memory + RA_STATEMENT, text, (int)strnlen(text, 80), CODE_DISPLAY);
    Statement parsed;
    parse_statement(&parsed, text);
    low_memory[RA_PROGRAM] = (parsed.name & NAME_BITS) | (word)parsed.count;
    release_statement(&parsed);
}

static void show(const char *label, const word *text, int most_words) {
    char line[LINE_COLUMNS];
    int words = 1;
    while (words < most_words && (text[words - 1] & 07777)) {
        words++;
    }
    unpack_text(line, sizeof line, text, zline_length(text, words), CODE_DISPLAY);
    fprintf(stderr, "%s%s\n", label, line);
}

static word time_of(int function) {
    if (function == TIM_DATE) {
        return NAME(" 77/10/07.");
    }
    return function == TIM_CLOCK ? NAME(" 09.00.00.") : 0;
}

void raw_request(word request) {
    word name = request & mask_left(18);
    int upper = (int)(request >> 18 & 0777777);
    if (name == NAME("END") || name == NAME("ABT")) {
        exit(name == NAME("ABT"));
    }
    word *target = standin_memory(request);
    if (name == NAME("CIO")) {
        standin_cio(target, upper);
    } else if (name == NAME("LFM")) {
        standin_lfm(target, upper >> 6);
    } else if (name == NAME("MSG")) {
        show("", target, STATEMENT_WORDS);
    } else if (name == NAME("TCS") && upper >> 6 == TCS_EXECUTE) {
        show("NEXT: ", target, STATEMENT_WORDS);
    } else if (name == NAME("TIM")) {
        *target = time_of(upper >> 6);
    } else if (name == NAME("MEM")) {
        if (*target >> 30 != 0 && *target >> 30 <= STANDIN_FIELD_LENGTH) {
            field_length = *target >> 30;
        }
        *target = field_length << 30 | 1;
    } else if (name == NAME("CPM") && upper >> 6 == CPM_GET) {
        *target = attributes[upper & 077];
    } else if (name == NAME("CPM") && upper >> 6 == CPM_SET) {
        attributes[upper & 077] = *target;
    } else {
        fprintf(stderr, "the stand-in does not serve request %020lo\n", request);
        abort();
    }
}
