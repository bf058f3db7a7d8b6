#include "emu/site/named_tapes.h"

#include "devices/media/host_file.h"
#include "devices/media/tape_format.h"

#include <stdlib.h>
#include <string.h>

Reel *named_tapes_find(const NamedTapes *tapes, const char *vsn) {
    Reel *reel = tapes->reels;
    while (reel && strcasecmp(reel->vsn, vsn) != 0) {
        reel = reel->next;
    }
    return reel;
}

bool named_tapes_add(NamedTapes *tapes, const char *vsn, const char *path, bool writable,
                     Problem *problem) {
    Reel reel = {.writable = writable, .blank = writable};
    if (!site_parse_name(vsn, strlen(vsn), VSN_LENGTH, reel.vsn)) {
        return problem_set(problem, "%s: a VSN is 1 to %d letters and digits", vsn, VSN_LENGTH);
    }
    if (writable && !file_can_publish(path, problem)) {
        return false;
    }
    reel.copy = writable ? spool_create(problem)
                         : tape_for_drive(path, tapes->code, &tapes->context, problem);
    if (!reel.copy) {
        return false;
    }
    named_tapes_remove(tapes, vsn);
    reel.path = memcpy(allocate_zeroed(strlen(path) + 1), path, strlen(path));
    reel.next = tapes->reels;
    tapes->reels = allocate_zeroed(sizeof reel);
    *tapes->reels = reel;
    return true;
}

bool named_tapes_remove(NamedTapes *tapes, const char *vsn) {
    Reel *reel = named_tapes_find(tapes, vsn);
    if (!reel) {
        return false;
    }
    Reel **link = &tapes->reels;
    while (*link != reel) {
        link = &(*link)->next;
    }
    *link = reel->next;
    if (tape669_reel(tapes->drive) == reel->copy) {
        tape669_mount(tapes->drive, NULL, false);
    }
    fclose(reel->copy);
    free(reel->path);
    free(reel);
    return true;
}

void named_tapes_clear(NamedTapes *tapes) {
    while (tapes->reels) {
        named_tapes_remove(tapes, tapes->reels->vsn);
    }
}

bool named_tapes_mount(NamedTapes *tapes, const char *vsn, bool for_writing, Problem *problem) {
    Reel *reel = named_tapes_find(tapes, vsn);
    bool has_data = reel && !reel->blank;
    tape669_mount(tapes->drive, has_data || (reel && for_writing) ? reel->copy : NULL,
                  reel && reel->writable && for_writing);
    if (!reel) {
        return problem_set(problem, "a job asks for tape %s; give it with --%stape %s=FILE", vsn,
                           for_writing ? "write-" : "", vsn);
    }
    if (for_writing && !reel->writable) {
        return problem_set(
            problem,
            "a job asks to write tape %s, but %s is an input; --write-tape would replace it", vsn,
            reel->path);
    }
    reel->missed |= !has_data && !for_writing;
    return has_data || for_writing ||
           problem_set(problem, "a job asks to read tape %s, but nothing has been written to %s",
                       vsn, reel->path);
}

bool named_tapes_unload(NamedTapes *tapes, const char *vsn, bool keep, Problem *problem) {
    Reel *reel = named_tapes_find(tapes, vsn);
    bool written = tape669_written(tapes->drive);
    tape669_mount(tapes->drive, NULL, false);
    if (!reel || !reel->writable || !written) {
        return true;
    }
    reel->blank = !keep;
    return !keep || file_publish(reel->copy, reel->path, problem);
}
