/* The edited texts that MODSET compares with a library's decks, one open at a time. */
#ifndef NOS_BRIDGE_TEXTS_H
#define NOS_BRIDGE_TEXTS_H

#include "nos-support/lib/containers/table.h"

enum {
    TEXT_IS_OPTIONAL = 1,   /* it is not to become a new deck */
    TEXT_IS_UNREADABLE = 2, /* the host sent an empty record in its place */
    TEXT_IS_COMMON = 4
};

typedef struct Texts {
    NameList names; /* of their decks */
    int *flags;
    bool in_6_12;
    bool are_spelled; /* they only travel in 6/12 code, and are read as display code */
    int line_number;  /* of the line last read */
} Texts;

extern Texts texts;

void add_text(word name, int flags);

/* The texts are the records of this local file, in order. With name 0, the nth is instead permanent
 * file Fn. */
void find_texts(word name);

/* Starts, or starts again, at a text's first line. */
void open_text(int number);

/* As read_line, but 6/12 text keeps its trailing blanks. The line may be changed and added to. */
int next_text_line(word **text);

#endif
