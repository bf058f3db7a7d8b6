/* The compile file: active lines, with common decks called in and the other compile file directives
 * obeyed. */
#ifndef NOS_MODIFY_COMPILE_H
#define NOS_MODIFY_COMPILE_H

#include "nos-support/formats/modify/deck.h"

extern int compile_line_count;

void open_compile_file(void);
void close_compile_file(void);

/* Ends the effect of any WIDTH in the deck before. */
void start_compile_deck(void);

/* These take active lines, in the 64-character set. */
void compile_line(const DeckHeader *header, const Line *line);
void compile_run(const DeckHeader *header, const PlainRun *run);

/* As read_plain_run and then compile_run, in one pass. It stops at the first line that needs more
 * care, and returns whether it took any. `most` is as for write_cards. */
bool read_and_compile_run(DeckReader *reader, int most, PlainRun *run);

/* Returns the file on which to write a changed common deck as one record. Later calls get that. */
File *replace_common_deck(int deck);

#endif
