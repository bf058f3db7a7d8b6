/* The start and end of a job step, dayfile messages, and the small requests. */
#include "nos-support/lib/system.h"
#include "nos-support/lib/format.h"
#include "nos-support/lib/machine.h"
#include "nos-support/lib/text.h"

enum { MESSAGE_COLUMNS = 80 };

int main(void);

void (*library_flush_hook)(bool terminal_only);

static void flush_output(bool terminal_only) {
    if (library_flush_hook != NULL) {
        library_flush_hook(terminal_only);
    }
}

void start_program(void) {
    if (main() != 0) {
        abort_step(NULL);
    }
    end_step();
}

void system_call(word name, int upper, const word *address) {
    word recall = (word)1 << 40;
    raw_request(name | recall | (word)upper << 18 | (word)(address ? address_of(address) : 0));
}

void system_request(word name, word arguments) {
    raw_request(name | arguments);
}

const word *communication_area(void) {
    return field_start();
}

static void send_message(const char *format, va_list values) {
    char text[FORMAT_COLUMNS + 1];
    word packed[MESSAGE_COLUMNS / 10 + 2];
    int length = format_list(text, FORMAT_COLUMNS + 1, format, values);
    int done = 0;
    flush_output(true);
    do {
        int count = length - done < MESSAGE_COLUMNS ? length - done : MESSAGE_COLUMNS;
        end_line(packed, pack_text(packed, text + done, count, CODE_DISPLAY));
        system_call(NAME("MSG"), 0, packed);
        done += count;
    } while (done < length);
}

void message(const char *format, ...) {
    va_list values;
    va_start(values, format);
    send_message(format, values);
    va_end(values);
}

void end_step(void) {
    flush_output(false);
    for (;;) {
        system_call(NAME("END"), 0, NULL);
    }
}

void abort_step(const char *format, ...) {
    if (format) {
        va_list values;
        va_start(values, format);
        send_message(format, values);
        va_end(values);
    }
    flush_output(false);
    for (;;) {
        system_call(NAME("ABT"), 0, NULL);
    }
}

word system_time(int function) {
    word answer = 0;
    system_call(NAME("TIM"), function << 6, &answer);
    return answer;
}

word job_attribute(int attribute) {
    word value = 0;
    system_call(NAME("CPM"), CPM_GET << 6 | attribute, &value);
    return value;
}

void set_job_attribute(int attribute, word value) {
    system_call(NAME("CPM"), CPM_SET << 6 | attribute, &value);
}

int job_origin(void) {
    return (int)(field_start()[RA_ORIGIN] >> 24 & 07777);
}

volatile word *catch_interrupts(void) {
    static word interrupted;
    set_job_attribute(JOB_INTERRUPT_WORD, (word)address_of(&interrupted));
    return &interrupted;
}

void run_next(const char *format, ...) {
    char text[FORMAT_COLUMNS + 1];
    word packed[STATEMENT_WORDS + 1];
    va_list values;
    va_start(values, format);
    int length = format_list(text, FORMAT_COLUMNS + 1, format, values);
    va_end(values);
    if (length > STATEMENT_WORDS * 10) {
        abort_step(" STATEMENT TOO LONG.");
    }
    fill_words(packed, 0, STATEMENT_WORDS);
    pack_text(packed, text, length, CODE_DISPLAY);
    system_call(NAME("TCS"), TCS_EXECUTE << 6, packed);
}
