/* The disks, tapes and cards of an installation that a configuration file describes. A disk image
 * is used in place. An input tape is copied, so nothing can write the file. */
#ifndef EMU_CONFIG_MEDIA_H
#define EMU_CONFIG_MEDIA_H

#include "devices/byte_queue.h"
#include "devices/media/text_context.h"
#include "emu/config/action.h"
#include "emu/config/equipment.h"

typedef struct Medium {
    Pack *pack;
    WordFile image;
    bool has_image;
    FILE *reel;
    char *output; /* the file that the reel becomes, if it is written */
    ByteQueue cards;
} Medium;

typedef struct Media {
    Equipment *equipment;
    Medium of_unit[CONFIGURATION_MOST_UNITS];
    ByteQueue input_tapes; /* the path of each so far, with its zero */
} Media;

/* These three look without changing any file. The first checks a unit against those before it. */
bool media_check_unit(const Configuration *configuration, int index, Problem *problem);
bool media_check_tape(const Configuration *configuration, const char *path, bool writes,
                      Problem *problem);

/* A rewound spool of ACTION_LOAD_CARDS's deck, or NULL. `notes` may be NULL. */
FILE *media_punch_cards(const Action *action, const TextContext *notes, Problem *problem);

/* Opens each unit's image, creating a disk that is new. Close the media in either case. */
bool media_open(Media *media, Equipment *equipment, Problem *problem);

/* Obeys ACTION_LOAD_CARDS, ACTION_LOAD_TAPE or ACTION_UNLOAD_TAPE. */
bool media_change(Media *media, const Action *action, const TextContext *notes, Problem *problem);

bool media_has_cards(const Media *media);

/* Saves each written tape that the system has unloaded, or with `all` each one, and then also syncs
 * the disks. False if that failed, or if the host has failed to read or write a disk. */
bool media_save(Media *media, bool all, Problem *problem);
void media_close(Media *media);

#endif
