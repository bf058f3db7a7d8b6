/* COMPASS's memory, binary, listing and error list. */
#include "nos-support/programs/compass/port.h"

/* Small items share a chunk, since the heap would add a word to each. */
enum { CHUNK_WORDS = 01000, LARGE_WORDS = 0100 };

/* What the cross-reference leaves for the rest of the second pass. */
enum { RESERVED_WORDS = 020000 };

static word *add_chunk(Arena *arena, int words) {
    Chunk *chunk = allocate(sizeof(Chunk) + words * sizeof(word));
    chunk->next = arena->chunks;
    arena->chunks = chunk;
    return (word *)(chunk + 1);
}

void *asm_port_allocate(AsmPort *port, int size, int lifetime) {
    Arena *arena = &port->arenas[lifetime];
    int words = (size + (int)sizeof(word) - 1) / (int)sizeof(word);
    if (words > LARGE_WORDS) {
        return add_chunk(arena, words);
    }
    if (words > arena->left) {
        arena->free = add_chunk(arena, CHUNK_WORDS);
        arena->left = CHUNK_WORDS;
    }
    arena->left -= words;
    return arena->free + arena->left;
}

void asm_port_release(AsmPort *port, int lifetime) {
    Arena *arena = &port->arenas[lifetime];
    while (arena->chunks != NULL) {
        Chunk *chunk = arena->chunks;
        arena->chunks = chunk->next;
        release(chunk);
    }
    arena->left = 0;
}

bool asm_port_has_room(AsmPort *port) {
    (void)port;
    return heap_words_left() > RESERVED_WORDS;
}

void asm_port_write(AsmPort *port, word value) {
    if (port->binary != NULL) {
        write_word(port->binary, value);
    }
}

void asm_port_end_record(AsmPort *port) {
    if (port->binary != NULL) {
        write_eor(port->binary);
    }
}

/* Different programs on a file other than LGO are most likely a library in the making. */
static void warn_if_hidden(AsmPort *port, const char *name) {
    word file = port->binary->name;
    if (port->earlier_record != 0 &&
        (file == NAME("LGO") || port->earlier_record == name_of(name))) {
        message(" WARNING - %N WAS NOT REWOUND, SO IT WILL LOAD AN EARLIER ASSEMBLY.", file);
        port->earlier_record = 0;
    }
}

/* As in COMPASS, a line of text takes a bad program's place, so that the loader refuses the file.
 */
void asm_port_end_program(AsmPort *port, const char *name, int errors) {
    if (errors > 0) {
        message(" %d ERROR%s IN %s.", errors, errors == 1 ? "" : "S",
                name[0] != 0 ? name : "THE SOURCE");
    }
    if (port->binary != NULL) {
        if (errors > 0) {
            print(port->binary, "ERRORS IN ASSEMBLY");
            write_eor(port->binary);
        }
        warn_if_hidden(port, name);
    }
}

void asm_port_page(AsmPort *port, const char *title, const char *subtitle) {
    list_title(port->listing, "%s", title);
    list_subtitle(port->listing, "%s", subtitle);
    list_page(port->listing);
}

void asm_port_list(AsmPort *port, const char *line) {
    word text[LINE_WORDS];
    int length = pack_text(text, line, string_length(line), CODE_DISPLAY);
    list_line(port->listing, text, trimmed_length(text, length));
}

/* A new page has two lines of heading, or four with a subtitle. */
int asm_port_list_position(AsmPort *port) {
    const Listing *listing = port->listing;
    if (listing->lines_left <= 0) {
        return (listing->page + 1) << ASM_PAGE_SHIFT | (listing->subtitle[0] != 0 ? 5 : 3);
    }
    return listing->page << ASM_PAGE_SHIFT | (PAGE_LINES - listing->lines_left + 1);
}

void asm_port_error(AsmSource *source, const AsmError *error) {
    AsmPort *port = source_port(source);
    if (port->errors == NULL) {
        port->errors = listing_open(port->error_file, "COMPASS ERRORS");
    }
    list(port->errors, "%N LINE %d, %s %c - %s", source_name(source), error->line,
         is_digit(error->flag) ? "WARNING" : "ERROR", error->flag, error->message);
    if (error->statement[0] != 0) {
        list(port->errors, "    %.100s", error->statement);
    }
}
