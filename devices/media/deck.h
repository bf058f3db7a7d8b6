/* Card decks: host text punched into a spool of cards that a reader takes one at a time. */
#ifndef DEVICES_MEDIA_DECK_H
#define DEVICES_MEDIA_DECK_H

#include "devices/media/text_context.h"

#include <stdint.h>
#include <stdio.h>

enum { CARD_COLUMNS = 80 };

/* Column 1 of the special cards. */
enum { CARD_BINARY = 00005, CARD_EOR = 00007, CARD_EOF = 00015, CARD_EOI = 00017 };

typedef struct Card {
    uint16_t columns[CARD_COLUMNS];
} Card;

/* Appends the jobs of a host file to the spool, each ending in a 6/7/8/9 card, and adds their
 * number to *jobs. A file with no job is an error. The context, which may be NULL, gives values and
 * hears of cards that were cut. */
bool deck_punch_with(const char *path, const TextContext *context, FILE *spool, int *jobs,
                     Problem *problem);
bool deck_punch_file(const char *path, FILE *spool, int *jobs, Problem *problem);

/* A spool in memory with one job, whose cards are the lines of `text`, where ~eor is a mark. NULL
 * if one is no card. */
FILE *deck_punch_job(const char *text, Problem *problem);

/* Takes the next card from a spool; false when there is none. */
bool deck_read_card(FILE *spool, Card *card);

#endif
