#include "nos-support/programs/updtx/report.h"
#include "nos-support/lib/report/diagnostics.h"

Listing *sysprint;
int return_code;
bool command_failed;
bool run_stopped;
void (*take_snapshot)(const char *cause, const Card *quoted);

/* Of the diagnostic being issued. */
static int its_severity;
static const Card *its_card;

static int quoted_length(void) {
    return trimmed_length(its_card->text, CARD_COLUMNS);
}

static bool list_diagnostic(int kind, const char *cause) {
    (void)kind; /* the guide's severity says more */
    list_keep(sysprint, 2);
    list(sysprint, "*** SEVERITY %d: %s", its_severity, cause);
    if (its_card) {
        list(sysprint, "*** %N CARD %d: %L", its_card->dd, its_card->ordinal, its_card->text,
             quoted_length());
    }
    if (take_snapshot) {
        take_snapshot(cause, its_card);
    }
    return sysprint && sysprint->file->terminal;
}

static void log_diagnostic(int kind, const char *cause) {
    (void)kind; /* only failures reach the dayfile */
    message(" %s", cause);
    if (its_card) {
        message(" %N CARD %d: %L", its_card->dd, its_card->ordinal, its_card->text,
                quoted_length());
    }
}

void report(int severity, const Card *quoted, const char *format, ...) {
    static const DiagnosticStyle style = {list_diagnostic, log_diagnostic, 0};
    if (command_failed && severity == WARNING) {
        return; /* it would only be a consequence */
    }
    return_code = severity > return_code ? severity : return_code;
    run_stopped = run_stopped || severity > options.condition;
    command_failed = command_failed || run_stopped || severity > WARNING;
    its_severity = severity;
    its_card = quoted;
    start_diagnostics(&style);
    va_list values;
    va_start(values, format);
    diagnose(command_failed ? SEVERITY_ERROR : SEVERITY_WARNING, format, values);
    va_end(values);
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
    if (errors_reported() > 0) {
        abort_step(" UPDTX ERRORS, RETURN CODE %d.", return_code);
    }
    message(" UPDTX COMPLETE, RETURN CODE %d.", return_code);
    end_step();
}
