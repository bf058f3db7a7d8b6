/* The verbs that look inside lines: FIND, SEARCH, ALTER, DELETE and UPDATE. */
#include "nos-support/programs/fedit/verbs.h"

enum { NO_MATCH = -1 };

static String sought, replacement;

static bool is_delimiter(int character) {
    return attributes.is_delimiter[character & 0377];
}

/* Whether the end of the text lets a string start. The ends of a line count as delimiters. */
static bool ends_in_delimiter(const char *text, int length) {
    return length == 0 || is_delimiter(text[length - 1]);
}

static bool same_text(const char *a, const char *b, int count) {
    for (const char *end = a + count; a < end; a++) {
        if (*a != *b++) {
            return false;
        }
    }
    return true;
}

/* The offset of the first `sought` between two offsets of old_line. `delimited` says whether a
 * delimiter stands before `begin`. The null string matches only a null line. */
static int match(int begin, int end, bool delimited) {
    int length = sought.line.length;
    if (length == 0) {
        return old_line.length == 0 ? 0 : NO_MATCH;
    }
    const char *text = old_line.text;
    const char *last = text + end - length;
    char initial = sought.line.text[0];
    for (const char *at = text + begin; at <= last; at++) {
        if (rarely(*at == initial) && same_text(at, sought.line.text, length)) {
            int offset = (int)(at - text);
            bool before = offset == begin ? delimited : is_delimiter(at[-1]);
            bool after = offset + length == old_line.length || is_delimiter(at[length]);
            if ((before || !sought.delimiter_before) && (after || !sought.delimiter_after)) {
                return offset;
            }
        }
    }
    return NO_MATCH;
}

static int first_match(const Domain *domain) {
    int begin = field_begin(domain);
    return match(begin, field_end(domain), ends_in_delimiter(old_line.text, begin));
}

static bool take_sought(const Domain *domain) {
    bool given = take_string(&sought);
    if (given && sought.line.length == 0 && domain->from != 0) {
        fail("A NULL STRING CANNOT BE SOUGHT IN COLUMNS.");
    }
    return given;
}

/* Goes to the next line that has the string, or without one reaches both columns. Returns the
 * offset of what was found. */
static int next_found(Domain *domain, bool has_string) {
    /* Most lines lack the last two characters of the string, and need not be unpacked. */
    bool has_pair = has_string && sought.line.length >= 2;
    const char *pair = sought.line.text + (has_pair ? sought.line.length - 2 : 0);
    int shortest = has_string || domain->to == 0 ? domain->from : domain->to;
    const word *record;
    while ((record = next_record(domain)) != NULL) {
        if (record_length(record) < shortest ||
            (has_pair && !record_may_hold(record, pair[0], pair[1]))) {
            continue;
        }
        unpack_record(&old_line, record);
        int offset = has_string ? first_match(domain) : field_begin(domain);
        if (offset != NO_MATCH) {
            return offset;
        }
    }
    return NO_MATCH;
}

/* The copy of the manual lacks FIND's pages, so this follows its examples and SEARCH. */
void find_string_verb(void) {
    Domain domain;
    take_domain(&domain);
    bool has_string = take_sought(&domain);
    if (!begin_work(&domain)) {
        return;
    }
    int offset = next_found(&domain, has_string);
    if (offset != NO_MATCH) {
        counters[0] = 1;
        counters[1] = offset + 1;
        counters[2] = has_string ? offset + sought.line.length : field_end(&domain);
        review_line(old_line.key, old_line.text, old_line.length);
    }
    review_total("AFFECTED");
}

void search_verb(void) {
    Domain domain;
    take_domain(&domain);
    bool has_string = take_sought(&domain);
    bool numbered = take_keyword(NAME("N")) || attributes.review != REVIEW_OFF;
    bool hex = take_keyword(NAME("X"));
    if (!begin_work(&domain)) {
        return;
    }
    while (next_found(&domain, has_string) != NO_MATCH) {
        counters[0] = 1;
        if (numbered) {
            show_heading(old_line.key, old_line.length);
        }
        if (old_line.length == 0) {
            say("<NULL LINE>");
        } else {
            show_text(old_line.text, old_line.length, hex);
        }
    }
    if (counters[0] == 0 && !stopped()) {
        say("NO LINE WAS FOUND.");
    }
}

static void replace_strings(Domain *domain, bool all) {
    int offset;
    while ((all || affected == 0) && (offset = next_found(domain, true)) != NO_MATCH) {
        int copied = 0;
        new_line.length = 0;
        do {
            add_text(&new_line, old_line.text + copied, offset - copied);
            add_text(&new_line, replacement.line.text, replacement.line.length);
            copied = offset + sought.line.length;
            bool delimited = ends_in_delimiter(new_line.text, new_line.length);
            offset = all && copied > 0 ? match(copied, field_end(domain), delimited) : NO_MATCH;
        } while (offset != NO_MATCH);
        add_text(&new_line, old_line.text + copied, old_line.length - copied);
        save_line(old_line.key);
    }
}

void alter_verb(void) {
    Domain domain;
    take_domain(&domain);
    if (!take_sought(&domain) || !take_string(&replacement)) {
        syntax_error("A STRING IS NEEDED.");
    }
    bool all = !take_keyword(NAME("FIRST")) && take_keyword(NAME("ALL"));
    if (begin_work(&domain)) {
        replace_strings(&domain, all);
        review_total("AFFECTED");
    }
}

/* Saves old_line with the replacement in place of what lies between two offsets. */
static void splice(int begin, int end) {
    new_line.length = 0;
    add_text(&new_line, old_line.text, begin);
    add_text(&new_line, replacement.line.text, replacement.line.length);
    add_text(&new_line, old_line.text + end, old_line.length - end);
    save_line(old_line.key);
}

static void delete_lines(Domain *domain, bool only_null) {
    enum { SCREEN_COLUMNS = 71, ITEM_COLUMNS = 19 };
    char row[SCREEN_COLUMNS + 1];
    int length = 0;
    const word *record;
    while ((record = next_record(domain)) != NULL) {
        if (only_null && record_length(record) > 0) {
            continue;
        }
        store_delete(current);
        affected++;
        counters[0] = 1;
        if (attributes.review != REVIEW_OFF) {
            if (length + ITEM_COLUMNS > SCREEN_COLUMNS) {
                say("%s", row);
                length = 0;
            }
            length += format_text(row + length, COUNT_OF(row) - length, "  %s DELETED",
                                  key_text(current));
        }
    }
    if (length > 0) {
        say("%s", row);
    }
}

void delete_verb(void) {
    Domain domain;
    take_domain(&domain);
    bool has_string = take_sought(&domain);
    replacement.line.length = 0;
    if (!begin_work(NULL)) {
        return;
    }
    if (has_string && sought.line.length > 0) {
        replace_strings(&domain, true);
    } else if (domain.from == 0) {
        delete_lines(&domain, has_string);
    } else {
        while (next_line(&domain)) {
            splice(field_begin(&domain), field_end(&domain));
        }
    }
    review_total("AFFECTED");
}

void update_verb(void) {
    Domain domain;
    take_lines(&domain);
    take_lettered('C', HIGHEST_COUNT, &domain.from);
    bool prefix = !take_keyword(NAME("SUFFIX")) && take_keyword(NAME("PREFIX"));
    if (!take_string(&replacement)) {
        syntax_error("A STRING IS NEEDED.");
    }
    if (!begin_work(&domain)) {
        return;
    }
    while (next_line(&domain)) {
        int after = domain.from != 0 ? domain.from : old_line.length;
        int offset = prefix ? field_begin(&domain) : after;
        splice(offset, offset);
    }
    review_total("AFFECTED");
}
