/* Requests to the operating system, memory, and messages. */
#include "nos-support/programs/ftnlib/base/system.h"

/* The first few files' buffers lie below blank common, where a program that enlarges blank common
 * by a memory request of its own cannot overwrite them. */
enum { FIRST_POOL_WORDS = 2000, SPARE_WORDS = 2, DAYFILE_WORDS = 8 };

void make_request(word request) __asm__("FT.CALL");

void request(word name, int upper, const void *address) {
    word recall = (word)1 << 40;
    make_request(name | recall | (word)upper << 18 | (word)address);
}

word time_word(int function) {
    word answer = 0;
    request(NAME("TIM"), function << 6, &answer);
    return answer;
}

word attribute_of_job(int attribute) {
    word value = 0;
    request(NAME("CPM"), CPM_GET << 6 | attribute, &value);
    return value;
}

int ask_for_field(int length) {
    word status = (word)length << 30;
    request(NAME("MEM"), 0, &status);
    return (int)(status >> 30);
}

int field_length(void) {
    return ask_for_field(0);
}

bool at_terminal(void) {
    return (*memory_at(RA_ORIGIN) >> 24 & 07777) == ORIGIN_TERMINAL;
}

void *take_memory(int words) {
    static word first_pool[FIRST_POOL_WORDS];
    static word *pool = first_pool;
    static int left = FIRST_POOL_WORDS;
    if (words > left) {
        int start = field_length();
        int held = ask_for_field(start + words + SPARE_WORDS) - start - SPARE_WORDS;
        if (held < words) {
            return NULL;
        }
        pool = memory_at(start);
        left = held;
    }
    left -= words;
    pool += words;
    return pool - words;
}

char *spell_number(char *end, int value) {
    enum { PART = 100000, PART_DIGITS = 5 }; /* a small is divided without the divide unit */
    while (value > 0) {
        int rest = 0;
        if (rarely(value >= 1L << 48)) {
            rest = (int)((word)value / PART);
            value = (int)((word)value % PART);
        } else if (value >= PART) {
            rest = value / PART;
            value -= rest * PART;
        }
        char *part_start = end - PART_DIGITS;
        for (small part = value; part > 0; part /= 10) {
            *--end = (char)(ZERO + part % 10);
        }
        while (rest > 0 && end > part_start) {
            *--end = ZERO;
        }
        value = rest;
    }
    return end;
}

static void add_code(Message *message, small code) {
    if (message->length < MESSAGE_COLUMNS) {
        set_code_at(message->text, message->length++, code);
    }
}

static void add_codes(Message *message, const char *codes, int count) {
    for (small i = 0; i < count; i++) {
        add_code(message, codes[i]);
    }
}

static void add_number(Message *message, int value) {
    char digits[20], *end = digits + COUNT_OF(digits);
    if (value <= 0) {
        add_code(message, value == 0 ? ZERO : MINUS);
    }
    char *first = spell_number(end, value < 0 ? -value : value);
    add_codes(message, first, (int)(end - first));
}

static void add_octal(Message *message, word value) {
    for (small shift = 57; shift >= 0; shift -= 3) {
        if (shift < 18 || value >> shift != 0) {
            add_code(message, ZERO + (small)(value >> shift & 7));
        }
    }
}

static void add_name(Message *message, word name) {
    for (; name != 0 && name >> 54 != BLANK; name = name << 6 & word_not(0)) {
        add_code(message, (small)(name >> 54));
    }
}

void compose_list(Message *message, const word *format, va_list values) {
    for (small i = 0, code; (code = code_at(format, i)) != 0; i++) {
        if (code == PERCENT) {
            add_name(message, va_arg(values, word));
        } else if (code == NUMBER_SIGN) {
            add_number(message, as_integer(va_arg(values, word)));
        } else if (code == AT_SIGN) {
            add_octal(message, va_arg(values, word));
        } else if (code == AMPERSAND) {
            const char *codes = va_arg(values, const char *);
            add_codes(message, codes, va_arg(values, int));
        } else {
            add_code(message, code);
        }
    }
}

void compose(Message *message, const word *format, ...) {
    va_list values;
    va_start(values, format);
    compose_list(message, format, values);
    va_end(values);
}

void send_to_dayfile(const Message *message) {
    word line[DAYFILE_WORDS + 2];
    copy_words(line, message->text, DAYFILE_WORDS);
    end_line(line, message->length < 10 * DAYFILE_WORDS ? message->length : 10 * DAYFILE_WORDS);
    request(NAME("MSG"), 0, line);
}
