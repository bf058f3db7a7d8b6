#include "devices/media/word_file.h"

#include <errno.h>
#include <unistd.h>

static bool failed(WordFile *file) {
    file->host_error = file->host_error ? file->host_error : errno;
    return false;
}

bool word_file_read(WordFile *file, long first, uint16_t *words, unsigned count) {
    uint8_t bytes[WORD_FILE_MOST][2] = {{0}};
    bool good = pread(file->descriptor, bytes, 2 * count, 2 * (off_t)first) >= 0;
    for (unsigned i = 0; i < count; i++) {
        words[i] = (bytes[i][1] << 8 | bytes[i][0]) & 07777;
    }
    return good || failed(file);
}

bool word_file_write(WordFile *file, long first, const uint16_t *words, unsigned count) {
    uint8_t bytes[WORD_FILE_MOST][2];
    for (unsigned i = 0; i < count; i++) {
        bytes[i][0] = words[i] & 0377;
        bytes[i][1] = words[i] >> 8;
    }
    errno = ENOSPC; /* what a short write means */
    return pwrite(file->descriptor, bytes, 2 * count, 2 * (off_t)first) == 2 * (ssize_t)count ||
           failed(file);
}
