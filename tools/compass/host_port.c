/* The assembler's port for the host (core/port.h): text files in, a record and a listing out. */
#include "nos-support/programs/compass/core/port.h"
#include "nos-support/programs/compass/core/words.h"
#include "tools/compass/compass.h"
#include "tools/compass/host_memory.h"

#include "compass_systext.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* What stands for a character that ASCII lacks. It is fine in a comment and an error elsewhere. */
enum { FOREIGN = '~', MESSAGE_LIMIT = 100 };

typedef struct Allocation {
    struct Allocation *next;
    word contents[];
} Allocation;

struct AsmPort {
    const CompassOptions *options;
    const char *path;
    Allocation *allocations[ASM_LIFETIMES];
    CompassRecord record;
    size_t capacity;
    size_t record_start; /* of the last record's length word */
    int records;
    int messages;
    bool listed;
};

struct AsmSource {
    AsmPort *port;
    char *name;
    char *owned_text;
    const char *text;
    size_t length;
    size_t position;
    size_t mark;
};

/* Keeps a byte of each UTF-16 unit after the byte order mark. `low` says which is the low one. */
static void narrow(AsmSource *source, int low) {
    char *text = compass_allocate(source->length / 2, 1);
    size_t length = 0;
    for (size_t i = 2; i + 1 < source->length; i += 2) {
        const char *unit = source->text + i;
        text[length++] =
            (char)(unit[1 - low] == 0 && (unit[low] & 0x80) == 0 ? unit[low] : FOREIGN);
    }
    source->text = source->owned_text = text;
    source->length = length;
}

static AsmSource *new_source(AsmPort *port, const char *name, const char *text, size_t length) {
    AsmSource *source = compass_allocate(1, sizeof *source);
    source->port = port;
    source->name = compass_allocate(strlen(name) + 1, 1);
    memcpy(source->name, name, strlen(name));
    source->text = text;
    source->length = length;
    if (length >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0) {
        source->position = 3; /* a byte order mark */
    } else if (length >= 2 && memcmp(text, "\xFF\xFE", 2) == 0) {
        narrow(source, 0);
    } else if (length >= 2 && memcmp(text, "\xFE\xFF", 2) == 0) {
        narrow(source, 1);
    }
    return source;
}

void asm_port_close(AsmSource *source) {
    free(source->name);
    free(source->owned_text);
    free(source);
}

/* A tab moves to the next field, in column 11, 18 or 30. */
static int column_after_tab(int column) {
    return column < 10 ? 10 : column < 17 ? 17 : column < 29 ? 29 : column + 1;
}

int asm_port_read(AsmSource *source, char *card) {
    if (source->position == source->length) {
        return -1;
    }
    int length = 0;
    while (source->position < source->length) {
        unsigned char byte = (unsigned char)source->text[source->position++];
        if (byte == '\r' && source->position < source->length &&
            source->text[source->position] == '\n') {
            continue;
        }
        if (byte == '\n' || byte == '\r') {
            break;
        }
        if (byte == '\f' || byte == '\x1A' || (byte & 0xC0) == 0x80) {
            continue; /* page and file marks, and UTF-8 continuation bytes, take no column */
        }
        int end = byte == '\t' ? column_after_tab(length) : length + 1;
        int character = byte == '\t' ? ' ' : byte < ' ' || byte > '~' ? FOREIGN : toupper(byte);
        while (length < end && length < ASM_CARD_COLUMNS) {
            card[length++] = (char)character;
        }
    }
    return length;
}

void asm_port_mark(AsmSource *source) {
    source->mark = source->position;
}

void asm_port_rewind(AsmSource *source) {
    source->position = source->mark;
}

static AsmSource *open_file(AsmPort *port, const char *path) {
    size_t length;
    char *text = compass_read_file(path, &length);
    if (text == NULL) {
        return NULL;
    }
    AsmSource *source = new_source(port, path, text, length);
    if (source->owned_text == NULL) {
        source->owned_text = text;
    } else {
        free(text);
    }
    return source;
}

/* NAME.cmp or name.cmp beside the source. A name cannot hold a slash, so it stays in that folder.
 */
AsmSource *asm_port_open(AsmPort *port, const char *file, const char *record) {
    const char *name = record[0] != 0 ? record : file;
    const char *slash = strrchr(port->path, '/');
    int folder = slash != NULL ? (int)(slash - port->path) + 1 : 0;
    size_t size = (size_t)folder + strlen(name) + sizeof ".cmp";
    char *path = compass_allocate(size, 1);
    snprintf(path, size, "%.*s%s.cmp", folder, port->path, name);
    AsmSource *source = open_file(port, path);
    if (source == NULL) {
        for (char *c = path + folder; *c != 0; c++) {
            *c = (char)tolower((unsigned char)*c);
        }
        source = open_file(port, path);
    }
    free(path);
    return source;
}

AsmSource *asm_port_open_system_text(AsmPort *port, int number) {
    return number > 0 ? NULL : new_source(port, "SYSTEXT", compass_systext, sizeof compass_systext);
}

void *asm_port_allocate(AsmPort *port, int size, int lifetime) {
    Allocation *allocation = compass_allocate(1, sizeof *allocation + (size_t)size);
    allocation->next = port->allocations[lifetime];
    port->allocations[lifetime] = allocation;
    return allocation->contents;
}

void asm_port_release(AsmPort *port, int lifetime) {
    while (port->allocations[lifetime] != NULL) {
        Allocation *allocation = port->allocations[lifetime];
        port->allocations[lifetime] = allocation->next;
        free(allocation);
    }
}

static void append(AsmPort *port, word value) {
    CompassRecord *record = &port->record;
    if (record->count == port->capacity) {
        port->capacity = 2 * port->capacity + 256;
        record->words = compass_resize(record->words, port->capacity, sizeof *record->words);
    }
    record->words[record->count++] = value;
}

/* The binary is built as several records, and made plain at the end if it has only one. */
void asm_port_write(AsmPort *port, word value) {
    if (port->record_start == 0) {
        if (port->records++ == 0) {
            append(port, COMPASS_SEVERAL_RECORDS);
        }
        port->record_start = port->record.count;
        append(port, 0);
    }
    append(port, value);
    port->record.words[port->record_start]++;
}

void asm_port_end_record(AsmPort *port) {
    port->record_start = 0;
}

static FILE *messages(const AsmPort *port) {
    return port->options->messages != NULL ? port->options->messages : stderr;
}

void asm_port_end_program(AsmPort *port, const char *name, int errors) {
    if (port->messages > MESSAGE_LIMIT) {
        fprintf(messages(port), "%s: %s has %d errors; the listing shows them all\n", port->path,
                name, errors);
    }
}

void asm_port_page(AsmPort *port, const char *title, const char *subtitle) {
    fprintf(port->options->listing, "%s%s\n%s\n", port->listed ? "\f" : "", title, subtitle);
    port->listed = true;
}

void asm_port_list(AsmPort *port, const char *line) {
    int length = (int)strlen(line);
    while (length > 0 && line[length - 1] == ' ') {
        length--;
    }
    fprintf(port->options->listing, "%.*s\n", length, line);
}

void asm_port_error(AsmSource *source, int line, int flag, const char *message,
                    const char *statement) {
    FILE *out = messages(source->port);
    if (++source->port->messages > MESSAGE_LIMIT) {
        return;
    }
    fprintf(out, "%s:%d: %s %c: %s\n", source->name, line, isdigit(flag) ? "warning" : "error",
            flag, message);
    if (statement[0] != 0) {
        fprintf(out, "    %s\n", statement);
    }
}

static word display_word(const char *text) {
    word packed = 0;
    for (int i = 0; i < 10; i++) {
        packed = packed << 6 | (word)(strchr(asm_characters, text[i]) - asm_characters);
    }
    return packed;
}

static word clock_word(const char *format, int first, int second, int third) {
    char text[40];
    snprintf(text, sizeof text, format, first % 100, second, third);
    return display_word(text);
}

static void choose_options(const CompassOptions *options, AsmOptions *chosen) {
    static const struct tm fixed = {.tm_year = 77, .tm_mday = 1};
    const struct tm *now = options->clock != NULL ? options->clock : &fixed;
    *chosen = (AsmOptions){
        .date = clock_word(" %02d/%02d/%02d.", now->tm_year, now->tm_mon + 1, now->tm_mday),
        .time = clock_word(" %02d.%02d.%02d.", now->tm_hour, now->tm_min, now->tm_sec),
        .listing = options->listing != NULL};
    for (const char *c = options->list_options; c != NULL && *c != 0; c++) {
        if (isalpha((unsigned char)*c)) {
            chosen->list_options |= LIST_OPTION(toupper((unsigned char)*c));
        }
    }
}

int compass_assemble_text(const char *name, const char *text, size_t length,
                          const CompassOptions *options, CompassRecord *record) {
    static const CompassOptions defaults;
    AsmPort port = {.options = options != NULL ? options : &defaults, .path = name};
    AsmOptions chosen;
    choose_options(port.options, &chosen);
    AsmSource *source = new_source(&port, name, text, length);
    int errors = asm_run(&port, source, &chosen);
    asm_port_close(source);
    if (errors > 0) {
        compass_free_record(&port.record);
    } else if (port.records == 1) {
        port.record.count -= 2;
        memmove(port.record.words, port.record.words + 2, port.record.count * sizeof(uint64_t));
    }
    *record = port.record;
    return errors;
}

int compass_assemble_file(const char *path, const CompassOptions *options, CompassRecord *record) {
    size_t length;
    char *text = compass_read_file(path, &length);
    if (text == NULL) {
        FILE *out = options != NULL && options->messages != NULL ? options->messages : stderr;
        fprintf(out, "cannot read %s: %s\n", path, strerror(errno));
        *record = (CompassRecord){0};
        return -1;
    }
    int errors = compass_assemble_text(path, text, length, options, record);
    free(text);
    return errors;
}
