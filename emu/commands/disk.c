/* cdc6600 disk: has the system check, repair or upgrade a user pack or set a password on it, or
 * writes the packs out for another emulator. */
#include "emu/command.h"
#include "emu/config/equipment.h"
#include "emu/site/inputs.h"
#include "emu/site/packs.h"
#include "emu/site/site.h"
#include "nos-support/kernel/layout/panel.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct Check {
    int pages;
    bool sound;
} Check;

/* The report is all that comes before the dayfile's page. */
static void on_printed(void *context, const char *text, size_t length) {
    Check *check = context;
    check->pages += text[0] == '\f';
    if (check->pages == 0) {
        fwrite(text, 1, length, stdout);
    }
}

static void on_cause(void *context, const char *job, const char *text) {
    (void)context;
    (void)job;
    command_refuse(text);
}

static void on_ended(void *context, const char *job, bool ok) {
    (void)job;
    ((Check *)context)->sound = ok;
}

static int run_job(Site *site, const char *deck) {
    Check check = {0};
    Problem problem;
    JobWatcher watcher = {on_printed, on_cause, on_ended, &check};
    if (!site_queue_text(site, ORIGIN_SYSTEM, deck, &watcher, &problem)) {
        return command_refuse(problem.text);
    }
    while (site_state(site) <= SITE_UP && !site_is_idle(site)) {
        site_run(site, CYCLES_PER_SECOND);
    }
    if (site_state(site) > SITE_UP) {
        command_refuse(site_failure(site));
        return site_state(site) == SITE_REFUSED ? STATUS_USAGE : STATUS_HUNG;
    }
    if (site_host_failed(site)) {
        return STATUS_USAGE;
    }
    return check.sound ? STATUS_OK : STATUS_ABORTED;
}

static void deadstart_for_repair(Site *site) {
    Word12 panel[MACHINE_PANEL_WORDS];
    memcpy(panel, site_equipment(site)->configuration->panel, sizeof panel);
    panel[PANEL_DAY_WORD] |= PANEL_REPAIR;
    machine_deadstart(site_machine(site), panel);
}

/* Runs a job of the operator's on the pack. */
static int work_on_pack(const SiteOptions *options, const char *deck, bool repair) {
    char path[PATH_MAX];
    struct stat status;
    Problem problem;
    snprintf(path, sizeof path, "%s/%s", options->system_folder, USER_PACK_FILE);
    if (stat(path, &status) != 0 || status.st_size == 0) {
        problem_set(&problem, "%s: there is no user pack to check or change",
                    path); /* deadstart would make one */
        return command_refuse(problem.text);
    }
    Site *site = site_open(options, &(SiteHooks){.notice = inputs_print_notice}, &problem);
    if (!site) {
        return command_refuse(problem.text);
    }
    if (repair) {
        deadstart_for_repair(site);
    }
    int result = run_job(site, deck);
    site_close(site);
    return result;
}

static bool save_image(Pack *pack, const char *folder, const char *name, bool keep,
                       Problem *problem) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return (keep && access(path, F_OK) == 0) || pack_save_full(pack, path, problem);
}

static int write_images(const SiteOptions *options, const char *folder) {
    Problem problem;
    if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
        problem_from_errno(&problem, folder);
        return command_refuse(problem.text);
    }
    Pack *system = packs_load_system(options, &problem);
    if (!system) {
        return command_refuse(problem.text);
    }
    Pack *blank = pack_create();
    bool good = save_image(system, folder, "system.pack", false, &problem) &&
                save_image(blank, folder, USER_PACK_FILE, true, &problem) &&
                save_image(blank, folder, "scratch.pack", false, &problem);
    pack_destroy(blank);
    pack_destroy(system);
    return good ? STATUS_OK : command_refuse(problem.text);
}

static int set_password(const SiteOptions *options, const char *account) {
    char user[NAME_LENGTH + 1];
    char password[NAME_LENGTH + 1];
    const char *colon = strchr(account, ':');
    if (!colon || !site_parse_name(account, colon - account, NAME_LENGTH, user) ||
        !site_parse_name(colon + 1, strlen(colon + 1), NAME_LENGTH, password)) {
        return command_refuse("expected NAME:PASSWORD, each 1 to 7 letters and digits");
    }
    char deck[64];
    snprintf(deck, sizeof deck, "RESET.\nMODVAL(SET,%s,%s)\n", user, password);
    int status = work_on_pack(options, deck, false);
    if (status == STATUS_OK) {
        printf("The password of %s is set.\n", user);
    }
    return status;
}

static int run_action(SiteOptions *options, int count, char **operands) {
    const char *action = count > 0 ? operands[0] : "";
    if (count == 2 && strcmp(action, "write") == 0) {
        return write_images(options, operands[1]);
    }
    int used = 1;
    if (!options->system_folder && count > 1) {
        options->system_folder = operands[used++];
    }
    int left = options->system_folder ? count - used : -1;
    bool repair = strcmp(action, "repair") == 0;
    if (left == 0 && (repair || strcmp(action, "check") == 0)) {
        return work_on_pack(options, "CHECK.\nCHECKPK.\n", repair);
    }
    if (left == 0 && strcmp(action, "upgrade") == 0) {
        return work_on_pack(options, "UPGRADE.\nCHECKPK(UPGRADE)\n", false);
    }
    if ((left == 0 || left == 1) && strcmp(action, "password") == 0) {
        return set_password(options, left == 1 ? operands[used] : "USERNUM:PASSWRD");
    }
    return command_refuse(
        "expected disk check|repair|upgrade DIR, disk password DIR [NAME:PASSWORD] or disk write DIR");
}

static int run_disk(int argc, char **argv) {
    SiteOptions options;
    Problem problem;
    int first = site_options_parse(&options, argc, argv, NULL, &problem);
    int status =
        first < 0 ? command_refuse(problem.text) : run_action(&options, argc - first, argv + first);
    site_options_free(&options);
    return status;
}

const Command disk_command = {
    .name = "disk",
    .summary = "check, repair, upgrade or get into a user pack, or write DtCyber's packs",
    .help =
        "Usage: cdc6600 disk check [--system] DIR\n"
        "       cdc6600 disk repair [--system] DIR\n"
        "       cdc6600 disk upgrade [--system] DIR\n"
        "       cdc6600 disk password [--system] DIR [NAME:PASSWORD]\n"
        "       cdc6600 disk write DIR\n\n"
        "check     deadstarts with the user pack in DIR, checks its catalogue and reads every\n"
        "          file, changing nothing. The status is 1 for damaged files, and 2 for a pack\n"
        "          that the system refuses\n"
        "repair    mends a damaged label or catalogue from its copy, and then checks the pack\n"
        "upgrade   adds checksums to the files that have none, and then checks the pack\n"
        "password  gives an account a new password, and makes it if need be; by default\n"
        "          USERNUM gets PASSWRD back. It is the owner's way in\n"
        "write     writes system.pack, scratch.pack and, unless it is there, a blank user.pack\n"
        "          into DIR, as full-size sparse 844-41 images\n\n"
        "Example:\n"
        "  cdc6600 disk check my-system\n",
    .run = run_disk,
};
