/* Writes the assembled program as binary records (docs/reference/binary-formats.md). */
#include "nos-support/lib/name.h"
#include "nos-support/lib/requests.h"
#include "nos-support/programs/compass/core/assembler.h"

enum { PP_HEADER_WORDS = 5 };

/* Takes the tables that the second pass writes. */
void asm_keep_output(void *assembler, word value) {
    Assembler *a = assembler;
    Pass *p = a->now;
    if (p->last_output == NULL || p->last_output->count == OUTPUT_CHUNK_WORDS) {
        OutputChunk *chunk = asm_port_allocate(a->port, sizeof(OutputChunk), ASM_FOR_PASS);
        *(p->last_output == NULL ? &p->first_output : &p->last_output->next) = chunk;
        p->last_output = chunk;
    }
    p->last_output->words[p->last_output->count++] = value;
}

static void put_on_port(void *port, word value) {
    asm_port_write(port, value);
}

static void put(Assembler *a, word value) {
    asm_port_write(a->port, value);
}

static void put_words(Assembler *a, const word *words, int count) {
    for (int i = 0; i < count; i++) {
        put(a, words[i]);
    }
}

static void put_prefix(Assembler *a, const Section *section) {
    ModuleLabel label = {section->name, a->options->date, a->options->time, NAME("COMPASS   "),
                         section->comment};
    if ((a->now->omitted & OMIT_PREFIX) == 0) {
        module_begin(&a->now->writer, &label);
    }
}

/* Display code, with a zero byte at the end. */
static void put_line(Assembler *a, const Line *line) {
    Pass *p = a->now;
    asm_load_line(line, p->scratch);
    p->quiet = true;
    p->code.current = 'D';
    asm_string_item(a, 'C', p->scratch, line->length, line->length + 1);
    put_words(a, p->item, p->item_words);
}

/* The entry that gets control comes first: END's or IDENT's, else the first that ENTRY names, else
 * the origin. Gives NULL if ENTRY does not name it, so that it has to be added. */
static const Note *listed_start(const Section *section) {
    const Note *start = asm_find_note(&section->entries, section->transfer_name);
    for (const Note *note = section->entries.first; note != NULL && start == NULL;
         note = note->next) {
        if (section->transfer_name == 0 &&
            (section->transfer_address < 0 || note->value == (word)section->transfer_address)) {
            start = note;
        }
    }
    return start;
}

/* An overlay with no entry points has the short header, and so has a program with no room for the
 * long one. */
static void put_absolute_header(Assembler *a, const Section *section) {
    const Note *start = listed_start(section);
    int count = section->entries.count + (start == NULL ? 1 : 0);
    int address = section->transfer_address >= 0 ? section->transfer_address : section->origin;
    bool is_first = section == a->sections && section->level == 0;
    if (section->entries.count == 0 && (!is_first || section->origin <= RA_LOAD_POINT + 1)) {
        word header_address = asm_low_bits(asm_from_int(section->origin - 1), 18);
        put(a, table_header(LOADER_OVERLAY, section->level, header_address << 18 | (word)address));
        return;
    }
    word header_address = asm_low_bits(asm_from_int(section->origin - count - 1), 18);
    put(a, table_header(LOADER_ABSOLUTE, section->level, header_address << 18 | (word)count));
    put(a, start != NULL ? start->name | start->value : section->name | (word)address);
    for (const Note *note = section->entries.first; note != NULL; note = note->next) {
        if (note != start) {
            put(a, note->name | note->value);
        }
    }
}

static void put_section(Assembler *a, const Section *section) {
    bool has_header = (a->now->omitted & OMIT_HEADER) == 0;
    int words = section->text_end - section->origin;
    put_prefix(a, section);
    if (a->now->kind == PROGRAM_PP) {
        int load_address = (section->origin + PP_ADDRESSES - PP_HEADER_WORDS) & 07777;
        words = (words + 4) / 5;
        if (has_header) {
            put(a, (section->name & mask_left(18)) | (word)load_address << 24 | (word)(words + 1));
        }
    } else if (has_header) {
        put_absolute_header(a, section);
    }
    put_words(a, section->image, words);
    asm_port_end_record(a->port);
}

/* A block's name is /NAME/, or // for blank common. */
static word common_name(word block_name) {
    char text[11];
    asm_spell(text, block_name);
    int length = asm_length(text) - 2;
    return length == 0 ? BLANK_COMMON_NAME : rotate_left(block_name, 6) & mask_left(6 * length);
}

static void put_blocks(Assembler *a) {
    word *commons = asm_port_allocate(a->port, a->block_count * sizeof(word), ASM_FOR_PASS);
    int count = 0;
    for (int i = 0; i < a->block_count; i++) {
        if (a->blocks[i].base >= BASE_COMMON) {
            commons[count++] = common_name(a->blocks[i].name) | (word)a->blocks[i].length;
        }
    }
    module_blocks(&a->now->writer, a->sections->name, a->program_end, commons, count);
}

/* The symbol on END is an entry point even if ENTRY does not say so. */
static void put_entries(Assembler *a, Section *section) {
    if (section->transfer_address >= 0 &&
        asm_find_note(&section->entries, section->transfer_name) == NULL) {
        asm_add_note(a, &section->entries, section->transfer_name, (word)section->transfer_address);
    }
    if (section->entries.count > 0) {
        put(a, table_header(LOADER_ENTRIES, 2 * section->entries.count, 0));
    }
    for (const Note *note = section->entries.first; note != NULL; note = note->next) {
        put(a, note->name);
        put(a, note->value);
    }
}

static void put_relocatable(Assembler *a) {
    Pass *p = a->now;
    for (const Line *line = p->directives; line != NULL; line = line->next) {
        put_line(a, line);
        asm_port_end_record(a->port);
    }
    put_prefix(a, a->sections);
    if (p->loader_options.count > 0) {
        put(a, table_header(LOADER_OPTIONS, p->loader_options.count, 0));
    }
    for (const Note *note = p->loader_options.first; note != NULL; note = note->next) {
        put(a, note->value);
    }
    put_blocks(a);
    put_entries(a, a->sections);
    for (const OutputChunk *chunk = p->first_output; chunk != NULL; chunk = chunk->next) {
        put_words(a, chunk->words, chunk->count);
    }
    asm_port_end_record(a->port);
}

/* Keeps a source line for the record that STEXT asks for. */
void asm_keep_text_line(Assembler *a, const char *text, int length) {
    Pass *p = a->now;
    if (a->pass == 1 || text[0] == '*') {
        return;
    }
    Line *line = asm_store_line(a, text, length);
    if (p->last_text_line == NULL) {
        p->first_text_line = line;
    } else {
        p->last_text_line->next = line;
    }
    p->last_text_line = line;
}

/* A system text is a (1,1) overlay holding the source as lines that end in a zero byte. */
static void put_system_text(Assembler *a) {
    put_prefix(a, a->sections);
    put(a, table_header(LOADER_OVERLAY, 0101, 0));
    for (const Line *line = a->now->first_text_line; line != NULL; line = line->next) {
        put_line(a, line);
    }
    asm_port_end_record(a->port);
}

void asm_write_records(Assembler *a) {
    Pass *p = a->now;
    module_end(&p->writer, a->sections->transfer_name);
    p->writer.put = put_on_port;
    p->writer.sink = a->port;
    if (p->is_system_text) {
        put_system_text(a);
    } else if (p->kind == PROGRAM_RELOCATABLE) {
        put_relocatable(a);
    } else {
        for (const Section *section = a->sections; section != NULL; section = section->next) {
            put_section(a, section);
        }
    }
}
