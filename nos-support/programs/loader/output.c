#include "nos-support/programs/loader/output.h"

#include "nos-support/programs/loader/libraries.h"
#include "nos-support/programs/loader/map.h"
#include "nos-support/programs/loader/modules.h"

typedef struct Overlays {
    bool begun;
    int level; /* 6/primary, 6/secondary, of the one being declared */
    word file;
    NameSet files; /* that have been written */
    LinkerLevel main;
    LinkerLevel primary;
    int primary_number; /* 0 before the first */
    int field_length;   /* for the longest chain so far */

    /* The main overlay's MFL= is known only at the end, when its first PRU is written again. */
    AbsoluteRecord main_record;
    word first_pru[PRU_WORDS];
    int length_index;
} Overlays;

static Overlays overlays;

bool has_overlays(void) {
    return overlays.begun;
}

int field_length_needed(const Linker *linker) {
    int asked = linker_entry_address(linker, NAME("MFL="));
    asked = asked >= 0 ? asked : linker_entry_address(linker, NAME("RFL="));
    return asked > linker->end ? asked : linker->end + 1;
}

static void link_modules(Load *load, int level) {
    Linker *linker = &load->linker;
    if (load->entry != 0 && level <= 0) {
        load_check(load, linker_want(linker, load->entry, SYMBOL_NEEDED));
    }
    for (int i = 0; i < load->absolute_entries.count && level <= 0; i++) {
        load_check(load, linker_want(linker, load->absolute_entries.names[i], SYMBOL_NEEDED));
    }
    satisfy(load, NULL);
    if (linker->blocks.count == linker->below.blocks) {
        if (level >= 0) {
            abort_step(" OVERLAY(%o,%o) HOLDS NO PROGRAM.", level >> 6, level & 077);
        }
        abort_step(" EMPTY LOAD - FILE %N HOLDS NO PROGRAM.", load->file);
    }
    if (level < 0) {
        close_libraries();
    }
    if (load->entry != 0 && level <= 0) {
        linker->transfer_name = load->entry;
    }
    load_check(load, linker_place(linker));
    write_map(load, level);
    check_externals(load);
    load_modules(load);
    load_check(load, linker_finish(linker));
}

/* Stores a prefix table and an absolute program's header, whose last entry is MFL=, and returns
 * their length. */
static int make_absolute_heading(Load *load, word *heading) {
    const Linker *linker = &load->linker;
    const NameSet *names = &load->absolute_entries;
    word *entries = heading + PREFIX_WORDS + 1;
    int count = 0;
    for (int i = 0; i < names->count; i++) {
        int address = linker_entry_address(linker, names->names[i]);
        if (address < 0) {
            abort_step(" NOGO - %N IS NOT AN ENTRY POINT.", names->names[i]);
        }
        if (names->names[i] != NAME("MFL=") && names->names[i] != NAME("RFL=")) {
            entries[count++] = names->names[i] | (word)address;
        }
    }
    if (count == 0) {
        entries[count++] = linker->culprit | (word)linker->start;
    }
    entries[count++] = NAME("MFL=") | (word)field_length_needed(linker);
    make_prefix(heading, entries[0]);
    heading[PREFIX_WORDS] =
        table_header(LOADER_ABSOLUTE, 0, (word)(linker->origin - count - 1) << 18 | (word)count);
    return PREFIX_WORDS + 1 + count;
}

static void write_zeros(File *file, int count) {
    for (int i = 0; i < count; i++) {
        write_word(file, 0);
    }
}

/* Writes the image, less its first `skipped` words. */
static void write_image(const Linker *linker, File *file, int skipped) {
    const word *words = linker->image.items;
    int split = linker->gap > 0 ? linker->gap_start - linker->origin : linker->image.count;
    write_words(file, words + skipped, split - skipped);
    write_zeros(file, linker->gap);
    write_words(file, words + split, linker->image.count - split);
}

/* The system clears what lies beyond the text, but the first PRU is filled so that it can be
 * rewritten. */
static void write_absolute(Load *load, File *file) {
    const LinkerArray *image = &load->linker.image;
    int length = make_absolute_heading(load, overlays.first_pru);
    int first = image->count < PRU_WORDS - length ? image->count : PRU_WORDS - length;
    overlays.length_index = length - 1;
    copy_words(overlays.first_pru + length, image->items, first);
    write_words(file, overlays.first_pru, overlays.begun ? PRU_WORDS : length + first);
    write_image(&load->linker, file, first);
    write_eor(file);
}

/* A higher overlay has all its words, so that loading it clears what the last one left there. */
static void write_higher_overlay(const Linker *linker, File *file) {
    word prefix[PREFIX_WORDS];
    make_prefix(prefix, ((const LinkerBlock *)linker->blocks.items)[linker->below.blocks].name);
    write_words(file, prefix, PREFIX_WORDS);
    write_word(file, table_header(LOADER_OVERLAY, overlays.level,
                                  (word)(linker->origin - 1) << 18 | (word)linker->start));
    write_image(linker, file, 0);
    write_zeros(file, linker->end - linker->origin - linker->image.count - linker->gap);
    write_eor(file);
}

/* Each file is written from its beginning, so that loading again replaces the overlays. */
static File *open_overlay_file(void) {
    int known = overlays.files.count;
    File *file = file_open(overlays.file, NORMAL_BUFFER);
    add_name(&overlays.files, overlays.file);
    if (overlays.files.count > known) {
        file_rewind(file);
    } else {
        file_skip(file, SKIP_ALL, false);
    }
    return file;
}

static void complete_overlay(Load *load) {
    Linker *linker = &load->linker;
    link_modules(load, overlays.level);
    File *file = open_overlay_file();
    if (overlays.level == 0) {
        overlays.main_record.file = overlays.file;
        overlays.main_record.address = 1;
        write_absolute(load, file);
        linker_level(linker, &overlays.main);
    } else {
        write_higher_overlay(linker, file);
    }
    file_close(file);
    if (overlays.level != 0 && (overlays.level & 077) == 0) {
        linker_level(linker, &overlays.primary);
        overlays.primary_number = overlays.level >> 6;
    }
    int needed = field_length_needed(linker);
    overlays.field_length = needed > overlays.field_length ? needed : overlays.field_length;
}

static int read_level(DirectiveScanner *directive) {
    word level;
    if (!directive_octal(directive->text, &level) || level > 077) {
        abort_step(" OVERLAY DIRECTIVE - %s IS NOT A LEVEL FROM 0 TO 77.", directive->text);
    }
    return (int)level;
}

/* An overlay goes after the one below it, or with Cn that many words into blank common. */
static int read_origin(Load *load, DirectiveScanner *directive, const LinkerLevel *below) {
    const Linker *linker = &load->linker;
    word offset;
    if (directive->separator == 0) {
        return below->end;
    }
    directive_next(directive);
    if (directive->name == NAME("OV")) {
        return below->end; /* it sizes an index that we do not keep */
    }
    const LinkerSymbol *blank = linker_find(linker, BLANK_COMMON_NAME | KEY_COMMON);
    if (directive->text[0] != 'C' || !directive_octal(directive->text + 1, &offset) ||
        offset >= LINKER_MEMORY_LIMIT) {
        bad_item(directive);
    }
    bool is_below = blank != NULL && blank->block < below->blocks;
    return is_below ? linker_address(linker, blank) + (int)offset : below->end;
}

void begin_overlay(Load *load, DirectiveScanner *directive) {
    if (overlays.begun) {
        complete_overlay(load);
    } else if (load->linker.blocks.count > 0) {
        abort_step(" THE FIRST OVERLAY DIRECTIVE MUST COME BEFORE ANY PROGRAM.");
    }
    directive_next(directive);
    if (!is_digit((int)directive->text[0])) {
        if (directive->length > 0 && !is_file_name(directive->name)) {
            bad_item(directive);
        }
        overlays.file = directive->length > 0 ? directive->name : overlays.file;
        directive_next(directive);
    }
    overlays.file = load->absolute_file != 0 ? load->absolute_file : overlays.file;
    overlays.file = overlays.file != 0 ? overlays.file : NAME("ABS");
    if (overlays.file == load->file) {
        abort_step(" OVERLAYS CANNOT BE WRITTEN ON THE LOAD FILE %N.", load->file);
    }
    int primary = read_level(directive);
    directive_next(directive);
    int secondary = read_level(directive);
    overlays.level = primary << 6 | secondary;
    if (overlays.begun == (overlays.level == 0) ||
        (secondary != 0 && (primary == 0 || primary != overlays.primary_number))) {
        abort_step(" OVERLAY(%o,%o) IS OUT OF ORDER. EACH FOLLOWS THE ONE BELOW IT.", primary,
                   secondary);
    }
    if (overlays.begun) {
        const LinkerLevel *below = secondary == 0 ? &overlays.main : &overlays.primary;
        linker_begin_overlay(&load->linker, below, read_origin(load, directive, below) + 1);
    }
    overlays.begun = true;
}

static void complete_overlays(Load *load) {
    complete_overlay(load);
    close_libraries();
    linker_release(&load->linker);
    File *file = file_open(overlays.main_record.file, SMALL_BUFFER);
    overlays.first_pru[overlays.length_index] = NAME("MFL=") | (word)overlays.field_length;
    write_prus(file, overlays.main_record.address, overlays.first_pru, 1);
    file_close(file);
    for (int i = 0; i < overlays.files.count; i++) {
        file_control(overlays.files.names[i], CIO_REWIND);
    }
}

void complete_load(Load *load, AbsoluteRecord *main_overlay) {
    if (overlays.begun) {
        complete_overlays(load);
        *main_overlay = overlays.main_record;
        return;
    }
    link_modules(load, -1);
    if (load->absolute_file != 0) {
        File *file = file_open(load->absolute_file, NORMAL_BUFFER);
        write_absolute(load, file);
        file_close(file);
    }
}
