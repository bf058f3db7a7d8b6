#include "emu/config/media.h"

#include "devices/media/deck.h"
#include "devices/media/host_file.h"
#include "emu/config/ini.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

static bool is_disk(const ConfiguredUnit *unit) {
    return unit->type == UNIT_6603 || unit->type == UNIT_844;
}

/* Checks */

static bool names_same_file(const char *path, const char *other) {
    return other && (strcmp(path, other) == 0 || is_same_file(path, other));
}

/* DtCyber's tapes are distributed compressed, and a script of its own expands them. */
static bool find_tape(const char *path, char found[PATH_MAX], Problem *problem) {
    static const char *const endings[] = {"", ".bz2", ".gz", ".xz"};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        snprintf(found, PATH_MAX, "%s%s", path, endings[i]);
        if (access(found, F_OK) == 0) {
            return true;
        }
    }
    return problem_from_errno(problem, path);
}

/* A spool with the tape's bytes, or NULL. */
static FILE *copy_tape(const char *path, Problem *problem) {
    char found[PATH_MAX];
    return find_tape(path, found, problem) ? input_spool(found, NULL, problem) : NULL;
}

/* Git leaves a few lines of text in place of a large file that it has not fetched. */
static bool is_readable_tape(const char *path, Problem *problem) {
    static const char pointer[] = "version https://git-lfs";
    char found[PATH_MAX], start[sizeof pointer] = "";
    if (!find_tape(path, found, problem)) {
        return false;
    }
    FILE *file = fopen(found, "r");
    bool readable = file && (fgets(start, sizeof start, file) || !ferror(file));
    if (!readable) {
        problem_from_errno(problem, found);
    }
    if (file) {
        fclose(file);
    }
    return readable &&
           (strcmp(start, pointer) != 0 ||
            problem_set(problem, "%s is a Git LFS pointer; 'git lfs pull' fetches the tape",
                        found));
}

static bool is_free_of_units(const Configuration *configuration, int count, const char *path,
                             bool writes, Problem *problem) {
    for (const ConfiguredUnit *unit = configuration->units; count > 0; unit++, count--) {
        if (!names_same_file(path, unit->path) || (!writes && !is_disk(unit))) {
            continue;
        }
        return problem_set(problem,
                           is_disk(unit)
                               ? "%s is already the disk on channel %o"
                               : "%s is the input tape on channel %o, and is never written",
                           path, unit->channel);
    }
    return true;
}

bool media_check_unit(const Configuration *configuration, int index, Problem *problem) {
    const ConfiguredUnit *unit = &configuration->units[index];
    if (!unit->path) {
        return true;
    }
    if (!is_free_of_units(configuration, index, unit->path, is_disk(unit), problem)) {
        return false;
    }
    return is_disk(unit) ? file_can_publish(unit->path, problem)
                         : is_readable_tape(unit->path, problem);
}

bool media_check_tape(const Configuration *configuration, const char *path, bool writes,
                      Problem *problem) {
    return is_free_of_units(configuration, configuration->unit_count, path, writes, problem) &&
           (writes ? file_can_publish(path, problem) : is_readable_tape(path, problem));
}

/* Cards */

FILE *media_punch_cards(const Action *action, const TextContext *notes, Problem *problem) {
    enum { MOST_VALUES = 20, NUMBER_ROOM = 8 };
    char values[ACTION_TEXT_SIZE], texts[MOST_VALUES][ACTION_TEXT_SIZE + NUMBER_ROOM];
    const char *settings[MOST_VALUES + 1] = {NULL};
    char *rest = memcpy(values, action->text, sizeof values);
    for (int i = 0; *rest && i < MOST_VALUES; i++) {
        snprintf(texts[i], sizeof texts[i], "%d=%s", i + 1, ini_take_field(&rest, ","));
        settings[i] = texts[i];
    }
    TextContext context = notes ? *notes : (TextContext){0};
    context.settings = settings;
    context.punch_026 = action->unit->punch_026;
    int jobs = 0;
    FILE *spool = spool_create(problem);
    if (spool && !(deck_punch_with(action->path, &context, spool, &jobs, problem) &&
                   spool_rewind(spool, problem))) {
        fclose(spool);
        return NULL;
    }
    return spool;
}

static bool next_card(void *context, Card *card) {
    ByteQueue *cards = context;
    if (cards->length == 0) {
        return false;
    }
    memcpy(card, cards->front, sizeof *card);
    byte_queue_drop(cards, sizeof *card);
    return true;
}

static bool load_cards(Medium *medium, const Action *action, const TextContext *notes,
                       Problem *problem) {
    FILE *spool = media_punch_cards(action, notes, problem);
    for (Card card; spool && deck_read_card(spool, &card);) {
        byte_queue_add(&medium->cards, &card, sizeof card);
    }
    return spool && fclose(spool) == 0;
}

bool media_has_cards(const Media *media) {
    for (int i = 0; i < CONFIGURATION_MOST_UNITS; i++) {
        if (media->of_unit[i].cards.length > 0) {
            return true;
        }
    }
    return false;
}

/* Tapes */

/* A tape that cannot be saved stays in the drive. */
static bool unload_tape(Medium *medium, Transport *transport, Problem *problem) {
    if (medium->output && transport->written &&
        !file_publish(medium->reel, medium->output, problem)) {
        return false;
    }
    transport_mount(transport, NULL, false);
    if (medium->reel) {
        fclose(medium->reel);
    }
    free(medium->output);
    *medium = (Medium){0};
    return true;
}

static bool is_input_tape(const Media *media, const char *path) {
    const ByteQueue *paths = &media->input_tapes;
    for (size_t at = 0; at < paths->length; at += strlen(paths->front + at) + 1) {
        if (is_same_file(path, paths->front + at)) {
            return true;
        }
    }
    return false;
}

/* As on DtCyber, a tape with the ring starts with what its file holds. */
static bool load_tape(Media *media, const ConfiguredUnit *unit, const char *path, bool writes,
                      Problem *problem) {
    Medium *medium = &media->of_unit[unit - media->equipment->configuration->units];
    Transport *transport = equipment_transport(media->equipment, unit);
    char found[PATH_MAX];
    if (writes && is_input_tape(media, path)) {
        return problem_set(problem, "%s is an input tape, and is never written", path);
    }
    if (!unload_tape(medium, transport, problem)) {
        return false;
    }
    medium->reel =
        writes && access(path, F_OK) != 0 ? spool_create(problem) : copy_tape(path, problem);
    if (!medium->reel) {
        return false;
    }
    if (writes) {
        medium->output = strdup(path);
    } else if (find_tape(path, found, problem)) {
        byte_queue_add(&media->input_tapes, found, strlen(found) + 1);
    }
    transport_mount(transport, medium->reel, writes);
    return true;
}

bool media_change(Media *media, const Action *action, const TextContext *notes, Problem *problem) {
    const Configuration *configuration = media->equipment->configuration;
    Medium *medium = &media->of_unit[action->unit - configuration->units];
    if (action->kind == ACTION_LOAD_CARDS) {
        return load_cards(medium, action, notes, problem);
    }
    if (action->kind == ACTION_UNLOAD_TAPE) {
        return unload_tape(medium, equipment_transport(media->equipment, action->unit), problem);
    }
    return media_check_tape(configuration, action->path, action->writes, problem) &&
           load_tape(media, action->unit, action->path, action->writes, problem);
}

/* Disks */

static bool open_disk(Medium *medium, const ConfiguredUnit *unit, void *controller,
                      Problem *problem) {
    int descriptor = open(unit->path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        return problem_from_errno(problem, unit->path);
    }
    if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        close(descriptor);
        return problem_set(problem, "%s is in use by another machine, or another unit", unit->path);
    }
    medium->image.descriptor = descriptor;
    medium->has_image = !unit->packed;
    if (unit->type == UNIT_6603) {
        ((Disk6603 *)controller)->image = &medium->image;
    } else if (unit->packed) {
        medium->pack = pack_in_file(descriptor, true);
        disk844_mount(controller, unit->number, medium->pack);
    } else {
        disk844_mount_classic(controller, unit->number, &medium->image);
    }
    if (unit->half_size) {
        ((Disk844 *)controller)->drives[unit->number].cylinders = DISK_844_21_CYLINDERS;
    }
    return true;
}

static bool check_disk(Medium *medium, const ConfiguredUnit *unit, bool syncs, Problem *problem) {
    if (syncs && fdatasync(medium->image.descriptor) != 0 && errno != EINVAL) {
        return problem_from_errno(problem, unit->path);
    }
    errno = medium->pack ? pack_host_error(medium->pack) : medium->image.host_error;
    return errno == 0 || problem_from_errno(problem, unit->path);
}

/* All of them */

bool media_open(Media *media, Equipment *equipment, Problem *problem) {
    media->equipment = equipment;
    bool good = true;
    for (int i = 0; good && i < equipment->configuration->unit_count; i++) {
        const ConfiguredUnit *unit = &equipment->configuration->units[i];
        void *controller = equipment->controllers[unit->channel][unit->type];
        if (unit->type == UNIT_405) {
            ((Reader405 *)controller)->tray = next_card;
            ((Reader405 *)controller)->context = &media->of_unit[i].cards;
        } else if (unit->path) {
            good = is_disk(unit) ? open_disk(&media->of_unit[i], unit, controller, problem)
                                 : load_tape(media, unit, unit->path, false, problem);
        }
    }
    return good;
}

bool media_save(Media *media, bool all, Problem *problem) {
    bool good = true;
    for (int i = 0; i < media->equipment->configuration->unit_count; i++) {
        const ConfiguredUnit *unit = &media->equipment->configuration->units[i];
        Medium *medium = &media->of_unit[i];
        if (medium->pack || medium->has_image) {
            good &= check_disk(medium, unit, all, problem);
        } else if (medium->output) {
            Transport *transport = equipment_transport(media->equipment, unit);
            good &= (transport->reel && !all) || unload_tape(medium, transport, problem);
        }
    }
    return good;
}

void media_close(Media *media) {
    for (Medium *medium = media->of_unit; medium < media->of_unit + CONFIGURATION_MOST_UNITS;
         medium++) {
        if (medium->pack) {
            pack_destroy(medium->pack);
        }
        if (medium->has_image) {
            close(medium->image.descriptor);
        }
        if (medium->reel) {
            fclose(medium->reel);
        }
        free(medium->output);
        byte_queue_clear(&medium->cards);
    }
    byte_queue_clear(&media->input_tapes);
}
