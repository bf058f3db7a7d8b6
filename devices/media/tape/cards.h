/* Turns the blocks of a stranger tape, which hold card images or other lines, into CDC lines. */
#ifndef DEVICES_MEDIA_TAPE_CARDS_H
#define DEVICES_MEDIA_TAPE_CARDS_H

#include "devices/media/records.h"
#include "devices/media/tape/survey.h"

/* Set the first two fields, and zero the rest. */
typedef struct CardCutter {
    RecordSink *sink;
    TextCode code; /* display code or 6/12 */

    long unprintable; /* characters that became question marks */
    long unfit;       /* lines that display code cannot hold as they are */
    bool folded;
    size_t length;
    char line[LIMIT_LINE_LENGTH / 2 + 1];
} CardCutter;

void cards_take_block(CardCutter *cutter, const uint8_t *bytes, size_t length, Recording recording,
                      const char *table);

/* Sends a last line that had no line feed. */
void cards_finish(CardCutter *cutter);

/* Whether a block is whole cards of printable characters, with good parity if it has any. */
bool cards_check_out(const uint8_t *bytes, size_t length, Recording recording, const char *table);

#endif
