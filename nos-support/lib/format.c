/* The conversions of format.h. */
#include "nos-support/lib/format.h"
#include "nos-support/lib/text.h"

enum { NUMBER_COLUMNS = 22 };

typedef struct Field {
    bool left;
    char fill;
    int width;
    int limit; /* negative for none */
    /* The text is ASCII, or else packed. */
    const char *ascii;
    const word *packed;
    int length;
} Field;

/* Both build their digits backward from `end`, and return the first. */
static char *octal_digits(char *end, word value) {
    do {
        *--end = (char)('0' + (int)(value & 7));
        value >>= 3;
    } while (value != 0);
    return end;
}

static char *signed_digits(char *end, int value, int base) {
    int rest = value < 0 ? -value : value;
    do {
        int quotient = rest / base;
        *--end = (char)('0' + (rest - quotient * base));
        rest = quotient;
    } while (rest != 0);
    if (value < 0) {
        *--end = '-';
    }
    return end;
}

static char *put_fill(char *to, const char *end, char fill, int count) {
    for (; count > 0 && to < end; count--) {
        *to++ = fill;
    }
    return to;
}

static char *put_field(char *to, const char *end, const Field *field) {
    const char *ascii = field->ascii;
    int length = field->limit >= 0 && field->length > field->limit ? field->limit : field->length;
    int padding = field->width - length;
    if (padding > 0 && !field->left) {
        if (field->fill == '0' && ascii && length > 0 && *ascii == '-' && to < end) {
            *to++ = *ascii++;
            length--;
        }
        to = put_fill(to, end, field->fill, padding);
    }
    if (rarely(length > end - to)) {
        length = (int)(end - to);
    }
    if (ascii) {
        for (small i = 0, count = length; i < count; i++) {
            to[i] = ascii[i];
        }
    } else {
        unpack_text(to, length + 1, field->packed, length, CODE_DISPLAY);
    }
    return field->left ? put_fill(to + length, end, ' ', padding) : to + length;
}

static const char *scan_count(const char *format, int *count) {
    for (*count = 0; is_digit(*format); format++) {
        *count = *count * 10 + (*format - '0');
    }
    return format;
}

int format_list(char *to, int size, const char *format, va_list list) {
    char *at = to;
    char *end = to + size - 1;
    char digits[NUMBER_COLUMNS];
    char *digits_end = digits + NUMBER_COLUMNS;
    word name = 0;
    Field field;
    field.packed = &name;
    for (;;) {
        for (char next; (next = *format) != '%' && next != 0 && at < end; format++) {
            *at++ = next;
        }
        if (*format == 0 || at >= end) {
            break;
        }
        format++;
        field.left = false;
        field.fill = ' ';
        field.width = 0;
        field.limit = -1;
        if (*format < 'A') { /* most conversions have their letter next */
            field.left = *format == '-';
            format += field.left;
            field.fill = *format == '0' ? '0' : ' ';
            format += field.fill == '0';
            if (*format == '*') {
                field.width = va_arg(list, int);
                format++;
            } else {
                format = scan_count(format, &field.width);
            }
            if (*format == '.' && format[1] == '*') {
                field.limit = va_arg(list, int);
                format += 2;
            } else if (*format == '.') {
                format = scan_count(format + 1, &field.limit);
            }
        }
        field.ascii = NULL;
        field.length = -1;
        switch (*format) {
        case 'd':
        case 'o':
            field.ascii = signed_digits(digits_end, va_arg(list, int), *format == 'd' ? 10 : 8);
            break;
        case 'O':
            field.ascii = octal_digits(digits_end, va_arg(list, word));
            break;
        case 'c':
            digits_end[-1] = (char)va_arg(list, int);
            field.ascii = digits_end - 1;
            break;
        case 's':
            field.ascii = va_arg(list, const char *);
            field.length = string_length(field.ascii);
            break;
        case 'N':
            name = va_arg(list, word);
            field.packed = &name;
            field.length = name_length(name);
            break;
        case 'L':
            field.packed = va_arg(list, const word *);
            field.length = va_arg(list, int);
            break;
        default:
            field.ascii = "%";
            field.length = 1;
        }
        if (field.length < 0) {
            field.length = field.ascii ? (int)(digits_end - field.ascii) : 0;
        }
        at = put_field(at, end, &field);
        format += *format != 0;
    }
    *at = 0;
    return (int)(at - to);
}

int format_text(char *to, int size, const char *format, ...) {
    va_list values;
    va_start(values, format);
    int length = format_list(to, size, format, values);
    va_end(values);
    return length;
}
