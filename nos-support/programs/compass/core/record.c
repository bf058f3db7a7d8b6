/* Writes the assembled program as a binary record. docs/reference/compass.md gives the tables. */
#include "nos-support/programs/compass/core/assembler.h"

enum { PP_HEADER_WORDS = 5 };

static void put(Assembler *a, word value) {
    asm_port_write(a->port, value);
}

static void put_header(Assembler *a, int type, int count, word rest) {
    put(a, (word)type << 48 | (word)count << 36 | rest);
}

static void put_prefix(Assembler *a) {
    Pass *p = a->now;
    put_header(a, LOADER_PREFIX, PREFIX_TABLE_WORDS - 1, 0);
    put(a, p->name);
    put(a, a->options->date);
    put(a, a->options->time);
    put(a, NAME("NOS       "));
    put(a, NAME("COMPASS   "));
    put(a, 0);
    put(a, 0);
    for (int i = 0; i < PREFIX_COMMENT_WORDS * 10; i += 10) {
        put(a, i < p->comment_length ? asm_pack(a, p->comment + i, 10) : 0);
    }
}

static void put_image(Assembler *a, int first, int count) {
    for (int i = first; i < first + count; i++) {
        put(a, a->image[i]);
    }
}

/* The entry that gets control comes first: END's or IDENT's, else the first that ENTRY names, else
 * the origin. Gives NULL if ENTRY does not name it, so that it has to be added. */
static const Note *listed_start(Assembler *a) {
    Pass *p = a->now;
    const Note *start = asm_find_note(&p->entries, p->transfer_name);
    for (const Note *note = p->entries.first; note != NULL && start == NULL; note = note->next) {
        if (p->transfer_name == 0 &&
            (p->transfer_address < 0 || note->value == (word)p->transfer_address)) {
            start = note;
        }
    }
    return start;
}

static int entry_count(Assembler *a) {
    return a->now->entries.count + (listed_start(a) == NULL ? 1 : 0);
}

/* Called at END, where there is still a statement to blame. */
void asm_check_record(Assembler *a) {
    if (a->now->kind == PROGRAM_ABSOLUTE && !a->now->is_system_text &&
        a->origin <= entry_count(a)) {
        asm_error(a, 'R', "the header and entries go below the origin, so start with ORG 110B");
    } else if (a->now->entries.count > 01000) {
        asm_error(a, 'F', "there are more than 512 entry points");
    }
}

static void put_absolute(Assembler *a) {
    Pass *p = a->now;
    const Note *start = listed_start(a);
    int count = entry_count(a);
    put_header(a, LOADER_ABSOLUTE, 0, (word)(a->origin - count - 1) << 18 | (word)count);
    if (start != NULL) {
        put(a, start->name | start->value);
    } else {
        put(a, p->name | (word)(p->transfer_address >= 0 ? p->transfer_address : a->origin));
    }
    for (const Note *note = p->entries.first; note != NULL; note = note->next) {
        if (note != start) {
            put(a, note->name | note->value);
        }
    }
    put_image(a, 0, a->text_end - a->origin);
}

static void put_pp(Assembler *a) {
    int words = (a->text_end - a->origin + 4) / 5;
    int load_address = (a->origin + 010000 - PP_HEADER_WORDS) & 07777;
    put(a, (a->now->name & mask_left(18)) | (word)load_address << 24 | (word)(words + 1));
    put_image(a, 0, words);
}

/* A table for each reference keeps this simple, and the format allows it. */
static void put_links(Assembler *a) {
    for (const Note *note = a->now->links.first; note != NULL; note = note->next) {
        put_header(a, LOADER_LINKS, 2, 0);
        put(a, note->name);
        put(a, note->value << 30);
    }
}

static void put_relocatable(Assembler *a) {
    Pass *p = a->now;
    put_header(a, LOADER_PROGRAM, 1, 0);
    put(a, p->name | (word)a->program_end);
    if (p->transfer_name != 0 && asm_find_note(&p->entries, p->transfer_name) == NULL) {
        asm_add_note(a, &p->entries, p->transfer_name, (word)p->transfer_address);
    }
    if (p->entries.count > 0) {
        put_header(a, LOADER_ENTRIES, 2 * p->entries.count, 0);
    }
    for (const Note *note = p->entries.first; note != NULL; note = note->next) {
        put(a, note->name);
        put(a, note->value);
    }
    for (int address = 0; address < a->text_end; address += TEXT_TABLE_WORDS) {
        int count = a->text_end - address;
        count = count < TEXT_TABLE_WORDS ? count : TEXT_TABLE_WORDS;
        put_header(a, LOADER_TEXT, count + 1, RELATIVE_TO_PROGRAM + (word)address);
        put(a, a->relocation[address / TEXT_TABLE_WORDS]);
        put_image(a, address, count);
    }
    put_links(a);
    if (p->transfer_name != 0) {
        put_header(a, LOADER_TRANSFER, 1, 0);
        put(a, p->transfer_name);
    }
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
    Pass *p = a->now;
    put_header(a, LOADER_OVERLAY, 0101, 0);
    for (const Line *line = p->first_text_line; line != NULL; line = line->next) {
        asm_load_line(line, p->scratch);
        p->quiet = true;
        asm_string_item(a, 'C', p->scratch, line->length, line->length + 1);
        for (int i = 0; i < p->item_words; i++) {
            put(a, p->item[i]);
        }
    }
}

void asm_write_record(Assembler *a) {
    Pass *p = a->now;
    put_prefix(a);
    if (p->is_system_text) {
        p->kind = PROGRAM_ABSOLUTE;
        put_system_text(a);
    } else if (p->kind == PROGRAM_PP) {
        put_pp(a);
    } else if (p->kind == PROGRAM_ABSOLUTE) {
        put_absolute(a);
    } else {
        put_relocatable(a);
    }
    asm_port_end_record(a->port);
}
