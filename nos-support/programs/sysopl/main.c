/* SYSOPL(file) makes a local Modify library of the system's common decks, for *CALL to draw on.
 * SYSOPL(file,U) writes them as input for UPDATE instead (docs/reference/system-text.md). */
#include "nos-support/formats/binary/module_reader.h"
#include "nos-support/formats/binary/text_members.h"
#include "nos-support/formats/modify/deck.h"
#include "nos-support/formats/modify/new_library.h"
#include "nos-support/lib/statement/command.h"

static void write_modify_deck(NewLibrary *library, word name, File *member) {
    static DeckHeader header;
    static Line line;
    word *text;
    library_add_deck(name, library->file->name, 0, true);
    enter_deck(library, deck_count - 1);
    start_header(&header, name, true);
    write_deck_header(library->file, &header);
    for (int number = 1, length; (length = read_line(member, &text)) >= 0; number++) {
        start_line(&line, 0, number, compress_text(line.own_text, text, length, STYLE_MODIFY));
        write_deck_line(library->file, &line);
    }
    write_eor(library->file);
}

static void write_update_deck(File *file, word name, File *member) {
    print(file, "*COMDECK %N", name);
    copy_rest(member, file);
}

int main(void) {
    NewLibrary library = {NULL};
    word *directory = NULL;
    allow_parameters(2);
    word name = file_at(0, NAME("OPL"));
    const Parameter *form = parameter_at(1);
    if (form != NULL && (form->key != NAME("U") || form->value_text != NULL)) {
        bad_parameter(form);
    }
    if (file_flags(name) != 0 && file_prus(name) > 0) {
        abort_step(" FILE %N IS NOT EMPTY. RETURN IT, OR GIVE ANOTHER NAME.", name);
    }
    File *system = file_open(NAME("SYSTEM"), NORMAL_BUFFER);
    int address = system_record_address(NAME(TEXT_MEMBERS));
    file_seek(system, address);
    int words = read_whole_record(system, &directory);
    open_new_library(&library, name);
    for (int i = 1; i + 1 < words; i += 2) {
        if ((directory[i + 1] & MEMBER_IS_DECK) == 0) {
            continue;
        }
        file_seek(system, address + (int)(directory[i + 1] & VALUE_BITS));
        if (form != NULL) {
            write_update_deck(library.file, directory[i], system);
        } else {
            write_modify_deck(&library, directory[i], system);
        }
    }
    if (form != NULL) {
        file_rewind(library.file);
    } else {
        close_new_library(&library, NAME("OPL"));
    }
    return 0;
}
