/* The command line: runs the host's preprocessor on each C file, and writes the output files only
 * once the whole program has compiled. */
#include "devices/media/host_file.h"
#include "devices/media/installed.h"
#include "tools/cc/cc.h"
#include "tools/cc/preprocess.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <getopt.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LARGEST_NUMBER = 0377777 };

const char cc_help[] =
    "usage: cdc6600 cc [options] -o OUT.cmp FILE...\n"
    "Compiles C files and COMPASS fragments (*.cmp) to one absolute COMPASS program, and writes\n"
    "the addresses of its functions to OUT.map. Headers and sources whose paths start at\n"
    "nos-support/ are found among the installed ones if they are nowhere else.\n\n"
    "  -I DIR            look for headers in DIR\n"
    "  -D NAME[=VALUE]   define a macro\n"
    "  --name IDENT      the program's name, up to 7 letters and digits; default PROGRAM\n"
    "  --origin OCTAL    where it is loaded; default 110\n"
    "  --stack WORDS     the size of the stack; default 2000\n"
    "  --library         write relocatable modules whose entry points FORTRAN can call\n"
    "  --depfile FILE    write the files that were read, as a make rule\n\n"
    "example: cdc6600 cc -o sieve.cmp sieve.c && cdc6600 bare sieve.cmp\n";

typedef struct Request {
    CcProgram program;
    const char *output, *depfile;
    char *map;        /* or NULL */
    const char **cpp; /* the preprocessor's options */
    int cpp_count;
    char *installed; /* the folder of guest headers and library sources, or NULL */
} Request;

static bool ends_with(const char *text, const char *suffix) {
    return strlen(text) >= strlen(suffix) &&
           strcasecmp(text + strlen(text) - strlen(suffix), suffix) == 0;
}

static char *map_path_for(const char *output) {
    char *path;
    int stem = (int)strlen(output) - (int)strlen(".cmp");
    return ends_with(output, ".cmp") && asprintf(&path, "%.*s.map", stem, output) >= 0 ? path
                                                                                       : NULL;
}

static int spare_input(const Request *request, const char *input) {
    const char *outputs[] = {request->output, request->map, request->depfile};
    Problem problem = {0};
    for (size_t i = 0; i < sizeof outputs / sizeof *outputs; i++) {
        if (outputs[i] && !output_spares_input(outputs[i], input, &problem)) {
            fprintf(stderr, "cc: %s\n", problem.text);
            return BAD_USAGE;
        }
    }
    return SUCCESS;
}

/* Finds the next header in preprocessed text, by a line marker with the flag 1. */
static bool next_header(const char **at, char path[PATH_MAX]) {
    while ((*at = strstr(*at, "\n# 1 \""))) {
        *at += strlen("\n# 1 \"");
        size_t length = strcspn(*at, "\"\n");
        if (**at != '<' && strncmp(*at + length, "\" 1", 3) == 0) {
            snprintf(path, PATH_MAX, "%.*s", (int)length, *at);
            return true;
        }
    }
    return false;
}

static int read_source(const Request *request, CcSource *source) {
    char *text = NULL, header[PATH_MAX];
    int status = spare_input(request, source->path);
    source->is_compass = ends_with(source->path, ".cmp");
    if (status == SUCCESS) {
        status = source->is_compass
                     ? load_source(source->path, &text)
                     : preprocess(source->path, request->cpp, request->cpp_count, &text);
    }
    source->text = text;
    for (const char *at = text;
         status == SUCCESS && !source->is_compass && next_header(&at, header);) {
        status = spare_input(request, header);
    }
    return status;
}

static int write_file(const char *path, const char *text) {
    FILE *out = fopen(path, "w");
    if (!out) {
        return complain(path, strerror(errno));
    }
    bool written = fputs(text, out) >= 0;
    return fclose(out) == 0 && written ? SUCCESS : complain(path, strerror(errno));
}

static void write_make_name(FILE *out, const char *name) {
    for (size_t i = 0; name[i]; i++) {
        if (strchr(" #$", name[i])) {
            fputc(name[i] == '$' ? '$' : '\\', out);
        }
        fputc(name[i], out);
    }
}

static int write_depfile(const Request *request) {
    FILE *out = fopen(request->depfile, "w");
    if (!out) {
        return complain(request->depfile, strerror(errno));
    }
    write_make_name(out, request->output);
    fputc(':', out);
    for (int i = 0; i < request->program.source_count; i++) {
        const CcSource *source = &request->program.sources[i];
        fputs(" \\\n ", out);
        write_make_name(out, source->path);
        char header[PATH_MAX];
        for (const char *at = source->text; !source->is_compass && next_header(&at, header);) {
            fputs(" \\\n ", out);
            write_make_name(out, header);
        }
    }
    fputc('\n', out);
    return fclose(out) == 0 ? SUCCESS : complain(request->depfile, strerror(errno));
}

static int compile_and_write(const Request *request) {
    char *program = NULL, *map = NULL;
    size_t sizes[2];
    FILE *program_out = open_memstream(&program, &sizes[0]),
         *map_out = open_memstream(&map, &sizes[1]);
    if (!program_out || !map_out) {
        return complain(request->output, strerror(errno));
    }
    int status = cc_compile(&request->program, program_out, map_out, stderr) ? SUCCESS : BAD_SOURCE;
    fclose(program_out);
    fclose(map_out);
    if (status == SUCCESS) {
        status = write_file(request->output, program);
    }
    if (status == SUCCESS && request->map) {
        status = write_file(request->map, map);
    }
    if (status == SUCCESS && request->depfile) {
        status = write_depfile(request);
    }
    free(program);
    free(map);
    return status;
}

static bool parse_number(const char *text, int base, int *number) {
    char *end;
    long value = strtol(text, &end, base);
    *number = (int)value;
    end += base == 8 && *end == 'B';
    return isdigit((unsigned char)*text) && !*end && value <= LARGEST_NUMBER;
}

static bool is_program_name(const char *text) {
    size_t length = strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789");
    return length >= 1 && length <= 7 && !text[length];
}

static int parse_options(Request *request, int argc, char **argv) {
    static const struct option options[] = {
        {"name", required_argument, NULL, 'n'},    {"origin", required_argument, NULL, 'r'},
        {"stack", required_argument, NULL, 's'},   {"library", no_argument, NULL, 'l'},
        {"depfile", required_argument, NULL, 'd'}, {0}};
    optind = 0;
    for (int option; (option = getopt_long(argc, argv, "I:D:o:", options, NULL)) != -1;) {
        switch (option) {
        case 'I':
        case 'D':
            request->cpp[request->cpp_count++] = option == 'I' ? "-I" : "-D";
            request->cpp[request->cpp_count++] = optarg;
            break;
        case 'o':
            request->output = optarg;
            break;
        case 'l':
            request->program.is_library = true;
            break;
        case 'd':
            request->depfile = optarg;
            break;
        case 'n':
            if (!is_program_name(optarg)) {
                return complain(optarg, "a name is 1 to 7 capitals and digits");
            }
            request->program.name = optarg;
            break;
        case 'r':
            if (!parse_number(optarg, 8, &request->program.origin)) {
                return complain(optarg, "not an octal address");
            }
            break;
        case 's':
            if (!parse_number(optarg, 10, &request->program.stack_words)) {
                return complain(optarg, "not a number of words");
            }
            break;
        default:
            fputs(cc_help, stderr);
            return BAD_USAGE;
        }
    }
    if (request->output && optind < argc) {
        return SUCCESS;
    }
    fprintf(stderr, "cc: %s\n%s", request->output ? "no source files" : "-o is needed", cc_help);
    return BAD_USAGE;
}

static void add_source(Request *request, const char *path) {
    int count = request->program.source_count++;
    CcSource *sources =
        reallocarray((CcSource *)request->program.sources, count + 1, sizeof *sources);
    char *copy = strdup(path);
    if (!sources || !copy) {
        exit(complain(path, strerror(errno)));
    }
    sources[count] = (CcSource){.path = copy};
    request->program.sources = sources;
}

/* Several installed folders hold a copy of the same library file, which must be compiled once. */
static bool has_copy_of(const Request *request, const char *path) {
    const char *name = strrchr(path, '/');
    bool found = false;
    for (int i = 0; i < request->program.source_count && !found; i++) {
        const char *other = request->program.sources[i].path;
        char *a = NULL, *b = NULL;
        found = ends_with(other, name) && load_source(path, &a) == SUCCESS &&
                load_source(other, &b) == SUCCESS && strcmp(a, b) == 0;
        free(a);
        free(b);
    }
    return found;
}

/* An operand that names no file may name installed ones, from its "nos-support/" on. A shell leaves
 * a pattern as it is when nothing matches, so the last part may be one. */
static bool add_installed_sources(Request *request, const char *operand) {
    const char *tail = strstr(operand, "nos-support/");
    char *folder;
    if (!request->installed || !tail || access(operand, F_OK) == 0 ||
        asprintf(&folder, "%s/%s", request->installed, tail) < 0) {
        return false;
    }
    char *pattern = strrchr(folder, '/');
    *pattern++ = 0;
    bool found = false;
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        char *path;
        if (fnmatch(pattern, entries[i]->d_name, FNM_PERIOD) == 0 &&
            asprintf(&path, "%s/%s", folder, entries[i]->d_name) >= 0) {
            if (!has_copy_of(request, path)) {
                add_source(request, path);
            }
            found = true;
            free(path);
        }
        free(entries[i]);
    }
    free(entries);
    free(folder);
    return found;
}

int cc_main(int argc, char **argv) {
    Request request = {
        .program = {.name = "PROGRAM", .origin = CC_ORIGIN, .stack_words = CC_STACK_WORDS},
        .installed = installed_path("include")};
    request.cpp = calloc(2 * argc + 2, sizeof *request.cpp);
    int status = request.cpp ? SUCCESS : complain("cc", strerror(errno));
    if (status == SUCCESS) {
        status = parse_options(&request, argc, argv);
    }
    request.map = status == SUCCESS ? map_path_for(request.output) : NULL;
    if (status == SUCCESS && request.installed) {
        request.cpp[request.cpp_count++] = "-I";
        request.cpp[request.cpp_count++] = request.installed;
    }
    for (int i = optind; status == SUCCESS && i < argc; i++) {
        if (!add_installed_sources(&request, argv[i])) {
            add_source(&request, argv[i]);
        }
    }
    CcSource *sources = (CcSource *)request.program.sources;
    for (int i = 0; status == SUCCESS && i < request.program.source_count; i++) {
        status = read_source(&request, &sources[i]);
    }
    if (status == SUCCESS) {
        status = compile_and_write(&request);
    }
    for (int i = 0; i < request.program.source_count; i++) {
        free((char *)sources[i].text);
        free((char *)sources[i].path);
    }
    free(sources);
    free(request.map);
    free(request.cpp);
    free(request.installed);
    return status;
}
