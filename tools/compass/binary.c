/* Binary files on the host, and the programs in them. See compass.h. */
#include "nos-support/formats/binary/linker.h"
#include "nos-support/formats/binary/tables.h"
#include "nos-support/lib/name.h"
#include "nos-support/programs/compass/core/words.h"
#include "tools/compass/compass.h"
#include "tools/compass/host_memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Each word is 15 half-bytes. */
enum { NIBBLES = 15 };

bool compass_read_record(const char *path, CompassRecord *record) {
    size_t length;
    unsigned char *bytes = (unsigned char *)compass_read_file(path, &length);
    *record = (CompassRecord){0};
    if (bytes == NULL) {
        return false;
    }
    if (length % 15 != 0 && length % 15 != 8) {
        free(bytes);
        errno = EILSEQ;
        return false;
    }
    record->count = 2 * length / NIBBLES;
    record->words = compass_allocate(record->count, sizeof *record->words);
    for (size_t i = 0; i < record->count * NIBBLES; i++) {
        uint64_t *target = &record->words[i / NIBBLES];
        *target = *target << 4 | (bytes[i / 2] >> (i % 2 == 0 ? 4 : 0) & 0xF);
    }
    free(bytes);
    return true;
}

static unsigned nibble(const CompassRecord *record, size_t index) {
    size_t at = index / NIBBLES;
    return at < record->count ? record->words[at] >> (56 - 4 * (index % NIBBLES)) & 0xF : 0;
}

bool compass_write_record(FILE *file, const CompassRecord *record) {
    for (size_t i = 0; i < record->count * NIBBLES; i += 2) {
        putc((int)(nibble(record, i) << 4 | nibble(record, i + 1)), file);
    }
    return !ferror(file);
}

bool compass_next_record(const CompassRecord *binary, size_t *position, CompassRecord *record) {
    bool several = binary->count > 0 && binary->words[0] == COMPASS_SEVERAL_RECORDS;
    if (*position >= binary->count) {
        return false;
    }
    if (!several) {
        *record = *binary;
        *position = binary->count;
        return true;
    }
    size_t at = *position == 0 ? 1 : *position;
    if (at >= binary->count || binary->words[at] >= binary->count - at) {
        return false;
    }
    *record = (CompassRecord){binary->words + at + 1, binary->words[at]};
    *position = at + 1 + record->count;
    return true;
}

void compass_free_record(CompassRecord *record) {
    free(record->words);
    *record = (CompassRecord){0};
}

void compass_free_program(CompassProgram *program) {
    free(program->words);
    free(program->entries);
    *program = (CompassProgram){0};
}

static bool refuse(CompassProgram *program, const char *reason) {
    snprintf(program->error, sizeof program->error, "%s", reason);
    return false;
}

static void keep(CompassProgram *program, const word *entries, size_t entry_count, const word *text,
                 size_t count) {
    program->entries = compass_allocate(entry_count, sizeof *program->entries);
    program->entry_count = entry_count;
    for (size_t i = 0; i < entry_count; i++) {
        asm_spell(program->entries[i].name, entries[i] & NAME_BITS);
        program->entries[i].address = entries[i] & ADDRESS_FIELD;
    }
    program->words = compass_allocate(count, sizeof *program->words);
    program->count = count;
    for (size_t i = 0; i < count; i++) {
        program->words[i] = text[i];
    }
}

static bool load_absolute(const word *table, size_t length, CompassProgram *program) {
    size_t entries = table[0] & ADDRESS_FIELD;
    if (entries == 0 || entries >= length) {
        return refuse(program, "the record's header has a wrong number of entry points");
    }
    program->origin = (table[0] >> 18 & ADDRESS_FIELD) + 1 + entries;
    keep(program, table + 1, entries, table + 1 + entries, length - 1 - entries);
    program->start = program->entries[0].address;
    return true;
}

static bool load_pp(const word *table, size_t length, CompassProgram *program) {
    program->is_pp = true;
    program->origin = ((table[0] >> 24) + 5) & 07777;
    program->start = program->origin;
    program->count = 5 * (length - 1);
    program->words = compass_allocate(program->count, sizeof *program->words);
    for (size_t i = 0; i < program->count; i++) {
        program->words[i] = table[1 + i / 5] >> (48 - 12 * (i % 5)) & 07777;
    }
    return true;
}

static void *resize(void *block, int size) {
    if (size == 0) {
        free(block);
        return NULL;
    }
    return compass_resize(block, (size_t)size, 1);
}

static bool refuse_unresolved(const Linker *linker, CompassProgram *program) {
    size_t length = (size_t)sprintf(program->error, "unresolved externals:");
    int cursor = 0;
    for (word name;
         length + 9 < sizeof program->error && (name = linker_next_needed(linker, &cursor)) != 0;) {
        char spelled[11];
        asm_spell(spelled, name);
        length += (size_t)sprintf(program->error + length, " %s", spelled);
    }
    return false;
}

static void keep_linked(const Linker *linker, CompassProgram *program) {
    const LinkerSymbol *symbols = linker->symbols.items;
    word *entries = compass_allocate((size_t)linker->symbols.count, sizeof *entries);
    size_t count = 0;
    for (int i = 0; i < linker->symbols.count; i++) {
        if ((symbols[i].key & VALUE_BITS) == KEY_ENTRY && symbols[i].block >= SYMBOL_ABSOLUTE) {
            entries[count++] = symbols[i].key | (word)linker_address(linker, &symbols[i]);
        }
    }
    program->origin = (uint32_t)linker->origin;
    program->start = (uint32_t)linker->start;
    keep(program, entries, count, linker->image.items, (size_t)linker->image.count);
    free(entries);
}

static int each_module(Linker *linker, const CompassRecord *binary,
                       int (*pass)(Linker *, const word *)) {
    int status = LINK_DONE;
    CompassRecord record;
    for (size_t at = 0; status == LINK_DONE && compass_next_record(binary, &at, &record);) {
        status = linker_each_table(linker, record.words, (int)record.count, pass);
    }
    return status;
}

static int link_modules(Linker *linker, const CompassRecord *binary) {
    int cursor = 0;
    int status = each_module(linker, binary, linker_declare);
    if (status == LINK_DONE) {
        status = linker_next_needed(linker, &cursor) != 0 ? LINK_UNRESOLVED : linker_place(linker);
    }
    status = status == LINK_DONE ? each_module(linker, binary, linker_load) : status;
    return status == LINK_DONE ? linker_finish(linker) : status;
}

static bool load_relocatable(const CompassRecord *binary, CompassProgram *program) {
    Linker linker = {.resize = resize};
    int status = link_modules(&linker, binary);
    if (status == LINK_DONE) {
        keep_linked(&linker, program);
    } else if (status == LINK_UNRESOLVED) {
        refuse_unresolved(&linker, program);
    } else if (status == LINK_NO_START) {
        refuse(program, "the program has nowhere to start; name the first instruction on END");
    } else if (status == LINK_DUPLICATE) {
        refuse(program, "two programs have the same entry point");
    } else if (status == LINK_NOT_RELOCATABLE) {
        refuse(program, "not all the records are relocatable programs");
    } else {
        refuse(program, status == LINK_TOO_LARGE ? "the program does not fit in memory"
                                                 : "the record has a damaged loader table");
    }
    linker_release(&linker);
    return status == LINK_DONE;
}

bool compass_load(const CompassRecord *binary, CompassProgram *program) {
    CompassRecord record = {0};
    size_t at = 0;
    *program = (CompassProgram){0};
    compass_next_record(binary, &at, &record);
    size_t prefix = (size_t)prefix_length(record.words, (int)record.count);
    if (prefix == record.count) {
        return refuse(program, "the record holds no program");
    }
    if (prefix > 1) {
        asm_spell(program->name, record.words[1] & NAME_BITS);
    }
    const word *table = record.words + prefix;
    size_t length = record.count - prefix;
    if (table_type(table[0]) == LOADER_ABSOLUTE) {
        return load_absolute(table, length, program);
    }
    if (starts_module(table[0])) {
        return load_relocatable(binary, program);
    }
    if ((table[0] & 077000077777777UL) == length) { /* 18/name, 6/0, 12/address, 24/length */
        return load_pp(table, length, program);
    }
    return refuse(program, "the record holds no program");
}
