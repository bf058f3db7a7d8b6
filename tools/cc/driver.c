/* The command line: runs the host's preprocessor on each C file, and writes the output files only
 * once the whole program has compiled. */
#include "devices/media/installed.h"
#include "tools/cc/cc.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <getopt.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SUCCESS, BAD_SOURCE, BAD_USAGE, LARGEST_NUMBER = 0377777 };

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
    "  --depfile FILE    write the files that were read, as a make rule\n\n"
    "example: cdc6600 cc -o sieve.cmp sieve.c && cdc6600 bare sieve.cmp\n";

typedef struct Request {
    CcProgram program;
    const char *output, *depfile;
    const char **cpp; /* the preprocessor's arguments, with room for a file and a NULL */
    int cpp_count;
    char *installed; /* the folder of guest headers and library sources, or NULL */
} Request;

static int complain(const char *what, const char *why) {
    fprintf(stderr, "cc: %s: %s\n", what, why);
    return BAD_USAGE;
}

/* Closes the file. NULL if it could not be read or is not text. */
static char *read_text(FILE *in) {
    char *text = NULL;
    size_t room = 0;
    ssize_t length = getdelim(&text, &room, 0, in);
    bool is_text = !ferror(in) && (length <= 0 || text[length - 1] != 0);
    if (!ferror(in)) {
        errno = EILSEQ;
    }
    fclose(in);
    if (length > 0 && is_text) {
        return text;
    }
    free(text);
    return is_text ? strdup("") : NULL;
}

static int preprocess(Request *request, CcSource *source) {
    int ends[2], status = 0;
    char *path;
    /* The prefix keeps a name such as -x.c or @x.c from being read as options. */
    if (pipe(ends) != 0 ||
        asprintf(&path, "%s%s", strchr("-@", source->path[0]) ? "./" : "", source->path) < 0) {
        return complain(source->path, strerror(errno));
    }
    request->cpp[request->cpp_count] = path;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addclose(&actions, ends[0]);
    pid_t child;
    int error =
        posix_spawnp(&child, request->cpp[0], &actions, NULL, (char **)request->cpp, environ);
    posix_spawn_file_actions_destroy(&actions);
    free(path);
    close(ends[1]);
    FILE *in = fdopen(ends[0], "r");
    source->text = in ? read_text(in) : NULL;
    if (error) {
        return complain("cannot run the preprocessor, cpp", strerror(error));
    }
    waitpid(child, &status, 0);
    if (!source->text) {
        return complain(source->path, "not a text file");
    }
    return status == 0 ? SUCCESS : BAD_SOURCE;
}

static bool ends_with(const char *text, const char *suffix) {
    return strlen(text) >= strlen(suffix) &&
           strcasecmp(text + strlen(text) - strlen(suffix), suffix) == 0;
}

static bool same_file(const char *a, const char *b) {
    struct stat x, y;
    return stat(a, &x) == 0 && stat(b, &y) == 0 && x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}

static int read_source(Request *request, CcSource *source) {
    if (same_file(source->path, request->output)) {
        return complain(source->path, "is both a source and the output");
    }
    FILE *in = fopen(source->path, "r");
    char *text = in ? read_text(in) : NULL;
    if (!text) {
        return complain(source->path,
                        errno == EILSEQ ? "not ASCII or UTF-8 text" : strerror(errno));
    }
    source->is_compass = ends_with(source->path, ".cmp");
    if (source->is_compass) {
        size_t mark = strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0; /* it would land in mid-file */
        source->text = memmove(text, text + mark, strlen(text) - mark + 1);
        return SUCCESS;
    }
    free(text);
    return preprocess(request, source);
}

static int write_file(const char *path, const char *text) {
    FILE *out = fopen(path, "w");
    if (!out) {
        return complain(path, strerror(errno));
    }
    bool written = fputs(text, out) >= 0;
    return fclose(out) == 0 && written ? SUCCESS : complain(path, strerror(errno));
}

static void write_make_name(FILE *out, const char *name, size_t length) {
    for (size_t i = 0; i < length; i++) {
        if (strchr(" #$", name[i])) {
            fputc(name[i] == '$' ? '$' : '\\', out);
        }
        fputc(name[i], out);
    }
}

/* A line marker with the flag 1 names a file that was included. */
static int write_depfile(const Request *request) {
    FILE *out = fopen(request->depfile, "w");
    if (!out) {
        return complain(request->depfile, strerror(errno));
    }
    write_make_name(out, request->output, strlen(request->output));
    fputc(':', out);
    for (int i = 0; i < request->program.source_count; i++) {
        const CcSource *source = &request->program.sources[i];
        fputs(" \\\n ", out);
        write_make_name(out, source->path, strlen(source->path));
        for (const char *at = source->text; !source->is_compass && (at = strstr(at, "\n# 1 \""));) {
            at += strlen("\n# 1 \"");
            size_t length = strcspn(at, "\"\n");
            if (*at == '<' || strncmp(at + length, "\" 1", 3) != 0) {
                continue;
            }
            fputs(" \\\n ", out);
            write_make_name(out, at, length);
        }
    }
    fputc('\n', out);
    return fclose(out) == 0 ? SUCCESS : complain(request->depfile, strerror(errno));
}

static int compile_and_write(const Request *request) {
    char *program = NULL, *map = NULL, *map_path = NULL;
    size_t sizes[2];
    FILE *program_out = open_memstream(&program, &sizes[0]),
         *map_out = open_memstream(&map, &sizes[1]);
    int stem = (int)strlen(request->output) - (int)strlen(".cmp");
    if (!program_out || !map_out) {
        return complain(request->output, strerror(errno));
    }
    int status = cc_compile(&request->program, program_out, map_out, stderr) ? SUCCESS : BAD_SOURCE;
    fclose(program_out);
    fclose(map_out);
    if (status == SUCCESS) {
        status = write_file(request->output, program);
    }
    if (status == SUCCESS && ends_with(request->output, ".cmp") &&
        asprintf(&map_path, "%.*s.map", stem, request->output) >= 0) {
        status = write_file(map_path, map);
    }
    if (status == SUCCESS && request->depfile) {
        status = write_depfile(request);
    }
    free(program);
    free(map);
    free(map_path);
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
    static const struct option options[] = {{"name", required_argument, NULL, 'n'},
                                            {"origin", required_argument, NULL, 'r'},
                                            {"stack", required_argument, NULL, 's'},
                                            {"depfile", required_argument, NULL, 'd'},
                                            {0}};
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
    int before = request->program.source_count;
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        char *path;
        if (fnmatch(pattern, entries[i]->d_name, FNM_PERIOD) == 0 &&
            asprintf(&path, "%s/%s", folder, entries[i]->d_name) >= 0) {
            add_source(request, path);
            free(path);
        }
        free(entries[i]);
    }
    free(entries);
    free(folder);
    return request->program.source_count > before;
}

int cc_main(int argc, char **argv) {
    static const char *const cpp[] = {"cpp",       "-x",           "c", "-std=c17", "-undef",
                                      "-nostdinc", "-D__CDC6600__"};
    Request request = {
        .program = {.name = "PROGRAM", .origin = CC_ORIGIN, .stack_words = CC_STACK_WORDS},
        .cpp_count = sizeof cpp / sizeof *cpp,
        .installed = installed_path("include")};
    request.cpp = calloc(request.cpp_count + 2 * argc + 4, sizeof *request.cpp);
    int status = request.cpp ? SUCCESS : complain("cc", strerror(errno));
    if (status == SUCCESS) {
        memcpy(request.cpp, cpp, sizeof cpp);
        status = parse_options(&request, argc, argv);
    }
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
    free(request.cpp);
    free(request.installed);
    return status;
}
