#include "nos-support/programs/compass/core/row.h"

void row_add(Row *row, const char *text, int count) {
    for (int i = 0; i < count && text[i] != 0 && row->length < ROW_LIMIT; i++) {
        row->text[row->length++] = text[i];
    }
}

void row_add_string(Row *row, const char *text) {
    row_add(row, text, ROW_LIMIT);
}

void row_tab(Row *row, int column) {
    while (row->length < column) {
        row->text[row->length++] = ' ';
    }
}

void row_add_name(Row *row, word name) {
    char text[11];
    asm_spell(text, name);
    row_add_string(row, text);
}

void row_add_number(Row *row, word value, int base, int end) {
    char digits[21];
    row_tab(row, end - asm_spell_number(digits, value, base, 1));
    row_add_string(row, digits);
}

void row_add_signed(Row *row, word value, int end) {
    char digits[21];
    if (asm_is_negative(value) && asm_fits(value, 54)) {
        value = word_not(value);
        row_tab(row, end - asm_spell_number(digits, value, 8, 1) - 1);
        row_add_string(row, "-");
    }
    row_add_number(row, value, 8, end);
}

void row_print(Assembler *a, Row *row) {
    row->text[row->length] = 0;
    asm_port_list(a->port, row->text);
    row->length = 0;
}
