/* The memory that holds the image while it is linked. See linker.h.
 *
 * It is taken at once, since moving a large block needs room for two. The linker's own program
 * shares the field length with it, so the largest programs fit only if a gap is left out. */
#include "nos-support/formats/binary/linker_symbols.h"

enum { LEAST_GAP = 040000, GAP_STEP = 02000 };

static int larger(int first, int second) {
    return first > second ? first : second;
}

/* Takes room for all but blank common if it can, and for `count` words at least. */
static bool take_room(Linker *linker, int count) {
    LinkerArray *image = &linker->image;
    int wanted = larger(count, linker->blank_common - linker->origin - linker->gap);
    while (count > image->capacity) {
        void *items = linker->resize(image->items, wanted * (int)sizeof(word));
        if (items != NULL) {
            image->items = items;
            image->capacity = wanted;
        } else if (wanted == count) {
            return false;
        }
        wanted = larger(count, wanted - (wanted >> 5) - 1);
    }
    return true;
}

/* Gives the words from `first` up to `end` memory, at the nearer side of the gap. */
static bool narrow_gap(Linker *linker, int first, int end) {
    int from_below = end - linker->gap_start;
    int from_above = linker->gap_start + linker->gap - first;
    int words = (from_below < from_above ? from_below : from_above) + GAP_STEP;
    words = words < linker->gap ? words : linker->gap;
    if (!take_room(linker, linker->image.count + words)) {
        return false;
    }
    word *image = linker->image.items;
    int split = linker->gap_start - linker->origin;
    for (int i = linker->image.count - 1; i >= split; i--) {
        image[i + words] = image[i];
    }
    for (int i = 0; i < words; i++) {
        image[split + i] = 0;
    }
    linker->image.count += words;
    linker->gap -= words;
    linker->gap_start += from_below < from_above ? words : 0;
    return true;
}

static void consider_gap(Linker *linker, int first) {
    const LinkerArray *image = &linker->image;
    int top = linker->origin + image->count;
    bool is_preset = linker->preset != 0 || linker->preset_address;
    if (linker->may_leave_gap && linker->gap == 0 && !is_preset && first - top >= LEAST_GAP &&
        take_room(linker, image->count + 1) &&
        image->capacity < linker->blank_common - linker->origin) {
        linker->gap_start = top + GAP_STEP;
        linker->gap = first - linker->gap_start;
    }
}

bool linker_reach(Linker *linker, int first, int end, bool will_set) {
    LinkerArray *image = &linker->image;
    if (linker->gap > 0 && first < linker->gap_start + linker->gap && end > linker->gap_start &&
        !narrow_gap(linker, first, end)) {
        return false;
    }
    if (end - linker->origin - linker->gap <= image->count) {
        return true;
    }
    if (first - linker->origin - image->count >= LEAST_GAP) {
        consider_gap(linker, first);
    }
    int count = end - linker->origin - linker->gap;
    if (count > image->capacity && !take_room(linker, count)) {
        return false;
    }
    word *words = image->items;
    int unset = will_set ? count - (end - first) : count;
    word value = linker->preset;
    for (int i = image->count; i < unset; i++) {
        words[i] = value;
    }
    for (int i = image->count; linker->preset_address && i < unset; i++) {
        words[i] = value | (word)(linker->origin + i);
    }
    image->count = count;
    return true;
}
