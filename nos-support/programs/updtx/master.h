/* The sequence fields of the member being updated: numbers on the way in, and the SEQID on the way
 * out (section VI.D of the guide). */
#ifndef NOS_UPDTX_MASTER_H
#define NOS_UPDTX_MASTER_H

#include "nos-support/programs/updtx/cards.h"

typedef struct Master {
    SequenceId old_id;
    SequenceId new_id;
    bool id_given; /* by SEQID=, on this card: */
    Card id_statement;
    int cards; /* adopted so far */
} Master;

extern Master master;

/* Gives a card of the old master its number. The first shows the SEQID, if that is wanted. */
void adopt_card(Card *card, bool find_id);

/* Whether a sequence number may be written with this SEQID. If not, that is reported. */
bool id_is_known(SequenceId id, const Card *quoted);

/* Fills in the field as the new master is to have it. False if the SEQID would hide a digit. */
bool stamp_card(Card *card);

/* Lists, under LISTDEL, a card that the deck of this level drops or alters. */
void note_deleted(const Card *card, int level);

/* Columns 1-72 only. */
void set_card_data(Card *card, const word *text);

/* The remark that shows an implicit sequence number, or 0. */
word implicit_number(const Card *card);

#endif
