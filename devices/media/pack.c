#include "devices/media/pack.h"

#include "devices/media/bytes.h"
#include "devices/media/pack_archive.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CYLINDER_SECTORS = PACK_TRACKS * PACK_TRACK_SECTORS };
_Static_assert((int)PACK_SECTOR_BYTES == (int)ARCHIVE_SECTOR_BYTES, "one size of sector");

/* Most reads follow one another, and a call to the host costs more than the copying. */
enum { AHEAD_SECTORS = 32 };

struct Pack {
    int descriptor;                     /* or -1 for a pack in memory */
    uint32_t sectors_in_memory;         /* those below this; the rest are in the file */
    uint8_t *cylinders[PACK_CYLINDERS]; /* in memory; NULL while blank */
    uint8_t ahead[AHEAD_SECTORS][PACK_SECTOR_BYTES]; /* read from the file, from `ahead_first` on */
    uint32_t ahead_first, ahead_count;
    PackArchive *archive; /* where sectors that are not yet in memory are, or NULL */
    long sectors_unpacked;
    bool write_protected, durable, unsynced;
    bool sync_failed; /* for good: the host may have dropped the data, whatever it says later */
    int host_error;
    PackObserver *observer;
    void *observer_context;
};

Pack *pack_in_file(int descriptor, bool durable) {
    Pack *pack = allocate_zeroed(sizeof *pack);
    pack->descriptor = descriptor;
    pack->durable = durable;
    return pack;
}

Pack *pack_overflowing_to(int descriptor, int cylinders) {
    Pack *pack = pack_in_file(descriptor, false);
    pack->sectors_in_memory = (uint32_t)cylinders * CYLINDER_SECTORS;
    return pack;
}

Pack *pack_create(void) {
    return pack_overflowing_to(-1, PACK_CYLINDERS);
}

void pack_destroy(Pack *pack) {
    if (!pack) {
        return;
    }
    if (pack->descriptor >= 0) {
        close(pack->descriptor);
    }
    for (int i = 0; i < PACK_CYLINDERS; i++) {
        free(pack->cylinders[i]);
    }
    pack_archive_close(pack->archive);
    free(pack);
}

static bool host_failed(Pack *pack, int error) {
    if (pack->host_error == 0) {
        pack->host_error = error;
    }
    return false;
}

static uint8_t *sector_in_memory(Pack *pack, uint32_t sector) {
    uint8_t **cylinder = &pack->cylinders[sector / CYLINDER_SECTORS];
    if (!*cylinder) {
        *cylinder = allocate_zeroed((size_t)CYLINDER_SECTORS * PACK_SECTOR_BYTES);
    }
    return *cylinder + sector % CYLINDER_SECTORS * PACK_SECTOR_BYTES;
}

static bool is_ahead(const Pack *pack, uint32_t sector) {
    return sector - pack->ahead_first < pack->ahead_count;
}

static bool read_from_file(Pack *pack, uint32_t sector, uint8_t bytes[PACK_SECTOR_BYTES]) {
    off_t offset = (off_t)sector * PACK_SECTOR_BYTES;
    if (!is_ahead(pack, sector)) {
        ssize_t count = pread(pack->descriptor, pack->ahead, sizeof pack->ahead, offset);
        pack->ahead_first = sector;
        pack->ahead_count = count > 0 ? (uint32_t)count / PACK_SECTOR_BYTES : 0;
    }
    if (is_ahead(pack, sector)) {
        memcpy(bytes, pack->ahead[sector - pack->ahead_first], PACK_SECTOR_BYTES);
        return true;
    }
    /* The file ends here, or a later sector is unreadable. */
    return pread(pack->descriptor, bytes, PACK_SECTOR_BYTES, offset) >= 0 ||
           host_failed(pack, errno);
}

static bool read_bytes(Pack *pack, uint32_t sector, uint8_t bytes[PACK_SECTOR_BYTES]) {
    memset(bytes, 0, PACK_SECTOR_BYTES);
    if (sector >= pack->sectors_in_memory) {
        return read_from_file(pack, sector, bytes);
    }
    int error = pack->archive ? pack_archive_fetch(pack->archive, sector) : 0;
    if (error != 0) {
        return host_failed(pack, error);
    }
    if (pack->cylinders[sector / CYLINDER_SECTORS]) {
        memcpy(bytes, sector_in_memory(pack, sector), PACK_SECTOR_BYTES);
    }
    return true;
}

static bool write_at(int descriptor, uint32_t sector, const uint8_t *bytes) {
    errno = ENOSPC; /* what a short write means */
    return pwrite(descriptor, bytes, PACK_SECTOR_BYTES, (off_t)sector * PACK_SECTOR_BYTES) ==
           PACK_SECTOR_BYTES;
}

bool pack_read(Pack *pack, uint32_t sector, uint16_t words[PACK_SECTOR_WORDS]) {
    uint8_t bytes[PACK_SECTOR_BYTES] = {0};
    bool good = sector < PACK_SECTORS && read_bytes(pack, sector, bytes);
    pp_words_from_bytes(bytes, PACK_SECTOR_WORDS, words);
    return good;
}

bool pack_write(Pack *pack, uint32_t sector, const uint16_t words[PACK_SECTOR_WORDS]) {
    if (sector >= PACK_SECTORS || pack->write_protected) {
        return false;
    }
    uint8_t bytes[PACK_SECTOR_BYTES] = {0};
    pp_words_to_bytes(words, PACK_SECTOR_WORDS, bytes);
    if (pack->observer && !pack->observer(pack->observer_context, sector, bytes)) {
        return host_failed(pack, ENOSPC);
    }
    pack->unsynced = true;
    if (sector >= pack->sectors_in_memory) {
        pack->ahead_count = is_ahead(pack, sector) ? 0 : pack->ahead_count;
        return write_at(pack->descriptor, sector, bytes) || host_failed(pack, errno);
    }
    memcpy(sector_in_memory(pack, sector), bytes, PACK_SECTOR_BYTES);
    return true;
}

bool pack_sync(Pack *pack) {
    if (!pack->unsynced) {
        return true;
    }
    pack->unsynced = false;
    if (pack->observer && !pack->observer(pack->observer_context, 0, NULL)) {
        pack->sync_failed = !host_failed(pack, ENOSPC);
    } else if (pack->durable && fdatasync(pack->descriptor) != 0) {
        pack->sync_failed = !host_failed(pack, errno);
    }
    return !pack->sync_failed;
}

int pack_host_error(const Pack *pack) {
    return pack->host_error;
}

void pack_observe(Pack *pack, PackObserver *observer, void *context) {
    pack->observer = observer;
    pack->observer_context = context;
}

static bool take_unpacked(void *context, uint32_t sector, const uint8_t *bytes) {
    Pack *pack = context;
    if (sector >= PACK_SECTORS || pack->sectors_unpacked++ == PACK_SECTORS) {
        return false;
    }
    memcpy(sector_in_memory(pack, sector), bytes, PACK_SECTOR_BYTES);
    return true;
}

Pack *pack_load_compressed(const char *path, Problem *problem) {
    Pack *pack = pack_create();
    pack->write_protected = true;
    pack->archive = pack_archive_open(path, take_unpacked, pack, problem);
    if (!pack->archive) {
        pack_destroy(pack);
        return NULL;
    }
    return pack;
}

/* Finds the first sector from *sector on that is not blank. */
static bool next_in_use(Pack *pack, uint32_t *sector, uint8_t bytes[PACK_SECTOR_BYTES]) {
    static const uint8_t blank[PACK_SECTOR_BYTES];
    for (; *sector < PACK_SECTORS; ++*sector) {
        if ((pack->descriptor >= 0 || pack->archive ||
             pack->cylinders[*sector / CYLINDER_SECTORS]) &&
            read_bytes(pack, *sector, bytes) && memcmp(bytes, blank, PACK_SECTOR_BYTES) != 0) {
            return true;
        }
    }
    return false;
}

static bool was_readable(const Pack *pack, Problem *problem) {
    return pack->host_error == 0 ||
           problem_set(problem, "cannot read the pack: %s", strerror(pack->host_error));
}

bool pack_save_compressed(Pack *pack, const char *path, Problem *problem) {
    char unfinished[PATH_MAX];
    snprintf(unfinished, sizeof unfinished, "%s.part", path);
    ArchiveWriter writer = {.out = fopen(unfinished, "wb")};
    if (!writer.out) {
        return problem_from_errno(problem, unfinished);
    }
    uint8_t bytes[PACK_SECTOR_BYTES];
    for (uint32_t sector = 0; next_in_use(pack, &sector, bytes); sector++) {
        pack_archive_add(&writer, sector, bytes);
    }
    pack_archive_finish(&writer);
    bool written = !ferror(writer.out);
    written = fclose(writer.out) == 0 && written;
    bool good = was_readable(pack, problem) &&
                ((written && rename(unfinished, path) == 0) || problem_from_errno(problem, path));
    if (!good) {
        remove(unfinished);
    }
    return good;
}

bool pack_save_full(Pack *pack, const char *path, Problem *problem) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        return problem_from_errno(problem, path);
    }
    bool good = ftruncate(descriptor, (off_t)PACK_SECTORS * PACK_SECTOR_BYTES) == 0;
    uint8_t bytes[PACK_SECTOR_BYTES];
    for (uint32_t sector = 0; good && next_in_use(pack, &sector, bytes); sector++) {
        good = write_at(descriptor, sector, bytes);
    }
    good = close(descriptor) == 0 && good;
    return good ? was_readable(pack, problem) : problem_from_errno(problem, path);
}
