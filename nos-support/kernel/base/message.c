#include "nos-support/kernel/base/message.h"

#include "nos-support/kernel/monitor/driver.h"
#include "nos-support/lib/format.h"
#include "nos-support/lib/text.h"

bool jobs_advanced;

enum { FORMAT_LENGTH = 80, LAST_ASCII = 0177 };

/* Of the conversions, only %N and %L stay in upper case. */
static const char *unpacked(const word *packed) {
    static char format[FORMAT_LENGTH + 1];
    bool in_conversion = false;
    word codes = 0;
    for (small column = 0, left = 0; column < FORMAT_LENGTH; column++, left--) {
        if (left == 0) {
            codes = *packed++;
            left = 10;
        }
        codes = rotate_left(codes, 6);
        if ((codes & 077) == 0) {
            format[column] = '\0';
            break;
        }
        int character = (int)ascii_of_display[codes & 077];
        if (rarely(in_conversion && is_letter(character))) {
            in_conversion = false;
            character += character == 'N' || character == 'L' ? 0 : 'a' - 'A';
        }
        in_conversion |= character == '%';
        format[column] = (char)character;
    }
    return format;
}

void compose_list(Message *message, const char *format, va_list list) {
    /* Static to spare the tasks' stacks. Nothing here waits. */
    static char characters[MESSAGE_COLUMNS + 1];
    if (*(const word *)format > LAST_ASCII) {
        format = unpacked((const word *)format);
    }
    int count = format_list(characters, COUNT_OF(characters), format, list);
    message->length = pack_text(message->text, characters, count, CODE_DISPLAY);
}

void compose(Message *message, const char *format, ...) {
    va_list list;
    va_start(list, format);
    compose_list(message, format, list);
    va_end(list);
}

void message_from_words(Message *message, const word *words, int most) {
    int count = 0;
    fill_words(message->text, 0, MESSAGE_WORDS);
    while (count < most) {
        message->text[count] = words[count];
        if ((words[count++] & 07777) == 0) {
            break;
        }
    }
    int length = 10 * count;
    while (length > 0 && code_at(message->text, length - 1) == 0) {
        length--;
    }
    message->length = trimmed_length(message->text, length);
}

int terminate_line(word *text, int length) {
    if (length > 0 && code_at(text, length - 1) == 0) {
        length = pad_text(text, length, length + 1); /* or the colon would be lost */
    }
    length = pad_text(text, length, length + length % 2);
    int whole = length / 10;
    text[whole] &= mask_left(length % 10 * 6);
    return whole + 1;
}

void log_line(const char *format, ...) {
    Message message;
    word line[MESSAGE_WORDS + 1];
    va_list list;
    va_start(list, format);
    compose_list(&message, format, list);
    va_end(list);
    line[0] = NAME(" ");
    int count = terminate_line(line, append_text(line, 1, message.text, 0, message.length));
    drive(LOG_PRINTER, PRINT_LINES, line, (word)count, 0);
}
