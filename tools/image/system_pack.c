#include "tools/image/system_pack.h"

#include "devices/media/charset.h"
#include "devices/media/records.h"
#include "nos-support/kernel/layout/low_core.h"

#include <stdlib.h>
#include <string.h>

enum { SECTOR_CM_WORDS = 64, BOOT_ORIGIN = 06401 };

/* The boot sector reads the memory image without a second seek, so it must fit one cylinder. */
enum { IMAGE_WORDS = CYLINDER_TRACKS * TRACK_SECTORS * SECTOR_CM_WORDS - 1 };
enum { SYSTEM_TRACK = CYLINDER_TRACKS, SYSTEM_SECTOR = SYSTEM_TRACK * TRACK_SECTORS };

struct SystemPack {
    RecordSink sink; /* first, so that its functions can find the rest */
    Pack *pack;
    uint32_t next_sector;
    uint16_t sector[PACK_SECTOR_WORDS];
    int names;
    size_t image_end;
    uint64_t image[IMAGE_WORDS];
};

static void end_sector(SystemPack *system) {
    system->sector[0] = SECTOR_DATA;
    pack_write(system->pack, system->next_sector++, system->sector);
    memset(system->sector, 0, sizeof system->sector);
}

static void put_words(RecordSink *sink, const uint64_t *words, size_t count) {
    SystemPack *system = (SystemPack *)sink;
    for (size_t i = 0; i < count; i++) {
        uint16_t *bytes = system->sector + 2 + 5 * system->sector[1]++;
        for (int byte = 0; byte < 5; byte++) {
            bytes[byte] = words[i] >> (48 - 12 * byte) & 07777;
        }
        if (system->sector[1] == SECTOR_CM_WORDS) {
            end_sector(system);
        }
    }
}

static void end_record(RecordSink *sink, int level) {
    (void)level;
    end_sector((SystemPack *)sink);
}

SystemPack *system_pack_create(void) {
    SystemPack *system = allocate_zeroed(sizeof *system);
    system->sink = (RecordSink){put_words, end_record};
    system->pack = pack_create();
    system->next_sector = SYSTEM_SECTOR;
    return system;
}

void system_pack_destroy(SystemPack *system) {
    pack_destroy(system->pack);
    free(system);
}

/* Free the program either way. */
static bool load(const CompassRecord *record, CompassProgram *program, uint32_t origin, size_t most,
                 Problem *problem) {
    if (!compass_load(record, program)) {
        return problem_set(problem, "%s", program->error);
    }
    if (program->is_pp ? program->origin != origin : program->origin < origin) {
        return problem_set(problem, "%s has origin %o, not %o", program->name, program->origin,
                           origin);
    }
    return program->count + (program->origin - origin) <= most ||
           problem_set(problem, "%s is longer than %zu words", program->name, most);
}

bool system_pack_set_boot(SystemPack *system, const CompassRecord *record, Problem *problem) {
    CompassProgram program;
    bool good = load(record, &program, BOOT_ORIGIN, PACK_SECTOR_WORDS - 1, problem);
    if (good) {
        uint16_t sector[PACK_SECTOR_WORDS] = {(uint16_t)(program.count + 1)};
        for (size_t i = 0; i < program.count; i++) {
            sector[i + 1] = (uint16_t)program.words[i];
        }
        pack_write(system->pack, PACK_BOOT_SECTOR, sector);
    }
    compass_free_program(&program);
    return good;
}

bool system_pack_set_executive(SystemPack *system, const CompassRecord *record, Problem *problem) {
    CompassProgram program;
    bool good = load(record, &program, EXECUTIVE_ORIGIN, IMAGE_WORDS - EXECUTIVE_ORIGIN, problem);
    if (good) {
        memcpy(system->image + program.origin, program.words, program.count * sizeof(uint64_t));
        system->image_end = program.origin + program.count;
        system->image[LOW_START] = (uint64_t)program.start << 36;
        system->image[LOW_START + 2] = (uint64_t)MEMORY_END << 36 | system->image_end; /* FL, B2 */
    }
    compass_free_program(&program);
    return good;
}

bool system_pack_add_resident(SystemPack *system, int low_address, const CompassRecord *record,
                              Problem *problem) {
    if (system->image_end == 0) {
        return problem_set(problem, "the executive must come before the PP programs");
    }
    CompassProgram program;
    bool good =
        load(record, &program, RESIDENT_ORIGIN, 5 * (IMAGE_WORDS - system->image_end), problem);
    if (good) {
        uint64_t *words = system->image + system->image_end;
        for (size_t i = 0; i < program.count; i++) {
            words[i / 5] = words[i / 5] << 12 | program.words[i];
        }
        system->image[low_address] = (uint64_t)(program.count / 5) << 36 | system->image_end;
        system->image_end += program.count / 5;
    }
    compass_free_program(&program);
    return good;
}

bool system_pack_name_next(SystemPack *system, const char *name, Problem *problem) {
    if (strlen(name) > 7) {
        return problem_set(problem, "%s is longer than seven characters", name);
    }
    if (system->names == DIRECTORY_WORDS - 1) {
        return problem_set(problem, "the directory is full");
    }
    uint64_t *directory = system->image + LOW_DIRECTORY;
    for (int i = 0; i < system->names; i++) {
        if (directory[i] >> 18 == display_word(name) >> 18) {
            return problem_set(problem, "two programs are called %s", name);
        }
    }
    directory[system->names++] = display_word(name) | (system->next_sector - SYSTEM_SECTOR);
    return true;
}

void system_pack_add_record(SystemPack *system, const CompassRecord *record) {
    put_words(&system->sink, record->words, record->count);
    end_sector(system);
}

bool system_pack_add_text(SystemPack *system, const char *name, const char *path,
                          Problem *problem) {
    uint64_t first_line = display_word(name);
    put_words(&system->sink, &first_line, 1);
    return text_to_records(path, CODE_DISPLAY, &system->sink, NULL, problem);
}

bool system_pack_save(SystemPack *system, const char *path, Problem *problem) {
    system->image[LOW_SYSTEM_TRACK] = SYSTEM_TRACK;
    system->image[LOW_SYSTEM_LENGTH] = system->next_sector - SYSTEM_SECTOR;
    system->next_sector = 0;
    put_words(&system->sink, system->image, system->image_end);
    end_sector(system);
    return pack_save_compressed(system->pack, path, problem);
}
