/* LOADER: the system runs this when a statement names a local file that is no absolute program.
 * It hands a procedure to BEGIN. Otherwise it links the relocatable programs on that file, and
 * gives them its own place in memory. */
#include "nos-support/formats/binary/linker.h"
#include "nos-support/lib/lib.h"
#include "nos-support/lib/name.h"

NORETURN void transfer(const word *text, int origin, int text_end, int field_length,
                       int start) __asm__("TRANSFER");

static word *resize_words(word *words, int count) {
    return try_reallocate(words, count * sizeof(word));
}

static NORETURN void refuse(const Loader *loader, int status, word name) {
    switch (status) {
    case LOAD_NOT_RELOCATABLE:
        abort_step(" FILE %N HOLDS A RECORD THAT IS NOT A RELOCATABLE CPU PROGRAM.", name);
    case LOAD_TOO_LARGE:
        abort_step(" FL BEYOND MFL - THE PROGRAM ON %N IS TOO LARGE.", name);
    case LOAD_DUPLICATE:
        message(" DUPLICATE ENTRY POINT %N.", loader->duplicate);
        abort_step(" LOAD FAILED. REWIND %N BEFORE ASSEMBLING ONTO IT AGAIN.", name);
    case LOAD_UNRESOLVED:
        for (int i = 0; i < loader->unresolved_count; i++) {
            message(" UNRESOLVED EXTERNAL %N.", loader->unresolved[i]);
        }
        abort_step(" LOAD FAILED. NO PROGRAM ON %N HAS SUCH AN ENTRY POINT.", name);
    case LOAD_NO_START:
        abort_step(" NO TRANSFER ADDRESS. NAME THE FIRST INSTRUCTION ON END.");
    default:
        abort_step(" FILE %N HAS A BAD LOADER TABLE.", name);
    }
}

static int load_record(Loader *loader, File *file) {
    word *record = NULL;
    int length = 0;
    for (int ready; (ready = file_need(file, 1)) > 0; length += ready) {
        record = reallocate(record, (length + ready) * sizeof(word));
        read_words(file, record + length, ready);
    }
    file_next(file);
    if (length > 0 && record[0] == NAME("ERRORS IN ")) {
        file_rewind(file); /* or the corrected program would go after this record */
        abort_step(" ERRORS IN ASSEMBLY - %N CANNOT BE LOADED.", file->name);
    }
    int status = length > 0 ? loader_add(loader, record, length) : LOAD_DONE;
    release(record);
    return status;
}

/* The file is left rewound, so that the next assembly replaces these programs. */
static int load_file(Loader *loader, word name) {
    File *file = file_open(name, NORMAL_BUFFER);
    int status = LOAD_DONE;
    RecordInfo first;
    file_rewind(file);
    if (peek_record(file, &first) && first.type == RECORD_PROC) {
        file_rewind(file);
        run_next("BEGIN,,%N%s%s", name, *statement()->list == '(' ? "," : "",
                 statement()->list + (*statement()->list == '(' ? 1 : 0));
        end_step();
    }
    while (status == LOAD_DONE && file_has_record(file)) {
        status = load_record(loader, file);
    }
    file_rewind(file);
    file_close(file);
    if (status == LOAD_DONE && loader->end == 0) {
        abort_step(" EMPTY LOAD - FILE %N HOLDS NO PROGRAM.", name);
    }
    return status == LOAD_DONE ? loader_link(loader) : status;
}

static int field_length_needed(const Loader *loader) {
    int asked = loader_entry_address(loader, NAME("MFL="));
    asked = asked >= 0 ? asked : loader_entry_address(loader, NAME("RFL="));
    return asked > loader->end ? asked : loader->end + 1;
}

/* Never gives any up, because the loaded text is still in the heap. */
static int take_field_length(int wanted) {
    word status = 0;
    system_call(NAME("MEM"), 0, &status);
    if ((int)(status >> 30) < wanted) {
        status = (word)wanted << 30;
        system_call(NAME("MEM"), 0, &status);
    }
    return (int)(status >> 30);
}

int main(void) {
    static Loader loader;
    word *area = (word *)communication_area();
    word name = area[RA_PROGRAM] & NAME_BITS;
    int flags = file_flags(name);
    if (flags == 0 || (flags & FILE_TERMINAL) != 0) {
        abort_step(" TO LOAD A PROGRAM, GIVE THE NAME OF ITS LOCAL FILE, AS IN LGO.");
    }
    loader.resize = resize_words;
    int status = load_file(&loader, name);
    if (status != LOAD_DONE) {
        refuse(&loader, status, name);
    }
    int needed = field_length_needed(&loader);
    int field_length = take_field_length(needed);
    if (field_length < needed) {
        refuse(&loader, LOAD_TOO_LARGE, name);
    }
    area[RA_LOAD_END] = (word)loader.end;
    area[RA_ORIGIN] = (area[RA_ORIGIN] & NAME_BITS) | LOADER_ORIGIN;
    transfer(loader.image.words, LOADER_ORIGIN, LOADER_ORIGIN + loader.image.count, field_length,
             loader.start);
}
