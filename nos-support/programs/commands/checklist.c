#include "nos-support/programs/commands/checklist.h"

#include "nos-support/programs/commands/formals.h"

enum { FILE_NAME_LENGTH = 7, LONGEST_VALUE = 80 };

typedef struct Pattern {
    char letter;             /* after the asterisk; 0 for a plain string */
    int least, most;         /* characters */
    const char *text;        /* the string, or the set of *S(...) */
    const char *kinds;       /* of *S/...: A for letters, B for octal and D for decimal digits */
    const char *replacement; /* or NULL */
} Pattern;

static bool has_character(const char *set, char character) {
    while (*set && *set != character) {
        set++;
    }
    return *set != 0;
}

/* Reads up to one of `stops`, dropping blanks, descriptions in quotes, and a literal's dollars. */
static const char *take_text(const char **at, const char *stops) {
    const char *from = *at;
    char *text = copy_of_text(from, string_length(from));
    int length = 0;
    char quote = 0;
    for (; *from && (quote != 0 || !has_character(stops, *from)); from++) {
        if (quote == '$' && from[0] == '$' && from[1] == '$') {
            text[length++] = *from++;
        } else if (quote != 0 ? *from == quote : has_character("$\"'", *from)) {
            quote = quote != 0 ? 0 : *from;
        } else if (quote == '$' || (quote == 0 && *from != ' ')) {
            text[length++] = *from;
        }
    }
    text[length] = 0;
    *at = from;
    return reallocate(text, (length + 1) * (int)sizeof(char));
}

static int take_number(const char **at, int fallback) {
    int number = 0;
    if (!is_digit(**at)) {
        return fallback;
    }
    for (; is_digit(**at); ++*at) {
        number = number < LONGEST_VALUE ? 10 * number + **at - '0' : number;
    }
    return number;
}

/* N alone is the most characters, and M..N the least and the most. */
static void take_lengths(const char **at, Pattern *pattern) {
    int most = pattern->letter == 'F' || pattern->letter == 'P' ? FILE_NAME_LENGTH : LONGEST_VALUE;
    int first = take_number(at, -1);
    pattern->least = pattern->letter != 'A';
    pattern->most = first >= 0 ? first : most;
    if (starts_with(*at, "..")) {
        *at += 2;
        pattern->least = first >= 0 ? first : pattern->least;
        pattern->most = take_number(at, most);
    }
}

/* Reads a pattern and the comma after it. False at the end of the list. */
static bool take_pattern(const char **list, Pattern *pattern) {
    const char *at = after_blanks(*list);
    *pattern = (Pattern){.text = "", .kinds = ""};
    if (*at == 0) {
        return false;
    }
    if (at[0] == '*' && is_letter(at[1])) {
        pattern->letter = at[1];
        at += 2;
        take_lengths(&at, pattern);
        if (*at == '(') {
            at++;
            pattern->text = take_text(&at, ")");
            at += *at == ')';
        }
        pattern->kinds = take_text(&at, ",=");
    } else {
        pattern->text = take_text(&at, ",=");
    }
    if (*at == '=') {
        at++;
        pattern->replacement = take_text(&at, ",");
    }
    *list = at + (*at == ',');
    return true;
}

static bool allows(const Pattern *pattern, char character) {
    if (pattern->letter != 'S') {
        return pattern->letter == 'A' || is_letter_or_digit(character);
    }
    return has_character(pattern->text, character) ||
           (has_character(pattern->kinds, 'A') && is_letter(character)) ||
           (has_character(pattern->kinds, 'B') && is_digit(character) && character < '8') ||
           (has_character(pattern->kinds, 'D') && is_digit(character));
}

static bool matches(const Pattern *pattern, const char *value) {
    if (pattern->letter == 0) {
        return same_string(pattern->text, value);
    }
    int length = string_length(value);
    bool fits = has_character("AFPS", pattern->letter) && length >= pattern->least &&
                length <= pattern->most && !(pattern->letter == 'P' && is_digit(*value));
    for (; fits && *value; value++) {
        fits = allows(pattern, *value);
    }
    return fits;
}

const char *checklist_match(const char *checklist, const char *value) {
    Pattern pattern;
    while (take_pattern(&checklist, &pattern)) {
        if (matches(&pattern, value)) {
            return pattern.replacement ? pattern.replacement : value;
        }
    }
    return NULL;
}

const char *checklist_default(const char *checklist, char letter, const char *keyword) {
    Pattern pattern;
    while (take_pattern(&checklist, &pattern)) {
        if (pattern.letter == letter) {
            return pattern.replacement ? pattern.replacement : keyword;
        }
    }
    return NULL;
}
