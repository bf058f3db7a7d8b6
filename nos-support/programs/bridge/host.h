/* How the bridge hears from the host, by cards on INPUT, and answers it, by the items of
 * formats/history and by lines on the operator's log. */
#ifndef NOS_BRIDGE_HOST_H
#define NOS_BRIDGE_HOST_H

#include "nos-support/formats/history/history.h"
#include "nos-support/lib/lib.h"

/* A card is a verb, and perhaps a blank and an operand. */
typedef struct Request {
    word verb;
    const char *operand; /* lasts until the next card is read */
} Request;

/* False at the end of INPUT's record, which is then passed. */
bool next_request(Request *request);

/* With name 0 there is no report, and items are dropped. */
void open_report_file(word name);
File *report_file(void);

/* Writes an item that has a name. */
void report_item(int tag, int a, int b, word name);
void report_deck(int note, word deck);

/* Tells the operator how many decks are done, about a hundred times in all. */
void report_progress(int done, int total);

#endif
