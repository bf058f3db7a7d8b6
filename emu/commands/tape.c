/* cdc6600 tape: looks into, takes apart and makes .tap images. The machine is not started. */
#include "devices/media/host_file.h"
#include "devices/media/tap.h"
#include "devices/media/tape_format.h"
#include "emu/command.h"
#include "emu/tape/unpack.h"

#include <getopt.h>
#include <string.h>

static int create(const char *path, char **files, int count, bool ascii) {
    if (!is_tape_path(path)) {
        return command_refuse("the new tape comes first, and its name must end in .tap or .tap.gz");
    }
    Problem problem;
    FILE *spool = spool_create(&problem);
    if (!spool) {
        return command_refuse(problem.text);
    }
    TapeWriter writer;
    tape_writer_start(&writer, spool);
    bool good = true;
    TextContext text = {0};
    for (int i = 0; good && i < count; i++) {
        good = file_to_records(files[i], ascii ? CODE_6_12 : CODE_DISPLAY, &writer.sink, &text,
                               &problem);
    }
    tape_writer_finish(&writer);
    good = good && file_publish(spool, path, &problem);
    fclose(spool);
    if (good && text.folded) {
        fputs("cdc6600: note: lower case was folded to upper; --ascii keeps it\n", stderr);
    }
    return good ? STATUS_OK : command_refuse(problem.text);
}

static int run_tape(int argc, char **argv) {
    static const struct option options[] = {
        {"ascii", no_argument, NULL, 'a'}, {"charset", required_argument, NULL, 'c'}, {0}};
    Unpacking request = {.listing = stdout, .errors = stderr};
    for (int option; (option = getopt_long(argc, argv, ":", options, NULL)) != -1;) {
        if (option == 'a') {
            request.ascii = true;
        } else if (option == 'c' && (strcmp(optarg, "63") == 0 || strcmp(optarg, "64") == 0)) {
            request.character_set = optarg[1] == '3' ? 63 : 64;
        } else {
            return command_refuse("tape has the options --ascii and --charset 63|64");
        }
    }
    const char *action = optind < argc ? argv[optind++] : "";
    char **operands = argv + optind;
    int count = argc - optind;
    if (strcmp(action, "create") == 0 && count >= 2) {
        return request.character_set == 63
                   ? command_refuse("tape create writes only the 64-character set")
                   : create(operands[0], operands + 1, count - 1, request.ascii);
    }
    if (strcmp(action, "extract") == 0 && (count == 1 || count == 2)) {
        request.folder = count == 2 ? operands[1] : ".";
    } else if (strcmp(action, "list") != 0 || count != 1) {
        return command_refuse(
            "expected tape list TAPE, tape extract TAPE [DIR] or tape create TAPE FILE...");
    }
    request.path = operands[0];
    bool good = tape_unpack(&request);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        return command_refuse("cannot write the listing");
    }
    return good ? STATUS_OK : STATUS_USAGE;
}

const Command tape_command = {
    .name = "tape",
    .summary = "list, extract or create a .tap or .tap.gz tape image",
    .help = "Usage: cdc6600 tape list TAPE\n"
            "       cdc6600 tape extract [--ascii] [--charset 63|64] TAPE [DIR]\n"
            "       cdc6600 tape create [--ascii] TAPE FILE...\n\n"
            "list     says what format, labels, padding and character set it finds, and lists\n"
            "         the records\n"
            "extract  also writes each record into DIR (default .): text as NNN-NAME.txt, and any\n"
            "         other as a tape of one record, NNN-NAME.tap\n"
            "create   writes an I-format tape from text files and other tapes, in order\n\n"
            "  --ascii          text is in 6/12 code, with lower case\n"
            "  --charset 63|64  the text's character set; default that of the tape's libraries\n\n"
            "A damaged tape gives what can be read, the place of the damage, and exit status 2.\n\n"
            "Example:\n"
            "  cdc6600 tape extract old.tap.gz records && cdc6600 tape create new.tap records/*\n",
    .run = run_tape,
};
