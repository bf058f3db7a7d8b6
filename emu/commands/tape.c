/* cdc6600 tape: looks into, takes apart and makes tape images. Only `load` starts the machine. */
#include "devices/media/host_file.h"
#include "emu/bridge/library_command.h"
#include "emu/bridge/load_dump.h"
#include "emu/command.h"
#include "emu/tape/creation.h"
#include "emu/tape/listing.h"
#include "emu/tape/reading.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

typedef struct Request {
    bool ascii, raw;
    int character_set;  /* 63 or 64, or 0 to go by the tape's libraries */
    const char *folder; /* to extract into, or NULL */
} Request;

static int create(const Request *request, char **operands, int count) {
    TextContext context = {.note = tell_text};
    Problem problem;
    if (request->character_set == 63) {
        return command_refuse("tape create writes only the 64-character set");
    }
    if (!tape_create(operands[0], operands + 1, count - 1,
                     request->ascii ? CODE_6_12 : CODE_DISPLAY, &context, &problem)) {
        return command_refuse(problem.text);
    }
    if (context.folded) {
        tell("note: lower case was folded to upper; --ascii keeps it");
    }
    return STATUS_OK;
}

static bool list(const Request *request, const Reels *reels) {
    Contents contents = {.tell = tell_text, .scan.all_raw = request->raw};
    Extraction extraction = {.contents = &contents, .folder = request->folder};
    bool good = contents_read(&contents, reels, &extraction.problem);
    if (good && request->folder && mkdir(request->folder, 0777) != 0 && errno != EEXIST) {
        extraction.failed = !problem_from_errno(&extraction.problem, request->folder);
    }
    if (good) {
        extraction.code = code_of_tape(&contents, request->ascii, request->character_set);
        list_tape(&contents, request->folder ? &extraction : NULL, stdout);
    }
    if (good && request->folder && !extraction.failed && !folder_sync(request->folder)) {
        extraction.failed = !problem_from_errno(&extraction.problem, request->folder);
    }
    if (extraction.saw_lower_case) {
        tell("note: the text seems to be in 6/12 code; --ascii gives its lower case");
    }
    if (!good || extraction.failed) {
        tell("%s", extraction.problem.text);
    }
    good = good && !extraction.failed && findings_flaws(&contents.scan.findings) == 0;
    contents_free(&contents);
    return good;
}

static bool dump(const Reels *reels) {
    bool good = true;
    for (const ReelImage *reel = reels->images; reel < reels->images + reels->count; reel++) {
        good = dump_blocks(reel->file, stdout) && good && !reel->flaw;
        if (reel->flaw) {
            tell("%s: %s", reel->path, reel->flaw);
        }
    }
    return good;
}

static int read_reels(const Request *request, bool dumps, char **operands, int count) {
    Reels reels = {0};
    Problem problem;
    bool good = true;
    for (int i = 0; good && i < count; i++) {
        good = output_spares_input("-", operands[i], &problem) &&
               reels_add(&reels, operands[i], &problem);
    }
    if (!good) {
        tell("%s", problem.text);
    }
    good = good && (dumps ? dump(&reels) : list(request, &reels));
    reels_close(&reels);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        return command_refuse("cannot write the listing");
    }
    return good ? STATUS_OK : STATUS_USAGE;
}

/* The last operand of `extract` is its folder, unless it is another reel. */
static bool is_reel(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode) && names_tape(path);
}

static int run_tape(int argc, char **argv) {
    static const struct option options[] = {{"ascii", no_argument, NULL, 'a'},
                                            {"raw", no_argument, NULL, 'r'},
                                            {"charset", required_argument, NULL, 'c'},
                                            {0}};
    Request request = {0};
    if (argc > 1 && strcmp(argv[1], "load") == 0) {
        return load_dump(argc - 1, argv + 1);
    }
    for (int option; (option = getopt_long(argc, argv, ":", options, NULL)) != -1;) {
        if (option == 'a' || option == 'r') {
            request.ascii |= option == 'a';
            request.raw |= option == 'r';
        } else if (option == 'c' && (strcmp(optarg, "63") == 0 || strcmp(optarg, "64") == 0)) {
            request.character_set = optarg[1] == '3' ? 63 : 64;
        } else {
            return command_refuse("tape has the options --ascii, --raw and --charset 63|64; "
                                  "those of 'tape load' follow that word");
        }
    }
    const char *action = optind < argc ? argv[optind++] : "";
    char **operands = argv + optind;
    int count = argc - optind;
    if (strcmp(action, "create") == 0 && count >= 2) {
        return create(&request, operands, count);
    }
    if (strcmp(action, "extract") == 0 && count >= 1) {
        request.folder = count > 1 && !is_reel(operands[count - 1]) ? operands[--count] : ".";
    } else if ((strcmp(action, "list") != 0 && strcmp(action, "dump") != 0) || count == 0) {
        return command_refuse("expected tape list TAPE, tape extract TAPE [DIR], tape dump TAPE, "
                              "tape load --system DIR TAPE or tape create TAPE FILE...");
    }
    return read_reels(&request, strcmp(action, "dump") == 0, operands, count);
}

const Command tape_command = {
    .name = "tape",
    .summary = "list, extract, load or create a tape image",
    .help =
        "Usage: cdc6600 tape list [--raw] TAPE...\n"
        "       cdc6600 tape extract [--ascii] [--charset 63|64] [--raw] TAPE... [DIR]\n"
        "       cdc6600 tape dump TAPE...\n"
        "       cdc6600 tape load --system DIR [--user NAME:PASSWORD] [--replace] TAPE...\n"
        "       cdc6600 tape create [--ascii] TAPE FILE...\n\n"
        "A TAPE is known by its contents, and may be compressed with gzip, bzip2 or xz. Several\n"
        "are the reels of one, in order.\n\n"
        "  list     says how the tape was recorded, and lists its records and dumped files\n"
        "  extract  also writes each into DIR (default .): text as NNN-NAME.txt, raw blocks as\n"
        "           NNN-NAME.bin, and anything else as a tape, NNN-NAME.tap\n"
        "  dump     prints every block in hexadecimal\n"
        "  load     stores the files of a PFDUMP, RECLAIM or DUMPPF tape as permanent files\n"
        "  create   writes an I-format tape from text files and other tapes, in order\n\n"
        "  --ascii               text is in 6/12 code, with lower case\n"
        "  --charset 63|64       the text's character set; default that of the tape's libraries\n"
        "  --raw                 take every block as bytes, whatever it seems to hold\n"
        "  --system DIR          the folder that keeps the permanent files\n"
        "  --user NAME:PASSWORD  the account that gets them, created if it is new\n"
        "  --index OCTAL         load only the files that had this user index\n"
        "  --replace             load a file even if the account has one of that name\n\n"
        "A damaged tape gives what can be read, the place of the damage, and exit status 2.\n\n"
        "Example:\n"
        "  cdc6600 tape extract old.tap.gz records && cdc6600 tape create new.tap records/*\n",
    .run = run_tape,
};
