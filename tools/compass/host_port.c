/* The assembler's port for the host (core/port.h): text files in, a record and a listing out. */
#include "devices/media/text_decoder.h"
#include "nos-support/programs/compass/core/port.h"
#include "nos-support/programs/compass/core/words.h"
#include "tools/compass/compass.h"
#include "tools/compass/host_memory.h"
#include "tools/compass/members.h"

#include <ctype.h>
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
    int lines_listed;
    Members members;
};

struct AsmSource {
    AsmPort *port;
    char *name;
    char *text;
    size_t length;
    size_t position;
    size_t mark;
};

/* The text may be in any encoding that users save text in. */
static AsmSource *new_source(AsmPort *port, const char *name, const char *text, size_t length) {
    AsmSource *source = compass_allocate(1, sizeof *source);
    TextDecoder decoder = {0};
    source->port = port;
    source->name = compass_checked(strdup(name));
    source->text = compass_allocate(TEXT_DECODED_SIZE(length) + TEXT_DECODED_SIZE(0), 1);
    source->length = text_decode(&decoder, text, length, source->text);
    source->length += text_decode_end(&decoder, source->text + source->length);
    return source;
}

void asm_port_close(AsmSource *source) {
    free(source->name);
    free(source->text);
    free(source);
}

/* A tab moves to the next field, in column 11, 18 or 30. */
static int column_after_tab(int column) {
    static const int stops[] = {10, 17, 29};
    for (size_t i = 0; i < sizeof stops / sizeof *stops; i++) {
        if (column < stops[i]) {
            return stops[i];
        }
    }
    return column + 1;
}

int asm_port_read(AsmSource *source, char *card) {
    if (source->position == source->length) {
        return -1;
    }
    int length = 0;
    while (source->position < source->length) {
        unsigned char byte = (unsigned char)source->text[source->position++];
        if (byte == '\n') {
            break;
        }
        if (byte == '\f' || byte == '\x1A' || (byte & 0xC0) == 0x80) {
            continue; /* page and file marks, and UTF-8 continuation bytes, take no column */
        }
        int end = byte == '\t' ? column_after_tab(length) : length + 1;
        int character = byte < ' ' || byte > '~' ? FOREIGN : toupper(byte);
        character = byte == '\t' ? ' ' : character;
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
    Problem problem;
    char *text = text_load(path, &length, &problem);
    if (text == NULL) {
        return NULL;
    }
    if (port->options->included != NULL) {
        port->options->included(port->options->context, path);
    }
    AsmSource *source = new_source(port, path, text, length);
    free(text);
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

AsmSource *asm_port_open_member(AsmPort *port, word name) {
    char spelled[11];
    asm_spell(spelled, name);
    if (port->members.items == NULL) {
        port->members = members_list();
    }
    const Member *member = members_find(&port->members, spelled);
    if (member == NULL) {
        return NULL;
    }
    char *text = member_text(&port->members, member);
    AsmSource *source = new_source(port, spelled, text, strlen(text));
    free(text);
    return source;
}

/* The host has only the default one. */
AsmSource *asm_port_open_system_text(AsmPort *port, int number) {
    (void)port;
    (void)number;
    return NULL;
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

bool asm_port_has_room(AsmPort *port) {
    (void)port;
    return true;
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
    fprintf(port->options->listing, "%s%s\n%s\n", port->lines_listed > 0 ? "\f" : "", title,
            subtitle);
    port->lines_listed += 2;
}

void asm_port_list(AsmPort *port, const char *line) {
    int length = (int)strlen(line);
    while (length > 0 && line[length - 1] == ' ') {
        length--;
    }
    fprintf(port->options->listing, "%.*s\n", length, line);
    port->lines_listed++;
}

int asm_port_list_position(AsmPort *port) {
    return port->lines_listed + 1;
}

/* As the assembler read it, with its tabs expanded. */
static void fetch_line(const AsmSource *source, int line, char *card) {
    AsmSource copy = *source;
    int length = -1;
    for (copy.position = 0; line > 0; line--) {
        length = asm_port_read(&copy, card);
    }
    card[length > 0 ? length : 0] = 0;
}

static void print_marked(FILE *out, const char *line, int column, int width) {
    if (line[0] != 0) {
        fprintf(out, "    %s\n", line);
    }
    if (width > 0) {
        fprintf(out, "    %*s^", column, "");
        for (int i = 1; i < width; i++) {
            putc('~', out);
        }
        putc('\n', out);
    }
}

/* For a generated statement the source's line comes first, marked where the same text is in it. */
void asm_port_error(AsmSource *source, const AsmError *error) {
    FILE *out = messages(source->port);
    char card[ASM_CARD_COLUMNS + 1];
    if (++source->port->messages > MESSAGE_LIMIT) {
        return;
    }
    fprintf(out, "%s:%d: %s %c: %s\n", source->name, error->line,
            isdigit(error->flag) ? "warning" : "error", error->flag, error->message);
    if (error->statement[0] == 0 || error->is_generated) {
        fetch_line(source, error->line, card);
        const char *field =
            memmem(card, strlen(card), error->statement + error->column, (size_t)error->width);
        print_marked(out, card, field != NULL ? (int)(field - card) : 0,
                     field != NULL ? error->width : 0);
    }
    if (error->statement[0] != 0 && error->is_generated) {
        fputs("  which generates:\n", out);
    }
    print_marked(out, error->statement, error->column, error->width);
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
        .comment = "",
        .default_text = true,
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
    free(port.members.items);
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
    Problem problem;
    char *text = text_load(path, &length, &problem);
    if (text == NULL) {
        FILE *out = options != NULL && options->messages != NULL ? options->messages : stderr;
        fprintf(out, "cannot read %s\n", problem.text);
        *record = (CompassRecord){0};
        return -1;
    }
    int errors = compass_assemble_text(path, text, length, options, record);
    free(text);
    return errors;
}
