#include "nos-support/programs/commands/formals.h"

static Formal *formals;

Formal *first_formal(void) {
    return formals;
}

Formal *add_formal(const char *keyword) {
    Formal **link = &formals;
    while (*link) {
        link = &(*link)->next;
    }
    *link = allocate(sizeof(Formal));
    (*link)->keyword = keyword;
    (*link)->value = keyword;
    return *link;
}

Formal *find_formal(const char *text, int length) {
    Formal *formal = formals;
    while (formal &&
           !(starts_with(text, formal->keyword) && string_length(formal->keyword) == length)) {
        formal = formal->next;
    }
    return formal;
}

void take_given_values(int first) {
    bool by_position = true;
    Formal *in_turn = formals;
    for (int i = first; i < statement()->count; i++) {
        const Parameter *given = parameter_at(i);
        Formal *at_position = in_turn;
        in_turn = in_turn ? in_turn->next : NULL;
        if (!given) {
            continue;
        }
        if (given->option) {
            abort_step(" A VALUE WITH A SLASH MUST BE A $LITERAL$.");
        }
        Formal *named = find_formal(given->key_text, string_length(given->key_text));
        by_position = by_position && !given->value_text && !(named && named->takes_alone);
        if (by_position && !at_position) {
            abort_step(" TOO MANY ARGUMENTS.");
        } else if (by_position) {
            at_position->given = given->key_text;
        } else if (!named) {
            bad_parameter(given);
        } else if (given->value_text || named->takes_alone) {
            named->given = given->value_text;
            named->given_alone = !given->value_text;
        }
    }
}

char *copy_of_text(const char *text, int length) {
    char *copy = allocate((length + 1) * (int)sizeof(char));
    for (int i = 0; i < length; i++) {
        copy[i] = text[i];
    }
    return copy;
}
