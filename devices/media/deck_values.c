#include "devices/media/deck_values.h"

#include "devices/media/text_decoder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define DIGITS "0123456789"

/* It is read again for each reference. */
enum { MOST_PROPERTY_FILE_BYTES = 1 << 20 };

/* Part of a longer text. One that is absent has no start. */
typedef struct Span {
    const char *start;
    int length;
} Span;

typedef struct Reference {
    Span file, section, key; /* an argument has only a key, which is its number */
    Span fallback;
    const char *end; /* after the closing brace */
} Reference;

static Span span_until(const char *text, const char *stops) {
    return (Span){text, (int)strcspn(text, stops)};
}

static const char *end_of(Span span) {
    return span.start + span.length;
}

static bool same_name(Span a, Span b) {
    return a.length == b.length && strncasecmp(a.start, b.start, a.length) == 0;
}

static Span trimmed(Span span) {
    while (span.length > 0 && strchr(" \t", end_of(span)[-1])) {
        span.length--;
    }
    while (span.length > 0 && strchr(" \t", *span.start)) {
        span = (Span){span.start + 1, span.length - 1};
    }
    return span;
}

/* Reads a field that is not empty, and passes a colon after it. */
static bool take_field(const char **text, Span *field) {
    *field = span_until(*text, ":}");
    *text = end_of(*field) + (*end_of(*field) == ':');
    return field->length > 0;
}

/* `text` follows the "${". False if it is no reference, and so ordinary text. */
static bool parse_reference(const char *text, Reference *reference) {
    *reference = (Reference){0};
    const char *brace = strchr(text, '}');
    if (!brace || !take_field(&text, &reference->key)) {
        return false;
    }
    if ((int)strspn(reference->key.start, DIGITS) != reference->key.length) {
        reference->file = reference->key;
        if (!take_field(&text, &reference->section) || !take_field(&text, &reference->key)) {
            return false;
        }
    }
    if (*end_of(reference->key) == ':') {
        reference->fallback = span_until(text, "}");
    }
    reference->end = brace + 1;
    return true;
}

bool deck_values_is_setting(const char *text) {
    Span name = span_until(text, "=");
    int first = span_until(text, ":=").length;
    bool is_number = (int)strspn(text, DIGITS) == name.length && *text != '0';
    bool is_property = first > 0 && first < name.length - 1;
    return name.length > 0 && *end_of(name) == '=' && (is_number || is_property);
}

/* The name that a setting gives the reference: its number, or SECTION:KEY. */
static Span setting_name(const Reference *reference) {
    const char *start = reference->file.start ? reference->section.start : reference->key.start;
    return (Span){start, (int)(end_of(reference->key) - start)};
}

static Span find_setting(const TextContext *context, const Reference *reference) {
    Span value = {0};
    for (const char *const *setting = context ? context->settings : NULL; setting && *setting;
         setting++) {
        Span name = span_until(*setting, "=");
        if (same_name(name, setting_name(reference))) {
            value = span_until(end_of(name) + 1, "");
        }
    }
    return value;
}

static Span find_argument(const char *arguments, const Reference *reference) {
    Span value = {0};
    for (long number = strtol(reference->key.start, NULL, 10); number > 0; number--) {
        arguments = strchr(arguments, ',');
        if (!arguments) {
            return (Span){0};
        }
        value = span_until(++arguments, ",");
    }
    return value.length == 0 && reference->fallback.start ? reference->fallback : value;
}

/* The file has lines [SECTION], each followed by lines KEY=VALUE. */
static Span find_property(const char *text, const Reference *reference) {
    bool in_section = false;
    while (*text) {
        Span line = trimmed(span_until(text, "\n"));
        Span key = span_until(text, "=\n");
        if (*line.start == '[') {
            in_section = same_name(trimmed(span_until(line.start + 1, "]\n")), reference->section);
        } else if (in_section && *end_of(key) == '=' && same_name(trimmed(key), reference->key)) {
            return trimmed(span_until(end_of(key) + 1, "\n"));
        }
        text += strcspn(text, "\n");
        text += *text == '\n';
    }
    return (Span){0};
}

bool path_named_within(const char *outer, const char *name, int length, char path[PATH_MAX]) {
    const char *slash = strrchr(outer, '/');
    Span folder = slash ? (Span){outer, (int)(slash + 1 - outer)} : (Span){"./", 2};
    return snprintf(path, PATH_MAX, "%.*s%.*s", *name == '/' ? 0 : folder.length, folder.start,
                    length, name) < PATH_MAX;
}

/* Leaves *text NULL if there is no such file, which only means that defaults apply. */
static bool load_properties(const ValueScope *scope, const Reference *reference, char **text,
                            Problem *problem) {
    char path[PATH_MAX];
    struct stat status;
    size_t length;
    if (!path_named_within(scope->path, reference->file.start, reference->file.length, path)) {
        return problem_set(problem, "the name of the property file is too long");
    }
    if (stat(path, &status) != 0) {
        return errno == ENOENT || errno == ENOTDIR || problem_from_errno(problem, path);
    }
    if (!S_ISREG(status.st_mode) || status.st_size > MOST_PROPERTY_FILE_BYTES) {
        return problem_set(problem, "%s: a property file is a plain file of at most %d bytes", path,
                           MOST_PROPERTY_FILE_BYTES);
    }
    *text = text_may_open(scope->context, path, problem) ? text_load(path, &length, problem) : NULL;
    return *text != NULL;
}

static bool explain_missing(const ValueScope *scope, const Reference *reference, Problem *problem) {
    Span name = setting_name(reference);
    if (reference->file.start) {
        return problem_set(problem, "%.*s has no value in %.*s; give one with --value %.*s=VALUE",
                           name.length, name.start, reference->file.length, reference->file.start,
                           name.length, name.start);
    }
    if (scope->is_included) {
        return problem_set(problem, "${%.*s} has no value; pass one with ~include FILE,VALUE",
                           name.length, name.start);
    }
    return problem_set(problem, "${%.*s} has no value; give one with --value %.*s=VALUE",
                       name.length, name.start, name.length, name.start);
}

static bool look_up(const ValueScope *scope, const Reference *reference,
                    char value[LIMIT_LINE_LENGTH + 1], Problem *problem) {
    bool is_property = reference->file.start != NULL;
    char *properties = NULL;
    Span found = {0};
    if (is_property || !scope->is_included) {
        found = find_setting(scope->context, reference);
    }
    if (!found.start && !is_property) {
        found = find_argument(scope->arguments, reference);
    } else if (!found.start) {
        if (!load_properties(scope, reference, &properties, problem)) {
            return false;
        }
        found = find_property(properties ? properties : "", reference);
    }
    found = found.start ? found : reference->fallback;
    if (found.start) {
        snprintf(value, LIMIT_LINE_LENGTH + 1, "%.*s", found.length, found.start);
    }
    free(properties);
    return found.start || explain_missing(scope, reference, problem);
}

bool deck_values_substitute(const ValueScope *scope, char line[LIMIT_LINE_LENGTH + 1],
                            size_t *index, Problem *problem) {
    for (char *start = line; (start = strstr(start, "${")) != NULL;) {
        Reference reference;
        char value[LIMIT_LINE_LENGTH + 1];
        *index = start - line;
        if (!parse_reference(start + 2, &reference)) {
            start += 2;
            continue;
        }
        if (!look_up(scope, &reference, value, problem)) {
            return false;
        }
        size_t length = strlen(value);
        size_t rest = strlen(reference.end);
        if (*index + length + rest > LIMIT_LINE_LENGTH) {
            return problem_set(problem, "the values make the line too long");
        }
        memmove(start + length, reference.end, rest + 1);
        start = mempcpy(start, value, length);
    }
    return true;
}
