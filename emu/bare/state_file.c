#include "emu/bare/state_file.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static char *trim(char *text) {
    while (isspace((unsigned char)*text)) {
        text++;
    }
    char *end = text + strlen(text);
    while (end > text && isspace((unsigned char)end[-1])) {
        *--end = '\0';
    }
    return text;
}

/* False unless the text is an octal number of at most 60 bits. */
static bool parse_octal(const char *text, Word *value) {
    if (!*text || text[strspn(text, "01234567")]) {
        return false;
    }
    *value = strtoull(text, NULL, 8);
    return *value <= WORD_MASK;
}

/* Words go to `relative` first, because RA may be named after them. */
static bool read_line(Machine *machine, char *line, Word *relative, Problem *problem) {
    line[strcspn(line, "#")] = '\0';
    char *equals = strchr(line, '=');
    if (!equals) {
        line = trim(line);
        return !*line || problem_set(problem, "expected NAME=VALUE, not '%.40s'", line);
    }
    *equals = '\0';
    const char *name = trim(line);
    const char *text = trim(equals + 1);
    if (strcmp(name, "cycles") == 0 || strcmp(name, "instructions") == 0) {
        return true; /* so that bare's own output can be read back */
    }
    Word value;
    if (!parse_octal(text, &value)) {
        return problem_set(problem, "'%.40s' is not an octal number of at most 20 digits", text);
    }
    Word address;
    if (parse_octal(name, &address)) {
        if (address >= MACHINE_MEMORY_WORDS) {
            return problem_set(problem, "address %.40s is beyond central memory", name);
        }
        relative[address] = value;
        return true;
    }
    Word old;
    if (!machine_examine_register(machine, PROCESSOR_CPU, name, &old)) {
        return problem_set(problem, "'%.40s' is neither a register nor an octal address", name);
    }
    return machine_deposit_register(machine, PROCESSOR_CPU, name, value) ||
           problem_set(problem, "%s cannot hold %s", name, text);
}

static bool read_lines(Machine *machine, FILE *in, const char *name, Word *relative,
                       Problem *problem) {
    char *line = NULL;
    size_t capacity = 0;
    bool ok = true;
    ssize_t length;
    for (long number = 1; ok && (length = getline(&line, &capacity, in)) >= 0; number++) {
        Problem cause;
        if (strlen(line) != (size_t)length) {
            ok = problem_set(problem, "%s:%ld: holds a NUL; expected text", name, number);
        } else if (!read_line(machine, line, relative, &cause)) {
            ok = problem_set(problem, "%s:%ld: %s", name, number, cause.text);
        }
    }
    free(line);
    return ok && (!ferror(in) || problem_from_errno(problem, name));
}

bool state_file_read(Machine *machine, FILE *in, const char *name, Problem *problem) {
    Word *relative = allocate_zeroed(MACHINE_MEMORY_WORDS * sizeof *relative);
    machine_deposit_register(machine, PROCESSOR_CPU, "P", 0);
    bool ok = read_lines(machine, in, name, relative, problem);
    Word ra = 0;
    machine_examine_register(machine, PROCESSOR_CPU, "RA", &ra);
    for (Word18 address = 0; address < MACHINE_MEMORY_WORDS; address++) {
        if (relative[address]) {
            machine_deposit(machine, PROCESSOR_CPU, (Word18)(ra + address) % MACHINE_MEMORY_WORDS,
                            relative[address]);
        }
    }
    free(relative);
    return ok;
}

static void write_register(const Machine *machine, const char *name, ShowForms forms, FILE *out) {
    Word value = 0;
    unsigned bits = machine_examine_register(machine, PROCESSOR_CPU, name, &value);
    show_register(name, value, bits, forms, out);
}

void state_file_write(const Machine *machine, ShowForms forms, FILE *out) {
    static const char *const CONTROL[] = {"P", "RA", "FL", "EM", "MA"};
    for (size_t n = 0; n < sizeof CONTROL / sizeof *CONTROL; n++) {
        write_register(machine, CONTROL[n], 0, out);
    }
    for (int n = 0; n < 24; n++) {
        const char name[] = {"ABX"[n / 8], (char)('0' + n % 8), '\0'};
        write_register(machine, name, forms, out);
    }
}
