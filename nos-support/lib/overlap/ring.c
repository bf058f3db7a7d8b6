#include "nos-support/lib/overlap/ring.h"

#include "nos-support/lib/heap.h"
#include "nos-support/lib/machine.h"
#include "nos-support/lib/system.h"

enum { SLACK_WORDS = 2 * MOST_AT_ONCE, ADDRESS_BITS = 0777777 };

/* The words that must be left for a ring of each size to be taken. A large one is only for a
 * program that has so far used less than half of the largest field length. */
enum { ROOM_FOR_USUAL = 3 * (USUAL_RING + SLACK_WORDS), ROOM_FOR_LARGE = 0140000 };

/* The job's own streams may be shared with a listing, or be a terminal. */
static bool is_job_stream(word name) {
    return name == NAME("INPUT") || name == NAME("OUTPUT");
}

static int words_promised;

void leave_memory_for(int words) {
    words_promised = words;
}

File *ring_open(word name, const FileMethods *methods, int size, int words) {
    int words_left = heap_words_left() - words_promised;
    if (words_left < ROOM_FOR_USUAL || is_job_stream(name)) {
        return file_open(name, words_left > 2 * LARGE_BUFFER ? LARGE_BUFFER : NORMAL_BUFFER);
    }
    words = words_left < ROOM_FOR_LARGE ? USUAL_RING : words;
    File *file = file_open(name, words + SLACK_WORDS);
    Ring *ring = allocate(size);
    ring->words = words;
    ring->first = file->buffer + MOST_AT_ONCE;
    file->ring = ring;
    file->methods = methods;
    return file;
}

int ring_pointer(const Ring *ring, int pointer) {
    return (int)(ring->fet[pointer] & ADDRESS_BITS) - (int)(ring->fet[FET_FIRST] & ADDRESS_BITS);
}

void ring_set_pointer(Ring *ring, int pointer, int offset) {
    ring->fet[pointer] = (ring->fet[FET_FIRST] & ADDRESS_BITS) + (word)offset;
}

void ring_request(File *file, int function, int in, int out, int address) {
    Ring *ring = file->ring;
    word *fet = (word *)ring->fet;
    fet_start(fet, file->name);
    fet_buffer(fet, ring->first, ring->words - 1, in);
    fet[FET_OUT] += (word)out;
    fet[FET_STATUS] |= (word)function;
    fet[FET_FIRST] |= (word)1 << FET_OVERLAP_BIT;
    if (address != 0) {
        fet[FET_FIRST] |= (word)1 << FET_RANDOM_BIT | (word)1 << FET_USER_ERRORS_BIT;
        fet[FET_RANDOM] = (word)address;
    }
    ring->busy = true;
    system_request(NAME("CIO"), (word)address_of(fet));
}

void ring_wait_beyond(const Ring *ring, int offset) {
    int pointer = (int)(ring->fet[FET_FIRST] & ADDRESS_BITS) + offset;
    system_call(NAME("RCL"), pointer, (const word *)ring->fet);
}

void ring_wait(const Ring *ring) {
    if (ring->busy && !ring_is_complete(ring)) {
        system_call(NAME("RCL"), 0, (const word *)ring->fet);
    }
}
