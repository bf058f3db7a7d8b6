/* The routines that tell the time, talk to the dayfile, and look at the job and at memory. */
#include "nos-support/programs/ftnlib/base/strings.h"
#include "nos-support/programs/ftnlib/files/report.h"
#include "nos-support/programs/ftnlib/io/free_form.h"
#include "nos-support/programs/ftnlib/math/real.h"

enum { LONGEST_REMARK = 80, SWITCHES = 6, ON = 1, OFF = 2, FIRST_FATAL_ERROR = 52 };

/* A function's result also goes to its argument, if it has one. */
static word give(const word *list, word value) {
    if (list[0] != 0 && string_in(list[0]).length > 0) {
        set_string(list[0], value, 0);
    } else if (list[0] != 0) {
        *address_in(list[0]) = value;
    }
    return value;
}

ENTRY(word, second_function, "SECOND", (const word *list)) {
    word time = time_word(TIM_CPU);
    return give(list, bits_of((int)(time >> 12 & 077777777) + (int)(time & 07777) / 1000.0));
}

#define TIME_FUNCTION(function, label, value)                                                      \
    ENTRY(word, function, label, (const word *list)) {                                             \
        return give(list, value);                                                                  \
    }

TIME_FUNCTION(date_function, "DATE", time_word(TIM_DATE))
TIME_FUNCTION(time_function, "TIME", time_word(TIM_CLOCK))
TIME_FUNCTION(clock_function, "CLOCK", time_word(TIM_CLOCK))
TIME_FUNCTION(jdate_function, "JDATE", time_word(TIM_JULIAN))
TIME_FUNCTION(date_string, "DATE=", time_word(TIM_DATE))
TIME_FUNCTION(time_string, "TIME=", time_word(TIM_CLOCK))
TIME_FUNCTION(clock_string, "CLOCK=", time_word(TIM_CLOCK))
TIME_FUNCTION(jdate_string, "JDATE=", rotate_left(time_word(TIM_JULIAN), 30))

/* Unpacks a CHARACTER argument, or Hollerith up to a zero byte, and returns its length. */
static int text_of(word argument, char codes[LONGEST_REMARK]) {
    String text = string_in(argument);
    bool is_hollerith = text.length == 0;
    while (is_hollerith && text.length < LONGEST_REMARK && code_at(text.at, text.length) != 0) {
        text.length++;
    }
    text.length = text.length < LONGEST_REMARK ? text.length : LONGEST_REMARK;
    string_to_codes(text, codes);
    while (text.length > 0 && codes[text.length - 1] == BLANK) {
        text.length--;
    }
    return text.length;
}

static void add_argument(Message *message, word argument) {
    char codes[LONGEST_REMARK];
    compose(message, TEXT("&"), codes, text_of(argument, codes));
}

ENTRY(void, remark_routine, "REMARK", (const word *list)) {
    Message message = {0};
    add_argument(&message, list[0]);
    send_to_dayfile(&message);
}

/* DISPLA(text, value). The value is REAL if it looks like one. */
ENTRY(void, displa_routine, "DISPLA", (const word *list)) {
    Message message = {0};
    char codes[LONGEST_FREE_VALUE];
    Item item = {IO_INTEGER, string_in(list[1])};
    item.type = bits_of(absolute(real_of(*item.place.at))) >> 48 != 0 ? IO_REAL : IO_INTEGER;
    add_argument(&message, list[0]);
    compose(&message, TEXT(" &"), codes, (int)(spell_free_value(codes, &item) - codes));
    send_to_dayfile(&message);
}

/* SYSTEM(number, text): 0 and numbers from 52 up end the run, and the others only report. */
ENTRY(void, system_routine, "SYSTEM", (const word *list)) {
    char codes[LONGEST_REMARK];
    int number = integer_at(list[0]);
    report(DAYFILE_TOO, TEXT(" FTN - ERROR #. &"), number, codes,
           list[1] != 0 ? text_of(list[1], codes) : 0);
    trace_callers();
    if (number == 0 || number >= FIRST_FATAL_ERROR) {
        abort_run();
    }
}

ENTRY(void, strace_routine, "STRACE", (void)) {
    trace_callers();
}

static word switch_bit(word argument) {
    int number = integer_at(argument);
    return number >= 1 && number <= SWITCHES ? (word)1 << (number - 1) : 0;
}

ENTRY(void, sswtch_routine, "SSWTCH", (const word *list)) {
    *address_in(list[1]) = attribute_of_job(JOB_SWITCHES) & switch_bit(list[0]) ? ON : OFF;
}

static word lights;

ENTRY(void, slite_routine, "SLITE", (const word *list)) {
    lights = integer_at(list[0]) == 0 ? 0 : lights | switch_bit(list[0]);
}

ENTRY(void, slitet_routine, "SLITET", (const word *list)) {
    word light = switch_bit(list[0]);
    *address_in(list[1]) = lights & light ? ON : OFF;
    lights &= ~light;
}

ENTRY(word, locf_function, "LOCF", (const word *list)) {
    return (word)address_in(list[0]);
}

/* -1 if indefinite, 1 if infinite. */
ENTRY(int, legvar_function, "LEGVAR", (const word *list)) {
    double value = real_of(*address_in(list[0]));
    if (!is_special(value)) {
        return 0;
    }
    return is_infinite(value) ? 1 : -1;
}

/* MOVLEV(from, to, words) */
ENTRY(void, movlev_routine, "MOVLEV", (const word *list)) {
    copy_words(address_in(list[1]), address_in(list[0]), integer_at(list[2]));
}

/* GETPARM(name, value, status) gives the statement's next parameter. The status is 0 if it has a
 * value, 1 if it has none, and -1 if there are no more. */
ENTRY(void, getparm_routine, "GETPARM", (const word *list)) {
    static int next;
    const word *parameters = memory_at(RA_ARGUMENTS);
    int count = (int)(*memory_at(RA_PROGRAM) & VALUE_BITS), status = -1;
    word name = 0, value = 0;
    if (next < count) {
        name = parameters[next++];
        status = (name & 077) == EQUALS ? 0 : 1;
        value = status == 0 ? parameters[next++] : 0;
    }
    set_string(list[0], name & NAME_BITS, 0);
    set_string(list[1], value & NAME_BITS, 0);
    *address_in(list[2]) = (word)status;
}

/* Triples of first word, last word and form: 1 is REAL, 2 INTEGER, and any other octal. */
static void dump_storage(const word *list) {
    enum { WORDS_IN_LINE = 4 };
    for (; list[0] != 0 && list[1] != 0; list += list[2] != 0 ? 3 : 2) {
        int form = list[2] != 0 ? integer_at(list[2]) : 0;
        Item item = {IO_BOOLEAN, string_in(list[0])};
        if (form == 1 || form == 2) {
            item.type = form == 1 ? IO_REAL : IO_INTEGER;
        }
        while (item.place.at <= address_in(list[1])) {
            Message line = {0};
            compose(&line, TEXT(" @"), item.place.at);
            for (small i = 0; i < WORDS_IN_LINE && item.place.at <= address_in(list[1]); i++) {
                char codes[LONGEST_FREE_VALUE];
                compose(&line, TEXT("  &"), codes, (int)(spell_free_value(codes, &item) - codes));
                item.place.at++;
            }
            print_message(&line);
        }
    }
}

ENTRY(void, pdump_routine, "PDUMP", (const word *list)) {
    dump_storage(list);
}

ENTRY(void, dump_routine, "DUMP", (const word *list)) {
    dump_storage(list);
    finish_files();
    request(NAME("END"), 0, NULL);
}
