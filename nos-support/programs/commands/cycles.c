/* A cycle lies under its own made-up name if a file of that name exists, and otherwise under its
 * short name. So renaming needs no change to the index, and a crash at any point loses nothing. */
#include "nos-support/programs/commands/cycles.h"

#include "nos-support/lib/name.h"

#define INDEX_NAME NAME("ZZCYCLE")
#define LOCAL_INDEX NAME("ZZZZZCY")

static const char heading[] = "NOS/BE FILES 1";

/* Where the fields of an index line start. */
enum { NUMBER_COLUMN = 8, ID_COLUMN = 12, NAME_COLUMN = 22, LINE_LENGTH = 62 };

static Cycle *cycles;
static word *catalogue;
static int catalogue_size;

static int request(int function, word local_name, word name, word new_name) {
    word table[FET_WORDS];
    fet_start(table, local_name);
    table[FET_PERMANENT_NAME] = name;
    table[FET_NEW_NAME] = new_name;
    table[FET_MODE] = function == PFM_CHANGE ? CATEGORY_UNCHANGED << 6 | MODE_UNCHANGED
                                             : CATEGORY_PRIVATE << 6 | MODE_WRITE;
    return function == PFM_ATTACH ? patient_request(function, table)
                                  : file_request(NAME("PFM"), function, table);
}

int cycle_request(int function, word local_name, word name) {
    return request(function, local_name, name, 0);
}

static bool is_permanent(word name) {
    for (int i = 0; i < catalogue_size; i++) {
        if ((catalogue[i * ENTRY_WORDS + ENTRY_NAME] & NAME_BITS) == name) {
            return true;
        }
    }
    return false;
}

/* 0 if the name is a long one. */
static word short_name(const CycleName *name) {
    return is_file_name(name->name[0]) ? name->name[0] : 0;
}

static bool same_name(const CycleName *a, const CycleName *b) {
    for (int i = 0; i < LONG_NAME_WORDS; i++) {
        if (a->name[i] != b->name[i]) {
            return false;
        }
    }
    return true;
}

static bool matches(const Cycle *cycle, const CycleName *wanted) {
    const CycleName *name = &cycle->known_as;
    return same_name(name, wanted) && (name->id == 0 || wanted->id == 0 || name->id == wanted->id);
}

static Cycle *append_cycle(const CycleName *name, word own_name, word stored_as) {
    Cycle **link = &cycles;
    while (*link) {
        link = &(*link)->next;
    }
    *link = allocate(sizeof(Cycle));
    (*link)->known_as = *name;
    (*link)->own_name = own_name;
    (*link)->stored_as = stored_as;
    return *link;
}

static Cycle *cycle_stored_as(word name) {
    Cycle *cycle = cycles;
    while (cycle && cycle->stored_as != name) {
        cycle = cycle->next;
    }
    return cycle;
}

/* Reading and writing the index */

void cycles_close(void) {
    file_control(LOCAL_INDEX, CIO_RETURN);
}

void cycles_fail(int error, word name) {
    cycles_close();
    report_file_error(error, name);
    abort_step(NULL);
}

static void take_line(char *line, int length) {
    CycleName name = {{0}, 0, 0};
    if (length > NAME_COLUMN) {
        for (int i = 0; i < NAME_COLUMN; i++) {
            line[i] = line[i] == ' ' ? 0 : line[i];
        }
        name.number = number_of(line + NUMBER_COLUMN, 10);
        name.id = name_of(line + ID_COLUMN);
    }
    word own_name = name_of(line);
    if (length > LINE_LENGTH || name.number < 1 || !is_file_name(own_name)) {
        cycles_close();
        abort_step(" %N, THE INDEX OF NOS/BE FILES, IS DAMAGED.", INDEX_NAME);
    }
    word packed[LONG_NAME_WORDS + 1] = {0};
    pack_text(packed, line + NAME_COLUMN, length - NAME_COLUMN, CODE_DISPLAY);
    copy_words(name.name, packed, LONG_NAME_WORDS);
    word stored_as = is_permanent(own_name) ? own_name : short_name(&name);
    /* NOS's PURGE leaves lines behind. Of those that claim one short name, the last has it. */
    Cycle *rival = cycle_stored_as(stored_as);
    if (rival) {
        rival->known_as = name;
        rival->own_name = own_name;
    } else if (is_permanent(stored_as)) {
        append_cycle(&name, own_name, stored_as);
    }
}

static void read_index(void) {
    char line[LINE_LENGTH + 2];
    File *index = file_open(LOCAL_INDEX, SMALL_BUFFER);
    int length = read_text(index, line, COUNT_OF(line));
    if (length >= 0 && !same_string(line, heading)) {
        cycles_close();
        abort_step(" %N IS NOT AN INDEX OF NOS/BE FILES IN VERSION 1.", INDEX_NAME);
    }
    while ((length = read_text(index, line, COUNT_OF(line))) >= 0) {
        take_line(line, length);
    }
    file_close(index);
}

Cycle *cycles_open(bool create) {
    cycles_close();
    int error = cycle_request(PFM_ATTACH, LOCAL_INDEX, INDEX_NAME);
    if (error == FILE_NOT_FOUND && create) {
        error = cycle_request(PFM_DEFINE, LOCAL_INDEX, INDEX_NAME);
    }
    if (error == FILE_ALREADY_PERMANENT) { /* another job was quicker */
        error = cycle_request(PFM_ATTACH, LOCAL_INDEX, INDEX_NAME);
    }
    if (error != FILE_OK && (error != FILE_NOT_FOUND || create)) {
        cycles_fail(error, INDEX_NAME);
    }
    while (cycles) {
        Cycle *next = cycles->next;
        release(cycles);
        cycles = next;
    }
    release(catalogue);
    catalogue_size = read_catalogue(0, &catalogue);
    if (error == FILE_OK) {
        read_index();
    }
    return cycles;
}

/* Returning the index is what stores it. */
static void store_index(void) {
    File *index = file_open(LOCAL_INDEX, SMALL_BUFFER);
    file_rewind(index);
    print(index, "%s", heading);
    for (const Cycle *cycle = cycles; cycle; cycle = cycle->next) {
        const CycleName *name = &cycle->known_as;
        if (cycle->own_name != 0 && cycle->stored_as != 0) {
            print(index, "%-7N %03d %-9N %N%N%N%N", cycle->own_name, name->number, name->id,
                  name->name[0], name->name[1], name->name[2], name->name[3]);
        }
    }
    file_return(index);
}

/* Finding and changing cycles */

Cycle *cycles_find(const CycleName *wanted, bool lowest) {
    word name = short_name(wanted);
    if (is_permanent(name) && !cycle_stored_as(name)) {
        CycleName ordinary = {{name}, 0, 1};
        append_cycle(&ordinary, 0, name);
    }
    Cycle *best = NULL;
    for (Cycle *cycle = cycles; cycle; cycle = cycle->next) {
        int number = cycle->known_as.number;
        bool fits = wanted->number == 0 || wanted->number == number || cycle->own_name == 0;
        bool is_better =
            !best || (lowest ? number < best->known_as.number : number >= best->known_as.number);
        if (matches(cycle, wanted) && fits && is_better) {
            best = cycle;
        }
    }
    return best;
}

static word unused_name(void) {
    for (int number = 1;; number++) {
        char text[8];
        format_text(text, COUNT_OF(text), "ZZ%05d", number);
        word name = name_of(text);
        const Cycle *cycle = cycles;
        while (cycle && cycle->own_name != name) {
            cycle = cycle->next;
        }
        if (!cycle && !is_permanent(name)) {
            return name;
        }
    }
}

/* Gives the short name to the highest cycle of the ID that was catalogued last. */
static void pass_on_short_name(CycleName name) {
    word plain = short_name(&name);
    const Cycle *last = NULL;
    for (const Cycle *cycle = plain != 0 ? cycles_open(false) : NULL; cycle; cycle = cycle->next) {
        last = same_name(&cycle->known_as, &name) ? cycle : last;
    }
    int error = FILE_OK;
    if (last) {
        name.id = last->known_as.id;
        name.number = 0;
        const Cycle *heir = cycles_find(&name, false);
        const Cycle *holder = cycle_stored_as(plain);
        if (holder && holder != heir && holder->own_name != 0) {
            error = request(PFM_CHANGE, plain, plain, holder->own_name);
        }
        if (error == FILE_OK && holder != heir) {
            error = request(PFM_CHANGE, plain, heir->own_name, plain);
        }
    }
    cycles_close();
    if (error != FILE_OK) {
        report_file_error(error, plain);
        message(" GET AND THE HOST'S --GET DO NOT YET SEE THE NEWEST CYCLE OF %N.", plain);
    }
}

int cycles_add(word local_name, CycleName name) {
    int asked = name.number;
    name.number = 0;
    const Cycle *highest = cycles_find(&name, false);
    Cycle *ordinary = short_name(&name) != 0 ? cycle_stored_as(short_name(&name)) : NULL;
    if (ordinary && ordinary->own_name == 0) {
        ordinary->own_name = unused_name();
    }
    name.number = asked;
    if (asked == 0 || cycles_find(&name, false)) {
        name.number = highest ? highest->known_as.number + 1 : 1;
    }
    if (name.number > LAST_CYCLE) {
        cycles_close();
        abort_step(" CYCLE %d EXISTS. GIVE A LOWER NUMBER WITH CY=.", LAST_CYCLE);
    }
    word own_name = unused_name();
    int error = cycle_request(PFM_CATALOG, local_name, own_name);
    if (error != FILE_OK) {
        cycles_fail(error, local_name);
    }
    append_cycle(&name, own_name, own_name);
    store_index();
    pass_on_short_name(name);
    return name.number;
}

void cycles_purge(word stored_as) {
    int error = cycle_request(PFM_PURGE, stored_as, stored_as);
    if (error != FILE_OK) {
        cycles_fail(error, stored_as);
    }
    Cycle *cycle = cycle_stored_as(stored_as);
    if (cycle && cycle->own_name != 0) {
        cycle->stored_as = 0;
        store_index();
        pass_on_short_name(cycle->known_as);
    }
    cycles_close();
}
