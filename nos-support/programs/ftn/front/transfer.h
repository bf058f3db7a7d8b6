/* The calls that one input or output statement becomes, and its list of items. */
#ifndef NOS_FTN_FRONT_TRANSFER_H
#define NOS_FTN_FRONT_TRANSFER_H

#include "nos-support/programs/ftn/ir/symbols.h"

/* Start with all zero. */
typedef struct Transfer {
    word entry; /* for the next call */
    TreeList words;
    bool reads;
    bool is_list_directed;
    bool has_items; /* that the next call is to move */
    int options;
    int on_end; /* labels, or NO_PLACE */
    int on_error;
    bool has_status; /* IOSTAT= */
    Tree *outcome;   /* a cell for what each call returns, if the statement needs it */
    int done;
} Transfer;

static inline word tag_bits(int tag) {
    return (word)tag << ARG_TAG_SHIFT;
}

/* Adds a tagged word that passes the tree. */
void pass(Transfer *transfer, int tag, Tree *tree);

/* The size of a whole array. */
Tree *count_elements(const Symbol *array);

void read_items(Transfer *transfer);

/* Makes the last call, and the jumps for END= and ERR=. */
void finish_transfer(Transfer *transfer);

#endif
