#include "nos-support/programs/commands/prompting.h"

#include "nos-support/programs/commands/checklist.h"
#include "nos-support/programs/commands/expression.h"
#include "nos-support/programs/commands/formals.h"

typedef struct HelpLine {
    word subject; /* a keyword, or 0 for the procedure */
    word *text;
    int length;
    struct HelpLine *next;
} HelpLine;

static const char *title = "";
static bool is_menu;
static HelpLine *help;
static File *keyboard; /* NULL until something has been asked */
static File *screen;

/* The header */

/* Passes one character, or all of a literal or a description. */
static const char *after_item(const char *at) {
    char quote = *at;
    if (quote == '$') {
        return after_literal(at);
    }
    at++;
    while ((quote == '"' || quote == '\'') && *at && *at++ != quote) {
    }
    return at;
}

/* The first of `stops`, or closing parenthesis, that is not within parentheses or quotes. */
static const char *find_outermost(const char *at, char stop) {
    for (int depth = 0; *at && (depth > 0 || (*at != stop && *at != ')')); at = after_item(at)) {
        depth += (*at == '(') - (*at == ')');
    }
    return at;
}

const char *end_of_prompting_header(const char *header) {
    const char *end = find_outermost(first_operand(header + string_length(".PROC")), '.');
    return *end ? end : NULL;
}

static _Noreturn void bad_header(const char *at) {
    abort_step(" ERROR IN PROCEDURE HEADER - %.40s", at);
}

/* Of several descriptions the first is kept. */
static const char *take_description(const char *at, const char **description) {
    *description = "";
    for (at = after_blanks(at); *at == '"' || *at == '\''; at = after_blanks(after_item(at))) {
        const char *start = after_blanks(at + 1);
        const char *end = after_item(at) - 1;
        while (end > start && end[-1] == ' ') {
            end--;
        }
        if (!**description) {
            *description = copy_of_text(start, (int)(end - start));
        }
    }
    return at;
}

static const char *take_formal(const char *at) {
    const char *start = at;
    while (is_letter_or_digit(*at)) {
        at++;
    }
    if (at == start) {
        bad_header(at);
    }
    Formal *formal = add_formal(copy_of_text(start, (int)(at - start)));
    at = take_description(at, &formal->description);
    formal->checklist = "*A1..";
    if (*at == '=') {
        start = after_blanks(at + 1);
        if (*start != '(') {
            bad_header(formal->keyword);
        }
        at = find_outermost(start + 1, ')');
        formal->checklist = copy_of_text(start + 1, (int)(at - start) - 1);
        at++;
    }
    formal->alone = checklist_default(formal->checklist, 'K', formal->keyword);
    formal->takes_alone = formal->alone != NULL;
    return after_blanks(at);
}

void take_prompting_header(const char *at) {
    if (at[1] != 'I' && at[1] != 'M') {
        bad_header(at);
    }
    is_menu = at[1] == 'M';
    at = take_description(at + 2, &title);
    while (*at == ',') {
        at = after_blanks(at + 1);
        if (*at != '.' && *at != ')') {
            at = take_formal(at);
        }
    }
    if (*at != '.' && *at != ')') {
        bad_header(at);
    }
}

bool take_help_line(const char *line) {
    static HelpLine **end = &help;
    static bool in_help;
    static word subject;
    const char *at = line + 1;
    word directive = *line == '.' ? scan_symbol(&at) : 0;
    if (directive == NAME("HELP") || directive == NAME("ENDHELP")) {
        in_help = directive == NAME("HELP");
        at += *at == ',';
        subject = scan_symbol(&at);
        return true;
    }
    if (in_help) {
        HelpLine *added = allocate(sizeof(HelpLine));
        added->subject = subject;
        added->text = allocate((words_for(string_length(line)) + 1) * (int)sizeof(word));
        added->length = pack_text(added->text, line, string_length(line), CODE_DISPLAY);
        *end = added;
        end = &added->next;
    }
    return in_help;
}

/* The dialogue */

static void show_help(word subject) {
    for (const HelpLine *line = help; line; line = line->next) {
        if (line->subject == subject) {
            print(screen, " %L", line->text, line->length);
        }
    }
}

/* A menu's checklist is 1"TEXT",2"TEXT"... */
static void show_choices(const Formal *formal) {
    if (!is_menu) {
        print(screen, " ALLOWED VALUES ARE %s", formal->checklist);
        return;
    }
    for (const char *at = formal->checklist; *at; at += *at == ',') {
        const char *description;
        word choice = scan_symbol(&at);
        at = find_outermost(take_description(at, &description), ',');
        print(screen, " %3N. %s", choice, description);
    }
}

/* False if there is nobody to ask. */
static bool start_dialogue(void) {
    if (!keyboard) {
        keyboard = file_open(NAME("INPUT"), SMALL_BUFFER);
        screen = file_open(NAME("OUTPUT"), SMALL_BUFFER);
        if (keyboard->terminal && *title) {
            print(screen, " %s", title);
        }
    }
    return keyboard->terminal;
}

static const char *omitted_value(const Formal *formal) {
    const char *value = checklist_default(formal->checklist, 'N', formal->keyword);
    return value ? value : checklist_default(formal->checklist, 'D', formal->keyword);
}

static const char *ask(const Formal *formal) {
    char reply[LINE_COLUMNS + 1];
    if (is_menu) {
        show_choices(formal);
    }
    for (;;) {
        print(screen, " ENTER %s %s", formal->keyword, formal->description);
        if (read_text(keyboard, reply, COUNT_OF(reply)) < 0) {
            file_next(keyboard);
            return omitted_value(formal);
        }
        const char *text = after_blanks(reply);
        bool wants_help = same_string(text, "?");
        const char *value =
            checklist_match(formal->checklist, copy_of_text(text, string_length(text)));
        if (value && !wants_help) {
            return value;
        }
        if (wants_help) {
            show_help(0);
            show_help(name_of(formal->keyword));
        }
        show_choices(formal);
    }
}

static const char *value_for(const Formal *formal) {
    const char *value = formal->given_alone ? formal->alone : NULL;
    if (formal->given) {
        value = checklist_match(formal->checklist, formal->given);
    } else if (!value) {
        value = omitted_value(formal);
    }
    if (!value && formal->given) {
        message(" %s=%s IS NOT ALLOWED BY (%.40s).", formal->keyword, formal->given,
                formal->checklist);
    }
    return !value && start_dialogue() ? ask(formal) : value;
}

void settle_prompted_values(void) {
    for (Formal *formal = first_formal(); formal; formal = formal->next) {
        formal->value = value_for(formal);
        if (!formal->value) {
            abort_step(" THE PROCEDURE NEEDS A VALUE FOR %s.", formal->keyword);
        }
    }
}
