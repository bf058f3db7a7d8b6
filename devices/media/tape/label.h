/* ANSI and IBM tape labels: blocks of 80 characters in ASCII, EBCDIC or a seven-track code. */
#ifndef DEVICES_MEDIA_TAPE_LABEL_H
#define DEVICES_MEDIA_TAPE_LABEL_H

#include "devices/media/tape/frames.h"

typedef enum LabelKind {
    LABEL_NONE,
    LABEL_VOLUME,      /* VOL1 */
    LABEL_HEADER,      /* HDR1 */
    LABEL_RECORDS,     /* HDR2 */
    LABEL_END_OF_FILE, /* EOF1 */
    LABEL_END_OF_REEL, /* EOV1 */
    LABEL_OTHER
} LabelKind;

enum { LABEL_BYTES = 80, LABEL_NAME_SIZE = 18 };

/* A number that the label leaves blank is 0. */
typedef struct Label {
    LabelKind kind;
    char name[LABEL_NAME_SIZE]; /* the VSN or the file's name, made printable */
    long reel;                  /* which of the file's reels this is, from 1 */
    long position;              /* which of the tape's files this is, from 1 */
    long blocks;                /* before a trailer, modulo 1,000,000 */
    long record_length;         /* from HDR2, if the records are all of one length */
} Label;

Label label_decode(const uint8_t *bytes, size_t length, FrameTables *tables);

#endif
