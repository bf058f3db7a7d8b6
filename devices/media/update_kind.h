/* Recognises the records of an UPDATE library, which have no prefix table. It is apart from
 * record_kind.c because the guest's headers, which give the layouts, clash with charset.h. */
#ifndef DEVICES_MEDIA_UPDATE_KIND_H
#define DEVICES_MEDIA_UPDATE_KIND_H

#include "devices/media/record_kind.h"

/* `count` is at least 1. The part is PART_NONE for any other record. */
RecordKind update_record_kind(const uint64_t *words, size_t count);

#endif
