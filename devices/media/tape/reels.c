#include "devices/media/tape/reels.h"

#include "devices/media/compression.h"
#include "devices/media/host_file.h"
#include "devices/media/tap.h"
#include "devices/media/tape/frames.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { SAMPLE_BYTES = 4 * LIMIT_TAPE_BLOCK_BYTES };

/* Paul Pierce's seven-track container has no counts. The top bit marks a block's first byte, and a
 * block of only this character is a tape mark. */
enum { P7B_START = 0200, P7B_MARK = 017, P7B_SAMPLE_BYTES = 4096, P7B_SHORTEST = 16 };

/* A sound block at the start will do. After damage it takes two in a row. */
static bool holds_simh_blocks(FILE *file) {
    TapBlock *block = allocate_zeroed(sizeof *block);
    int needed = 1;
    long marks = 0;
    TapItem item = TAP_MARK;
    rewind(file);
    while (needed > 0 && ftell(file) < SAMPLE_BYTES && (item = tap_read(file, block)) != TAP_END) {
        if (item == TAP_MARK) {
            marks++;
        } else {
            needed = item == TAP_BLOCK || (block->is_framed && needed == 1) ? needed - 1 : 2;
        }
    }
    free(block);
    bool is_blank = needed == 1 && item == TAP_END && marks > 0;
    return needed == 0 || is_blank;
}

/* Its first block has one parity throughout, which no text and no byte count has. */
static bool holds_p7b_blocks(FILE *file) {
    uint8_t bytes[P7B_SAMPLE_BYTES];
    rewind(file);
    size_t length = fread(bytes, 1, sizeof bytes, file);
    size_t start = 0;
    while (start + 1 < length && (bytes[start] & 077) == P7B_MARK &&
           (bytes[start + 1] & P7B_START)) {
        start++;
    }
    size_t end = start + 1;
    while (end < length && !(bytes[end] & P7B_START)) {
        end++;
    }
    return start < length && (bytes[start] & P7B_START) && end - start >= P7B_SHORTEST &&
           frames_with_bad_parity(bytes + start, end - start) == 0;
}

static void convert_p7b(FILE *from, FILE *to) {
    uint8_t bytes[LIMIT_TAPE_BLOCK_BYTES];
    size_t length = 0;
    rewind(from);
    for (int byte = 0; byte != EOF;) {
        byte = getc(from);
        if (length > 0 && (byte == EOF || (byte & P7B_START) || length == sizeof bytes)) {
            bool is_mark = length <= 2 && (bytes[0] & 077) == P7B_MARK;
            tap_write(to, bytes, is_mark ? 0 : length);
            length = 0;
        }
        bytes[length++] = byte & ~P7B_START;
    }
}

/* Takes over the file, and returns it or a converted copy. */
static FILE *in_simh_container(FILE *file, Problem *problem) {
    FILE *result = file;
    if (holds_p7b_blocks(file) && !holds_simh_blocks(file)) {
        result = spool_create(problem);
        if (result) {
            convert_p7b(file, result);
        }
        fclose(file);
    }
    if (result && !spool_rewind(result, problem)) {
        fclose(result);
        return NULL;
    }
    return result;
}

static bool add_reel(Reels *reels, const char *path, Problem *problem) {
    bool complete = false;
    FILE *file = input_spool(path, &complete, problem);
    file = file ? in_simh_container(file, problem) : NULL;
    if (!file) {
        return false;
    }
    reels->images = reallocate_array(reels->images, reels->count + 1, sizeof *reels->images);
    reels->images[reels->count++] = (ReelImage){
        copy_string(path), file, complete ? NULL : copy_string(strrchr(problem->text, ':') + 2)};
    return true;
}

bool reels_add(Reels *reels, const char *argument, Problem *problem) {
    char **paths = input_list(argument);
    bool good = true;
    for (char **path = paths; good && *path; path++) {
        good = add_reel(reels, *path, problem);
    }
    free(paths);
    return good;
}

void reels_close(Reels *reels) {
    for (size_t i = 0; i < reels->count; i++) {
        fclose(reels->images[i].file);
        free(reels->images[i].path);
        free(reels->images[i].flaw);
    }
    free(reels->images);
    *reels = (Reels){0};
}

/* Copies a pipe to a file that takes its place as standard input. */
static bool make_standard_input_seekable(void) {
    Problem problem;
    FILE *spool = spool_create(&problem);
    if (!spool) {
        return false;
    }
    char chunk[BUFSIZ];
    for (ssize_t count; ftell(spool) <= LIMIT_FILE_BYTES &&
                        (count = read(STDIN_FILENO, chunk, sizeof chunk)) > 0;) {
        fwrite(chunk, 1, count, spool);
    }
    bool good = spool_rewind(spool, &problem) && dup2(fileno(spool), STDIN_FILENO) >= 0;
    fclose(spool);
    return good;
}

/* Text has no zero byte, unless it is in UTF-16, which spares most files the search. */
static bool starts_as_tape(FILE *file) {
    char *sample = NULL;
    size_t length = 0;
    Compression compression;
    FILE *stream = open_memstream(&sample, &length);
    if (!stream) {
        return false;
    }
    expand_file(file, stream, SAMPLE_BYTES, &compression);
    fclose(stream);
    stream = length > 0 ? fmemopen(sample, length, "r") : NULL;
    bool is_tape = stream && ((memchr(sample, 0, length) && holds_simh_blocks(stream)) ||
                              holds_p7b_blocks(stream));
    if (stream) {
        fclose(stream);
    }
    free(sample);
    return is_tape;
}

static bool standard_input_holds_tape(void) {
    if (isatty(STDIN_FILENO) ||
        (lseek(STDIN_FILENO, 0, SEEK_CUR) < 0 && !make_standard_input_seekable())) {
        return false;
    }
    off_t position = lseek(STDIN_FILENO, 0, SEEK_CUR);
    FILE *file = fdopen(dup(STDIN_FILENO), "r");
    bool is_tape = file && starts_as_tape(file);
    if (file) {
        fclose(file);
    }
    lseek(STDIN_FILENO, position, SEEK_SET);
    return is_tape;
}

static bool holds_tape(const char *path) {
    struct stat status;
    if (strcmp(path, "-") == 0) {
        return standard_input_holds_tape();
    }
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "re") : NULL;
    bool is_tape = file && starts_as_tape(file);
    if (file) {
        fclose(file);
    }
    return is_tape;
}

bool names_tape(const char *argument) {
    char **paths = input_list(argument);
    bool is_tape = is_tape_path(paths[0]) || holds_tape(paths[0]);
    free(paths);
    return is_tape;
}
