/* The system pack's file: gzip of the sectors in use, each led by its index in four bytes, low
 * byte first. It is written as many gzip members. The header of each says which sectors it holds
 * and how long it is, so that a run unpacks only those that the machine reads. Any gzip reader
 * sees one stream, and a file without those headers is unpacked whole. */
#ifndef DEVICES_MEDIA_PACK_ARCHIVE_H
#define DEVICES_MEDIA_PACK_ARCHIVE_H

#include "devices/media/problem.h"

#include <stdint.h>
#include <stdio.h>

enum { ARCHIVE_SECTOR_BYTES = 512, ARCHIVE_GROUP_SECTORS = 32 };

typedef struct PackArchive PackArchive;

/* Takes one sector. Returns false if there can be no such sector. */
typedef bool SectorSink(void *context, uint32_t sector, const uint8_t *bytes);

/* Checks the file's structure. NULL on failure. The sink may get every sector at once. */
PackArchive *pack_archive_open(const char *path, SectorSink *sink, void *context, Problem *problem);
void pack_archive_close(PackArchive *archive);

/* Gives the sink this sector, with its neighbours, if the file has it and has not given it before.
 * Returns 0, or an errno if that part of the file is damaged or cannot be read. */
int pack_archive_fetch(PackArchive *archive, uint32_t sector);

/* Start from {spool}. Add the sectors in rising order. */
typedef struct ArchiveWriter {
    FILE *out;
    int count;
    uint8_t entries[ARCHIVE_GROUP_SECTORS][4 + ARCHIVE_SECTOR_BYTES];
} ArchiveWriter;

void pack_archive_add(ArchiveWriter *writer, uint32_t sector, const uint8_t *bytes);
void pack_archive_finish(ArchiveWriter *writer);

#endif
