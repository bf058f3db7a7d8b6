/* OPENMS, READMS, WRITMS, STINDX and CLOSMS: records of any length, found through an index in the
 * program's own array. Word 0 of an index is the library's. After it a number index has a word for
 * each record, and a name index a name and that word: 24/length, 36/address.
 *
 * The file is an array of words, which starts with the words of the FILE_ enum below. */
#include "nos-support/programs/ftnlib/files/pages.h"
#include "nos-support/programs/ftnlib/files/report.h"
#include "nos-support/programs/ftnlib/io/statement.h"

enum { FILE_SIGNATURE, FILE_VERSION, FILE_END, FILE_INDEX, FILE_HEADER_WORDS };
enum { VERSION = 1, LENGTH_SHIFT = 36 };
#define SIGNATURE NAME("OPENMS")

typedef struct Index {
    word *words;
    int length;
    bool by_name;
} Index;

typedef struct MassStorage {
    word header[FILE_HEADER_WORDS];
    Index master, current;
} MassStorage;

static int length_in(word entry) {
    return (int)(entry >> LENGTH_SHIFT);
}

static int address_of_record(word entry) {
    return (int)(entry & word_not(mask_left(60 - LENGTH_SHIFT)));
}

/* Over the old record if that is allowed and it fits, and otherwise at the end. */
static void store(Dataset *dataset, word *entry, const word *from, int count, bool in_place) {
    MassStorage *storage = dataset->mass_storage;
    int address = address_of_record(*entry);
    if (!in_place || count > length_in(*entry)) {
        address = (int)storage->header[FILE_END];
        storage->header[FILE_END] += (word)count;
    }
    pages_write(&dataset->stream, address, from, count);
    *entry = (word)count << LENGTH_SHIFT | (word)address;
}

static void store_index(Dataset *dataset) {
    MassStorage *storage = dataset->mass_storage;
    store(dataset, &storage->header[FILE_INDEX], storage->master.words, storage->master.length,
          true);
    pages_write(&dataset->stream, 0, storage->header, FILE_HEADER_WORDS);
}

static Unit *unit_in(const word *list) {
    io.given = 0;
    return designated_unit(*address_in(list[0]));
}

static Dataset *opened(const word *list) {
    Dataset *dataset = use_unit(unit_in(list));
    if (!dataset->mass_storage) {
        fatal(TEXT("FILE % HAS NOT BEEN OPENED BY OPENMS."), dataset->stream.name);
    }
    return dataset;
}

static Index index_in(const word *list, bool by_name) {
    Index index = {address_in(list[1]), integer_at(list[2]), by_name};
    if (list[3] != 0) {
        index.by_name = integer_at(list[3]) != 0;
    }
    if (index.length < 2) {
        fatal(TEXT("AN INDEX OF # WORDS HOLDS NO RECORD."), index.length);
    }
    return index;
}

static void load_index(Dataset *dataset, MassStorage *storage) {
    Stream *stream = &dataset->stream;
    if (storage->header[FILE_SIGNATURE] != SIGNATURE || storage->header[FILE_VERSION] != VERSION) {
        fatal(TEXT("FILE % WAS NOT WRITTEN BY WRITMS."), stream->name);
    }
    word entry = storage->header[FILE_INDEX];
    int length = length_in(entry);
    length = length < storage->master.length ? length : storage->master.length;
    pages_read(stream, address_of_record(entry), storage->master.words, length);
}

/* OPENMS(unit, index, length, 0 for numbers or 1 for names) */
ENTRY(void, openms_routine, "OPENMS", (const word *list)) {
    Dataset *dataset = use_unit(unit_in(list));
    MassStorage *storage = dataset->mass_storage;
    if (storage) {
        finish_dataset(dataset);
    } else {
        storage = need_memory(sizeof *storage);
    }
    *storage = (MassStorage){.header = {SIGNATURE, VERSION, FILE_HEADER_WORDS},
                             .master = index_in(list, false)};
    storage->current = storage->master;
    fill_words(storage->master.words, 0, storage->master.length);
    pages_start(&dataset->stream);
    if (pages_read(&dataset->stream, 0, storage->header, FILE_HEADER_WORDS)) {
        load_index(dataset, storage);
    }
    dataset->mass_storage = storage;
}

/* STINDX(unit, index, length, type) */
ENTRY(void, stindx_routine, "STINDX", (const word *list)) {
    MassStorage *storage = opened(list)->mass_storage;
    storage->current = index_in(list, storage->current.by_name);
}

static word *entry_for(const Dataset *dataset, word key, bool add) {
    const Index *index = &dataset->mass_storage->current;
    if (!index->by_name) {
        if (as_integer(key) < 1 || as_integer(key) >= index->length) {
            fatal(TEXT("RECORD # IS OUTSIDE THE INDEX OF %."), key, dataset->stream.name);
        }
        return index->words + key;
    }
    for (word *pair = index->words + 1; pair + 1 < index->words + index->length; pair += 2) {
        if (add && pair[1] == 0) {
            pair[0] = key;
        }
        if (pair[0] == key) {
            return pair + 1;
        }
    }
    fatal(add ? TEXT("THE INDEX OF % HAS NO ROOM FOR *%*.") : TEXT("FILE % HAS NO RECORD *%*."),
          dataset->stream.name, key);
}

/* READMS(unit, array, words, key) */
ENTRY(void, readms_routine, "READMS", (const word *list)) {
    Dataset *dataset = opened(list);
    word key = *address_in(list[3]), entry = *entry_for(dataset, key, false);
    int count = integer_at(list[2]) < length_in(entry) ? integer_at(list[2]) : length_in(entry);
    if (entry == 0 ||
        !pages_read(&dataset->stream, address_of_record(entry), address_in(list[1]), count)) {
        fatal(TEXT("RECORD # OF % HAS NOT BEEN WRITTEN."), key, dataset->stream.name);
    }
}

/* WRITMS(unit, array, words, key, rewrite, subindex). Rewriting in place whenever the record fits
 * would spoil an older copy of the index that the program may hold, so it must be asked for. */
ENTRY(void, writms_routine, "WRITMS", (const word *list)) {
    Dataset *dataset = opened(list);
    int count = integer_at(list[2]);
    if (count < 1 || count > 0377777) {
        fatal(TEXT("WRITMS OF # WORDS."), count);
    }
    store(dataset, entry_for(dataset, *address_in(list[3]), true), address_in(list[1]), count,
          list[4] != 0 && integer_at(list[4]) != 0);
    dataset->closing = store_index;
}

ENTRY(void, closms_routine, "CLOSMS", (const word *list)) {
    Unit *unit = unit_in(list);
    if (unit->dataset && unit->dataset->mass_storage) {
        disconnect(unit, false);
    }
}
