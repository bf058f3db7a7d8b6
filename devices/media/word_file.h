/* A disk image with each PP word in 16 bits, low byte first: DtCyber's form for the 6603, and its
 * "classic" form for the 844. What lies beyond the file's end reads as zero. */
#ifndef DEVICES_MEDIA_WORD_FILE_H
#define DEVICES_MEDIA_WORD_FILE_H

#include <stdbool.h>
#include <stdint.h>

enum { WORD_FILE_MOST = 338 }; /* words in one call: the longest sector */

typedef struct WordFile {
    int descriptor;
    int host_error; /* the errno of the first failure, or 0 */
} WordFile;

/* `first` counts words. Both are false if the host failed. */
bool word_file_read(WordFile *file, long first, uint16_t *words, unsigned count);
bool word_file_write(WordFile *file, long first, const uint16_t *words, unsigned count);

#endif
