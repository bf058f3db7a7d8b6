/* What `export`, `modset`, `apply` and `import` share: their options, the tape that they read, the
 * choice of a library on it, and the way that they speak to the user. */
#ifndef EMU_BRIDGE_LIBRARY_COMMAND_H
#define EMU_BRIDGE_LIBRARY_COMMAND_H

#include "emu/bridge/history.h"
#include "emu/bridge/library_job.h"
#include "emu/site/pacer.h"

/* A command lists those that it takes. */
#define OPTION_ALL                                                                                 \
    { "all", no_argument, NULL, 'a' }
#define OPTION_FILE                                                                                \
    { "file", required_argument, NULL, 'f' }
#define OPTION_FORMAT                                                                              \
    { "format", required_argument, NULL, 'F' }
#define OPTION_IDENT                                                                               \
    { "ident", required_argument, NULL, 'i' }
#define OPTION_OUTPUT                                                                              \
    { "output", required_argument, NULL, 'o' }
#define OPTION_SALVAGE                                                                             \
    { "salvage", no_argument, NULL, 's' }

typedef struct LibraryCommand {
    SiteOptions options;
    bool all, salvage;
    const char *file, *format, *ident, *output; /* or NULL */
    char **operands;
    int operand_count;

    Session session;
    Pacer pacer;
    int progress_width; /* of the line now on the terminal */

    const char *tape; /* the first reel's name, for messages */
    Reels reels;
    Contents contents;
    Library whole_file; /* stands in when no library is recognised, for the machine to judge */
    bool has_losses;    /* damage has cost something */
} LibraryCommand;

/* Parses the options, calls `run`, frees everything and returns its ExitStatus. */
int library_command_run(int argc, char **argv, const struct option *options,
                        int (*run)(LibraryCommand *command));

/* Takes that many operands as the reels of the tape, and reads them. Damage is an error unless
 * --salvage was given. Like those below, it returns an ExitStatus and has reported any error. */
int read_tape_operands(LibraryCommand *command, int count);

/* How many of the operands, from the first, are reels. The first always is, and the last never. */
int count_tape_operands(const LibraryCommand *command);

/* Chooses by --file, or else the library that `folder` is named after, or else the first. `folder`
 * may be NULL. */
int choose_library(LibraryCommand *command, const char *folder, LibraryInput *input);

/* Says which decks GATHER found damaged, lost or out of place. */
int tell_gathered(LibraryCommand *command, LibraryInput input, FILE *report);

/* Whether a job's last messages blame the library. */
bool tells_of_damage(const Problem *cause);

/* Reports why a job about a library failed, and returns its status. */
int tell_failure(const LibraryCommand *command, LibraryInput input, int status,
                 const Problem *cause);

/* One line on standard error, after "cdc6600: ". */
void tell(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same for a listener; the context is not used. */
void tell_text(void *context, const char *text);

#define LIBRARY_OPTIONS_HELP                                                                       \
    "  --ascii        the text is in 6/12 code, with lower case\n"                                 \
    "  --file N|NAME  which library, by its file's number or its name in 'tape list'\n"            \
    "  --stats        print cycle and instruction counts on standard error\n"

#endif
