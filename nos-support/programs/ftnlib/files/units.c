/* The lists of units and files. */
#include "nos-support/programs/ftnlib/files/units.h"

Run run = {.lines_left = -1};
static Unit *units;
static Dataset *datasets;

void *need_memory(int words) {
    void *memory = take_memory(words);
    if (!memory) {
        Message message = {0};
        compose(&message, TEXT(" FTN - NO MEMORY FOR A BUFFER OF # WORDS."), words);
        send_to_dayfile(&message);
        finish_files();
        request(NAME("ABT"), 0, NULL);
    }
    return memory;
}

word unit_name(word designator) {
    int number = as_integer(designator);
    if (number < 0 || number > LARGEST_UNIT) {
        word name = 0;
        for (small i = 0; i < 7 && code_at(&designator, i) != BLANK; i++) {
            name = designator & mask_left(6 * i + 6);
        }
        return is_file_name(name) ? name : 0;
    }
    word digits = 0;
    small rest = number;
    do {
        digits = digits >> 6 | (word)(ZERO + rest % 10) << 30;
        rest /= 10;
    } while (rest > 0);
    return NAME("TAPE") | digits;
}

static int number_in_name(word name) {
    int number = 0;
    for (small i = 4; is_digit_code(code_at(&name, i)); i++) {
        number = number * 10 + code_at(&name, i) - ZERO;
    }
    return unit_name((word)number) == name ? number : -1;
}

/* Most programs that name no files expect the reader on 5 and the printer on 6. In FTN4, which
 * requires every unit to be named, nothing else could be meant. */
static word usual_file(const Unit *unit) {
    bool is_standard = unit->number == 5 || unit->number == 6;
    if (!is_standard || (run.names_files && !run.is_ftn4) || local_file_flags(unit->name) != 0) {
        return unit->name;
    }
    word standard = unit->number == 5 ? NAME("INPUT") : NAME("OUTPUT");
    return find_unit(standard, true)->usual_file;
}

Unit *find_unit(word name, bool add) {
    Unit *unit = units;
    while (unit && unit->name != name) {
        unit = unit->next;
    }
    if (!unit && add) {
        unit = need_memory(sizeof(Unit));
        unit->name = name;
        unit->number = number_in_name(name);
        unit->usual_file = usual_file(unit);
        unit->next = units;
        units = unit;
    }
    return unit;
}

Dataset *find_dataset(word name, bool add) {
    Dataset *dataset = datasets;
    while (dataset && dataset->stream.name != name) {
        dataset = dataset->next;
    }
    if (!dataset && add) {
        dataset = need_memory(sizeof(Dataset));
        dataset->stream.name = name;
        dataset->next = datasets;
        datasets = dataset;
    }
    return dataset;
}

Unit *unit_of(const Dataset *dataset) {
    Unit *found = NULL;
    for (Unit *unit = units; unit && dataset; unit = unit->next) {
        if (unit->dataset == dataset && (!found || unit->number >= 0)) {
            found = unit;
        }
    }
    return found;
}

/* A file that has been closed gives up its buffer. */
static word *find_buffer(void) {
    for (Dataset *idle = datasets; idle; idle = idle->next) {
        word *buffer = idle->stream.buffer;
        if (buffer && !idle->started) {
            idle->stream.buffer = NULL;
            return buffer;
        }
    }
    return need_memory(STREAM_WORDS + 1);
}

Dataset *use_unit(Unit *unit) {
    if (rarely(!unit->dataset)) {
        unit->dataset = find_dataset(unit->usual_file, true);
    }
    Dataset *dataset = unit->dataset;
    if (rarely(!dataset->started)) {
        if (!dataset->stream.buffer) {
            dataset->stream.buffer = find_buffer();
        }
        stream_start(&dataset->stream);
        dataset->started = true;
    }
    return dataset;
}

Dataset *output_dataset(void) {
    return use_unit(find_unit(NAME("OUTPUT"), true));
}

static void settle(Dataset *dataset) {
    void (*closing)(Dataset *) = dataset->closing;
    dataset->closing = NULL;
    if (closing) {
        closing(dataset);
    }
}

void settle_files(void) {
    for (Dataset *dataset = datasets; dataset; dataset = dataset->next) {
        settle(dataset);
    }
}

void finish_dataset(Dataset *dataset) {
    settle(dataset);
    stream_flush(&dataset->stream);
}

void disconnect(Unit *unit, bool drop_file) {
    Dataset *dataset = unit->dataset;
    word name = dataset->stream.name;
    unit->dataset = NULL;
    if (name == NAME("INPUT") || name == NAME("OUTPUT") || name == NAME("PUNCH") ||
        unit_of(dataset)) {
        return;
    }
    if (dataset->started) {
        finish_dataset(dataset);
        stream_control(&dataset->stream, drop_file ? CIO_RETURN : CIO_REWIND, 0);
    }
    word *cleared = (word *)&dataset->started;
    fill_words(cleared, 0, (int)((word *)(dataset + 1) - cleared));
}

void finish_files(void) {
    for (Dataset *dataset = datasets; dataset; dataset = dataset->next) {
        finish_dataset(dataset);
        if (dataset->scratch) {
            stream_control(&dataset->stream, CIO_RETURN, 0);
        }
    }
}
