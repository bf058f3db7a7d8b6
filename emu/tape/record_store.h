/* A sink that adds records to a tape's contents. The tape's own come through it, and later those
 * of each dumped file. */
#ifndef EMU_TAPE_RECORD_STORE_H
#define EMU_TAPE_RECORD_STORE_H

#include "emu/tape/contents.h"

typedef struct RecordStore {
    RecordSink sink;
    Contents *contents;
    size_t start;  /* of the open record's words */
    unsigned harm; /* of the open or next record */
    bool is_cards;
} RecordStore;

void record_store_start(RecordStore *store, Contents *contents);

bool record_store_is_open(const RecordStore *store);

/* Marks any open record as cut short, and the next as following a gap. The caller ends it. */
void record_store_gap(RecordStore *store);

/* Ends any open record. If a gap came last, an empty record is added to bear its mark. */
void record_store_flush(RecordStore *store);

/* Adds a record as it is given, unless the limit has been reached. */
void record_store_add(RecordStore *store, Record record);

/* Adds a file that starts at the next record. The pointer lasts until another is added. */
ContentFile *record_store_begin_file(RecordStore *store);

#endif
