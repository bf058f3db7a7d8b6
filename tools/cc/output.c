/* Spells functions and data in COMPASS. */
#include "tools/cc/output.h"

#include "tools/cc/back/back.h"

#include <ctype.h>
#include <inttypes.h>

enum { LAST_COLUMN = 72 };

void write_heading(FILE *out, const Symbol *symbol) {
    char heading[LAST_COLUMN + 1];
    if (!symbol->name) {
        return;
    }
    const char *slash = strrchr(symbol->place.file, '/');
    snprintf(heading, sizeof heading, "*         %s (%s:%d)", symbol->name->text,
             slash ? slash + 1 : symbol->place.file, symbol->place.line);
    for (char *c = heading; *c; c++) {
        *c = *c == '"' || !isprint((unsigned char)*c) ? '?' : *c;
    }
    fprintf(out, "%s\n", heading);
}

void write_function(FILE *out, const Symbol *symbol, const char *label) {
    char buffer[16];
    EACH(Code, code, symbol->function->listing->code) {
        if (code.op == LABEL) {
            if (*label) {
                fprintf(out, " %-8s BSS    0\n", label);
            }
            snprintf(buffer, sizeof buffer, "ZL%d", code.label);
            label = buffer;
        } else {
            fprintf(out, " %-8s ", label);
            print_code(out, &code);
            fputc('\n', out);
            label = "";
        }
    }
}

static bool is_zero(const Symbol *symbol, int word) {
    return !symbol->data || (!symbol->data[word].value && !symbol->data[word].symbol);
}

bool is_all_zero(const Symbol *symbol) {
    for (int i = 0; i < symbol->size; i++) {
        if (!is_zero(symbol, i)) {
            return false;
        }
    }
    return true;
}

/* Writes one line, and returns how many words it holds. */
static int write_data_line(FILE *out, const Symbol *symbol, int first) {
    char buffer[16];
    int count = 0;
    while (first + count < symbol->size && is_zero(symbol, first + count)) {
        count++;
    }
    if (count > 1 || !symbol->data) {
        fprintf(out, "BSSZ   %d\n", count);
        return count;
    }
    const Datum *data = symbol->data + first;
    if (data->symbol) {
        fprintf(out, "CON    %s%+" PRId64 "\n", symbol_label(data->symbol, buffer),
                to_number(data->value));
        return 1;
    }
    int width = fprintf(out, "DATA   ");
    for (count = 0; first + count < symbol->size && !data[count].symbol && width < 40; count++) {
        width += fprintf(out, "%s%" PRIo64 "B", count ? "," : "", data[count].value);
    }
    fputc('\n', out);
    return count;
}

void write_data(FILE *out, const Symbol *symbol) {
    char buffer[16];
    write_heading(out, symbol);
    for (int word = 0; word < symbol->size; word += write_data_line(out, symbol, word)) {
        fprintf(out, " %-8s ", word == 0 ? symbol_label(symbol, buffer) : "");
    }
}

void write_space(FILE *out, const Symbol *symbol) {
    char buffer[16];
    write_heading(out, symbol);
    fprintf(out, " %-8s BSS    %d\n", symbol_label(symbol, buffer), symbol->size);
}
