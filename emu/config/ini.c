#include "emu/config/ini.h"

#include "devices/media/host_file.h"
#include "devices/media/text_decoder.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

char *ini_take_field(char **rest, const char *separators) {
    char *field = *rest + strspn(*rest, " \t");
    char *end = field + strcspn(field, separators);
    *rest = *end ? end + 1 : end;
    while (end > field && isspace((unsigned char)end[-1])) {
        end--;
    }
    *end = '\0';
    return field;
}

bool ini_number(const char *text, int base, long most, long *number) {
    char *end;
    *number = strtol(text, &end, base);
    return isdigit((unsigned char)*text) && !*end && *number <= most;
}

static bool add_lines(const char *path, char *text, bool overlays, IniLine **end,
                      Problem *problem) {
    const char *section = NULL;
    for (int number = 1; *text; number++) {
        char *field = ini_take_field(&text, "\n");
        if (!*field || *field == ';') {
            continue;
        }
        bool is_heading = *field == '[';
        if (is_heading ? !strchr(field, ']') : !section) {
            return problem_set(problem, "%s: line %d: expected a section's name, such as [cyber]",
                               path, number);
        }
        IniLine *line = *end = allocate_zeroed(sizeof *line);
        Problem place;
        problem_set(&place, "%s: line %d", path, number);
        line->place = strdup(place.text);
        line->overlays = overlays;
        line->text = is_heading ? NULL : strdup(field);
        line->section = is_heading ? strndup(field + 1, strcspn(field + 1, "]")) : strdup(section);
        section = line->section;
        end = &line->next;
    }
    return true;
}

static bool add_file(const char *path, bool overlays, IniLine **lines, Problem *problem) {
    size_t length;
    char *text = text_load(path, &length, problem);
    while (*lines) {
        lines = &(*lines)->next;
    }
    bool good = text && (strlen(text) == length || problem_set(problem, "%s: not text", path)) &&
                add_lines(path, text, overlays, lines, problem);
    free(text);
    return good;
}

bool ini_read(const char *path, IniLine **lines, Problem *problem) {
    *lines = NULL;
    bool good = true;
    if (has_suffix(path, ".ini")) {
        char *overlay = strdup(path);
        memcpy(overlay + strlen(path) - strlen("ovl"), "ovl", sizeof "ovl");
        good = access(overlay, F_OK) != 0 || add_file(overlay, true, lines, problem);
        free(overlay);
    }
    return good && add_file(path, false, lines, problem);
}

void ini_free(IniLine *lines) {
    while (lines) {
        IniLine *line = lines;
        lines = line->next;
        free(line->section);
        free(line->text);
        free(line->place);
        free(line);
    }
}

bool ini_has_section(const IniLine *lines, const char *section) {
    while (lines && strcasecmp(lines->section, section) != 0) {
        lines = lines->next;
    }
    return lines != NULL;
}

const IniLine *ini_find(const IniLine *line, const char *section) {
    while (line && (!line->text || strcasecmp(line->section, section) != 0)) {
        line = line->next;
    }
    return line;
}
