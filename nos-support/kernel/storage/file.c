#include "nos-support/kernel/storage/file.h"

#include "nos-support/kernel/base/message.h"
#include "nos-support/kernel/monitor/task.h"

static Lock passing_lock;

static const FileWatcher *file_watcher;

void files_begin(const FileWatcher *watcher) {
    file_watcher = watcher;
}

word *passing_borrow(void) {
    static word passing[PASSING_WORDS];
    lock(&passing_lock);
    return passing;
}

void passing_return(void) {
    unlock(&passing_lock);
}

static int smaller(int a, int b) {
    return a < b ? a : b;
}

static bool is_urgent(const File *file) {
    return (file->flags & CHAIN_URGENT) != 0;
}

static void set_mid_record(File *file, bool mid_record) {
    file->flags = (file->flags & ~CHAIN_MID_RECORD) | (mid_record ? CHAIN_MID_RECORD : 0);
}

void file_create(File *file, bool urgent) {
    *file = (File){.flags = SCRATCH_PACK | (urgent ? CHAIN_URGENT : 0)};
}

void file_share(File *file, Unit unit, int first_track, int length) {
    *file = (File){.first_track = first_track, .length = length, .flags = (int)unit | CHAIN_SHARED};
}

void file_empty(File *file) {
    if (!file_is_shared(file)) {
        drop_chain(file_unit(file), file->first_track);
    }
    file_create(file, is_urgent(file));
}

void file_set_position(File *file, int position) {
    file->position = position;
    set_mid_record(file, false);
}

int tracks_for(int prus) {
    return (prus + TRACK_SECTORS - 1) / TRACK_SECTORS;
}

/* Returns 0 if there is none for it. */
static int take_track(const File *file, int last) {
    int to_leave = is_urgent(file) ? 0 : file_watcher->tracks_to_leave(file);
    return to_leave >= 0 && free_tracks(file_unit(file)) > to_leave
               ? add_track(file_unit(file), last)
               : 0;
}

/* Makes file->track the track of the position, adding one at the end of the chain. Returns how many
 * sectors one transfer can take from there, or 0 if the pack is full. */
static int locate(File *file) {
    if (file->first_track == 0) {
        file->first_track = take_track(file, 0);
        if (file->first_track == 0) {
            return 0;
        }
    }
    if (file->track == 0 || file->position < file->track_start) {
        file->track = file->first_track;
        file->track_start = 0;
    }
    while (file->position - file->track_start >= TRACK_SECTORS) {
        int next = next_track(file_unit(file), file->track);
        if (next == TRACK_LAST) {
            next = take_track(file, file->track);
            if (next == 0) {
                return 0;
            }
        }
        file->track = next;
        file->track_start += TRACK_SECTORS;
    }
    return smaller(file->track_start + TRACK_SECTORS - file->position, TRANSFER_SECTORS);
}

Mark file_read(File *file, Buffer *buffer, int most) {
    set_mid_record(file, false);
    if (buffer) {
        most = smaller(most, buffer_room(buffer) >> 6);
    }
    while (file->position < file->length) {
        if (most == 0) {
            return MARK_NONE;
        }
        Sectors run;
        run.count = smaller(smaller(most, file->length - file->position), locate(file));
        if (!pack_read(file_unit(file), file->track, file->position - file->track_start, &run,
                       buffer) ||
            (run.last_kind != SECTOR_DATA && run.last_kind != SECTOR_EOF)) {
            file_watcher->unreadable(file);
            return MARK_ERROR;
        }
        file->position += run.count;
        most -= run.count;
        if (run.last_words < PRU_WORDS) {
            return run.last_kind == SECTOR_EOF ? MARK_EOF : MARK_EOR;
        }
    }
    return MARK_EOI;
}

/* Writes `count` sectors at the position, the last as described. */
static int write_sectors(File *file, Buffer *buffer, int count, int last_words, int last_kind) {
    while (count > 0) {
        Sectors run = {smaller(count, locate(file)), PRU_WORDS, SECTOR_DATA};
        if (run.count == 0) {
            return CIO_ERROR_FULL;
        }
        count -= run.count;
        if (count == 0) {
            run.last_words = last_words;
            run.last_kind = last_kind;
        }
        if (!pack_write(file_unit(file), file->track, file->position - file->track_start, &run,
                        buffer)) {
            return CIO_ERROR_DEVICE;
        }
        file->position += run.count;
        set_mid_record(file, run.last_words == PRU_WORDS);
        if (file->position > file->length) {
            file->length = file->position;
        }
    }
    return 0;
}

static void cut_at_position(File *file) {
    if (file->position == 0) {
        file_empty(file);
        return;
    }
    file->length = file->position;
    file->position--;
    locate(file);
    file->position++;
    drop_after(file_unit(file), file->track);
}

/* Gives a shared file its own copy of its first `keep` PRUs. */
static int make_private(File *file, int keep) {
    File original = *file;
    File copy;
    file_set_position(&original, 0);
    file_create(&copy, is_urgent(file));
    int error = file_copy(&original, &copy, keep);
    if (error) {
        file_empty(&copy);
        return error;
    }
    file_set_position(&copy, file->position);
    *file = copy;
    return 0;
}

int file_write(File *file, Buffer *buffer, Mark end, bool rewrite) {
    int words = buffer_used(buffer);
    int count = words >> 6;
    int rest = words & (PRU_WORDS - 1);
    if (count == 0 && end == MARK_NONE) {
        return 0;
    }
    int error =
        file_is_shared(file) ? make_private(file, rewrite ? file->length : file->position) : 0;
    if (error) {
        return error;
    }
    if (!rewrite && file->position < file->length) {
        cut_at_position(file);
    }
    if (end == MARK_NONE) {
        return write_sectors(file, buffer, count, PRU_WORDS, SECTOR_DATA);
    }
    if (end == MARK_EOR || words > 0 || file_is_mid_record(file)) {
        error = write_sectors(file, buffer, count + 1, rest, SECTOR_DATA);
    }
    return error || end == MARK_EOR ? error : write_sectors(file, buffer, 1, 0, SECTOR_EOF);
}

int file_write_words(File *file, word *words, int count, Mark end) {
    Buffer buffer;
    buffer_over(&buffer, words, count, count);
    return file_write(file, &buffer, end, false);
}

int file_copy(const File *from, File *to, int most) {
    File source = *from;
    int end = smaller(source.length, source.position + most);
    /* Not inside the loop: making the file private is itself a copy, and needs the lock. */
    int error = file_is_shared(to) && source.position < end ? make_private(to, to->position) : 0;
    while (error == 0 && source.position < end) {
        Buffer buffer;
        buffer_over(&buffer, passing_borrow(), PASSING_WORDS, 0);
        Mark mark = file_read(&source, &buffer, end - source.position);
        error = mark == MARK_ERROR
                    ? CIO_ERROR_DEVICE
                    : file_write(to, &buffer, mark == MARK_EOI ? MARK_NONE : mark, false);
        passing_return();
    }
    return error;
}

bool file_is_sound(File *file) {
    Mark mark = MARK_NONE;
    while (mark < MARK_EOI) {
        Buffer buffer;
        buffer_over(&buffer, passing_borrow(), PASSING_WORDS, 0);
        mark = file_read(file, &buffer, ALL_PRUS);
        jobs_advanced = true;
        passing_return();
    }
    return mark == MARK_EOI;
}

/* From the position to the end of its track or of the file. */
static bool seal_sectors(File *file) {
    int end = smaller(file->track_start + TRACK_SECTORS, file->length);
    bool good = true;
    while (good && file->position < end) {
        Buffer buffer;
        Sectors run = {smaller(end - file->position, PASSING_WORDS / PRU_WORDS), 0, 0};
        int sector = file->position - file->track_start;
        buffer_over(&buffer, passing_borrow(), PASSING_WORDS, 0);
        good = pack_read(USER_PACK, file->track, sector, &run, &buffer) &&
               pack_write(USER_PACK, file->track, sector, &run, &buffer);
        passing_return();
        file->position += run.count;
        jobs_advanced = true;
    }
    return good;
}

bool file_seal(File *file) {
    bool good = true;
    for (int start = 0; start < file->length; start += TRACK_SECTORS) {
        file_set_position(file, start);
        locate(file);
        if (!track_is_sealed(file->track)) {
            /* The sectors must be on the disk before any catalogue that insists on their seals. */
            if (seal_sectors(file) && pack_sync()) {
                seal_track(file->track);
            } else {
                good = false;
            }
        }
    }
    return good;
}

int file_error_of(int cio_error) {
    if (cio_error == 0) {
        return FILE_OK;
    }
    return cio_error == CIO_ERROR_FULL ? FILE_PACK_FULL : FILE_DEVICE_ERROR;
}

void writer_begin(Writer *writer, File *file) {
    writer->file = file;
    writer->count = 0;
    writer->error = 0;
}

void writer_end(Writer *writer, Mark end) {
    if (writer->error == 0) {
        writer->error = file_write_words(writer->file, writer->words, writer->count, end);
    }
    writer->count = 0;
}

void writer_put(Writer *writer, const word *words, int count) {
    for (int i = 0; i < count; i++) {
        writer->words[writer->count++] = words[i];
        if (writer->count == PRU_WORDS) {
            writer_end(writer, MARK_NONE);
        }
    }
}
