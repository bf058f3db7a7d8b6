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
enum { NIBBLES = 15, ADDRESS = 0777777 };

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
        program->entries[i].address = entries[i] & ADDRESS;
    }
    program->words = compass_allocate(count, sizeof *program->words);
    program->count = count;
    for (size_t i = 0; i < count; i++) {
        program->words[i] = text[i];
    }
}

static bool load_absolute(const word *table, size_t length, CompassProgram *program) {
    size_t entries = table[0] & ADDRESS;
    if (entries == 0 || entries >= length) {
        return refuse(program, "the record's header has a wrong number of entry points");
    }
    program->origin = (table[0] >> 18 & ADDRESS) + 1 + entries;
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

static word *resize_words(word *words, int count) {
    return compass_resize(words, (size_t)count, sizeof *words);
}

static bool refuse_unresolved(const Loader *loader, CompassProgram *program) {
    size_t length = (size_t)sprintf(program->error, "unresolved externals:");
    for (int i = 0; i < loader->unresolved_count; i++) {
        char name[11];
        asm_spell(name, loader->unresolved[i]);
        length += (size_t)sprintf(program->error + length, " %s", name);
    }
    return false;
}

static bool load_relocatable(const word *table, size_t length, CompassProgram *program) {
    Loader loader = {.resize = resize_words};
    int status = loader_add(&loader, table, (int)length);
    if (status == LOAD_DONE) {
        status = loader_link(&loader);
    }
    if (status == LOAD_DONE) {
        program->origin = LOADER_ORIGIN;
        program->start = (uint32_t)loader.start;
        keep(program, loader.entries.words, (size_t)loader.entries.count, loader.image.words,
             (size_t)loader.image.count);
    } else if (status == LOAD_UNRESOLVED) {
        refuse_unresolved(&loader, program);
    } else if (status == LOAD_NO_START) {
        refuse(program, "the program has nowhere to start; name the first instruction on END");
    } else {
        refuse(program, status == LOAD_TOO_LARGE ? "the program does not fit in memory"
                                                 : "the record has a damaged loader table");
    }
    free(loader.image.words);
    free(loader.entries.words);
    free(loader.links.words);
    return status == LOAD_DONE;
}

bool compass_load(const CompassRecord *record, CompassProgram *program) {
    *program = (CompassProgram){0};
    size_t prefix = (size_t)loader_prefix_words(record->words, (int)record->count);
    if (prefix == record->count) {
        return refuse(program, "the record holds no program");
    }
    if (prefix > 1) {
        asm_spell(program->name, record->words[1] & NAME_BITS);
    }
    const word *table = record->words + prefix;
    size_t length = record->count - prefix;
    if (table[0] >> 48 == LOADER_ABSOLUTE) {
        return load_absolute(table, length, program);
    }
    if (table[0] >> 48 == LOADER_PROGRAM) {
        return load_relocatable(table, length, program);
    }
    if ((table[0] & 077000077777777UL) == length) { /* 18/name, 6/0, 12/address, 24/length */
        return load_pp(table, length, program);
    }
    return refuse(program, "the record holds no program");
}
