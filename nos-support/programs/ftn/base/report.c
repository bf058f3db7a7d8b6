/* A diagnostic goes to the listing, and to the error file if that is another. */
#include "nos-support/programs/ftn/base/report.h"
#include "nos-support/programs/ftn/base/options.h"

enum { IDENTIFIER_COLUMNS = 20, NUMBER_COLUMNS = 10 };

static Listing *listing;
static Listing *error_listing;
static word unit_name;
static int errors_in_unit;
static int errors_before;

static Listing *open_listing(word name) {
    Listing *opened = listing_open(name, "");
    list_title(opened, "%s  OPT=%d", options.ftn5 ? "FTN5  FORTRAN 77" : "FTN  FORTRAN EXTENDED",
               options.level);
    return opened;
}

void open_reports(void) {
    listing = open_listing(options.listing);
}

Listing *the_listing(void) {
    return listing;
}

void list_source_line(word *text, int length, int line) {
    if (listing != NULL && options.list_source) {
        text[0] = rotate_left(decimal_field(line), 18);
        list_line(listing, text, NUMBER_COLUMNS + length);
    }
}

/* A name and a number become NAME.NUMBER, and anything else only loses its blanks. */
static void format_identifier(char *to, const Origin *origin) {
    char columns[IDENTIFIER_COLUMNS + 1];
    unpack_text(columns, sizeof columns, origin->identifier, IDENTIFIER_COLUMNS, CODE_DISPLAY);
    const char *at = after_blanks(columns);
    while (*at != 0) {
        *to++ = *at++;
        if (*at == ' ') {
            at = after_blanks(at);
            if (is_digit(*at) && to[-1] != '.') {
                *to++ = '.';
            }
        }
    }
    *to = 0;
}

static void list_diagnostic(Listing *to, const Card *card, const char *text) {
    if (card != NULL && (to != listing || !options.list_source)) {
        list(to, "%7d   %L", (int)card->origin.line, card->text, (int)card->length);
    }
    list(to, "%s", text);
}

void report_list(int severity, const Origin *origin, const Card *card, const char *format,
                 va_list list) {
    char identifier[IDENTIFIER_COLUMNS + 1];
    char text[FORMAT_COLUMNS];
    if (severity == FATAL) {
        errors_in_unit++;
    } else if (!options.list_warnings) {
        return;
    }
    format_identifier(identifier, origin);
    bool identified = identifier[0] != 0;
    int used = format_text(text, sizeof text, "*** %s AT LINE %d%s%s%s%s%N - ",
                           severity == FATAL ? "FATAL ERROR" : "WARNING", (int)origin->line,
                           identified ? " (" : "", identifier, identified ? ")" : "",
                           unit_name != 0 ? " OF " : "", unit_name);
    format_list(text + used, FORMAT_COLUMNS - used, format, list);
    list_diagnostic(listing, card, text);
    if (options.errors != options.listing) {
        error_listing = error_listing != NULL ? error_listing : open_listing(options.errors);
        list_diagnostic(error_listing, card, text);
    }
}

void report(int severity, const Origin *origin, const char *format, ...) {
    va_list list;
    va_start(list, format);
    report_list(severity, origin, NULL, format, list);
    va_end(list);
}

void report_unit(word name) {
    unit_name = name;
}

int unit_errors(void) {
    return errors_in_unit;
}

void report_unit_end(void) {
    if (errors_in_unit > 0) {
        message(" %d FORTRAN ERROR%s IN %N", errors_in_unit, errors_in_unit > 1 ? "S" : "",
                unit_name);
    }
    errors_before += errors_in_unit;
    errors_in_unit = 0;
    unit_name = 0;
    list_page(listing);
}

int all_errors(void) {
    return errors_before + errors_in_unit;
}
