#include "nos-support/programs/commands/verify.h"

typedef struct Comparison {
    File *first;
    File *second;
    Listing *listing;
    int most_listed;
    int errors;
    int record;
} Comparison;

static Listing *count_error(Comparison *comparison) {
    return ++comparison->errors <= comparison->most_listed ? comparison->listing : NULL;
}

static void compare_records(Comparison *comparison) {
    File *first = comparison->first;
    File *second = comparison->second;
    for (int done = 0;;) {
        int ready = file_need(first, 1);
        int other = file_need(second, 1);
        int count = ready < other ? ready : other;
        if (count == 0) {
            if (ready != other) {
                list(count_error(comparison), "%6d %7o  RECORD IS LONGER ON %N", comparison->record,
                     done, ready > 0 ? first->name : second->name);
            }
            return;
        }
        const word *a = first->out;
        const word *b = second->out;
        for (small i = 0; i < count; i++) {
            if (a[i] != b[i]) {
                list(count_error(comparison), "%6d %7o  %020O  %020O  %-10N  %-10N",
                     comparison->record, done + i, a[i], b[i], blank_filled(a[i]),
                     blank_filled(b[i]));
            }
        }
        first->out += count;
        second->out += count;
        done += count;
    }
}

bool verify_files(File *first, File *second, int files, Listing *listing, int most_listed) {
    static const char *const mark_names[] = {"", "RECORD", "FILE", "INFORMATION"};
    Comparison comparison = {first, second, listing, most_listed, 0, 1};
    list_subtitle(listing, "RECORD    WORD  %-20N  %N", first->name, second->name);
    for (int last = MARK_NONE;; comparison.record++) {
        compare_records(&comparison);
        int mark = file_next(first);
        int other = file_next(second);
        if (mark != other) {
            list(count_error(&comparison), "%6d          END OF %-13s  END OF %s",
                 comparison.record, mark_names[mark], mark_names[other]);
            break;
        }
        if (mark == MARK_END ||
            (mark == MARK_FILE && (files == 0 ? last != MARK_RECORD : --files == 0))) {
            break;
        }
        last = mark;
    }
    message(comparison.errors == 0 ? " VERIFY GOOD." : " VERIFY ERRORS.");
    return comparison.errors == 0;
}

void verify(void) {
    word list_name = NAME("OUTPUT");
    word rewinding = 0;
    word aborting = 0;
    word unused;
    const Keyword keywords[] = {{NAME("L"), KEYWORD_FILE, &list_name, NAME("OUTPUT")},
                                {NAME("R"), KEYWORD_FLAG, &rewinding, 1},
                                {NAME("A"), KEYWORD_FLAG, &aborting, 1},
                                {NAME("N"), KEYWORD_TEXT, &unused, 1},
                                {NAME("E"), KEYWORD_TEXT, &unused, 1}};
    take_keywords(keywords, COUNT_OF(keywords), 2);
    File *first = open_existing(file_at(0, NAME("TAPE1")), LARGE_BUFFER);
    File *second = open_existing(file_at(1, NAME("TAPE2")), LARGE_BUFFER);
    if (first->name == second->name) {
        abort_step(" FILE NAME CONFLICT - %N.", first->name);
    }
    if (rewinding) {
        file_rewind(first);
        file_rewind(second);
    }
    bool good = verify_files(first, second, keyword_number(NAME("N"), 1, SKIP_ALL),
                             listing_open(list_name, "VERIFY ERROR LIST"),
                             keyword_number(NAME("E"), 100, 0));
    if (rewinding) {
        file_rewind(first);
        file_rewind(second);
    }
    if (!good && aborting) {
        abort_step(NULL);
    }
}
