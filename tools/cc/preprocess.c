/* cpp reads a file by itself if decoding would not change it or the headers that it names in
 * quotes. Otherwise it is given the decoded text, with those headers put in place. */
#include "tools/cc/preprocess.h"

#include "devices/media/host_file.h"
#include "devices/media/text_decoder.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct Search {
    const char *const *options;
    int option_count;
    char **seen; /* the headers that have been looked at */
    int seen_count;
} Search;

int complain(const char *what, const char *why) {
    fprintf(stderr, "cc: %s: %s\n", what, why);
    return BAD_USAGE;
}

/* Closes the file. NULL if it could not be read or holds a zero byte. */
static char *read_text(FILE *in) {
    char *text = NULL;
    size_t room = 0;
    ssize_t length = in ? getdelim(&text, &room, 0, in) : 0;
    bool is_text = in && !ferror(in) && (length <= 0 || text[length - 1] != 0);
    if (in) {
        fclose(in);
    }
    if (length > 0 && is_text) {
        return text;
    }
    free(text);
    return is_text ? strdup("") : NULL;
}

int load_source(const char *path, char **text) {
    Problem problem = {0};
    size_t length;
    *text = text_load(strcmp(path, "-") == 0 ? "./-" : path, &length, &problem);
    if (!*text) {
        fprintf(stderr, "cc: %s\n", problem.text);
        return BAD_USAGE;
    }
    return strlen(*text) == length ? SUCCESS : complain(path, "not a text file");
}

static int folder_length(const char *path) { /* with its slash */
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* True if the line includes a header that exists and has not been seen before. */
static bool find_header(Search *search, const char *includer, const char *line, char *path) {
    char name[256], directive[sizeof name + 32];
    snprintf(directive, sizeof directive, "%.*s", (int)strcspn(line, "\n"), line);
    if (sscanf(directive, " # include \"%255[^\"]", name) != 1) {
        return false;
    }
    snprintf(path, PATH_MAX, "%.*s%s", *name == '/' ? 0 : folder_length(includer), includer, name);
    for (int i = 0; i < search->option_count && !is_regular_file(path); i += 2) {
        if (strcmp(search->options[i], "-I") == 0) {
            snprintf(path, PATH_MAX, "%s/%s", search->options[i + 1], name);
        }
    }
    char *real = is_regular_file(path) ? realpath(path, NULL) : NULL;
    for (int i = 0; real && i < search->seen_count; i++) {
        if (strcmp(search->seen[i], real) == 0) {
            free(real);
            return false;
        }
    }
    char **seen = real ? reallocarray(search->seen, search->seen_count + 1, sizeof *seen) : NULL;
    if (!seen) {
        free(real);
        return false;
    }
    search->seen = seen;
    seen[search->seen_count++] = real;
    return true;
}

static void write_marker(FILE *out, int line, const char *path, const char *flag) {
    fprintf(out, "\n# %d \"", line);
    for (; *path; path++) {
        fprintf(out, strchr("\"\\\n", *path) ? "\\%03o" : "%c", *path);
    }
    fprintf(out, "\"%s\n", flag);
}

static char *decoded_form(Search *search, const char *path, const char *text, const char *flag);

static char *decoded_header(Search *search, const char *path) {
    Problem problem = {0};
    size_t length;
    char *text = text_load(path, &length, &problem);
    char *decoded = text ? decoded_form(search, path, text, " 1") : NULL;
    free(text);
    return decoded;
}

/* What to give cpp in place of the file, or NULL if it can read the file. */
static char *decoded_form(Search *search, const char *path, const char *text, const char *flag) {
    char *raw = is_regular_file(path) ? read_text(fopen(path, "r")) : NULL, *result = NULL;
    bool differs = !raw || strcmp(raw, text) != 0;
    size_t size;
    FILE *out = open_memstream(&result, &size);
    if (!out) {
        exit(complain(path, strerror(errno)));
    }
    write_marker(out, 1, path, flag);
    for (int number = 1; *text; number++) {
        char header_path[PATH_MAX];
        size_t length = strcspn(text, "\n");
        bool includes = memchr(text, '#', length) && find_header(search, path, text, header_path);
        char *header = includes ? decoded_header(search, header_path) : NULL;
        if (header) {
            fputs(header, out);
            write_marker(out, number + 1, path, " 2");
        } else {
            fprintf(out, "%.*s\n", (int)length, text);
        }
        differs |= header != NULL;
        free(header);
        text += length + (text[length] != 0);
    }
    fclose(out);
    free(raw);
    if (!differs) {
        free(result);
    }
    return differs ? result : NULL;
}

/* `input`, if not NULL, becomes cpp's standard input. */
static int run_cpp(const char *path, const char **argv, FILE *input, char **text) {
    int ends[2], status = 0;
    if (pipe(ends) != 0) {
        return complain(path, strerror(errno));
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (input) {
        posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
    }
    posix_spawn_file_actions_addclose(&actions, ends[0]);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    signal(SIGCHLD, SIG_DFL); /* while it is ignored, the system discards a child's status */
    pid_t child;
    int error = posix_spawnp(&child, argv[0], &actions, NULL, (char **)argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    *text = read_text(fdopen(ends[0], "r"));
    if (error || waitpid(child, &status, 0) != child) {
        return complain("cannot run the preprocessor, cpp", strerror(error ? error : errno));
    }
    if (WIFSIGNALED(status)) {
        return complain("the preprocessor, cpp, was stopped", strsignal(WTERMSIG(status)));
    }
    if (!*text) {
        return complain(path, "not a text file");
    }
    return status == 0 ? SUCCESS : BAD_SOURCE;
}

int preprocess(const char *path, const char *const *options, int option_count, char **text) {
    static const char *const cpp[] = {"cpp",       "-x",           "c", "-std=c17", "-undef",
                                      "-nostdinc", "-D__CDC6600__"};
    enum { FIXED = sizeof cpp / sizeof *cpp };
    char *source, name[PATH_MAX], folder[PATH_MAX];
    int status = load_source(path, &source);
    Search search = {options, option_count, NULL, 0};
    char *decoded = status == SUCCESS ? decoded_form(&search, path, source, "") : NULL;
    FILE *input = decoded ? tmpfile() : NULL;
    const char **argv = calloc(FIXED + option_count + 4, sizeof *argv);
    if (!argv ||
        (decoded && (!input || fputs(decoded, input) < 0 || fseek(input, 0, SEEK_SET) != 0))) {
        status = complain(path, strerror(errno));
    }
    if (status == SUCCESS) {
        const char **end = mempcpy(argv, cpp, sizeof cpp);
        end = mempcpy(end, options, option_count * sizeof *options);
        /* The prefix keeps a name such as -x.c or @x.c from being read as options. */
        snprintf(name, sizeof name, "%s%s", strchr("-@", *path) ? "./" : "", path);
        snprintf(folder, sizeof folder, "-iquote%.*s.", folder_length(name), name);
        end[0] = decoded ? "/dev/stdin" : name;
        end[1] = decoded ? folder : NULL;
        status = run_cpp(path, argv, input, text);
    }
    if (input) {
        fclose(input);
    }
    while (search.seen_count > 0) {
        free(search.seen[--search.seen_count]);
    }
    free(search.seen);
    free(argv);
    free(decoded);
    free(source);
    return status;
}
