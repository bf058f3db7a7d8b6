#include "devices/media/pack_archive.h"

#include "devices/media/bytes.h"
#include "devices/media/host_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { INDEX_BYTES = 4, ENTRY_BYTES = INDEX_BYTES + ARCHIVE_SECTOR_BYTES };
enum { GROUP_BYTES = ARCHIVE_GROUP_SECTORS * ENTRY_BYTES, LONGEST_MEMBER = 2 * GROUP_BYTES };

/* A member's header (RFC 1952) has an extra field "PK" of three numbers, low byte first. */
static const uint8_t header_start[] = {0x1f, 0x8b, 8,  4, 0,   0,   0,  0,
                                       0,    255,  16, 0, 'P', 'K', 12, 0};
enum {
    LENGTH_AT = sizeof header_start,
    FIRST_AT = LENGTH_AT + 4,
    LAST_AT = FIRST_AT + 4,
    HEADER_BYTES = LAST_AT + 4
};
enum { TRAILER_BYTES = 8, GZIP_WINDOW = 16 + MAX_WBITS };

typedef struct Member {
    off_t offset;
    uint32_t length, first, last;
    bool fetched;
} Member;

struct PackArchive {
    int descriptor; /* or -1 once everything is unpacked */
    Member *members;
    size_t count;
    SectorSink *sink;
    void *context;
};

static bool read_member_header(int descriptor, off_t offset, Member *member) {
    uint8_t header[HEADER_BYTES];
    if (pread(descriptor, header, sizeof header, offset) != sizeof header ||
        memcmp(header, header_start, sizeof header_start) != 0) {
        return false;
    }
    *member = (Member){offset, little_endian_read(header + LENGTH_AT),
                       little_endian_read(header + FIRST_AT), little_endian_read(header + LAST_AT),
                       false};
    return member->length > HEADER_BYTES && member->length <= LONGEST_MEMBER &&
           member->first <= member->last;
}

/* False unless the whole file is such members, in order. */
static bool list_members(PackArchive *archive) {
    struct stat status;
    if (fstat(archive->descriptor, &status) != 0 || !S_ISREG(status.st_mode)) {
        return false;
    }
    archive->members = allocate_zeroed((status.st_size / HEADER_BYTES + 1) * sizeof(Member));
    off_t offset = 0;
    for (Member *member = archive->members; offset < status.st_size; member++) {
        if (!read_member_header(archive->descriptor, offset, member) ||
            (archive->count > 0 && member->first <= member[-1].last)) {
            return false;
        }
        offset += member->length;
        archive->count++;
    }
    return archive->count > 0 && offset == status.st_size;
}

static bool unpack_whole(PackArchive *archive, const char *path, Problem *problem) {
    gzFile input = input_open(path, problem);
    if (!input) {
        return false;
    }
    uint8_t entry[ENTRY_BYTES];
    int count = 0;
    bool good = true;
    for (long loaded = 0; good && (count = gzread(input, entry, sizeof entry)) == sizeof entry;
         loaded++) {
        good = archive->sink(archive->context, little_endian_read(entry), entry + INDEX_BYTES) ||
               problem_set(problem, "%s: not a system pack: entry %ld names no new sector", path,
                           loaded);
    }
    good = good && input_ended_cleanly(input, path, problem) &&
           (count == 0 || problem_set(problem, "%s: not a system pack: it ends in a sector", path));
    gzclose(input);
    return good;
}

PackArchive *pack_archive_open(const char *path, SectorSink *sink, void *context,
                               Problem *problem) {
    PackArchive *archive = allocate_zeroed(sizeof *archive);
    struct stat status;
    bool is_file = stat(path, &status) == 0 && S_ISREG(status.st_mode); /* a pipe opens only once */
    *archive = (PackArchive){.descriptor = is_file ? open(path, O_RDONLY | O_CLOEXEC) : -1,
                             .sink = sink,
                             .context = context};
    if (archive->descriptor >= 0 && list_members(archive)) {
        return archive;
    }
    archive->count = 0;
    if (!unpack_whole(archive, path, problem)) {
        pack_archive_close(archive);
        return NULL;
    }
    return archive;
}

void pack_archive_close(PackArchive *archive) {
    if (archive) {
        if (archive->descriptor >= 0) {
            close(archive->descriptor);
        }
        free(archive->members);
        free(archive);
    }
}

/* zlib checks the member's CRC. */
static bool unpack_member(PackArchive *archive, const Member *member) {
    uint8_t packed[LONGEST_MEMBER];
    uint8_t entries[GROUP_BYTES];
    z_stream stream = {.next_in = packed,
                       .avail_in = member->length,
                       .next_out = entries,
                       .avail_out = sizeof entries};
    if (pread(archive->descriptor, packed, member->length, member->offset) !=
            (ssize_t)member->length ||
        inflateInit2(&stream, GZIP_WINDOW) != Z_OK) {
        return false;
    }
    bool good = inflate(&stream, Z_FINISH) == Z_STREAM_END && stream.total_out > 0 &&
                stream.total_out % ENTRY_BYTES == 0;
    const uint8_t *end = entries + stream.total_out;
    inflateEnd(&stream);
    good = good && little_endian_read(entries) == member->first &&
           little_endian_read(end - ENTRY_BYTES) == member->last;
    for (const uint8_t *entry = entries; good && entry < end; entry += ENTRY_BYTES) {
        good = archive->sink(archive->context, little_endian_read(entry), entry + INDEX_BYTES);
    }
    return good;
}

static int compare_with_member(const void *key, const void *element) {
    uint32_t sector = *(const uint32_t *)key;
    const Member *member = element;
    return (sector > member->last) - (sector < member->first);
}

int pack_archive_fetch(PackArchive *archive, uint32_t sector) {
    Member *member = archive->count == 0 ? NULL
                                         : bsearch(&sector, archive->members, archive->count,
                                                   sizeof *member, compare_with_member);
    if (member && !member->fetched) {
        member->fetched = unpack_member(archive, member);
    }
    return !member || member->fetched ? 0 : EBADMSG;
}

void pack_archive_finish(ArchiveWriter *writer) {
    if (writer->count == 0) {
        return;
    }
    uint8_t member[LONGEST_MEMBER];
    uInt size = (uInt)writer->count * ENTRY_BYTES;
    z_stream stream = {.next_in = writer->entries[0],
                       .avail_in = size,
                       .next_out = member + HEADER_BYTES,
                       .avail_out = sizeof member - HEADER_BYTES - TRAILER_BYTES};
    if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, -MAX_WBITS, MAX_MEM_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK ||
        deflate(&stream, Z_FINISH) != Z_STREAM_END) {
        abort(); /* there is room, so only memory can have run out */
    }
    uint32_t length = HEADER_BYTES + (uint32_t)stream.total_out + TRAILER_BYTES;
    deflateEnd(&stream);
    memcpy(member, header_start, sizeof header_start);
    little_endian_write(length, member + LENGTH_AT);
    memcpy(member + FIRST_AT, writer->entries[0], INDEX_BYTES);
    memcpy(member + LAST_AT, writer->entries[writer->count - 1], INDEX_BYTES);
    little_endian_write((uint32_t)crc32(0, writer->entries[0], size),
                        member + length - TRAILER_BYTES);
    little_endian_write(size, member + length - TRAILER_BYTES / 2);
    fwrite(member, 1, length, writer->out);
    writer->count = 0;
}

void pack_archive_add(ArchiveWriter *writer, uint32_t sector, const uint8_t *bytes) {
    uint8_t *entry = writer->entries[writer->count++];
    little_endian_write(sector, entry);
    memcpy(entry + INDEX_BYTES, bytes, ARCHIVE_SECTOR_BYTES);
    if (writer->count == ARCHIVE_GROUP_SECTORS) {
        pack_archive_finish(writer);
    }
}
