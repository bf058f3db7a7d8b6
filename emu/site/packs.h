/* The site's three packs, and where they live on the host. */
#ifndef EMU_SITE_PACKS_H
#define EMU_SITE_PACKS_H

#include "devices/media/pack.h"
#include "emu/site/options.h"

/* The user pack's name in the folder of --system. Its owner holds an flock on it. */
#define USER_PACK_FILE "user.pack"

enum { UNIT_SYSTEM, UNIT_USER, UNIT_SCRATCH, SITE_PACKS };

typedef struct Packs {
    Pack *units[SITE_PACKS];
    long writes_left; /* before the cut that CDC6600_CUT_WRITES asks for */
} Packs;

/* Close the packs whether or not this succeeds. */
bool packs_open(Packs *packs, const SiteOptions *options, Problem *problem);
void packs_close(Packs *packs);

/* Loads the pack at `path`, or if that is NULL the one that belongs to this command. */
Pack *packs_load_system(const SiteOptions *options, Problem *problem);

#endif
