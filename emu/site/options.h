/* The options that every command which deadstarts the machine shares. */
#ifndef EMU_SITE_OPTIONS_H
#define EMU_SITE_OPTIONS_H

#include "devices/media/problem.h"
#include "emu/config/configuration.h"
#include "emu/site/limit_settings.h"

#include <getopt.h>
#include <time.h>

enum { NAME_LENGTH = 7, LONG_NAME_LENGTH = 40 /* NOS/BE's */, VSN_LENGTH = 6 };

/* NAME=FILE or VSN=FILE. */
typedef struct NamedFile {
    char name[LONG_NAME_LENGTH + 1]; /* upper case */
    const char *path;
    bool writable; /* --write-tape */
} NamedFile;

typedef struct NamedFiles {
    NamedFile *items;
    size_t count;
} NamedFiles;

typedef struct SiteOptions {
    const Configuration *configuration; /* of another system, or NULL for our own */
    const char *system_folder;          /* or NULL */
    const char *system_pack;            /* or NULL for the one that belongs to this command */
    NamedFiles puts, gets, tapes;
    char user[NAME_LENGTH + 1], password[NAME_LENGTH + 1]; /* USERNUM's unless `user_given` */
    bool user_given;
    bool ascii;
    const char **values; /* of --value, then NULL; may itself be NULL */
    struct tm clock;
    Engine engine;
    bool real_devices;
    double speed; /* 0 is max */
    bool speed_given;
    LimitSettings limits;
    bool stats;
} SiteOptions;

/* A command's own long options. Their `val` must be below 1000. */
typedef struct ExtraOptions {
    const struct option *table; /* ends in a zeroed entry */
    bool (*take)(void *context, int val, const char *argument, Problem *problem);
    void *context;
} ExtraOptions;

/* Fills in the defaults, then parses. Returns the index of the first operand, or -1 with the
 * problem set. `extra` may be NULL. Free the options in either case. */
int site_options_parse(SiteOptions *options, int argc, char **argv, const ExtraOptions *extra,
                       Problem *problem);

/* The same for a command that starts no machine, and so takes only --system and the options of
 * SITE_FILE_OPTIONS_HELP. */
int site_file_options_parse(SiteOptions *options, int argc, char **argv, const ExtraOptions *extra,
                            Problem *problem);
void site_options_free(SiteOptions *options);

/* False, with the problem set, if a --get or --write-tape would replace this input. */
bool site_spares_input(const SiteOptions *options, const char *path, Problem *problem);

/* The same for every --put and --tape file, and that no --get shares its file with another output.
 * Parsing has checked this. */
bool site_spares_named_inputs(const SiteOptions *options, Problem *problem);

/* False if more than one of the files and these decks are standard input. */
bool site_reads_input_once(const SiteOptions *options, char **decks, int count, Problem *problem);

/* Copies a name of 1 to `limit` letters and digits in upper case; false if it is not one. */
bool site_parse_name(const char *text, size_t length, size_t limit, char *name);

/* Reads "max", as 0, or a positive number. */
bool site_parse_speed(const char *text, double *speed);

/* The lines for --help. */
#define SITE_FILE_OPTIONS_HELP                                                                     \
    "  --put NAME=FILE        first store FILE as permanent file NAME\n"                           \
    "  --get NAME=FILE        at the end write permanent file NAME to FILE\n"                      \
    "  --ascii                --put and --get keep lower case, in 6/12 code\n"                     \
    "  --user NAME:PASSWORD   create this account if it is new, and use it for those files\n"      \
    "  --value N=TEXT         give ${N} in the decks a value; SECTION:KEY=TEXT gives a property\n"
#define SITE_OPTIONS_HELP                                                                                       \
    "  --system DIR           keep permanent files in DIR; without it nothing is kept\n" SITE_FILE_OPTIONS_HELP \
    "  --tape VSN=FILE        let jobs read this tape image; it is never written\n"                             \
    "  --write-tape VSN=FILE  give jobs a blank tape, saved as FILE once written\n"                             \
    "  --clock DATE           time at deadstart, as 1977-10-07T09:00:00; default now\n"                         \
    "  --engine fast|reference\n"                                                                               \
    "  --devices instant|real mechanical delays; default instant\n"                                             \
    "  --speed max|N          pace at N times a real 6600; default max\n"                                       \
    "  --limit NAME=N         change a limit, such as OUTPUT, STEPS or SUBMITS; 0 lifts it\n"                   \
    "  --stats                print cycle and instruction counts on standard error\n"                           \
    "  --system-pack FILE     deadstart from another system.pack.gz\n"

#endif
