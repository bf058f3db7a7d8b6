/* The assembler's command line, shared by `cdc6600 asm` and the build's cdc-asm. */
#include "devices/media/host_file.h"
#include "devices/media/tape_format.h"
#include "devices/media/text_decoder.h"
#include "tools/compass/compass.h"
#include "tools/compass/host_memory.h"

#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { DONE, SOURCE_ERRORS, USAGE };

const char compass_help[] =
    "Usage: cdc6600 asm [options] SOURCE\n"
    "\n"
    "Assembles COMPASS programs, for the CPU or a PP. Without -o or -l it only checks them.\n"
    "\n"
    "  -o, --output FILE    write the binary; a name ending in .tap gives a tape for --put\n"
    "  -l, --listing FILE   write the listing; - is standard output\n"
    "      --list LETTERS   also list what these LIST options show, such as M for macros,\n"
    "                       X for XTEXT files or G for every line that makes code\n"
    "      --clock TIME     the date for the prefix table, as 1977-10-07T09:00:00\n"
    "\n"
    "Example: cdc6600 asm -o hello.bin -l - hello.cmp\n";

typedef struct Request {
    const char *source;
    const char *binary;
    const char *listing;
    struct tm clock;
    CompassOptions options;
    bool clashes; /* an output would replace an input, and `problem` says so */
    Problem problem;
} Request;

static bool complain(const char *problem, const char *subject) {
    fprintf(stderr, "cdc6600 asm: %s%s; see 'cdc6600 asm --help'\n", problem, subject);
    return false;
}

static bool same_file(const char *first, const char *second) {
    struct stat a;
    struct stat b;
    if (first == NULL || second == NULL) {
        return false;
    }
    if (stat(first, &a) != 0 || stat(second, &b) != 0) {
        return strcmp(first, second) == 0;
    }
    return S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static bool parse(int argc, char **argv, Request *request) {
    static const struct option options[] = {{"output", required_argument, NULL, 'o'},
                                            {"listing", required_argument, NULL, 'l'},
                                            {"list", required_argument, NULL, 'L'},
                                            {"clock", required_argument, NULL, 'c'},
                                            {NULL, 0, NULL, 0}};
    optind = 0;
    for (int option; (option = getopt_long(argc, argv, ":o:l:", options, NULL)) != -1;) {
        if (option == 'o') {
            request->binary = optarg;
        } else if (option == 'l') {
            request->listing = optarg;
        } else if (option == 'L') {
            request->options.list_options = optarg;
        } else if (option == 'c') {
            const char *rest = strptime(optarg, "%Y-%m-%dT%H:%M:%S", &request->clock);
            if (rest == NULL || *rest != 0 || request->clock.tm_year < 0) {
                return complain("--clock takes a time such as 1977-10-07T09:00:00, not ", optarg);
            }
            request->options.clock = &request->clock;
        } else {
            return complain(option == ':' ? "no value for " : "no option ", argv[optind - 1]);
        }
    }
    if (optind != argc - 1) {
        return complain("give exactly one source file", "");
    }
    request->source = argv[optind];
    if (same_file(request->source, request->binary) ||
        same_file(request->source, request->listing) ||
        same_file(request->binary, request->listing)) {
        return complain("the source, binary and listing must be different files", "");
    }
    return true;
}

static int cannot_write(const char *path) {
    fprintf(stderr, "cdc6600 asm: cannot write %s: %s\n", path, strerror(errno));
    return USAGE;
}

static bool write_tape(FILE *file, const CompassRecord *binary) {
    TapeWriter writer;
    CompassRecord record;
    tape_writer_start(&writer, file);
    for (size_t at = 0; compass_next_record(binary, &at, &record);) {
        writer.sink.words(&writer.sink, record.words, record.count);
        writer.sink.end(&writer.sink, LEVEL_RECORD);
    }
    tape_writer_finish(&writer);
    return !ferror(file);
}

static int write_binary(const char *path, const CompassRecord *binary) {
    FILE *file = fopen(path, "wb");
    if (file == NULL) {
        return cannot_write(path);
    }
    bool written =
        has_suffix(path, ".tap") ? write_tape(file, binary) : compass_write_record(file, binary);
    return fclose(file) == 0 && written ? DONE : cannot_write(path);
}

static int write_listing(const char *path, const char *text, size_t length) {
    FILE *file = strcmp(path, "-") == 0 ? stdout : fopen(path, "w");
    if (file == NULL) {
        return cannot_write(path);
    }
    bool written = fwrite(text, 1, length, file) == length;
    return (file == stdout ? fflush(file) : fclose(file)) == 0 && written ? DONE
                                                                          : cannot_write(path);
}

static void check_input(void *context, const char *path) {
    Request *request = context;
    const char *outputs[] = {request->binary, request->listing};
    for (size_t i = 0; i < 2 && !request->clashes; i++) {
        request->clashes =
            outputs[i] != NULL && !output_spares_input(outputs[i], path, &request->problem);
    }
}

/* Nothing is written until all the included files are known, since none of them may be replaced. */
static int assemble(Request *request, const char *text, size_t length) {
    char *listing = NULL;
    size_t listing_length = 0;
    CompassRecord binary;
    if (request->listing != NULL) {
        request->options.listing = compass_checked(open_memstream(&listing, &listing_length));
    }
    request->options.included = check_input;
    request->options.context = request;
    check_input(request, request->source);
    int errors = compass_assemble_text(request->source, text, length, &request->options, &binary);
    int status = errors > 0 ? SOURCE_ERRORS : DONE;
    if (request->listing != NULL) {
        fclose(request->options.listing);
    }
    if (request->clashes) {
        fprintf(stderr, "cdc6600 asm: %s\n", request->problem.text);
        status = USAGE;
    } else if (listing != NULL &&
               write_listing(request->listing, listing, listing_length) != DONE) {
        status = USAGE;
    }
    if (status == DONE && request->binary != NULL) {
        status = write_binary(request->binary, &binary);
    }
    free(listing);
    compass_free_record(&binary);
    return status;
}

int compass_command(int argc, char **argv) {
    Request request = {0};
    if (!parse(argc, argv, &request)) {
        return USAGE;
    }
    size_t length;
    char *text = text_load(request.source, &length, &request.problem);
    if (text == NULL) {
        fprintf(stderr, "cdc6600 asm: cannot read %s\n", request.problem.text);
        return USAGE;
    }
    int status = assemble(&request, text, length);
    free(text);
    return status;
}
