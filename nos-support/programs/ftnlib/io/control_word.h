/* An unformatted record on a sequential file is one or more pieces, each after a control word laid
 * out as for Record Manager's type W:
 *
 *   1/odd parity, 15/0, 2/place in the record, 18/words in the piece before with its control word,
 *   6/0, 18/words that follow */
#ifndef NOS_FTNLIB_IO_CONTROL_WORD_H
#define NOS_FTNLIB_IO_CONTROL_WORD_H

#include "nos-support/programs/ftnlib/base/runtime.h"

enum { WHOLE_RECORD, FIRST_PIECE, MIDDLE_PIECE, LAST_PIECE };

static inline word control_word(int place, int before, int words) {
    word control = (word)place << 42 | (word)before << 24 | (word)words;
    return control | (word)(~population(control) & 1) << 59;
}

static inline int place_of_piece(word control) {
    return (int)(control >> 42 & 3);
}

static inline int piece_before(word control) {
    return (int)(control >> 24 & VALUE_BITS);
}

static inline int words_in_piece(word control) {
    return (int)(control & VALUE_BITS);
}

static inline bool is_control_word(word control) {
    return control ==
           control_word(place_of_piece(control), piece_before(control), words_in_piece(control));
}

#endif
