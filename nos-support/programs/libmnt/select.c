#include "nos-support/programs/libmnt/select.h"

static bool matches(const char *pattern, const char *name) {
    const char *after_star = NULL;
    const char *resume = NULL;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            resume = name;
        } else if (*pattern == *name) {
            pattern++;
            name++;
        } else if (after_star) {
            pattern = after_star;
            name = ++resume;
        } else {
            return false;
        }
    }
    while (*pattern == '*') {
        pattern++;
    }
    return !*pattern;
}

bool is_valid_name(const char *name) {
    for (const char *at = name; *at; at++) {
        if (!is_name_character(*at)) {
            return false;
        }
    }
    return is_member_name(name);
}

static bool spell_indirect(const Names *names, Paged *list) {
    Unit unit;
    Line line;
    char text[TEXT_SIZE];
    if (!locate_unit(names->list_place, names->text, false, &unit)) {
        return false;
    }
    open_unit(&unit);
    while (read_unit(&line)) {
        int length = get_text(&line, text);
        while (length > 0 && text[length - 1] == ' ') {
            text[--length] = 0;
        }
        const char *name = after_blanks(text);
        if (*name && !is_member_name(name)) {
            return fail("LIST %s HAS A LINE THAT IS NO MEMBER NAME: %.40s", unit.name, name);
        }
        if (*name) {
            add_text(list, name);
        }
    }
    return !failed;
}

bool spell_names(const Names *names, Paged *list) {
    if (names->kind == INDIRECT_NAMES) {
        return spell_indirect(names, list);
    }
    if (names->kind == ONE_NAME) {
        add_text(list, names->text);
        return true;
    }
    for (const char *item = names->items; *item; item += string_length(item) + 1) {
        char name[2 * MEMBER_NAME_SIZE];
        format_text(name, COUNT_OF(name), "%s%s%s", names->text, item, names->suffix);
        if (!is_valid_name(name)) {
            return fail("%s IS NOT A VALID MEMBER NAME", name);
        }
        add_text(list, name);
    }
    return true;
}

static bool within_range(const char *name) {
    return (!given(KEY_FROM) || ebcdic_compare(name, text_value(KEY_FROM)) >= 0) &&
           (!given(KEY_TO) || ebcdic_compare(name, text_value(KEY_TO)) <= 0);
}

/* Marks the members that a list names, and puts their indexes in `order`, once each. */
static void mark_listed(const Names *names, int place, bool *marks, Paged *order) {
    Paged list = {0};
    char name[TEXT_SIZE];
    spell_names(names, &list);
    for (int at = 0; !failed && next_text(&list, &at, name);) {
        int index = find_unit(place, name);
        if (index < 0 && !names->negated) {
            fail("%s IS NOT IN %s", name, place_names[place]);
        } else if (index >= 0 && !marks[index]) {
            marks[index] = true;
            paged_push(order, (word)index);
        }
    }
    paged_clear(&list);
}

static void choose(const Names *names, int place, bool in_stored_order, Paged *order) {
    int count = unit_count(place);
    bool *marks = allocate((count + 1) * (int)sizeof(bool));
    if (names->kind != STAR_NAMES) {
        mark_listed(names, place, marks, order);
    }
    if (names->kind == STAR_NAMES || names->negated || in_stored_order) {
        order->length = 0;
        for (int index = 0; index < count; index++) {
            char name[MEMBER_NAME_SIZE];
            unit_name(place, index, name);
            bool named = names->kind == STAR_NAMES ? matches(names->text, name) : marks[index];
            if (named != names->negated && within_range(name) && !is_alias(place, index)) {
                paged_push(order, (word)index);
            }
        }
    }
    release(marks);
}

void for_each_unit(const Names *names, bool in_stored_order, void (*action)(Unit *)) {
    Unit unit;
    if (names->kind != STAR_NAMES && (given(KEY_FROM) || given(KEY_TO))) {
        fail("FROM AND TO NEED A NAME WITH A STAR");
    }
    if (failed) {
        return;
    }
    if (names->kind == ONE_NAME && !names->negated) {
        if (locate_unit(names->place, names->text, false, &unit)) {
            action(&unit);
        }
        return;
    }
    int place = names->place == NO_PLACE ? LIB : names->place;
    if (!check_place(place, false)) {
        return;
    }
    Paged order = {0};
    choose(names, place, in_stored_order, &order);
    if (order.length == 0 && !failed) {
        report_warning("NO MEMBER OF %s IS SELECTED", place_names[place]);
    }
    for (int i = 0; i < order.length && !failed; i++) {
        if (get_unit(place, (int)paged_word(&order, i), &unit)) {
            action(&unit);
        }
    }
    paged_clear(&order);
}

static int star_count(const char *text) {
    int stars = 0;
    for (; *text; text++) {
        stars += *text == '*';
    }
    return stars;
}

bool check_pairing(const Names *first, const char *second) {
    for (const char *at = second; *at; at++) {
        if (!is_name_character(*at) && *at != '*') {
            return fail("%s IS NOT A VALID MEMBER NAME", second);
        }
    }
    if (first->kind == ONE_NAME && !first->negated && star_count(second) == 0) {
        return true;
    }
    return (first->kind == STAR_NAMES && star_count(first->text) == 1 && star_count(second) == 1) ||
           fail("BOTH NAMES MUST BE SINGLE MEMBERS, OR EACH HAVE EXACTLY ONE STAR");
}

bool paired_name(const Names *first, const char *second, const char *name, char *to) {
    char result[FORMAT_COLUMNS];
    int star = place_in(second, '*');
    if (star < 0) {
        format_text(result, FORMAT_COLUMNS, "%s", second);
    } else {
        /* Under negation the pattern does not match, so the star stands for the whole name. */
        int skipped = first->negated ? 0 : place_in(first->text, '*');
        int length = string_length(name) - (first->negated ? 0 : string_length(first->text) - 1);
        format_text(result, FORMAT_COLUMNS, "%.*s%.*s%s", star, second, length, name + skipped,
                    second + star + 1);
    }
    if (!is_member_name(result)) {
        return fail("THE NAME FOR %s WOULD HAVE %d CHARACTERS", name, string_length(result));
    }
    copy_string(to, result);
    return true;
}

bool check_new(void) {
    return !given(KEY_NEW) || check_pairing(&command.names[0], text_value(KEY_NEW));
}

bool new_name(const char *name, char *to) {
    if (given(KEY_NEW)) {
        return paired_name(&command.names[0], text_value(KEY_NEW), name, to);
    }
    copy_string(to, name);
    return true;
}
