/* The preprocessor drops comments, closes up blanks and expands macros, so a place in its output is
 * found in the user's line by matching the two from the left, and failing that from the right. A
 * place inside a macro's expansion is shown at the macro's name. */
#include "tools/cc/excerpt.h"

#include "devices/media/text_decoder.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { WIDEST = 160 };

/* The offsets of the characters that are neither blank nor in a comment. */
typedef struct Marks {
    int *at;
    int count;
} Marks;

static Marks find_marks(const char *line, int length) {
    Marks marks = {calloc(length + 1, sizeof(int)), 0};
    char quote = 0;
    for (int i = 0; marks.at && i < length; i++) {
        if (!quote && line[i] == '/' && (line[i + 1] == '/' || line[i + 1] == '*')) {
            const char *end = line[i + 1] == '*' ? strstr(line + i + 2, "*/") : NULL;
            i = end && end < line + length ? (int)(end - line) + 1 : length;
        } else if (!isspace((unsigned char)line[i])) {
            marks.at[marks.count++] = i;
            bool is_quote = (line[i] == '"' || line[i] == '\'') && (i == 0 || line[i - 1] != '\\');
            if (is_quote && (!quote || quote == line[i])) {
                quote = quote ? 0 : line[i];
            }
        }
    }
    return marks;
}

static int column_in(const char *line, const char *start, const char *at) {
    Marks own = find_marks(line, (int)strcspn(line, "\n"));
    Marks seen = find_marks(start, (int)strcspn(start, "\n"));
    int index = 0, left = 0, right = 0, most = own.count < seen.count ? own.count : seen.count;
    while (index < seen.count && start + seen.at[index] < at) {
        index++;
    }
    while (left < most && line[own.at[left]] == start[seen.at[left]]) {
        left++;
    }
    while (right < most &&
           line[own.at[own.count - 1 - right]] == start[seen.at[seen.count - 1 - right]]) {
        right++;
    }
    if (index >= left) {
        index = seen.count - index <= right ? own.count - (seen.count - index) : left;
    }
    int column = index < own.count ? own.at[index] : (int)strcspn(line, "\n");
    free(own.at);
    free(seen.at);
    return column;
}

static const char *find_line(const char *text, int line) {
    for (; text && line > 1; line--) {
        text = strchr(text, '\n');
        text = text ? text + 1 : NULL;
    }
    return text;
}

static void print_line(FILE *out, const char *line, int column) {
    int first = column > WIDEST ? column - WIDEST / 2 : 0, end = (int)strcspn(line, "\n");
    fputs("    ", out);
    for (int i = first; i < end && i < first + 2 * WIDEST; i++) {
        fputc(iscntrl((unsigned char)line[i]) && line[i] != '\t' ? '?' : line[i], out);
    }
    fputs("\n    ", out);
    for (int i = first; i < column; i++) {
        bool continues_character = (line[i] & 0300) == 0200;
        if (!continues_character) {
            fputc(line[i] == '\t' ? '\t' : ' ', out);
        }
    }
    fputs("^\n", out);
}

void print_excerpt(FILE *out, const char *file, int line, const char *start, const char *at) {
    struct stat status;
    Problem problem = {0};
    size_t length;
    bool is_file = strcmp(file, "-") != 0 && stat(file, &status) == 0 && S_ISREG(status.st_mode);
    char *text = is_file ? text_load(file, &length, &problem) : NULL;
    const char *own = find_line(text, line);
    if (own && *own) {
        print_line(out, own, column_in(own, start, at));
    } else if (*start && *start != '\n') {
        print_line(out, start, (int)(at - start));
    }
    free(text);
}
