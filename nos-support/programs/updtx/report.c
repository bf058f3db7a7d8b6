#include "nos-support/programs/updtx/report.h"

enum { DAYFILE_FAILURES = 5 };

Listing *sysprint;
int return_code;
bool command_failed;
bool run_stopped;
void (*take_snapshot)(const char *cause, const Card *quoted);

static int failures;

void report(int severity, const Card *quoted, const char *format, ...) {
    char cause[FORMAT_COLUMNS + 1];
    va_list values;
    va_start(values, format);
    format_list(cause, COUNT_OF(cause), format, values);
    va_end(values);
    if (command_failed && severity == WARNING) {
        return; /* it would only be a consequence */
    }
    return_code = severity > return_code ? severity : return_code;
    run_stopped = run_stopped || severity > options.condition;
    command_failed = command_failed || run_stopped || severity > WARNING;

    int length = quoted ? trimmed_length(quoted->text, CARD_COLUMNS) : 0;
    list_keep(sysprint, 2);
    list(sysprint, "*** SEVERITY %d: %s", severity, cause);
    if (quoted) {
        list(sysprint, "*** %N CARD %d: %L", quoted->dd, quoted->ordinal, quoted->text, length);
    }
    bool on_terminal = sysprint && sysprint->file->terminal;
    if (command_failed && ++failures <= DAYFILE_FAILURES && !on_terminal) {
        message(" %s", cause);
        if (quoted) {
            message(" %N CARD %d: %L", quoted->dd, quoted->ordinal, quoted->text, length);
        }
    }
    if (take_snapshot) {
        take_snapshot(cause, quoted);
    }
}

bool level_is_listed(int level) {
    return options.listing && (level == 0 || options.list_levels);
}

word level_label(int level) {
    char label[11];
    if (level == 0) {
        return BLANKS;
    }
    format_text(label, COUNT_OF(label), "<%02d>", level);
    return blank_filled(name_of(label));
}

word card_label(const Card *card) {
    return card->action == FROM_MACRO ? NAME("MAC       ") : level_label(card->level);
}

void list_card(word label, const Card *card, word remark, word detail) {
    word line[CARD_WORDS + 4];
    line[0] = label;
    copy_words(line + 1, card->text, CARD_WORDS);
    int length = 10 + CARD_COLUMNS;
    if (remark != 0 || detail != 0) {
        length = append_chars(line, length, BLANKS, 2);
        length = append_chars(line, length, blank_filled(remark), 10);
        length = append_chars(line, length, blank_filled(detail), FIELD_COLUMNS);
    }
    list_line(sysprint, line, trimmed_length(line, length));
}

void remark(const char *format, ...) {
    char text[FORMAT_COLUMNS + 1];
    va_list values;
    va_start(values, format);
    format_list(text, COUNT_OF(text), format, values);
    va_end(values);
    list(sysprint, "--- %s", text);
}

void end_listing(Listing *listing) {
    if (listing && listing->file->name != NAME("OUTPUT")) {
        file_rewind(listing->file);
    }
    listing_close(listing);
}

_Noreturn void end_run(void) {
    if (run_stopped) {
        remark("THE RUN STOPPED HERE, BECAUSE OF A SEVERITY ABOVE COND=%d.", options.condition);
    }
    if (sysprint && !sysprint->file->terminal) {
        remark("RETURN CODE %d.", return_code);
    }
    end_listing(sysprint);
    set_job_attribute(JOB_R1G, (word)return_code);
    if (failures > 0) {
        abort_step(" UPDTX ERRORS, RETURN CODE %d.", return_code);
    }
    message(" UPDTX COMPLETE, RETURN CODE %d.", return_code);
    end_step();
}
