#include "nos-support/lib/overlap/ring.h"

#include "nos-support/lib/heap.h"
#include "nos-support/lib/machine.h"
#include "nos-support/lib/system.h"

enum { BUFFER_WORDS = MOST_AT_ONCE + RING_WORDS + MOST_AT_ONCE, ADDRESS_BITS = 0777777 };

/* The job's own streams may be shared with a listing, or be a terminal. */
static bool is_job_stream(word name) {
    return name == NAME("INPUT") || name == NAME("OUTPUT");
}

static int words_promised;

void leave_memory_for(int words) {
    words_promised = words;
}

File *ring_open(word name, const FileMethods *methods, int size) {
    int words_left = heap_words_left() - words_promised;
    if (words_left < 3 * BUFFER_WORDS || is_job_stream(name)) {
        return file_open(name, words_left > 2 * LARGE_BUFFER ? LARGE_BUFFER : NORMAL_BUFFER);
    }
    File *file = file_open(name, BUFFER_WORDS);
    Ring *ring = allocate(size);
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
    fet_buffer(fet, ring->first, RING_WORDS - 1, in);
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

void ring_wait_a_while(void) {
    system_request(NAME("RCL"), 0);
}

void ring_wait(const Ring *ring) {
    if (ring->busy && !ring_is_complete(ring)) {
        system_call(NAME("RCL"), 0, (const word *)ring->fet);
    }
}
