#include "nos-support/programs/commands/system_texts.h"

#include "nos-support/formats/binary/module_reader.h"

File *open_system_text(word name) {
    word *name_line;
    int address = system_record_address(name);
    if (address == 0) {
        return NULL;
    }
    File *text = file_open(NAME("SYSTEM"), NORMAL_BUFFER);
    file_seek(text, address);
    read_line(text, &name_line);
    return text;
}

bool read_text_line(File *text, char *line) {
    do {
        if (read_text(text, line, TEXT_COLUMNS + 1) < 0) {
            return false;
        }
    } while (*line == '#');
    return true;
}

int leading_name_length(const char *text) {
    int length = 0;
    while (is_letter_or_digit(text[length])) {
        length++;
    }
    return length;
}

word leading_name(const char *text) {
    return name_of(text) & mask_left(6 * leading_name_length(text));
}

bool has_word(const char *line, const char *name) {
    int length = string_length(name);
    for (const char *at = line; *at; at++) {
        if (*at == *name && (at == line || !is_letter_or_digit(at[-1])) && starts_with(at, name) &&
            !is_letter_or_digit(at[length])) {
            return true;
        }
    }
    return false;
}
